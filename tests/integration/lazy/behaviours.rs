//! Reading, conventions, combinators and locks.

use std::collections::{BTreeMap, BTreeSet};

use enhance::Result;

use super::*;

#[test]
fn b01_a_provider_is_present_or_absent() -> Result<()> {
    let present = Provider::of(1);
    assert_eq!((present.get()?, present.try_get()?, present.get_or(2)?), (1, Some(1), 1));
    let absent = Provider::<u64>::absent();
    problem(absent.get(), ProblemKind::Missing);
    assert_eq!((absent.try_get()?, absent.get_or(5_000_000_000)?), (None, 5_000_000_000));
    Ok(())
}

#[test]
fn a_closure_returns_a_value_an_option_or_a_result() -> Result<()> {
    let plain = Provider::from_fn(|| 1);
    assert_eq!(plain.get()?, 1);
    assert_eq!(Provider::from_fn(move || plain.get()).get()?, 1);
    assert_eq!(Provider::<u32>::from_fn(|| Some(2)).get()?, 2);
    assert_eq!(Provider::<u32>::from_fn(|| None).try_get()?, None);
    assert_eq!(Provider::<u32>::from_fn(|| Ok(3)).get()?, 3);
    Ok(())
}

#[test]
fn a_failure_is_never_taken_for_absence() {
    let broken = failing::<u32>("no disk");
    problem(broken.try_get(), ProblemKind::Failed);
    problem(broken.get_or(1), ProblemKind::Failed);
    problem(broken.or_else(1).get(), ProblemKind::Failed);
}

#[test]
fn b02_a_new_scalar_is_absent_and_a_new_collection_is_empty() -> Result<()> {
    assert_eq!(Property::<u32>::new().try_get()?, None);
    assert_eq!(Property::<String>::default().try_get()?, None);
    assert_eq!(Property::<[u8; 2]>::new().try_get()?, None);
    assert!(Property::<Vec<u32>>::new().get()?.is_empty());
    assert!(Property::<BTreeSet<u32>>::new().get()?.is_empty());
    assert!(Property::<BTreeMap<String, u32>>::new().get()?.is_empty());
    Ok(())
}

#[test]
fn b03_a_link_asks_again_and_a_cache_does_not() -> Result<()> {
    let calls = Calls::default();
    let mut property = Property::<usize>::new();
    property.set(calls.provider())?;
    assert_eq!((property.get()?, property.get()?), (1, 2));
    let cached = property.cached();
    assert_eq!(calls.count(), 2);
    assert_eq!((cached.get()?, cached.clone().get()?, calls.count()), (3, 3, 3));
    Ok(())
}

#[test]
fn a_cache_keeps_absence_and_forgets_a_failure() -> Result<()> {
    let mut source = Property::<u32>::new();
    let (absent, failed) = (source.cached(), source.cached());
    assert_eq!(absent.try_get()?, None);
    source.set(failing("not yet"))?;
    problem(failed.get(), ProblemKind::Failed);
    source.set(1)?;
    assert_eq!((absent.try_get()?, failed.try_get()?), (None, Some(1)));
    Ok(())
}

#[test]
fn a_clone_is_independent_and_a_reference_is_a_link() -> Result<()> {
    let mut original = Property::<String>::new();
    original.set("one")?;
    let mut copy = original.clone();
    let mut linked = Property::<String>::new();
    linked.set(&original)?;
    original.set("two")?;
    assert_eq!([copy.get()?, linked.get()?], ["one", "two"]);
    copy.set("three")?;
    assert_eq!(original.get()?, "two");
    drop(original);
    assert_eq!(linked.get()?, "two");
    Ok(())
}

#[test]
fn b06_the_convention_applies_while_nothing_is_set() -> Result<()> {
    let mut report = node::<Report>();
    assert_eq!(report.width.get()?, 80);
    report.configure(|r| {
        r.width(Convention(100));
    })?;
    assert_eq!(report.width.get()?, 100);
    Ok(())
}

#[test]
fn b07_an_explicit_value_wins_in_either_order() -> Result<()> {
    let calls = Calls::default();
    let mut number = Property::<usize>::new();
    number.set(0)?;
    number.convention(calls.provider())?;
    let mut flag = Property::<bool>::new();
    flag.convention(true)?;
    flag.set(false)?;
    let mut list = Property::<Vec<u32>>::new();
    list.convention([1])?;
    list.set([])?;
    assert_eq!((number.get()?, flag.get()?, list.get()?, calls.count()), (0, false, vec![], 0));
    Ok(())
}

#[test]
fn b08_a_convention_is_live_replaceable_and_back_after_unset() -> Result<()> {
    let (mut source, mut property) = (Property::<u32>::new(), Property::<u32>::new());
    property.convention(1)?;
    property.convention(&source)?;
    source.set(2)?;
    assert_eq!(property.get()?, 2);
    property.set(3)?;
    source.set(4)?;
    assert_eq!(property.get()?, 3);
    property.unset()?;
    assert_eq!(property.get()?, 4);
    Ok(())
}

#[test]
fn b09_an_absent_provider_hides_the_convention_and_the_error_says_so() -> Result<()> {
    let mut property = Property::<u32>::new();
    let (given, ()) = (here(), property.convention(1)?);
    property.set(Provider::absent())?;
    assert_eq!(property.try_get()?, None);
    assert_in_order(
        problem(property.get(), ProblemKind::Missing),
        &["hides its convention", &given],
    );
    Ok(())
}

