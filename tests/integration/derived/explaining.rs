//! `explain` leads back to the line that the user wrote, and a report survives a failure.

use enhance::{Explanation, Write};

use super::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Part {
    name: Property<String>,
    size: u8,
}

struct Parts;

#[rules]
impl Parts {
    #[model]
    fn project(_: &mut Dsl<Part>) {}

    #[model]
    fn archive(archive: &mut Dsl<Part>, #[at("project")] project: &Part) {
        archive.name(project.name.map(|name| name + ".tar")).size(project.size);
    }

    #[model]
    fn tasks(_: &mut Dsl<ModelMap<Part>>) {}
}

fn parts(text: &str) -> Model {
    let mut model = Model::new(Scope::global());
    model.apply(Parts).unwrap();
    model.load(expanding(text)).unwrap();
    model
}

fn winner(explanation: &Explanation) -> &Write {
    explanation.writes().last().unwrap()
}

#[test]
fn a_value_is_followed_through_an_input_interpolation_and_a_link() {
    let mut model = parts("tasks.a.name = 'out/${archive.name}'\nproject.name = 'app'\n[tasks.b]");
    model.apply(script(r#"tasks { b { name = $("tasks.a.name") } }"#)).unwrap();
    let explanation = model.explain("tasks.b.name").unwrap();
    let mut last = &explanation;
    for path in ["tasks.a.name", "archive.name", "project.name"] {
        last = &winner(last).sources()[0];
        assert_eq!(last.path(), path);
    }
    assert_eq!(winner(last).origin().unwrap().to_string(), "<toml>:2:1");
    assert_has(&explanation, &["\n      from project.name = \"app\"\n", "<toml>:2:1"]);
}

#[test]
fn a_rust_rule_lists_its_inputs() {
    let explanation = parts("").explain("archive.size").unwrap();
    assert_eq!(winner(&explanation).inputs(), ["project"]);
    assert_has(explanation, &["in Parts::archive", "reads `project`"]);
}

#[test]
fn a_report_shows_the_healthy_elements_beside_a_failure() {
    let report = parts("tasks.good.size = 1\ntasks.bad.size = 300").report().unwrap();
    assert_eq!(report.problems()[0].path(), "tasks.bad.size");
    let entry = |path| report.entries().iter().find(|entry| entry.path() == path);
    assert_eq!(*entry("tasks.good.size").unwrap().value().unwrap(), 1);
    assert!(entry("tasks.bad").unwrap().failure().is_some() && entry("tasks.bad.size").is_none());
    assert_has(&report, &["project: Part\n", "\n  good: Part\n", "\n  bad: Part failed: "]);
}
