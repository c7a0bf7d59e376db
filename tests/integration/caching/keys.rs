//! What makes an element run again, and what does not.

use enhance::prelude::*;
use tempfile::tempdir;

use super::fixture::*;

#[test]
fn a_second_run_restores_everything_and_runs_no_rule() {
    let dir = tempdir().unwrap();
    let cold = release(dir.path(), "");
    assert_eq!(ran(&cold), ["banner", "project", "series"]);
    let warm = release(dir.path(), "");
    assert!(warm.profile().timings().is_empty(), "{}", warm.profile());
    assert_eq!(warm.profile().restored().collect::<Vec<_>>(), ["project", "series", "banner"]);
    assert_eq!(warm.get::<Banner>("banner").unwrap().text, "series 1");
    assert_eq!(warm.report().unwrap().to_string(), cold.report().unwrap().to_string());
}

#[test]
fn a_change_stops_where_a_value_comes_out_the_same() {
    let dir = tempdir().unwrap();
    release(dir.path(), "project.version = '1.2.3'");
    assert_eq!(ran(&release(dir.path(), "project.version = '1.9.0'")), ["project", "series"]);
    let changed = release(dir.path(), "project.version = '2.0.0'");
    assert_eq!(ran(&changed), ["banner", "project", "series"]);
    assert_eq!(changed.get::<Banner>("banner").unwrap().text, "series 2");
}

#[test]
fn editing_one_table_leaves_the_others_cached() {
    let dir = tempdir().unwrap();
    release(dir.path(), "project.note = 'a'\nbanner.text = 'x'");
    assert_eq!(ran(&release(dir.path(), "project.note = 'a'\nbanner.text = 'y'")), ["banner"]);
}

#[test]
fn a_moved_line_is_not_given_its_old_origin() {
    let dir = tempdir().unwrap();
    release(dir.path(), "project.note = 'a'");
    let moved = release(dir.path(), "\n\nproject.note = 'a'");
    assert_eq!(
        Closed::origin(&moved.get::<Project>("project").unwrap(), "note").unwrap().line(),
        Some(3)
    );
}

#[test]
fn another_scope_misses() {
    let dir = tempdir().unwrap();
    release(dir.path(), "");
    let mut model = Model::new(Scope::project("/elsewhere"));
    model.cache(dir.path()).apply(Release).unwrap();
    assert_eq!(model.get::<Banner>("banner").unwrap().dir.to_str(), Some("/elsewhere/out"));
}

#[test]
fn variables_and_arguments_are_part_of_the_key() {
    let dir = tempdir().unwrap();
    let note = |source| {
        let mut model = cached(dir.path());
        model.apply(Release).unwrap();
        model.load(source).unwrap();
        let project = model.get::<Project>("project").unwrap();
        (
            project.note.clone(),
            Closed::origin(&project, "note").unwrap().to_string(),
            ran(&model).len(),
        )
    };
    for (value, runs) in [("a", 1), ("b", 1), ("a", 0)] {
        let variable = Source::env_from("APP", [("APP_PROJECT_NOTE", value)]);
        assert_eq!(
            note(variable),
            (value.into(), "environment variable APP_PROJECT_NOTE".into(), runs)
        );
        let (held, _, ran) = note(Source::args([format!("project.note={value}")]));
        assert_eq!((held.as_str(), ran), (value, runs));
    }
}

#[cfg(feature = "script")]
#[test]
fn an_edited_script_misses() {
    let dir = tempdir().unwrap();
    for (note, runs) in [("a", 1), ("b", 1), ("a", 0)] {
        let mut model = cached(dir.path());
        model.apply(Release).unwrap();
        let text = format!("let chosen = \"{note}\";\nmodel {{ project {{ note = chosen }} }}");
        model.apply(Script::compile("build.rhai", text).unwrap()).unwrap();
        assert_eq!(model.get::<Project>("project").unwrap().note, note);
        assert_eq!(ran(&model).len(), runs);
    }
}

#[test]
fn one_rule_that_is_not_cacheable_makes_its_element_run() {
    let dir = tempdir().unwrap();
    for _ in 0..2 {
        let mut model = cached(dir.path());
        model.apply(Release).unwrap();
        model
            .mutate::<Series>("series", |series| {
                series.major("7");
            })
            .unwrap();
        assert_eq!(model.get::<Banner>("banner").unwrap().text, "series 7");
        assert!(ran(&model).contains(&"series".to_owned()));
        assert_eq!(
            model.profile().not_cached().collect::<Vec<_>>(),
            [("series", "model.mutate is not cacheable")]
        );
    }
}

struct Limits;

#[rules(cacheable)]
impl Limits {
    #[validate]
    fn is_not_forbidden(
        banner: &Banner,
        #[at("project.note")] forbidden: &String,
    ) -> Result<(), &'static str> {
        if banner.text == *forbidden { Err("forbidden") } else { Ok(()) }
    }
}

#[test]
fn a_restored_element_is_validated_again_when_a_validators_input_changes() {
    let dir = tempdir().unwrap();
    let outcome = |note: &str| {
        let mut model = cached(dir.path());
        model.apply(Release).unwrap();
        model.apply(Limits).unwrap();
        model.load(Source::toml(format!("project.note = '{note}'"))).unwrap();
        model.close_all().map_err(|error| error.problems()[0].kind())
    };
    assert_eq!(outcome("fine"), Ok(()));
    assert_eq!(outcome("series 1"), Err(ProblemKind::Validation));
    assert_eq!(outcome("series 1"), Err(ProblemKind::Validation));
}

struct Banners;

#[rules(cacheable)]
impl Banners {
    #[model]
    fn banners(banners: &mut Dsl<ModelMap<Banner>>, project: Closed<Project>) {
        banners.create("top", move |banner| {
            banner.text(&project.version);
        });
    }
}

#[test]
fn a_containers_elements_depend_on_what_their_closures_captured() {
    let dir = tempdir().unwrap();
    for (version, is_restored) in [("1", false), ("2", false), ("1", true)] {
        let mut model = cached(dir.path());
        model
            .create::<Project>("project", move |project| {
                project.version(version);
            })
            .unwrap();
        model.apply(Banners).unwrap();
        assert_eq!(
            model.get::<ModelMap<Banner>>("banners").unwrap().get("top").unwrap().text,
            version
        );
        assert_eq!(model.profile().restored().any(|element| element == "banners.top"), is_restored);
    }
}

#[test]
fn an_element_of_a_set_is_not_taken_for_the_one_that_had_its_position() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Step {
        command: String,
    }

    struct Steps;

    #[rules(cacheable)]
    impl Steps {
        #[model]
        fn steps(_: &mut Dsl<ModelSet<Step>>) {}

        #[finalize]
        fn tail(steps: &mut Dsl<ModelSet<Step>>) {
            for command in ["pack", "upload"] {
                steps.create(move |step| {
                    step.command(command);
                });
            }
        }
    }

    let dir = tempdir().unwrap();
    let commands = |text: &str| {
        let mut model = Model::new(Scope::project("/app"));
        model.cache(dir.path());
        model.apply(Steps).unwrap();
        model.load(Source::toml(text)).unwrap();
        let steps = model.get::<ModelSet<Step>>("steps").unwrap();
        steps.iter().map(|step| step.command.clone()).collect::<Vec<_>>()
    };
    assert_eq!(commands("steps = []"), ["pack", "upload"]);
    assert_eq!(commands("steps = [{ command = 'build' }]"), ["build", "pack", "upload"]);
}
