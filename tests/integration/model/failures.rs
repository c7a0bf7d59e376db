//! Rules that fail, panic or refuse, and what depends on them.

use std::path::PathBuf;

use enhance::prelude::*;

use super::{
    Archive, Compression, Log, Pack, Step, Steps, add_steps, assert_fails, assert_says, logged,
    scope, with_archive,
};

struct Failing;

#[rules(id = "failing")]
impl Failing {
    #[mutate]
    fn upload(archive: &mut Dsl<Archive>, log: &Log) -> Result<(), String> {
        log.add("upload");
        archive.retries(1).token("hunter2");
        Err(format!("{} was refused", archive.token))
    }

    #[finalize]
    fn later(_: &mut Dsl<Archive>, log: &Log) {
        log.add("later");
    }

    #[model]
    fn step(_: &mut Dsl<Step>, _: &Archive, log: &Log) {
        log.add("dependent");
    }
}

#[test]
fn a_failure_is_kept_and_reaches_only_what_depends_on_it() {
    let (mut model, log) = logged();
    model.create::<Archive>("archive", |_| {}).unwrap();
    model.create::<Pack>("pack", |_| {}).unwrap();
    model.apply(Failing).unwrap();
    let cause = "Failing::upload (plugin `failing`) failed on `archive`";
    assert_fails(
        model.get::<Step>("step"),
        ProblemKind::Failed,
        &[cause, "failures.rs:", "`step` cannot close because `archive` failed"],
    );
    assert_fails(model.get::<u32>("archive.retries"), ProblemKind::Failed, &[cause, "was refused"]);
    assert_fails(model.close_all(), ProblemKind::Failed, &[cause]);
    assert!(!model.export().unwrap_err().to_string().contains("hunter2"));
    model.get::<Pack>("pack").unwrap();
    assert_eq!(log.take(), ["upload"]);
}

#[test]
fn a_panic_fails_its_element_and_its_container_but_no_sibling() {
    let (mut model, log) = logged();
    add_steps(&mut model, &log, &["a", "b"]);
    model
        .mutate::<Steps>("steps", |steps| {
            steps.all(|step| assert!(step.name != "a", "boom"));
        })
        .unwrap();
    assert_fails(
        model.get::<Steps>("steps"),
        ProblemKind::Failed,
        &["panicked on `steps.a`: boom", "failures.rs:"],
    );
    model.get::<Step>("steps.b").unwrap();
    assert_eq!(model.names("steps").unwrap(), ["a", "b"]);
}

#[test]
fn the_refused_writes_of_all_rules_come_together() {
    let mut model = with_archive();
    model
        .mutate::<Archive>("archive", |it| {
            it.retries("many");
        })
        .unwrap();
    model
        .mutate::<Compression>("archive.compression", |it| {
            it.level("300");
        })
        .unwrap();
    let error = model.close_all().unwrap_err();
    let paths: Vec<_> = error.problems().iter().map(Problem::path).collect();
    assert_eq!(paths, ["archive.retries", "archive.compression.level"]);
}

struct Strict;

#[rules]
impl Strict {
    #[validate]
    fn few(archive: &Archive) -> Result<(), &'static str> {
        if archive.retries > 5 { Err("too many retries") } else { Ok(()) }
    }

    #[validate]
    fn level(#[at("archive.compression.level")] level: &u8) -> Result<(), &'static str> {
        if *level == 0 { Err("no level") } else { Ok(()) }
    }
}

#[test]
fn validation_failures_come_together_with_the_origin_of_the_values() {
    let (mut model, log) = (with_archive(), Log::default());
    add_steps(&mut model, &log, &["a", "b"]);
    model
        .mutate::<Steps>("steps", |steps| {
            steps.validate_each(|_| Err("idle"));
        })
        .unwrap();
    model.apply(Strict).unwrap();
    model.load(Source::args(["archive.retries=9"])).unwrap();
    let error = model.close_all().unwrap_err();
    let paths: Vec<_> = error.problems().iter().map(Problem::path).collect();
    assert_eq!(paths, ["archive", "archive.compression.level", "steps.a", "steps.b"]);
    assert!(error.problems().iter().all(|problem| problem.kind() == ProblemKind::Validation));
    assert_says(error, &["too many retries", "argument", "checked by Strict::few"]);
}

#[derive(Managed)]
struct Output {
    dir: PathBuf,
}

#[test]
fn a_required_property_must_be_set() {
    let mut model = Model::new(scope());
    model.create::<Output>("output", |_| {}).unwrap();
    assert_fails(
        model.get::<Output>("output"),
        ProblemKind::Missing,
        &["output.dir", "failures.rs"],
    );
}

#[test]
fn a_provider_that_panics_is_a_problem_for_whatever_reads_it() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Lazy {
        text: Property<String>,
    }

    let mut model = Model::new(Scope::host());
    let block =
        model! { lazy(Lazy) { text = Provider::from_fn(|| -> String { panic!("no luck") }); } };
    model.apply(block).unwrap();
    assert!(model.report().unwrap().to_string().contains("panicked: no luck"));
    let outcomes = [
        model.explain("lazy.text").map(drop),
        model.value("lazy").map(drop),
        model.export().map(drop),
    ];
    outcomes.into_iter().for_each(|it| assert_fails(it, ProblemKind::Failed, &["no luck"]));
}
