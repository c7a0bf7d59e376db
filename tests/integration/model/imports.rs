//! Elements of one model as inputs of another.

use enhance::prelude::*;

use super::{Archive, Site, Step, assert_fails, assert_says, scope, with_site};

#[derive(Managed)]
#[enhance(coerce)]
struct Project {
    version: String,
    manifest: Property<String>,
    #[managed(secret)]
    token: Option<String>,
}

fn root(settings: &'static str) -> Closed<Project> {
    let mut model = Model::new(Scope::project("/srv"));
    let create = |project: &mut Dsl<Project>| {
        project.manifest(Provider::of("app.json".to_owned()).built_by("tasks.manifest"));
    };
    model.create::<Project>("project", create).unwrap();
    model.load(Source::toml(settings)).unwrap();
    model.get("project").unwrap()
}

struct Member;

#[rules(cacheable)]
impl Member {
    #[model]
    fn project(project: &mut Dsl<Project>, #[at("root.version")] version: &String) {
        project.version(version);
    }

    #[model]
    fn archive(archive: &mut Dsl<Archive>, own: &Project, #[at("root")] root: Closed<Project>) {
        archive.trace([own.version.as_str(), Closed::path(&root)]);
    }
}

fn member(root: &Closed<Project>) -> Model {
    let mut model = Model::new(scope());
    model.import("root", root).unwrap();
    model.apply(Member).unwrap();
    model
}

#[test]
fn an_import_keeps_its_origins_producers_and_secrets() {
    let model = member(&root("[project]\nversion = '1.2'\ntoken = 'hunter2'"));
    assert_eq!(model.get::<Archive>("archive").unwrap().trace, ["1.2", "root"]);
    let root = model.get::<Project>("root").unwrap();
    assert_eq!(Closed::origin(&root, "version").unwrap().line(), Some(2));
    assert_eq!(Closed::producers(&root), ["tasks.manifest"]);
    assert_eq!(Closed::scope(&root).dir(), Scope::project("/srv").dir());

    let explanation = model.explain("root.version").unwrap();
    let last = explanation.writes().last().unwrap();
    assert_eq!((last.path(), last.origin().unwrap().line()), ("root.version", Some(2)));
    let shown = format!("{} {}", model.report().unwrap(), model.explain("root.token").unwrap());
    assert_says(&shown, &["root: Project", "model.import"]);
    assert!(!shown.contains("hunter2"));
    assert!(model.export().unwrap().get("root").is_none());
    model.check().unwrap();
}

#[test]
fn an_import_is_read_only() {
    let root = root("");
    let mut model = member(&root);
    model.load(Source::args(["root.version=2"])).unwrap();
    assert_fails(model.check(), ProblemKind::Locked, &["`root` is imported and read-only"]);

    let mut model = member(&root);
    model.import("archive", &root).unwrap();
    for _ in 0..2 {
        assert_fails(model.check(), ProblemKind::Duplicate, &["`archive` is created twice"]);
    }
    assert_fails(model.import("a.b", &root), ProblemKind::InvalidPath, &["a.b"]);
}

#[test]
fn paths_lead_into_an_import_s_containers_and_a_property_can_be_imported() {
    let mut first = with_site();
    first.load(Source::args(["site.title=Docs", "site.steps.b.count=4"])).unwrap();
    let mut model = Model::new(scope());
    model.import("shared", &first.get::<Site>("site").unwrap()).unwrap();
    model.import("title", &first.get::<String>("site.title").unwrap()).unwrap();
    drop(first);
    model.create::<Step>("last", |_| {}).unwrap();
    let settings = "last = { after = 'shared.steps.b', trace = ['${title}'] }";
    model.load(Source::toml(settings).interpolate()).unwrap();

    let last = model.get::<Step>("last").unwrap();
    assert_eq!((last.after.as_ref().unwrap().count, &*last.trace[0]), (4, "Docs"));
    assert_says(model.report().unwrap(), &["b: Step", "count: u32 = 4"]);
    assert_eq!(model.names("shared.steps").unwrap(), ["a", "b"]);
    assert_says(model.explain("shared.steps.b.count").unwrap(), &["set", "site.steps.b.count"]);
    assert_says(model.explain("title").unwrap(), &["title = \"Docs\"", "site.title"]);
}

#[test]
fn the_cache_follows_what_an_import_holds() {
    struct Totals;

    #[rules(cacheable)]
    impl Totals {
        #[model]
        fn total(total: &mut Dsl<Step>, site: &Site) {
            total.count(site.steps.values().map(|step| step.count).sum::<u32>());
        }
    }

    let dir = tempfile::tempdir().unwrap();
    let total = |count: u32| {
        let mut first = with_site();
        first.load(Source::args([format!("site.steps.b.count={count}")])).unwrap();
        let mut model = Model::new(scope());
        model.cache(dir.path()).import("site", &first.get::<Site>("site").unwrap()).unwrap();
        model.apply(Totals).unwrap();
        (model.get::<Step>("total").unwrap().count, model.profile().restored().count())
    };
    assert_eq!([total(1), total(2), total(1)], [(1, 0), (2, 0), (1, 1)]);
}
