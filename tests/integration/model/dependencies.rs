//! Elements, containers and providers as the values of references, and the paths of `built_by`.

use enhance::prelude::*;

use super::{Archive, Step, Steps, assert_fails, assert_says, with_site};

#[derive(Managed)]
#[enhance(setters, set_methods)]
struct Goal {
    first: Option<ModelRef<Step>>,
    depends_on: Vec<ModelRef<Step>>,
    output: Property<String>,
}

fn paths(model: &Model, goal: &str) -> Vec<String> {
    let goal = model.get::<Goal>(goal).unwrap();
    goal.first.iter().chain(&goal.depends_on).map(|step| step.name.clone()).collect()
}

fn built_by(path: &str) -> Provider<String> {
    Provider::from_fn(|| -> String { unreachable!("only its producers are needed") }).built_by(path)
}

#[test]
fn references_take_closed_elements_containers_and_providers() {
    struct Goals;

    #[rules]
    impl Goals {
        #[model]
        fn added(
            goal: &mut Dsl<Goal>,
            #[at("site.steps.b")] b: Closed<Step>,
            #[at("site.steps")] all: Closed<Steps>,
        ) {
            goal.first(&b).depends_on([&b]).depends_on(&all).depends_on(b);
            goal.depends_on(built_by("site.steps.a"));
        }

        #[model]
        fn replaced(goal: &mut Dsl<Goal>, #[at("site.steps")] all: Closed<Steps>) {
            goal.set_depends_on(built_by("site.steps.b")).set_depends_on(all.clone());
            goal.add("depends_on", built_by("site.steps.a")).set("first", all.get("b"));
        }
    }

    let mut model = with_site();
    model.apply(Goals).unwrap();
    assert_eq!(paths(&model, "added"), ["b", "b", "a", "b", "b", "a"]);
    assert_eq!(paths(&model, "replaced"), ["b", "a", "b", "a"]);
}

#[test]
fn references_take_whole_inputs() {
    let script = r#"model {
        script {
            first = $("site.steps").b;
            depends_on = $("site.steps");
            depends_on($("site.steps.b"), $("batch"));
            depends_on += [$("goal.output"), "site.steps.b"];
        }
    }"#;
    let block = model! {
        batch(ModelSet<Step>) { _(Step) {} _(Step) {} }
        nothing(ModelSet<Step>) {}
        goal(Goal) { output = Provider::of("out".to_owned()).built_by("site.steps.a"); }
        typed(Goal) {
            first = $("site.steps.b");
            depends_on = [$("site.steps.b"), $("nothing")];
            depends_on($("site.steps"), $("goal.output"));
        }
        untyped(Goal) {}
        untyped { depends_on = $("site.steps.a"); depends_on += $("batch"); }
        script(Goal) {}
        file(Goal) {}
        copy(Goal) {}
    };
    let file = "copy = '${typed}'\nfile = { first = '${site.steps.a}', depends_on = '${batch}' }";
    let mut model = with_site();
    model.apply(block).unwrap();
    model.apply(Script::compile("build.rhai", script).unwrap()).unwrap();
    model.load(Source::toml(file).interpolate()).unwrap();

    let references = |name| {
        let goal = model.get::<Goal>(name).unwrap();
        let all = goal.first.iter().chain(&goal.depends_on);
        all.map(|step| step.path().trim_start_matches("site.steps.")).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(references("typed"), "b b a b a");
    assert_eq!(references("copy"), "b b a b a");
    assert_eq!(references("untyped"), "a batch[0] batch[1]");
    assert_eq!(references("script"), "b a b b batch[0] batch[1] a b");
    assert_eq!(references("file"), "a batch[0] batch[1]");
}

#[test]
fn a_whole_input_removes_a_reference() {
    let mut model = with_site();
    let block = model! {
        goal(Goal) { depends_on = $("site.steps"); }
        goal { depends_on -= $("site.steps.a"); }
        emptied(Goal) { depends_on = $("site.steps"); depends_on -= $("site.steps"); }
    };
    model.apply(block).unwrap();
    assert_eq!(paths(&model, "goal"), ["b"]);
    assert!(paths(&model, "emptied").is_empty());
}

