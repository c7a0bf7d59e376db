//! Properties that unrelated plugins disagree on.

use clap::Parser;
use enhance::cli::{Command, Host};
use enhance::prelude::*;

use super::{Archive, assert_says, with_archive};

#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Report {
    file: Property<String>,
}

/// A plugin that applies others, and then sets `archive.retries`.
struct Sets {
    id: &'static str,
    retries: u32,
    uses: &'static [&'static str],
}

impl Plugin for Sets {
    fn id(&self) -> Option<&str> {
        Some(self.id)
    }

    fn apply(&self, model: &mut Model) -> enhance::Result<()> {
        for id in self.uses {
            model.apply_id(id)?;
        }
        let retries = self.retries;
        model.mutate::<Archive>("archive", move |archive| {
            archive.retries(retries).trace(retries);
        })
    }
}

fn with_plugins(plugins: &[(&'static str, u32, &'static [&'static str])]) -> Model {
    let mut model = with_archive();
    for &(id, retries, uses) in plugins {
        model.apply(Sets { id, retries, uses }).unwrap();
    }
    model
}

#[test]
fn only_unrelated_plugins_with_different_values_in_one_step_conflict() {
    struct Finalizes;

    #[rules]
    impl Finalizes {
        #[finalize]
        fn cap(archive: &mut Dsl<Archive>) {
            archive.retries(0);
        }
    }

    let conflicts = with_plugins(&[("a", 1, &[]), ("b", 2, &[])]).conflicts().unwrap();
    let [conflict] = &conflicts[..] else { panic!("{conflicts:?}") };
    assert_eq!((conflict.kind(), conflict.path()), (ProblemKind::Conflict, "archive.retries"));
    assert_says(conflict, &["`a` and `b`", "`mutate`", "sets it to 1", "sets it to 2"]);

    assert_eq!(with_plugins(&[("a", 1, &[]), ("b", 1, &[])]).conflicts().unwrap(), []);
    let mut related = with_plugins(&[("a", 1, &[]), ("b", 2, &["a"]), ("c", 3, &["b"])]);
    related.apply(Finalizes).unwrap();
    related.load(Source::args(["archive.retries=9"])).unwrap();
    assert_eq!(related.conflicts().unwrap(), []);
}

#[test]
fn the_check_command_reports_conflicts_and_unknown_producers() {
    let mut model = with_plugins(&[("a", 1, &[]), ("b", 2, &[])]);
    model
        .apply(model! { report(Report) { file = Provider::of("x").built_by("archiv"); } })
        .unwrap();
    let outcome =
        Arguments::parse_from(["app", "check"]).command.execute(&Host::default(), &model, Ok(()));
    assert_eq!(
        outcome.warnings().iter().map(Problem::kind).collect::<Vec<_>>(),
        [ProblemKind::Conflict]
    );
    assert_says(&outcome.errors()[0], &["no element `archiv`", "`archive`"]);
}

#[test]
fn secrets_are_compared_and_not_shown() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Login {
        #[managed(secret)]
        password: String,
        #[managed(secret)]
        token: Property<String>,
    }

    struct SetsSecrets(&'static str, &'static str);

    impl Plugin for SetsSecrets {
        fn id(&self) -> Option<&str> {
            Some(self.0)
        }

        fn apply(&self, model: &mut Model) -> enhance::Result<()> {
            let secret = self.1;
            model.mutate::<Login>("login", move |login| _ = login.password(secret).token(secret))
        }
    }

    let conflicts = |second| {
        let mut model = Model::new(Scope::global());
        model.create::<Login>("login", |_| {}).unwrap();
        model.apply(SetsSecrets("a", "hunter1")).unwrap();
        model.apply(SetsSecrets("b", second)).unwrap();
        model.conflicts().unwrap()
    };
    assert_eq!(conflicts("hunter1"), []);
    let found = conflicts("hunter2");
    assert_eq!(
        found.iter().map(Problem::path).collect::<Vec<_>>(),
        ["login.password", "login.token"]
    );
    assert!(found.iter().all(|conflict| !conflict.to_string().contains("hunter")));
}

#[test]
fn the_check_command_finds_a_wrong_producer_in_a_container_beside_a_failure() {
    let mut model = with_archive();
    let block = model! {
        archive { retries = "many"; }
        reports(ModelMap<Report>) { html(Report) { file = Provider::of("x").built_by("reports.htm"); } }
    };
    model.apply(block).unwrap();
    let outcome =
        Arguments::parse_from(["app", "check"]).command.execute(&Host::default(), &model, Ok(()));
    let [invalid, unknown] = outcome.errors() else { panic!("{:?}", outcome.errors()) };
    assert_eq!(invalid.path(), "archive.retries");
    assert_says(unknown, &["no element `htm`", "`reports.html.file` is marked as built by it"]);
}
