//! The partial order of a map, and containers directly inside containers.

use enhance::config::Format;
use enhance::prelude::*;

use super::{Site, Step, Steps, assert_fails, assert_says, scope};

fn with_steps() -> Model {
    let mut model = Model::new(scope());
    model
        .apply(model! { site(Site) { steps { test(Step) {} docs(Step) {} lint(Step) {} } } })
        .unwrap();
    model
}

#[test]
fn every_front_end_can_order_a_map() {
    let front_ends: [fn(&mut Model) -> enhance::Result<()>; 7] = [
        |model| {
            model.mutate::<Steps>("site.steps", |steps| {
                steps.order("lint", "test");
            })
        },
        |model| model.apply(model! { site.steps { order("lint", "test"); } }),
        |model| model.apply(model! { site: Site { steps { order("lint", "test"); } } }),
        |model| {
            model.apply(&Script::compile(
                "order.rhai",
                r#"model { site { steps { order("lint", "test"); } } }"#,
            )?)
        },
        |model| model.load(Source::toml("site.steps.'$order' = [['lint', 'test']]")),
        |model| model.load(Source::toml("site.steps.'$order' = ['docs', 'lint', 'test']")),
        |model| model.load(Source::args(["site.steps.$order=lint,test"])),
    ];
    for order in front_ends {
        let mut model = with_steps();
        order(&mut model).unwrap();
        assert_eq!(model.names("site.steps").unwrap(), ["docs", "lint", "test"]);

        let mut reloaded = with_steps();
        reloaded.load(Source::toml(Format::Toml.write(&model.export().unwrap()).unwrap())).unwrap();
        let steps = reloaded.get::<Steps>("site.steps").unwrap();
        assert_eq!(steps.names().collect::<Vec<_>>(), ["docs", "lint", "test"]);
    }
}

#[test]
fn the_order_outlives_a_removed_element() {
    let mut model = with_steps();
    model.apply(model! { site.steps { order("lint", "docs", "test"); } }).unwrap();
    model.load(Source::args(["site.steps-=docs"])).unwrap();
    assert_eq!(model.names("site.steps").unwrap(), ["lint", "test"]);
}

#[test]
fn a_node_s_map_is_ordered_too() {
    let mut site = Node::<Site>::new(scope());
    site.load(Source::toml("steps = { '$order' = ['b', 'a'], a.count = 1, b.count = 2 }")).unwrap();
    let counts: Vec<_> = site.finish().unwrap().steps.values().map(|step| step.count).collect();
    assert_eq!(counts, [2, 1]);
}

#[test]
fn mistakes_in_an_order_are_reported() {
    let ordered = |order: &str| {
        let mut model = with_steps();
        model.load(Source::toml(format!("site.steps.'$order' = {order}"))).unwrap();
        model.check()
    };
    let looping = ordered("[['docs', 'test'], ['docs', 'lint', 'docs']]");
    assert_fails(
        looping,
        ProblemKind::Cycle,
        &["`docs` comes before `lint`", "`lint` comes before `docs`"],
    );
    assert_fails(ordered("['lint', 'lint']"), ProblemKind::Cycle, &["has a loop"]);
    assert_fails(ordered("['lnit', 'test']"), ProblemKind::UnknownName, &["`lint`"]);
    assert_fails(ordered("['lint']"), ProblemKind::InvalidValue, &["two or more"]);
    assert_fails(ordered("[1, 2]"), ProblemKind::InvalidValue, &["two or more"]);
}

#[test]
fn a_container_can_hold_containers() {
    let with_groups = || {
        let mut model = Model::new(scope());
        let block = model! {
            groups(ModelMap<Steps>) { ci(Steps) { lint(Step) { count = 1; } } }
            batches(ModelMap<ModelSet<Step>>) {}
        };
        model.apply(block).unwrap();
        model
    };
    let mut model = with_groups();
    let settings =
        "groups.release.type = { after = 'groups.ci.lint' }\nbatches.first = [{ count = 7 }]";
    model.load(Source::toml(settings)).unwrap();
    model.load(Source::args(["groups.ci.lint.count=2"])).unwrap();
    assert_eq!(model.get::<Step>("groups.release.type").unwrap().after.as_ref().unwrap().count, 2);
    assert_eq!(model.get::<Step>("batches.first[0]").unwrap().count, 7);
    assert_says(model.report().unwrap(), &["release: ModelMap<Step>", "count: u32 = 7"]);

    let mut reloaded = with_groups();
    reloaded.load(Source::toml(Format::Toml.write(&model.export().unwrap()).unwrap())).unwrap();
    assert_eq!(reloaded.export().unwrap(), model.export().unwrap());

    let reference = enhance::docs::Reference::of_model(&with_groups()).unwrap();
    assert_says(reference.markdown(), &["groups.<name>.<name>"]);
}
