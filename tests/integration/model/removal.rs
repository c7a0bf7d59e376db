//! Removing the elements of containers, and what else names them.

use enhance::prelude::*;

use super::{Archive, Step, assert_fails, assert_says, scope, with_site};

#[derive(Managed)]
#[enhance(coerce)]
struct Plan {
    batch: ModelSet<Step>,
}

fn with_sets() -> Model {
    let mut model = Model::new(scope());
    let block = model! {
        batch(ModelSet<Step>) { _(Step) { count = 10; } _(Step) { count = 11; } }
        plan(Plan) { batch { _(Step) { count = 10; } _(Step) { count = 11; } } }
    };
    model.apply(block).unwrap();
    let added = "[{ count = 12 }, { count = 13 }]";
    model
        .load(Source::toml(format!("'$add' = {{ batch = {added}, plan.batch = {added} }}")))
        .unwrap();
    model
}

fn counts(model: &Model) -> [Vec<u32>; 2] {
    ["batch", "plan.batch"].map(|path| {
        model.get::<ModelSet<Step>>(path).unwrap().iter().map(|step| step.count).collect()
    })
}

#[test]
fn every_front_end_removes_from_a_set_by_position() {
    let script = "model { batch -= [0, 2]; plan { batch -= 0; batch -= 1 } }";
    let mut models = [(); 4].map(|()| with_sets());
    models[0].load(Source::args(["batch-=0,2", "plan.batch-=2", "plan.batch-=0"])).unwrap();
    models[1].load(Source::toml("'$remove' = { batch = [0, 2], plan.batch = [2, 0] }")).unwrap();
    models[2].apply(model! { batch -= [0, 2]; plan: Plan { batch -= [0, 2]; } }).unwrap();
    models[3].apply(Script::compile("build.rhai", script).unwrap()).unwrap();
    for model in models {
        assert_eq!(counts(&model), [[11, 13], [11, 13]]);
        assert_eq!(model.warnings(), []);
        for export in [model.export().unwrap(), model.export_overrides().unwrap()] {
            let mut reloaded = with_sets();
            reloaded.load(Source::value(export.clone())).unwrap();
            assert_eq!(counts(&reloaded), [[11, 13], [11, 13]], "{export}");
        }
    }
}

#[test]
fn a_removal_from_a_set_needs_a_position_that_it_has() {
    let mut model = with_sets();
    model.load(Source::args(["batch-=4", "plan.batch-=last"])).unwrap();
    assert_eq!(model.get::<ModelSet<Step>>("batch").unwrap().len(), 4);
    assert_says(&model.warnings()[0], &["no element at position 4"]);
    assert_fails(model.get::<Plan>("plan"), ProblemKind::InvalidValue, &["counted from 0"]);
}

#[test]
fn the_rules_for_a_removed_element_go_with_it_and_what_needs_it_fails() {
    struct Configures;

    #[rules]
    impl Configures {
        #[mutate]
        fn count(#[at("site.steps.a")] step: &mut Dsl<Step>) {
            step.count(1);
        }

        #[validate]
        fn check(#[at("site.steps.a")] _step: &Step) {}
    }

    let without_a = |add: fn(&mut Model) -> enhance::Result<()>| {
        let mut model = with_site();
        add(&mut model).unwrap();
        model.load(Source::args(["site.steps-=a"])).unwrap();
        model.close_all()
    };
    without_a(|model| model.apply(Configures)).unwrap();
    without_a(|model| model.apply(model! { site.steps.a.count = 1; })).unwrap();
    let mut too_late = with_site();
    too_late.apply(model! { site { steps -= "a"; } site.steps.a.count = 1; }).unwrap();
    assert_fails(too_late.close_all(), ProblemKind::Unbound, &["it is removed at", "removal.rs"]);
    for result in [
        without_a(|model| model.apply(model! { site.steps.b.after = "site.steps.a"; })),
        without_a(|model| {
            model.apply(model! { archive(Archive) { retries = $("site.steps.a.count"); } })
        }),
    ] {
        let parts = ["`site.steps` has no element `a`", "it is removed at argument site.steps-"];
        assert_fails(result, ProblemKind::Unbound, &parts);
    }
}

#[test]
fn an_element_is_removed_together_with_its_order_and_the_references_to_it() {
    let mut model = with_site();
    let file = "site.steps = { c.after = 'site.steps.a', '$order' = [['c', 'a', 'b']] }";
    model.load(Source::toml(file)).unwrap();
    model.apply(model! { site { steps -= "a"; } site.steps.c.after = Reset; }).unwrap();
    model.close_all().unwrap();
    assert_eq!(model.names("site.steps").unwrap(), ["c", "b"]);
}
