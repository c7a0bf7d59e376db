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

const SEVERAL: u32 = MANY / 10;

fn with_links(action: fn(&mut Dsl<Link>, u32)) -> Model {
    let mut model = Model::new(scope());
    let fill = move |links: &mut Dsl<ModelMap<Link>>| {
        for position in 0..SEVERAL {
            links.create(format!("link{position}"), move |link| action(link, position));
        }
    };
    model.create::<ModelMap<Link>>("links", fill).unwrap();
    model
}

#[test]
fn each_of_many_dangling_references_gets_its_suggestion() {
    let model = with_links(|link, position| _ = link.previous(format!("links.lnk{position}")));
    let error = model.close_all().unwrap_err();
    assert_eq!(error.problems().len(), SEVERAL as usize);
    assert!(error.problems()[7654].help().unwrap().starts_with("did you mean `link7654`"));
}

#[test]
fn many_variables_find_their_elements() {
    let mut model = with_links(|_, _| {});
    let variables = (0..SEVERAL).map(|it| (format!("A_LINKS_LINK{it}_DEPTH"), it.to_string()));
    model.load(Source::env_from("A", variables)).unwrap();
    assert_eq!(model.get::<Link>("links.link7654").unwrap().depth, 7654);
}

#[test]
fn many_rules_find_their_containers() {
    #[derive(Managed)]
    #[enhance(coerce)]
    struct Shelf {
        rows: Vec<Row>,
    }

    #[derive(Managed)]
    struct Row {
        links: ModelMap<Link>,
    }

    let mut model = Model::new(scope());
    let fill = |shelf: &mut Dsl<Shelf>| {
        _ = shelf.rows((0..SEVERAL).map(|_| Row { links: ModelMap::new() }))
    };
    model.create::<Shelf>("shelf", fill).unwrap();
    for position in 0..SEVERAL {
        let path = format!("shelf.rows[{position}].links.a");
        model.create::<Link>(&path, |_| {}).unwrap();
        model.mutate::<Link>(&path, move |link| _ = link.depth(position)).unwrap();
    }
    assert_eq!(model.get::<Link>("shelf.rows[7654].links.a").unwrap().depth, 7654);
}
