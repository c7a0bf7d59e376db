//! Which rules run, and in what order.

use enhance::prelude::*;

use super::{
    Archive, Compression, Log, Step, Steps, add_steps, assert_fails, assert_says, logged,
    with_archive,
};

struct Backwards;

#[rules]
impl Backwards {
    #[validate]
    fn validate(_: &Archive, log: &Log) {
        log.add("validate");
    }

    #[finalize]
    fn finalize(archive: &mut Dsl<Archive>, log: &Log) {
        log.add(format!("finalize saw {}", archive.retries));
        archive.retries(1);
    }

    #[mutate]
    fn first(_: &mut Dsl<Archive>, log: &Log) {
        log.add("first");
    }

    #[mutate]
    fn nested(#[at("archive.compression")] _: &mut Dsl<Compression>, log: &Log) {
        log.add("nested");
    }

    #[mutate]
    fn last(_: &mut Dsl<Archive>, log: &Log) {
        log.add("last");
    }

    #[model]
    fn archive(_: &mut Dsl<Archive>, log: &Log) {
        log.add("create");
    }

    #[defaults]
    fn defaults(_: &mut Dsl<Archive>, log: &Log) {
        log.add("defaults");
    }
}

#[test]
fn stages_run_in_order_and_each_rule_once() {
    let (mut model, log) = logged();
    model.apply(Backwards).unwrap();
    model.check().unwrap();
    assert!(log.take().is_empty());
    assert_eq!(model.get::<Archive>("archive").unwrap().retries, 1);
    assert_eq!(
        log.take(),
        ["defaults", "create", "first", "nested", "last", "finalize saw 3", "validate"]
    );
    model.get::<u32>("archive.retries").unwrap();
    model.close_all().unwrap();
    model.report().unwrap();
    assert!(log.take().is_empty());
}

#[test]
fn the_user_follows_plugins_and_arguments_follow_the_user() {
    let mut model = with_archive();
    model.load(Source::args(["archive.trace+=argument"])).unwrap();
    model.apply(model! { archive { trace += "block"; } }).unwrap();
    model
        .mutate::<Archive>("archive", |it| {
            it.trace("mutate");
        })
        .unwrap();
    model.apply(model! { archive: Archive { trace("later block"); } }).unwrap();
    assert_eq!(
        model.get::<Archive>("archive").unwrap().trace,
        ["mutate", "block", "later block", "argument"]
    );
}

#[test]
fn finalize_sees_an_argument_and_cannot_replace_it() {
    let (mut model, log) = logged();
    model.load(Source::args(["archive.retries=8"])).unwrap();
    model.apply(Backwards).unwrap();
    assert_eq!(model.get::<Archive>("archive").unwrap().retries, 8);
    assert!(log.take().contains(&"finalize saw 8".to_owned()));
    assert_says(model.explain("archive.retries").unwrap(), &["skipped", "Backwards::finalize"]);
}

#[test]
fn an_input_closes_first_and_nothing_else_runs() {
    let (mut model, log) = logged();
    model.apply(Backwards).unwrap();
    add_steps(&mut model, &log, &["wanted", "unwanted"]);
    let seen = log.clone();
    model
        .mutate_with::<Step, u32>("steps.wanted", "archive.retries", move |_, retries| {
            seen.add(**retries)
        })
        .unwrap();
    model.get::<Step>("steps.wanted").unwrap();
    assert_eq!(log.take()[6..], ["validate", "wanted", "1"]);
}

struct Staged;

#[rules]
impl Staged {
    #[model]
    fn steps(steps: &mut Dsl<Steps>, log: &Log) {
        let log = log.clone();
        steps
            .validate_each(move |step| {
                log.add(format!("validate {}", step.name));
                Ok::<_, String>(())
            })
            .after_each(|it| {
                it.trace("after each");
            })
            .all(|it| {
                it.trace("all");
            })
            .named("a", |it| {
                it.trace("named");
            })
            .with_type::<Step>(|it| {
                it.trace("with type");
            })
            .create("a", |it| {
                it.trace("create");
            })
            .before_each(|it| {
                it.trace("before each");
            });
    }

    #[validate]
    fn parent(steps: &Steps, log: &Log) {
        log.add(format!("validate all {}", steps.len()));
    }

    #[finalize]
    fn finalize(#[at("steps.a")] step: &mut Dsl<Step>) {
        step.trace("finalize");
    }

    #[mutate]
    fn mutate(#[at("steps.a")] step: &mut Dsl<Step>) {
        step.trace("mutate");
    }

    #[defaults]
    fn defaults(#[at("steps.a")] step: &mut Dsl<Step>) {
        step.trace("defaults");
    }
}

#[test]
fn an_element_of_a_container_has_the_whole_order_and_is_validated_before_its_parent() {
    let (mut model, log) = logged();
    model.apply(model! { steps.a { trace += "user"; } }).unwrap();
    model.apply(Staged).unwrap();
    let steps = model.get::<Steps>("steps").unwrap();
    let order =
        "defaults, before each, create, all, named, with type, mutate, user, after each, finalize";
    assert_eq!(steps.get("a").unwrap().trace.join(", "), order);
    assert_eq!(log.take(), ["validate a", "validate all 1"]);
}

#[test]
fn a_rule_is_refused_once_its_element_has_closed() {
    let (mut model, log) = logged();
    add_steps(&mut model, &log, &["a", "b"]);
    model.get::<Step>("steps.a").unwrap();
    assert_fails(
        model.mutate::<Step>("steps.a", |_| {}),
        ProblemKind::Locked,
        &["`steps.a` has already closed", "order.rs"],
    );
    assert_fails(
        model.create::<Step>("steps.c", |_| {}),
        ProblemKind::Locked,
        &["`steps`", "its own rules ran"],
    );
    model
        .mutate::<Step>("steps.b", |it| {
            it.count(2);
        })
        .unwrap();
    assert_eq!(model.get::<Step>("steps.b").unwrap().count, 2);
}
