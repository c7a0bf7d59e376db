//! Top-level containers, and how little of them is built.

use enhance::prelude::*;

use super::{Archive, Log, Pack, Sign, Step, Steps, Task, add_steps, assert_fails, logged, scope};

type Tasks = ModelMap<dyn Task>;

fn with_tasks() -> Model {
    let mut model = Model::new(scope());
    model.register::<dyn Task, Sign>("sign").unwrap();
    model
        .create::<Tasks>("tasks", |tasks| {
            tasks.create_as::<Sign>("sign", |_| {}).create_as::<Pack>("pack", |_| {});
        })
        .unwrap();
    model
}

fn described(model: &Model) -> Vec<String> {
    model.get::<Tasks>("tasks").unwrap().values().map(|task| task.describe()).collect()
}

#[test]
fn only_what_is_asked_for_is_built() {
    let (mut model, log) = logged();
    add_steps(&mut model, &log, &["c", "a", "b"]);
    model.check().unwrap();
    assert_eq!(model.names("steps").unwrap(), ["c", "a", "b"]);
    assert!(log.take().is_empty());
    assert_eq!(model.get::<Step>("steps.a").unwrap().name, "a");
    assert_eq!(log.take(), ["a"]);
    let steps = model.get::<Steps>("steps").unwrap();
    assert_eq!(log.take(), ["c", "b"]);
    assert_eq!(steps.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["c", "a", "b"]);
    assert!(steps.get("d").is_none());
}

#[test]
fn an_element_can_take_a_sibling_as_an_input() {
    let (mut model, log) = logged();
    add_steps(&mut model, &log, &["a", "b", "c"]);
    model
        .mutate_with::<Step, Step>("steps.a", "steps.b", |a, b| {
            a.trace(&b.name);
        })
        .unwrap();
    assert_eq!(model.get::<Step>("steps.a").unwrap().trace, ["b"]);
    assert_eq!(log.take(), ["b", "a"]);
}

#[test]
fn elements_of_a_trait_are_selected_and_read_by_their_own_type() {
    let mut model = with_tasks();
    model
        .mutate::<Tasks>("tasks", |tasks| {
            tasks
                .with_type::<Pack>(|it| {
                    it.label("all");
                })
                .named_as::<Sign>("sign", |it| {
                    it.key("k");
                });
        })
        .unwrap();
    assert_eq!(described(&model), ["sign k", "pack all"]);
    assert_eq!(model.get::<Pack>("tasks.pack").unwrap().label, "all");
    assert_eq!(model.get::<dyn Task>("tasks.sign").unwrap().describe(), "sign k");
    assert_eq!(model.get::<Tasks>("tasks").unwrap().of_type::<Pack>().count(), 1);
    assert_fails(
        model.get::<Sign>("tasks.pack"),
        ProblemKind::WrongType,
        &["Pack, not Sign", "`tasks.sign`"],
    );
}

#[cfg(feature = "toml")]
#[test]
fn a_file_creates_registered_types() {
    let mut model = with_tasks();
    model
        .load(Source::toml("[tasks.again]\ntype = 'sign'\nkey = 'b'\n[tasks.pack]\nlabel = 'a'"))
        .unwrap();
    assert_eq!(described(&model), ["sign ", "pack a", "sign b"]);
    for (text, kind, words) in [
        ("[tasks.new]\ntype = 'sing'", ProblemKind::UnknownName, "did you mean `sign`?"),
        ("[tasks.pack]\ntype = 'sign'", ProblemKind::WrongType, "is of type Pack, not Sign"),
        ("[tasks.pakc]\nlabel = 'a'", ProblemKind::Unbound, "did you mean `pack`?"),
    ] {
        let mut model = with_tasks();
        model.load(Source::toml(text)).unwrap();
        assert_fails(model.check(), kind, &[words]);
    }
}

#[test]
fn the_registry_refuses_a_taken_name_and_a_container_an_unknown_type() {
    let mut model = with_tasks();
    assert_fails(
        model.register::<dyn Task, Pack>("sign"),
        ProblemKind::Duplicate,
        &["Sign has that name"],
    );
    model.create::<Step>("tasks.step", |_| {}).unwrap();
    assert_fails(model.check(), ProblemKind::WrongType, &["Step is not known to be one"]);
}

