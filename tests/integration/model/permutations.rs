//! The order of applying and of asking does not matter where the rules leave it free.

use enhance::prelude::*;
use proptest::prelude::{Just, Strategy};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{Archive, Step, Steps, scope};

struct Early;

#[rules]
impl Early {
    #[defaults]
    fn archive(archive: &mut Dsl<Archive>) {
        archive.retries(1).trace("defaults");
    }

    #[finalize]
    fn step(#[at("steps.a")] step: &mut Dsl<Step>, archive: &Archive) {
        step.trace(archive.trace.join(" "));
    }
}

const ADDITIONS: [fn(&mut Model) -> enhance::Result<()>; 8] = [
    |model| model.apply(Early),
    |model| {
        model.create::<Archive>("archive", |it| {
            it.trace("create");
        })
    },
    |model| {
        model.mutate::<Archive>("archive", |it| {
            it.retries(2).trace("mutate");
        })
    },
    |model| model.apply(model! { archive { retries = 7; trace += "user"; } }),
    |model| {
        model.create::<Steps>("steps", |it| {
            it.create("a", |_| {}).create("b", |_| {});
        })
    },
    |model| {
        model.mutate::<Steps>("steps", |it| {
            it.before_each(|it| {
                it.count(1);
            });
        })
    },
    |model| {
        model.mutate_with::<Step, Step>("steps.b", "steps.a", |b, a| {
            b.count(a.count + 1);
        })
    },
    |model| model.load(Source::args(["steps.a.count=40"])),
];

#[test]
fn any_order_gives_one_result() {
    let shuffled = |count: usize| Just((0..count).collect::<Vec<_>>()).prop_shuffle();
    let config =
        Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    let check = |(additions, questions): (Vec<usize>, Vec<usize>)| {
        let mut model = Model::new(scope());
        additions.into_iter().try_for_each(|position| ADDITIONS[position](&mut model)).unwrap();
        for position in questions {
            model.value(["archive", "steps", "steps.a", "steps.b"][position]).unwrap();
        }
        assert_eq!(model.get::<Archive>("archive").unwrap().retries, 7);
        assert_eq!(model.get::<Step>("steps.a").unwrap().trace, ["defaults create mutate user"]);
        assert_eq!(model.get::<Step>("steps.b").unwrap().count, 41);
        Ok(())
    };
    TestRunner::new(config).run(&(shuffled(ADDITIONS.len()), shuffled(4)), check).unwrap();
}
