//! Threads and panics.

use std::panic::catch_unwind;
use std::sync::Barrier;
use std::thread;

use enhance::Result;

use super::*;

/// Reads each provider on a thread of its own, all starting together.
fn read_at_once<T: Clone + Send + Sync + 'static>(providers: &[Provider<T>]) -> Vec<Result<T>> {
    let start = Barrier::new(providers.len());
    let read = |provider: &Provider<T>| {
        start.wait();
        provider.get()
    };
    thread::scope(|scope| {
        let readers: Vec<_> =
            providers.iter().map(|provider| scope.spawn(|| read(provider))).collect();
        readers.into_iter().map(|reader| reader.join().unwrap()).collect()
    })
}

#[test]
fn a_finalising_read_and_a_cache_evaluate_once_among_threads() -> Result<()> {
    let slow = |calls: &Calls| {
        calls.provider().map(|n| (0..200).fold(n, |n, _| (thread::yield_now(), n).1))
    };
    let (finals, caches) = (Calls::default(), Calls::default());
    let mut property = Property::<usize>::new();
    property.set(slow(&finals))?;
    property.finalize_on_read();
    for provider in [property.provider(), slow(&caches).cached()] {
        assert_eq!(
            read_at_once(&vec![provider; 8]).into_iter().collect::<Result<Vec<_>>>()?,
            [1; 8]
        );
    }
    assert_eq!((finals.count(), caches.count()), (1, 1));
    Ok(())
}

#[test]
fn plain_reads_do_not_wait_for_each_other() -> Result<()> {
    let all_inside = Barrier::new(4);
    let mut property = Property::<bool>::new();
    property.set(Provider::from_fn(move || all_inside.wait().is_leader()))?;
    let leaders =
        read_at_once(&vec![property.provider(); 4]).into_iter().collect::<Result<Vec<_>>>()?;
    assert_eq!(leaders.iter().filter(|leads| **leads).count(), 1);
    Ok(())
}

#[test]
fn b17_a_loop_entered_from_several_threads_fails_on_each() -> Result<()> {
    for size in [2, 3] {
        let mut ring: Vec<_> = (0..size).map(|_| Property::<u32>::new()).collect();
        let links: Vec<_> = ring.iter().map(Property::provider).collect();
        let all_claimed = Arc::new(Barrier::new(size));
        for (position, property) in ring.iter_mut().enumerate() {
            let (next, all_claimed) =
                (links[(position + 1) % size].clone(), Arc::clone(&all_claimed));
            let calls = Calls::default();
            property.set(Provider::from_fn(move || {
                if calls.tick() == 1 {
                    all_claimed.wait();
                }
                next.get().unwrap_or(0)
            }))?;
            property.finalize_on_read();
        }
        for read in read_at_once(&links) {
            let cycle = problem(read, ProblemKind::Cycle);
            assert_eq!(cycle.message().matches(" -> ").count(), 2 * size, "{cycle}");
        }
    }
    Ok(())
}

#[test]
fn b17_a_closure_that_reads_itself_on_a_new_thread_ends() -> Result<()> {
    let mut property = Property::<u32>::new();
    let itself = property.provider();
    property.set(Provider::from_fn(move || {
        thread::scope(|scope| scope.spawn(|| itself.get()).join().unwrap())
    }))?;
    problem(property.get(), ProblemKind::Cycle);
    Ok(())
}

#[test]
fn a_write_during_a_finalising_read_is_refused_rather_than_lost() -> Result<()> {
    let meeting = Arc::new(Barrier::new(2));
    let inside = Arc::clone(&meeting);
    let mut property = Property::<u32>::new();
    property.set(Provider::from_fn(move || {
        inside.wait();
        inside.wait();
        1
    }))?;
    property.finalize_on_read();
    let link = property.provider();
    let reader = thread::spawn(move || link.get());
    meeting.wait();
    let write = property.set(2);
    meeting.wait();
    problem(write, ProblemKind::Locked);
    assert_eq!((reader.join().unwrap()?, property.get()?), (1, 1));
    Ok(())
}

#[test]
fn a_panic_leaves_the_property_usable() -> Result<()> {
    let flaky = Calls::default().provider().map(|n| if n < 3 { panic!("flaky") } else { n });
    let mut property = Property::<usize>::new();
    property.set(flaky.cached())?;
    property.finalize_on_read();
    assert!(catch_unwind(|| property.get()).is_err());
    property.convention(0)?;
    let link = property.provider();
    assert!(thread::spawn(move || link.get()).join().is_err());
    assert_eq!((property.get()?, property.get()?), (3, 3));
    Ok(())
}

#[test]
fn a_closure_may_catch_a_panic_of_the_provider_that_it_reads() -> Result<()> {
    let flaky = Calls::default().provider().map(|n| if n == 1 { panic!("flaky") } else { n });
    let retried =
        Provider::from_fn(move || catch_unwind(|| flaky.get()).unwrap_or_else(|_| flaky.get()));
    assert_eq!(retried.get()?, 2);
    Ok(())
}
