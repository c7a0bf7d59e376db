//! Large models on a small stack. Anything quadratic would keep these from finishing.

use enhance::prelude::*;

use super::{assert_fails, scope};

const MANY: u32 = 100_000;

#[derive(Managed)]
#[enhance(coerce)]
struct Link {
    depth: u32,
    previous: Option<ModelRef<Link>>,
}

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

fn name(position: u32) -> String {
    format!("e{position}")
}

fn by_input(model: &mut Model, from: u32, to: u32) {
    model
        .mutate_with::<Link, Link>(&name(from), &name(to), |it, previous| {
            it.depth(previous.depth + 1);
        })
        .unwrap();
}

fn by_reference(model: &mut Model, from: u32, to: u32) {
    model
        .mutate::<Link>(&name(from), move |it| {
            it.previous(name(to));
        })
        .unwrap();
}

/// Elements up to `MANY`, each of which needs the one before it.
fn chain(join: fn(&mut Model, u32, u32)) -> Model {
    let mut model = Model::new(scope());
    (0..=MANY).for_each(|position| model.create::<Link>(&name(position), |_| {}).unwrap());
    (1..=MANY).for_each(|position| join(&mut model, position, position - 1));
    model
}

#[test]
fn a_chain_of_inputs_closes() {
    on_small_stack(|| assert_eq!(chain(by_input).get::<Link>(&name(MANY)).unwrap().depth, MANY));
}

#[test]
fn a_chain_of_references_closes_and_is_dropped_after_its_model() {
    on_small_stack(|| {
        let last = chain(by_reference).get::<Link>(&name(MANY)).unwrap();
        let links = std::iter::successors(Some(&*last), |link| link.previous.as_deref());
        assert_eq!(links.count(), MANY as usize + 1);
    });
}

#[test]
fn each_element_of_a_failed_chain_gives_the_one_cause() {
    for join in [by_input, by_reference] {
        on_small_stack(move || {
            let mut model = chain(join);
            model.mutate::<Link>("e0", |_| panic!("the first broke")).unwrap();
            assert_fails(model.get::<Link>(&name(MANY)), ProblemKind::Failed, &["the first broke"]);
            assert!(
                (0..MANY).step_by(10).all(|position| model.get::<Link>(&name(position)).is_err())
            );
        });
    }
}

#[test]
fn a_long_cycle_is_drawn_briefly() {
    for join in [by_input, by_reference] {
        on_small_stack(move || {
            let mut model = chain(join);
            join(&mut model, 0, MANY);
            assert_fails(model.close_all(), ProblemKind::Cycle, &["and so on through 99985 more"]);
        });
    }
}

#[test]
fn all_reaches_many_elements() {
    on_small_stack(|| {
        let mut model = Model::new(scope());
        model
            .create::<ModelMap<Link>>("links", |links| {
                links.all(|it| {
                    it.depth(1);
                });
                for position in 0..MANY {
                    links.create(name(position), |_| {});
                }
            })
            .unwrap();
        let links = model.get::<ModelMap<Link>>("links").unwrap();
        assert_eq!(links.values().map(|link| link.depth).sum::<u32>(), MANY);
    });
}

#[test]
fn many_unbound_rules_are_all_reported() {
    let mut model = Model::new(scope());
    for position in 0..10_000 {
        model.create::<Link>(&name(position), |_| {}).unwrap();
        model.mutate::<Link>(&format!("x{position}"), |_| {}).unwrap();
    }
    assert_eq!(model.check().unwrap_err().problems().len(), 10_000);
}
