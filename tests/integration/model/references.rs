//! Properties that name other elements.

use enhance::prelude::*;

use super::{Archive, Log, Step, add_steps, assert_fails, logged, with_site};

fn model_with(links: &[(&str, &'static str)]) -> (Model, Log) {
    let (mut model, log) = logged();
    add_steps(&mut model, &log, &["a", "b", "c"]);
    model.create::<Archive>("archive", |_| {}).unwrap();
    for &(from, to) in links {
        model
            .mutate::<Step>(from, move |it| {
                it.after(to);
            })
            .unwrap();
    }
    (model, log)
}

#[test]
fn the_target_closes_first_and_outlives_the_model() {
    let (model, log) = model_with(&[("steps.a", "steps.b")]);
    let step = model.get::<Step>("steps.a").unwrap();
    drop(model);
    let after = step.after.as_ref().unwrap();
    assert_eq!((after.path(), &*after.name), ("steps.b", "b"));
    assert_eq!(log.take(), ["a", "b"]);
}

#[test]
fn a_reference_must_name_an_element_of_its_type() {
    for (target, kind, words) in [
        ("steps.bb", ProblemKind::Unbound, "did you mean `b`?"),
        ("nowhere", ProblemKind::Unbound, "no element `nowhere`"),
        ("archive", ProblemKind::WrongType, "is of type Archive"),
        ("archive.retries", ProblemKind::WrongType, "is a property"),
    ] {
        let (model, _) = model_with(&[("steps.a", target)]);
        assert_fails(
            model.get::<Step>("steps.a"),
            kind,
            &[words, "`steps.a.after`", "references.rs"],
        );
        model.get::<Step>("steps.c").unwrap();
    }
}

#[test]
fn a_cycle_of_references_is_drawn() {
    let (model, _) = model_with(&[("steps.a", "steps.b"), ("steps.b", "steps.a")]);
    assert_fails(
        model.close_all(),
        ProblemKind::Cycle,
        &["`steps.a` -> `steps.b`", "named by `steps.b.after`"],
    );
    model.get::<Step>("steps.c").unwrap();
}

#[test]
fn a_closed_value_lists_what_it_refers_to() {
    let (model, _) = model_with(&[("steps.a", "steps.c"), ("steps.b", "steps.c")]);
    assert_eq!(Closed::references(&model.get::<ModelMap<Step>>("steps").unwrap()), ["steps.c"]);
    assert!(Closed::references(&model.get::<Step>("steps.c").unwrap()).is_empty());
}

#[test]
fn a_reference_or_a_container_in_a_lazy_property_is_refused() {
    #[derive(Managed)]
    struct Lazy {
        one: Property<ModelRef<Step>>,
        many: Property<Vec<ModelRef<Step>>>,
        steps: Property<Vec<ModelMap<Step>>>,
    }

    let (mut model, _) = model_with(&[]);
    model.create::<Lazy>("lazy", |_| {}).unwrap();
    let error = model.close_all().unwrap_err();
    let paths: Vec<_> = error.problems().iter().map(Problem::path).collect();
    assert_eq!(paths, ["lazy.one", "lazy.many", "lazy.steps"]);
    assert!(error.to_string().contains("a `Property` cannot hold a `ModelRef`"), "{error}");
}

#[test]
fn sets_hold_references() {
    use std::collections::{BTreeSet, HashSet};

    #[derive(Managed)]
    #[enhance(coerce)]
    struct Goal {
        sorted: BTreeSet<ModelRef<Step>>,
        hashed: HashSet<ModelRef<Step>>,
    }

    let goal = |arguments: [&str; 2]| {
        let mut model = with_site();
        model.create::<Goal>("goal", |_| {}).unwrap();
        model.load(Source::args(arguments)).unwrap();
        model.get::<Goal>("goal")
    };
    let both = goal([
        "goal.sorted=site.steps.b,site.steps.a,site.steps.b",
        "goal.hashed=site.steps.b,site.steps.a",
    ]);
    let both = both.unwrap();
    assert_eq!(both.sorted.iter().map(|step| &*step.name).collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(both.hashed.len(), 2);
    assert!(both.hashed.iter().all(|step| step.path().ends_with(&step.name)));
    let mistyped = goal(["goal.sorted=site.steps.a", "goal.hashed=site.steps.a,tasks.pack"]);
    assert_fails(mistyped, ProblemKind::WrongType, &["`goal.hashed`", "`tasks.pack`"]);
}