#[test]
fn b10_combinators_run_on_each_read_of_a_present_source_only() -> Result<()> {
    let calls = Calls::default();
    let (a, b, c) = (calls.clone(), calls.clone(), calls.clone());
    let mut source = Property::<usize>::new();
    let derived = [
        source.map(move |n| n + a.tick()),
        source.flat_map(move |n| Provider::of(n + b.tick())),
        source.filter(move |_| c.tick() == 3),
    ];
    let read = || derived.iter().map(Provider::try_get).collect::<Result<Vec<_>>>();
    assert_eq!((read()?, calls.count()), (vec![None; 3], 0));
    source.set(10)?;
    assert_eq!(read()?, [Some(11), Some(12), Some(10)]);
    assert_eq!(read()?, [Some(14), Some(15), None]);
    Ok(())
}

#[test]
fn b11_or_else_spares_its_right_side_and_zip_needs_both() -> Result<()> {
    let calls = Calls::default();
    let absent = Provider::<usize>::absent();
    assert_eq!((Provider::of(7).or_else(calls.provider()).get()?, calls.count()), (7, 0));
    assert_eq!(absent.or_else(calls.provider()).get()?, 1);
    assert_eq!(absent.or_else(9).get()?, 9);
    assert_eq!(Provider::of(1).zip(Provider::of("a")).get()?, (1, "a"));
    assert_eq!(Provider::of(1).zip(&absent).try_get()?, None);
    assert_eq!(absent.zip(Provider::of(1)).try_get()?, None);
    Ok(())
}

#[test]
fn b12_finalize_value_evaluates_once_now_and_locks_nothing_upstream() -> Result<()> {
    let calls = Calls::default();
    let [mut source, mut early, mut late] = std::array::from_fn(|_| Property::<usize>::new());
    early.set(&source)?;
    late.set(&source)?;
    early.finalize_value()?;
    source.set(calls.provider())?;
    late.finalize_value()?;
    assert_eq!(calls.count(), 1);
    late.finalize_value()?;
    source.set(9)?;
    assert_eq!((early.try_get()?, late.get()?, calls.count()), (None, 1, 1));
    Ok(())
}

#[test]
fn a_finalising_read_that_fails_locks_nothing() -> Result<()> {
    let mut property = Property::<u32>::new();
    property.set(failing("no disk"))?;
    problem(property.finalize_value(), ProblemKind::Failed);
    property.finalize_on_read();
    problem(property.get(), ProblemKind::Failed);
    property.set(1)?;
    assert_eq!(property.get()?, 1);
    Ok(())
}

#[test]
fn b13_finalize_on_read_allows_writes_until_a_read_through_map() -> Result<()> {
    let calls = Calls::default();
    let mut property = Property::<usize>::new();
    property.finalize_on_read();
    let doubled = property.map(|n| n * 2);
    property.set(5)?;
    property.set(calls.provider())?;
    assert_eq!((doubled.get()?, property.get()?, calls.count()), (2, 1, 1));
    problem(property.set(3), ProblemKind::Locked);
    Ok(())
}

#[test]
fn b14_disallow_changes_keeps_the_link_live() -> Result<()> {
    let (mut source, mut property) = (Property::<u32>::new(), Property::<u32>::new());
    property.set(&source)?;
    property.disallow_changes();
    problem(property.set(1), ProblemKind::Locked);
    for value in [2, 3] {
        source.set(value)?;
        assert_eq!(property.get()?, value);
    }
    Ok(())
}

#[test]
fn b15_every_write_to_a_locked_property_says_where_it_was_locked() -> Result<()> {
    type List = Property<Vec<u32>>;
    type Lock = fn(&mut List) -> (String, ());
    let locks: [Lock; 3] = [
        |list| (here(), list.finalize_value().unwrap()),
        |list| (here(), list.finalize_on_read()),
        |list| (here(), list.disallow_changes()),
    ];
    for lock in locks {
        let mut list = List::new();
        list.set([1])?;
        let (locked_at, ()) = lock(&mut list);
        list.get()?;
        let writes = [
            list.set([1]),
            list.convention([1]),
            list.unset(),
            list.update(|old| old),
            list.add(2),
            list.add_all([2]),
            list.add_if_present(Provider::absent()),
        ];
        for write in writes {
            assert_in_order(problem(write, ProblemKind::Locked).message(), &["locked", &locked_at]);
        }
        assert_eq!(list.get()?, [1]);
    }
    Ok(())
}

#[test]
fn an_origin_is_the_write_that_won() -> Result<()> {
    let mut property = Property::<u32>::new();
    let link = property.provider();
    assert_eq!(link.origin(), None);
    let (set_at, ()) = (here(), property.set(1)?);
    let (convention_at, ()) = (here(), property.convention(2)?);
    assert_in_order(link.origin().unwrap(), &[&set_at]);
    property.unset()?;
    assert_in_order(property.origin().unwrap(), &[&convention_at]);
    assert_in_order(Provider::of(1).cached().origin().unwrap(), &[&here()]);
    Ok(())
}
