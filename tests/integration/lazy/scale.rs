//! Long chains on a small stack.

use enhance::Result;

use super::*;

const LINKS: usize = 100_000;

fn on_small_stack(test: impl FnOnce() -> Result<()> + Send + 'static) -> Result<()> {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap()
}

/// Builds a chain of which each link adds one, then prints, searches, reads and drops it.
fn check_chain(link: fn(Provider<usize>) -> Provider<usize>) -> Result<()> {
    on_small_stack(move || {
        let chain = (0..LINKS).fold(Provider::of(0).built_by("start"), |chain, _| link(chain));
        assert!(format!("{chain:?}").len() < 2_000);
        assert_eq!(chain.producers(), ["start"]);
        assert_eq!(chain.get()?, LINKS);
        Ok(())
    })
}

fn linked_to(source: Provider<usize>) -> Property<usize> {
    let mut property = Property::<usize>::new();
    property.set(source).unwrap();
    property
}

#[test]
fn a_chain_of_maps() -> Result<()> {
    check_chain(|chain| chain.map(|n| n + 1))
}

#[test]
fn a_chain_of_flat_maps() -> Result<()> {
    check_chain(|chain| chain.flat_map(|n| Provider::of(n + 1)))
}

#[test]
fn a_chain_held_only_by_closures() -> Result<()> {
    check_chain(|chain| Provider::of(()).flat_map(move |()| chain.map(|n| n + 1)))
}

#[test]
fn a_chain_of_zips() -> Result<()> {
    check_chain(|chain| Provider::of(1).zip(chain).map(|(a, b)| a + b))
}

#[test]
fn a_chain_of_fallbacks() -> Result<()> {
    check_chain(|chain| Provider::<usize>::absent().or_else(chain).map(|n| n + 1))
}

#[test]
fn a_chain_of_properties_that_are_final_on_read() -> Result<()> {
    check_chain(|chain| {
        let mut property = linked_to(chain);
        property.finalize_on_read();
        property.map(|n| n + 1)
    })
}

#[test]
fn many_updates_and_many_additions() -> Result<()> {
    on_small_stack(|| {
        let (mut number, mut list) = (linked_to(Provider::of(0)), Property::<Vec<usize>>::new());
        for n in 0..LINKS {
            number.update(|old| old.map(|n| n + 1))?;
            list.add(n)?;
        }
        assert_eq!(number.get()?, LINKS);
        assert!(list.get()?.into_iter().eq(0..LINKS));
        assert!(format!("{list:?}").len() < 2_000);
        Ok(())
    })
}

#[test]
fn long_chains_and_loops_lose_their_middle_in_messages() -> Result<()> {
    on_small_stack(|| {
        let mut first = Property::<usize>::new();
        let last = (1..LINKS).fold(first.provider(), |chain, _| linked_to(chain).provider());
        let missing = problem(last.get(), ProblemKind::Missing);
        assert_eq!(missing.notes().len(), 65);
        assert_in_order(missing, &["99936 more links", "is not set"]);
        first.set(&last)?;
        assert_in_order(problem(last.get(), ProblemKind::Cycle).message(), &["-> … 99936 more ->"]);
        first.unset()
    })
}

#[test]
fn reads_nested_in_closures_stop_before_the_stack_does() -> Result<()> {
    on_small_stack(|| {
        let nest = |depth| {
            (0..depth).fold(Provider::of(0), |inner: Provider<usize>, _| {
                Provider::from_fn(move || inner.get().map_or(0, |n| n + 1))
            })
        };
        problem(nest(LINKS).get(), ProblemKind::Limit);
        assert_eq!(nest(200).get()?, 200);
        Ok(())
    })
}

#[test]
fn a_flat_map_without_end_is_stopped() -> Result<()> {
    fn endless(step: Provider<()>) -> Provider<()> {
        step.clone().flat_map(move |()| endless(step.clone()))
    }

    on_small_stack(|| {
        problem(endless(Provider::of(())).get(), ProblemKind::Limit);
        Ok(())
    })
}
