use enhance::prelude::*;
use probe::Probe;

#[derive(Managed)]
struct Project {
    version: String,
}

#[derive(Managed)]
struct Task {
    label: String,
    output: std::path::PathBuf,
}

const SHARED: &str = r#"
fn file_name(task, version) { `${task}-${version}.tar.gz` }
model {
    layout.build_dir = "out"
    tasks {
        for os in ["linux", "macos", "windows"] { `pack-${os}`() { output = `out/${os}` } }
        all { label = file_name(element_name(), $("root.version")) }
    }
}"#;

/// Applies one compiled script to `count` models, and closes them. All stay alive, as in a build.
pub fn one_script_for_all(probe: &mut Probe, count: usize) -> u64 {
    let script = Script::compile("shared.rhai", SHARED).unwrap();
    let mut root = Model::new(Scope::project("/srv/app"));
    root.create::<Project>("project", |_| {}).unwrap();
    root.load(Source::args(["project.version=2.0"])).unwrap();
    let project = root.get::<Project>("project").unwrap();

    let new_member = |n| {
        let mut member = Model::new(Scope::project(format!("/srv/app/member{n}")));
        member.import("root", &project).unwrap();
        member.create::<ModelMap<Task>>("tasks", |_| {}).unwrap();
        member.apply(&script).unwrap();
        member.close_all().unwrap();
        member
    };
    let members: Vec<Model> = probe.measure(|| (0..count).map(new_member).collect());
    let label_length = |member: &Model| member.get::<Task>("tasks.pack-linux").unwrap().label.len();
    members.iter().map(label_length).sum::<usize>() as u64
}
