//! Serial, parallel, cold-cache and warm-cache runs of one random graph agree.

use enhance::__private::model::{Action, Binding, Label, Purity, Rule, Stage};
use enhance::Configurable;
use enhance::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

#[derive(Managed)]
#[enhance(coerce)]
struct Cell {
    number: u64,
    trail: Vec<u64>,
    #[managed(incubating)]
    odd: bool,
    peer: Option<ModelRef<Cell>>,
}

const CELLS: usize = 10;

/// Even cells are top-level, and odd ones lie in one of two containers.
fn path(cell: usize) -> String {
    match cell % 4 {
        1 => format!("left.c{cell}"),
        3 => format!("right.c{cell}"),
        _ => format!("c{cell}"),
    }
}

#[derive(Clone, Debug)]
struct Spec {
    subject: usize,
    inputs: Vec<usize>,
    stage: Stage,
    behaviour: u8,
    is_cacheable: bool,
}

fn specs() -> impl Strategy<Value = Vec<Spec>> {
    let stage = proptest::sample::select(vec![
        Stage::Defaults,
        Stage::Mutate,
        Stage::User,
        Stage::Finalize,
        Stage::Validate,
    ]);
    let parts =
        (0..CELLS, proptest::collection::vec(0..CELLS, 0..3), stage, 0..40_u8, 0..8_u8, 0..15_u8);
    let spec = parts.prop_map(|(subject, mut inputs, stage, behaviour, purity, wildness)| {
        // Most rules look backwards only, so that most graphs have no cycle.
        inputs.retain(|input| *input < subject || wildness == 0);
        Spec { subject, inputs, stage, behaviour, is_cacheable: purity > 0 }
    });
    proptest::collection::vec(spec, 0..20)
}

/// Rules that are only known at run time cannot be `#[rules(cacheable)]`, so this makes them as
/// that macro does.
fn rule(position: usize, spec: &Spec) -> Rule {
    let described = format!("{spec:?}");
    let purity = if spec.is_cacheable {
        Purity::data(move |feed| feed(described.as_bytes()))
    } else {
        Purity::Unknown
    };
    let Spec { subject, behaviour, .. } = *spec;
    let action = match spec.stage {
        Stage::Validate => Action::check(move |cell, _| {
            match (cell.get::<Cell>().number + u64::from(behaviour)) % 9 {
                0 => Err("refused".to_owned()),
                _ => Ok(()),
            }
        }),
        _ => Action::write(move |cursor, inputs| {
            let mut cell = Cell::handle(cursor);
            let read = |cell: &Cell| cell.number + cell.peer.as_ref().map_or(0, |peer| peer.number);
            let sum = inputs.iter().map(|input| read(input.get())).sum::<u64>()
                + cell.number
                + u64::from(behaviour);
            match behaviour {
                0 => return Err("failed".to_owned()),
                1 => cell.number("not a number"),
                2..6 => cell.odd(sum % 2 == 1),
                6..10 if subject > 0 => cell.peer(path(sum as usize % subject)),
                _ => cell.number(sum % 5).trail(sum),
            };
            Ok(())
        }),
    };
    let inputs = spec.inputs.iter().map(|input| Binding::at::<Cell>(path(*input))).collect();
    Rule::new(
        Label { purity, ..Label::new(format!("rule {position}")) },
        spec.stage,
        Binding::at::<Cell>(path(subject)),
        inputs,
        action,
    )
}

struct Cells;

#[rules(cacheable)]
impl Cells {
    #[model]
    fn left(left: &mut Dsl<ModelMap<Cell>>) {
        left.create("c1", |_| {}).create("c5", |_| {}).create("c9", |_| {});
    }

    #[model]
    fn right(right: &mut Dsl<ModelMap<Cell>>) {
        right.create("c3", |_| {}).create("c7", |_| {});
    }
}

fn model(specs: &[Spec]) -> Model {
    let mut model = Model::new(Scope::project("/base"));
    model.apply(Cells).unwrap();
    let create =
        |cell| Rule::create::<Cell>(Label::new("create"), path(cell), Vec::new(), Action::Nothing);
    model.add_rules((0..CELLS).step_by(2).map(create)).unwrap();
    model.add_rules(specs.iter().enumerate().map(|(position, spec)| rule(position, spec))).unwrap();
    model
}

fn told(model: &Model, closed: enhance::Result<()>) -> Vec<String> {
    let cells = (0..CELLS).map(|cell| format!("{:?}", model.explain(&path(cell))));
    [format!("{closed:?}"), format!("{:?}", model.warnings())].into_iter().chain(cells).collect()
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() })]

    #[test]
    fn all_four_ways_of_closing_agree(specs in specs(), stale in specs()) {
        let serial = model(&specs);
        let expected = told(&serial, serial.close_all());
        let parallel = model(&specs);
        prop_assert_eq!(&told(&parallel, parallel.close_all_parallel()), &expected);

        // The cache first sees a graph that shares half of the rules.
        let dir = tempfile::tempdir().unwrap();
        let mut earlier = model(&[&specs[..specs.len() / 2], &stale].concat());
        drop(earlier.cache(dir.path()).close_all());
        for in_parallel in [false, false, true] {
            let mut cached = model(&specs);
            cached.cache(dir.path());
            let closed = if in_parallel { cached.close_all_parallel() } else { cached.close_all() };
            if in_parallel && closed.is_ok() && specs.iter().all(|spec| spec.is_cacheable) {
                prop_assert_eq!(cached.profile().restored().count(), CELLS);
            }
            prop_assert_eq!(&told(&cached, closed), &expected);
        }
    }
}