#[test]
fn a_task_depends_on_its_sibling() {
    let with_goals = || {
        let mut model = Model::new(Scope::global());
        model.apply(model! { steps(Steps) { main(Step) {} other(Step) {} } }).unwrap();
        model
    };
    let mut from_block = with_goals();
    from_block.apply(model! { steps.main { after($("steps.other")); } }).unwrap();
    let mut from_script = with_goals();
    let script = r#"model { steps.main { after($("steps.other")) } }"#;
    from_script.apply(Script::compile("build.rhai", script).unwrap()).unwrap();
    for model in [from_block, from_script] {
        assert_eq!(Closed::references(&model.get::<Step>("steps.main").unwrap()), ["steps.other"]);
    }
}

fn with_producer(path: &'static str) -> Model {
    let mut model = with_site();
    let link = move |goal: &mut Dsl<Goal>| {
        goal.output(built_by(path));
    };
    model.create::<Goal>("goal", link).unwrap();
    model
}

#[test]
fn producers_are_checked_and_drawn() {
    let checked = |path| {
        let model = with_producer(path);
        model.get::<Goal>("goal").unwrap();
        model.check()
    };
    checked("site.steps.a").unwrap();
    assert_fails(
        checked("tasks.pakc"),
        ProblemKind::Unbound,
        &["`pack`", "`goal.output` is marked as built by it"],
    );
    assert_fails(checked("site.title"), ProblemKind::WrongType, &["is a property"]);
    assert_fails(checked("a..b"), ProblemKind::InvalidPath, &["goal.output"]);
    let edge = r#""tasks.pack" -> "goal" [style=bold, label="builds output"]"#;
    assert_says(with_producer("tasks.pack").graph().unwrap(), &[edge]);
}

#[test]
fn an_import_s_producers_belong_to_its_own_model() {
    let root = with_producer("tasks.pack").get::<Goal>("goal").unwrap();
    let mut model = Model::new(Scope::global());
    model.import("root", &root).unwrap();
    model.apply(model! { goal(Goal) { output = $("root", Goal).output; } }).unwrap();
    assert_eq!(Closed::producers(&model.get::<Goal>("goal").unwrap()), ["tasks.pack"]);
    model.check().unwrap();
}

#[test]
fn a_closure_takes_any_number_of_inputs() {
    let mut model = with_site();
    model
        .load(Source::args(["site.steps.a.count=1", "site.steps.b.count=2", "tasks.pack.label=x"]))
        .unwrap();
    let steps = ["a", "b", "b"].map(|name| format!("site.steps.{name}"));
    let sum = |total: &mut Dsl<Step>, steps: Vec<Closed<Step>>| {
        total.count(steps.iter().map(|step| step.count).sum::<u32>());
    };
    model.create_with_inputs::<Step, _>("site.steps.total", &steps, sum).unwrap();
    model.create::<Archive>("archive", |_| {}).unwrap();
    let copy = |archive: &mut Dsl<Archive>,
                (task, count): (Closed<dyn super::Task>, Closed<u32>)| {
        archive.trace(task.describe()).retries(*count);
    };
    model
        .mutate_with_inputs::<Archive, _>("archive", ["tasks.pack", "site.steps.total.count"], copy)
        .unwrap();
    let too_few = model.mutate_with_inputs::<Archive, _>("archive", ["tasks.pack"], copy);
    assert_fails(
        too_few,
        ProblemKind::InvalidValue,
        &["paths is 1", "inputs is 2", "dependencies.rs"],
    );

    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!((archive.retries, &*archive.trace[0]), (5, "pack x"));
}

/// `made.output` fails until the host has run its producer. `goal` is left to `rules`.
fn before_the_build(rules: impl enhance::Apply) -> enhance::Result<Vec<String>> {
    #[derive(Managed)]
    #[enhance(setters, set_methods, actions)]
    #[managed(rename_all = "kebab-case")]
    struct Job {
        depends_on: Vec<ModelRef<Job>>,
        last: Option<ModelRef<Job>>,
        output: Property<String>,
    }

    let unbuilt = || {
        let problem = || Problem::new(ProblemKind::Failed, "not built yet");
        Provider::<String>::from_fn(move || Err::<String, enhance::Error>(problem().into()))
            .built_by("jobs.b")
    };
    let mut model = Model::new(Scope::global());
    model.apply(model! {
        jobs(ModelMap<Job>) { a(Job) { output = unbuilt(); } b(Job) {} }
        typed(Job) { depends_on($("jobs.a"), $("jobs.a.output")); last = $("jobs.a"); }
        goal(Job) {}
    })?;
    model.apply(rules)?;
    assert_eq!(Closed::references(&model.get::<Job>("typed")?), ["jobs.a", "jobs.b"]);
    Ok(Closed::references(&model.get::<Job>("goal")?))
}

