//! A host that has no secret shows lines as they are written.

use enhance::render;

use super::*;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Project {
    version: String,
}

#[enhance]
trait Task: Managed {}

#[derive(Managed)]
#[enhance(coerce)]
struct Pack {
    label: String,
    level: u8,
}

impl Task for Pack {}

#[derive(Managed)]
struct Signing {
    name: String,
    #[managed(secret)]
    key: String,
}

struct Base;

#[rules]
impl Base {
    #[model]
    fn project(_: &mut Dsl<Project>) {}

    #[model]
    fn tasks(tasks: &mut Dsl<ModelMap<dyn Task>>) {
        tasks.create_as::<Pack>("pack", |_| {});
    }
}

struct Signs;

#[rules(id = "signs")]
impl Signs {
    #[mutate]
    fn extend(project: &mut Dsl<Project>) {
        project.extensions().create::<Signing>("signing", |_| {});
    }
}

fn host() -> Model {
    let mut model = Model::new(Scope::global());
    model.apply(Base).unwrap();
    model
}

fn shown(mut model: Model, text: &str) -> String {
    render(&model.load(expanding(text)).and_then(|()| model.close_all()).unwrap_err())
}

#[test]
fn every_kind_of_mistake_shows_its_line() {
    for text in [
        "[tasks.pack]\nlabel = \"${project.verison}\" # why",
        "[tasks.pack]\nlabel = \"${projct.version}\" # why",
        "[tasks.pack]\nlabel = \"${env:NONE}\" # why",
        "[tasks.pack]\nlable = \"app\" # why",
        "[tasks.pack]\nlevel = [1, 2] # why",
        "[project]\nverison = \"1\"",
        "[project]\nversion = 1.2.3",
        "title = \"x\"",
    ] {
        let shown = shown(host(), text);
        assert_has(&shown, &[text.lines().last().unwrap()]);
        assert_lacks(shown, "***");
    }
    let mut model = host();
    model.apply(script("project { verison = \"1\" }")).unwrap();
    assert_has(render(&model.close_all().unwrap_err()), &["verison = \"1\""]);
}

#[test]
fn a_typo_in_a_reference_fails_the_element_that_has_it() {
    let mut model = host();
    model.load(expanding("[tasks.pack]\nlabel = '${project.verison}'")).unwrap();
    let error = model.close_all().unwrap_err();
    assert_has(
        &error,
        &["`verison`", "did you mean `version`?", "the reference is in `tasks.pack`"],
    );
    assert!(model.get::<Project>("project").is_ok());
    assert_lacks(format!("{error}{:?}", model.warnings()), "`project` failed");
    assert!(model.check().is_err());
}

#[test]
fn a_secret_that_only_a_rule_adds_is_still_masked() {
    for text in ["project.signing.key = \"HUNTER", "project.signing.kye = 'HUNTER'"] {
        let mut applied = host();
        applied.apply(Signs).unwrap();
        assert_lacks(shown(applied, text), "HUNTER");
        let mut registered = host();
        registered.register_plugin(Signs).unwrap();
        assert_lacks(shown(registered, &format!("plugins = ['signs']\n{text}")), "HUNTER");
    }
}

#[test]
fn beside_a_secret_a_public_reference_is_shown() {
    let error =
        node::<Signing>().load(expanding("name = '${nmae}'\nkey = '${HUNTER}'")).unwrap_err();
    assert_has(render(&error), &["name = '${nmae}'"]);
    assert_lacks(render(&error), "HUNTER");

    let mut model = host();
    model.create::<Signing>("signing", |_| {}).unwrap();
    let line = "label = '${project.verison}'";
    assert_has(shown(model, &format!("[tasks.pack]\n{line}")), &[line]);
}

#[test]
fn a_reference_in_an_element_that_is_created_after_the_load_is_shown_unless_it_may_be_secret() {
    let mut model = host();
    model.load(expanding("late.label = '${project.verison}'")).unwrap();
    model.create::<Pack>("late", |_| {}).unwrap();
    assert_has(render(&model.close_all().unwrap_err()), &["late.label = '${project.verison}'"]);

    let mut model = host();
    model.load(expanding("late.key = 'a${HUNTER}'")).unwrap();
    model.create::<Signing>("late", |_| {}).unwrap();
    assert_lacks(render(&model.close_all().unwrap_err()), "HUNTER");
}
