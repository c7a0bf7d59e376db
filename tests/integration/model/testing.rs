//! The helpers for a plugin's own tests.

use enhance::prelude::*;
use enhance::testing::{check_defaults, stub, stub_unmanaged};

use super::{Archive, Pack, Site, Step, Steps, assert_fails, assert_says, scope};

struct Real;

#[rules]
impl Real {
    #[model]
    fn archive(_: &mut Dsl<Archive>, _missing: &Site) {}

    #[model]
    fn revision() -> String {
        unreachable!("it is stubbed")
    }

    #[model]
    fn steps(steps: &mut Dsl<Steps>) {
        steps.create("slow", |_| unreachable!("it is stubbed"));
    }

    #[mutate]
    fn trace(archive: &mut Dsl<Archive>, revision: &String, #[at("steps.slow")] slow: &Step) {
        archive.trace(format!("{revision} {}", slow.count));
    }
}

#[test]
fn a_stub_replaces_only_the_creator() {
    let mut model = Model::new(scope());
    stub_unmanaged(&mut model, "revision", "abc".to_owned()).unwrap();
    model.apply(Real).unwrap();
    stub::<Archive>(&mut model, "archive", |archive| {
        archive.retries(8);
    })
    .unwrap();
    stub::<Step>(&mut model, "steps.slow", |step| {
        step.count(2);
    })
    .unwrap();
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!((archive.retries, &*archive.trace[0]), (8, "abc 2"));

    let mut model = Model::new(scope());
    model.create::<Archive>("archive", |_| {}).unwrap();
    stub::<Pack>(&mut model, "archive", |_| {}).unwrap();
    assert_fails(model.check(), ProblemKind::Duplicate, &["created twice"]);
}

#[test]
fn bad_defaults_and_examples_are_found_at_any_depth() {
    #[derive(Managed)]
    struct Outer {
        #[managed(required)]
        name: String,
        #[managed(default = 3, example = 12, range = 0..=9)]
        level: u8,
        #[managed(example = "soon")]
        delay: Option<std::time::Duration>,
        always: Inner,
        stores: Vec<Store>,
    }

    #[derive(Managed)]
    struct Inner {
        #[managed(default = "nowhere")]
        address: std::net::SocketAddr,
    }

    #[derive(Managed)]
    enum Store {
        Memory,
        Disk {
            #[managed(default = 0, range = 1..)]
            shards: u8,
        },
    }

    check_defaults::<Site>().unwrap();
    let error = check_defaults::<Outer>().unwrap_err();
    assert_says(&error, &["nowhere", "12", "soon", "shards", "this is its example"]);
    assert_eq!(error.problems().len(), 4, "{error}");
}