#[test]
fn depending_on_an_element_runs_none_of_its_providers() {
    let script =
        |text: &str| Script::compile("build.rhai", format!("model {{ goal {{ {text} }} }}"));
    for result in [
        before_the_build(model! { goal { "depends-on" = [$("jobs.a"), $("jobs.a.output")]; } }),
        before_the_build(model! { goal { "depends-on" += $("jobs"); } }),
        before_the_build(script(r#"depends-on $("jobs.a"), $("jobs.a.output")"#).unwrap()),
        before_the_build(script(r#"depends-on = $("jobs"); last = $("jobs.a")"#).unwrap()),
    ] {
        assert_eq!(result.unwrap(), ["jobs.a", "jobs.b"]);
    }
    for result in [
        before_the_build(model! { goal { output = $("jobs.a.output"); } }),
        before_the_build(script(r#"try { output = $("jobs.a.output") } catch { }"#).unwrap()),
    ] {
        assert_fails(result, ProblemKind::Failed, &["not built yet", "jobs.a.output"]);
    }
}

fn scripted_goal(statements: &str) -> enhance::Result<Closed<Goal>> {
    let mut model = with_site();
    model.apply(model! {
        made(Goal) { output = Provider::of("out".to_owned()).built_by("site.steps.a"); }
        other(Goal) { output = Provider::of("out".to_owned()).built_by("site.steps.b"); }
        goals(ModelMap<Goal>) { main(Goal) {} }
    })?;
    model.apply(Script::compile("build.rhai", format!("model {{ goals {{ {statements} }} }}"))?)?;
    model.get("goals.main")
}

#[test]
fn a_variable_of_a_script_stands_for_its_input() {
    for statements in [
        r#"main { let b = $("site.steps.b"); let a = $("site.steps").a; depends_on(b, a) }"#,
        r#"main { for step in [$("site.steps.b"), $("made.output")] { depends_on(step) } }"#,
        r#"main { let all = [$("site.steps.b"), "site.steps.a"]; depends_on = all }"#,
        r#"let b = $("site.steps.b"); let all = $("site.steps"); main { first = b; depends_on all }"#,
    ] {
        let goal = scripted_goal(statements).unwrap();
        assert_eq!(Closed::references(&goal), ["site.steps.b", "site.steps.a"], "{statements}");
    }
    let computed = scripted_goal(r#"main { first = #{ name: "a" } + #{} }"#);
    assert_fails(computed, ProblemKind::InvalidValue, &["cannot take a table"]);
}

#[test]
fn a_variable_of_a_script_keeps_the_producers_of_its_inputs() {
    let producers = |statements| Closed::producers(&scripted_goal(statements).unwrap());
    for statements in [
        r#"main { let dir = $("made.output"); output = dir }"#,
        r#"main { let made = $("made"); let file = `${made.output}/x`; output = file + ".gz" }"#,
        r#"main { for goal in [$("other"), $("made")] { let dir = goal.output; output = dir } }"#,
    ] {
        assert_eq!(producers(statements), ["site.steps.a"], "{statements}");
    }
    assert!(
        producers(r#"main { let dir = $("made.output"); dir = "out"; output = dir }"#).is_empty()
    );
}

#[test]
fn a_rust_variable_names_an_element_if_it_is_closed() {
    let mut model = with_site();
    let block = model! {
        typed(Goal) { let step: Closed<Step> = $("site.steps.a"); depends_on(step); }
        plain(Goal) {}
        plain { let step = $("site.steps.a"); first = step; }
    };
    model.apply(block).unwrap();
    assert_eq!(paths(&model, "typed"), ["a"]);
    assert_fails(model.get::<Goal>("plain"), ProblemKind::InvalidValue, &["`Closed<T>`"]);
}
