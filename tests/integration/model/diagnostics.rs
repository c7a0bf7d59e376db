//! What is said of rules that do not bind.

use enhance::prelude::*;

use super::{
    Archive, Compression, Log, Pack, Sign, Step, Steps, add_steps, assert_fails, assert_says,
    logged, with_archive,
};

struct Lost;

#[rules(id = "lost")]
impl Lost {
    #[mutate]
    fn no_subject(_: &mut Dsl<Pack>) {}

    #[mutate]
    fn no_inputs(_: &mut Dsl<Archive>, _: &Sign, #[at("archiv.retries")] _: &u32) {}
}

#[test]
fn all_unbound_rules_fail_the_first_get_together() {
    let mut model = with_archive();
    model.apply(Lost).unwrap();
    let error = model.get::<Layout>("layout").unwrap_err();
    assert_eq!(error.problems().len(), 3, "{error}");
    for (problem, rule) in error.problems().iter().zip(["no_subject", "no_inputs", "no_inputs"]) {
        assert_eq!(problem.kind(), ProblemKind::Unbound);
        assert_says(problem, &[rule, "plugin `lost`", "diagnostics.rs:"]);
    }
    assert_says(error, &["no element `archiv`", "did you mean `archive`?"]);
}

#[test]
fn a_bad_segment_suggests_only_its_siblings() {
    let mut model = with_archive();
    model.create::<Step>("levels", |_| {}).unwrap();
    model.mutate_with::<Step, u8>("levels", "archive.compression.levels", |_, _| {}).unwrap();
    assert_fails(
        model.check(),
        ProblemKind::Unbound,
        &["`archive.compression` (Compression) has no property `levels`", "did you mean `level`?"],
    );
    assert_fails(
        with_archive().get::<Log>("log"),
        ProblemKind::Unbound,
        &["the elements are `layout` and `archive`"],
    );
}

#[test]
fn check_finds_a_name_that_no_extension_has() {
    let mut model = with_archive();
    model.mutate::<Compression>("archive.compresion", |_| {}).unwrap();
    assert_says(model.check().unwrap_err(), &["`compresion`", "did you mean `compression`?"]);
    let mut model = with_archive();
    model.create::<Step>("step", |_| {}).unwrap();
    model.mutate_with::<Step, u32>("step", "archive.retrys", |_, _| {}).unwrap();
    for _ in 0..2 {
        assert_says(model.check().unwrap_err(), &["`retrys`", "did you mean `retries`?"]);
    }
}

struct ByType;

#[rules]
impl ByType {
    #[model]
    fn step(_: &mut Dsl<Step>, _: &Archive) {}
}

#[test]
fn an_ambiguous_input_lists_the_candidates() {
    let mut model = with_archive();
    model.create::<Archive>("backup", |_| {}).unwrap();
    model.apply(ByType).unwrap();
    assert_fails(
        model.check(),
        ProblemKind::Ambiguous,
        &["`archive` and `backup`", "ByType::step", "#[at("],
    );
}

#[test]
fn a_mistyped_input_lists_the_candidates() {
    let mut model = with_archive();
    model.create::<Pack>("pack", |_| {}).unwrap();
    model.mutate_with::<Pack, Archive>("pack", "layout", |_, _| {}).unwrap();
    assert_fails(
        model.check(),
        ProblemKind::WrongType,
        &["`layout` is of type Layout, not Archive", "`archive`"],
    );
}

#[test]
fn a_duplicate_names_both_creators() {
    let mut model = with_archive();
    model.create::<Pack>("step", |_| {}).unwrap();
    model.apply(ByType).unwrap();
    assert_fails(
        model.get::<Archive>("archive"),
        ProblemKind::Duplicate,
        &["first by model.create at", "then by ByType::step"],
    );
}

#[test]
fn a_cycle_has_the_rule_on_each_edge() {
    let mut model = with_archive();
    model.apply(ByType).unwrap();
    model.mutate_with::<Archive, u32>("archive", "step.count", |_, _| {}).unwrap();
    for _ in 0..2 {
        assert_fails(
            model.get::<Layout>("layout"),
            ProblemKind::Cycle,
            &[
                "`step` -> `archive`: an input of ByType::step",
                "`archive` -> `step`: an input of model.mutate_with",
            ],
        );
    }
}

#[test]
fn check_finds_a_cycle_between_containers_and_builds_nothing() {
    let (mut model, log) = logged();
    add_steps(&mut model, &log, &["a"]);
    model
        .create::<Steps>("others", |it| {
            it.create("b", |_| {});
        })
        .unwrap();
    model.mutate_with::<Step, Step>("steps.a", "others.b", |_, _| {}).unwrap();
    model.mutate_with::<Step, Step>("others.b", "steps.a", |_, _| {}).unwrap();
    assert_fails(
        model.check(),
        ProblemKind::Cycle,
        &["`steps.a` -> `others.b`", "`others.b` -> `steps.a`"],
    );
    assert!(log.take().is_empty());
}