#[test]
fn a_set_keeps_its_order_and_takes_rules_for_all() {
    let mut model = Model::new(scope());
    model
        .create::<ModelSet<dyn Task>>("tasks", |tasks| {
            tasks
                .with_type::<Sign>(|it| {
                    it.key("k");
                })
                .create_as::<Pack>(|_| {})
                .create_as::<Sign>(|_| {});
        })
        .unwrap();
    assert_eq!(model.get::<Sign>("tasks[1]").unwrap().key, "k");
    let tasks = model.get::<ModelSet<dyn Task>>("tasks").unwrap();
    assert_eq!(tasks.iter().map(|task| task.describe()).collect::<Vec<_>>(), ["pack ", "sign k"]);
    assert_eq!(tasks.of_type::<Sign>().count(), 1);
    assert_fails(model.names("tasks"), ProblemKind::WrongType, &["has no names"]);
}

struct Counted;

#[rules]
impl Counted {
    #[mutate]
    fn count(step: &mut Dsl<Step>, archive: &Archive) {
        let count = step.count + archive.retries;
        step.count(count);
    }
}

struct Labelled;

#[rules]
impl Labelled {
    #[defaults]
    fn label(pack: &mut Dsl<Pack>) {
        pack.label("scoped");
    }
}

#[test]
fn scoped_rules_hold_for_one_for_all_or_for_a_type() {
    let mut model = with_tasks();
    model.create::<Archive>("archive", |_| {}).unwrap();
    add_steps(&mut model, &Log::default(), &["a", "b"]);
    model
        .mutate::<Steps>("steps", |steps| {
            steps.apply_to_all(Counted).apply_to("b", Counted);
        })
        .unwrap();
    model
        .mutate::<Tasks>("tasks", |tasks| {
            tasks.apply_to_type::<Pack>(Labelled);
        })
        .unwrap();
    let steps = model.get::<Steps>("steps").unwrap();
    assert_eq!(steps.values().map(|step| step.count).collect::<Vec<_>>(), [3, 3]);
    assert_eq!(described(&model), ["sign ", "pack scoped"]);
}

#[test]
fn a_rule_that_misses_in_a_container_fails_only_what_opens_it() {
    let mut model = with_tasks();
    model.create::<Archive>("archive", |_| {}).unwrap();
    model
        .mutate::<Tasks>("tasks", |tasks| {
            tasks.named("pac", |_| {});
        })
        .unwrap();
    model.get::<Archive>("archive").unwrap();
    assert_fails(
        model.get::<Sign>("tasks.sign"),
        ProblemKind::Unbound,
        &["no element `pac`", "did you mean `pack`?"],
    );
}

#[test]
fn a_name_in_a_container_is_valid_and_created_once() {
    let (mut model, log) = logged();
    add_steps(&mut model, &log, &["a", "a"]);
    assert_fails(
        model.check(),
        ProblemKind::Duplicate,
        &["`steps.a` is created twice", "first by", "then by"],
    );
    let (mut model, log) = logged();
    add_steps(&mut model, &log, &["a.b"]);
    assert_fails(model.check(), ProblemKind::InvalidPath, &["cannot be the name"]);
}

#[test]
fn a_flattened_container_is_refused_under_an_alias_too() {
    #[derive(Managed)]
    struct Flat {
        #[managed(flatten)]
        steps: Steps,
    }

    let mut model = Model::new(scope());
    model.create::<Flat>("flat", |_| {}).unwrap();
    assert_fails(model.close_all(), ProblemKind::Unsupported, &["cannot be flattened"]);
}

#[test]
fn a_handle_shows_its_path() {
    let mut model = Model::new(scope());
    let check = |steps: &mut Dsl<Steps>| assert_eq!(format!("{steps:?}"), "ModelMapDsl(\"steps\")");
    model.create::<Steps>("steps", check).unwrap();
    model.close_all().unwrap();
}
