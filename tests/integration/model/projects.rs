//! What one model may and may not do with the elements of another.

use enhance::prelude::*;

use super::{Pack, Step, Steps, Task, assert_fails, assert_says, scope};

#[derive(Clone, Managed)]
#[enhance(coerce)]
struct Gate {
    after: Option<ModelRef<Step>>,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Goal {
    first: Option<ModelRef<Step>>,
    depends_on: Vec<ModelRef<Step>>,
    needs: std::collections::BTreeSet<ModelRef<Step>>,
    gate: Gate,
    output: Property<String>,
    favourite: String,
}

/// Each project has a `steps.build`, so a path that crosses over names the wrong element.
fn project(count: u32) -> Model {
    let mut model = Model::new(scope());
    let block = model! {
        steps(Steps) { build(Step) { count = count; } }
        made(Goal) {
            first = "steps.build";
            depends_on = ["steps.build"];
            gate.after = "steps.build";
            output = Provider::from_fn(|| "out".to_owned()).built_by("steps.build");
            favourite = "steps.build";
        }
        goal(Goal) {}
    };
    model.apply(block).unwrap();
    model
}

fn member() -> Model {
    let root = project(1);
    let mut member = project(2);
    member.import("root", &root.get::<Goal>("made").unwrap()).unwrap();
    member.import("shared", &root.get::<Steps>("steps").unwrap()).unwrap();
    member
}

fn goal_of(rules: impl enhance::Apply) -> enhance::Result<Closed<Goal>> {
    let mut model = member();
    model.apply(rules)?;
    model.get("goal")
}

fn script(statements: &str) -> Script {
    Script::compile("build.rhai", format!("model {{ goal {{ {statements} }} }}")).unwrap()
}

#[test]
fn an_element_of_another_model_is_never_taken_for_one_with_its_path() {
    let foreign = project(1).get::<Step>("steps.build").unwrap();
    let listed = foreign.clone();
    let all = project(1).get::<Steps>("steps").unwrap();
    let blocks = [
        model! { goal: Goal { first = foreign; } },
        model! { goal { needs += all; } },
        model! { goal: Goal { depends_on = [listed.clone()]; } },
        model! { goal { first = $("shared", Steps).get("build"); } },
        model! { goal { first = $("root", Goal).first.clone(); } },
        model! { goal: Goal { gate = $("root", Goal).gate.clone(); } },
        model! { goal: Goal { depends_on($("root", Goal).output.provider()); } },
        model! { goal: Goal { first = $("root.first"); } },
        model! { goal: Goal { depends_on = $("root.depends_on"); } },
        model! { goal { needs = $("root.depends_on"); } },
        model! { goal { gate = $("root.gate"); } },
        model! { goal { depends_on($("root.output")); } },
    ];
    let scripts =
        [r#"first = $("root").first"#, r#"let made = $("root.output"); depends_on(made)"#];
    let results = blocks.map(goal_of).into_iter().chain(scripts.map(script).map(goal_of));
    for result in results {
        let parts = ["cannot refer to `steps.build`, which is not in this model", "model.import"];
        assert_fails(result, ProblemKind::InvalidValue, &parts);
    }
}

#[test]
fn a_producer_stays_in_its_model_through_links_and_copies() {
    let relays = || {
        [
            model! { relay(Goal) { output = $("root", Goal).output; } },
            model! { relay(Goal) { output = $("root.output"); } },
        ]
    };
    for is_read in [false, true] {
        for relay in relays() {
            let mut model = member();
            model.apply(relay).unwrap();
            model.apply(model! { goal { depends_on($("relay.output")); } }).unwrap();
            if is_read {
                assert_eq!(model.value("relay.output").unwrap(), "out");
            }
            let parts = ["not in this model"];
            assert_fails(model.get::<Goal>("goal"), ProblemKind::InvalidValue, &parts);
            assert!(!model.graph().unwrap().contains(r#""steps.build" -> "relay""#));
        }
    }
}

#[test]
fn an_import_is_referred_to_by_its_path_here() {
    let goal = goal_of(model! {
        goal: Goal {
            let build: Closed<Step> = $("shared.build");
            depends_on(build, $("shared"), $("shared.build"), $("made.output"));
            first = $("root.favourite");
        }
    });
    let goal = goal.unwrap();
    assert_eq!(goal.depends_on.iter().map(|step| step.count).collect::<Vec<_>>(), [1, 1, 1, 2]);
    assert_eq!(goal.first.as_ref().unwrap().count, 2, "a plain string is a path in this model");
}

#[test]
fn explain_follows_a_value_into_the_model_that_it_was_imported_from() {
    let with_labels = |file: &'static str| {
        let mut model = Model::new(scope());
        model.apply(model! { base(Pack) {} project(Pack) {} }).unwrap();
        model.load(Source::toml(file).interpolate()).unwrap();
        model
    };
    let root = with_labels("\n\nbase.label = '7'\nproject.label = 'v${base.label}'");
    let mut model = with_labels("base.label = 'own'\nproject.label = '${root.label}'");
    model.import("root", &root.get::<Pack>("project").unwrap()).unwrap();
    drop(root);

    let mut explanation = &model.explain("project.label").unwrap();
    let mut chain = Vec::new();
    while let [source] = explanation.writes().last().unwrap().sources() {
        explanation = source;
        chain.push(format!("{} = {}", source.path(), source.value().unwrap()));
    }
    assert_eq!(chain, ["root.label = v7", "base.label = 7"]);
    assert_eq!(explanation.writes().last().unwrap().origin().unwrap().line(), Some(3));
}

#[test]
fn explain_follows_a_link_into_an_import() {
    let mut model = member();
    model.apply(model! { goal: Goal { output = $("root", Goal).output; } }).unwrap();
    assert_says(model.explain("goal.output").unwrap(), &["from root.output = \"out\""]);
}

#[test]
fn one_script_plugin_reads_the_inputs_of_each_project() {
    let shared = script(r#"favourite = `${$("steps.build").count}`"#);
    for count in [1, 2] {
        let mut model = project(count);
        model.register_script("shared", shared.clone()).unwrap();
        model.load(Source::toml("plugins = ['shared']")).unwrap();
        assert_eq!(model.get::<Goal>("goal").unwrap().favourite, count.to_string());
    }
}

#[test]
fn an_import_is_read_through_a_view_with_a_cache_and_in_parallel() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Release {
        note: String,
        task: Option<ModelRef<dyn Task>>,
    }

    struct Releases;

    #[rules(cacheable)]
    impl Releases {
        #[model]
        fn release(release: &mut Dsl<Release>, task: Closed<dyn Task>) {
            release.note(task.describe()).task(task);
        }
    }

    let dir = tempfile::tempdir().unwrap();
    let release = |label: &'static str| {
        let mut root = Model::new(scope());
        root.apply(model! { pack(Pack) { label = label; } }).unwrap();
        let mut model = Model::new(scope());
        model.register_view::<dyn Task, Pack>().unwrap();
        model.cache(dir.path()).import("root", &root.get::<Pack>("pack").unwrap()).unwrap();
        model.apply(Releases).unwrap();
        model.close_all_parallel().unwrap();
        let release = model.get::<Release>("release").unwrap();
        assert_eq!(release.note, format!("pack {label}"));
        assert_eq!(release.task.as_ref().unwrap().describe(), release.note);
        model.profile().restored().count()
    };
    assert_eq!([release("a"), release("b"), release("a")], [0, 0, 1]);
}
