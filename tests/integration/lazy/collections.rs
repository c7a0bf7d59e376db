use std::collections::{BTreeMap, BTreeSet, HashMap};

use enhance::Result;
use indexmap::IndexMap;

use super::*;

#[test]
fn b20_additions_keep_order_set_discards_them_and_the_last_put_wins() -> Result<()> {
    let mut late = Property::<String>::new();
    let mut list = Property::<Vec<String>>::new();
    list.add("a")?;
    list.add(&late)?;
    list.add_all(["c"])?;
    list.add_all(Provider::of(vec!["d".to_owned()]))?;
    list.add_all("e f".split(' '))?;
    late.set("b")?;
    assert_eq!(list.get()?, ["a", "b", "c", "d", "e", "f"]);
    list.set(["x"])?;
    list.add("y".to_owned())?;
    assert_eq!(list.get()?, ["x", "y"]);

    let mut map = Property::<HashMap<String, u64>>::new();
    map.set([("a", 0)])?;
    map.put("a", 1)?;
    map.put("a", Provider::of(2))?;
    map.add_all([("b", 5_000_000_000)])?;
    assert_eq!(map.get()?, HashMap::from([("a".into(), 2), ("b".into(), 5_000_000_000)]));
    Ok(())
}

#[test]
fn a_set_holds_each_element_once() -> Result<()> {
    let mut set = Property::<BTreeSet<u8>>::new();
    set.set([2, 1])?;
    set.add(Provider::of(2))?;
    set.add_all(vec![3, 1])?;
    assert_eq!(set.get()?, BTreeSet::from([1, 2, 3]));
    set.set(Empty)?;
    assert!(set.get()?.is_empty());
    Ok(())
}

#[test]
fn b21_adding_builds_on_the_convention_even_a_later_one() -> Result<()> {
    let mut list = Property::<Vec<u32>>::new();
    list.convention([1])?;
    list.add(9)?;
    assert_eq!(list.get()?, [1, 9]);
    list.convention([2, 3])?;
    assert_eq!(list.get()?, [2, 3, 9]);
    list.unset()?;
    assert_eq!(list.get()?, [2, 3]);
    Ok(())
}

#[test]
fn b22_an_absent_element_is_named_or_skipped_on_request() -> Result<()> {
    let mut settings = node::<Settings>();
    let mut list = Property::<Vec<String>>::new();
    list.add("a")?;
    list.add_if_present(&settings.label)?;
    assert_eq!(list.get()?, ["a"]);
    let (added_at, ()) = (here(), list.add(&settings.label)?);
    assert_in_order(
        problem(list.try_get(), ProblemKind::Missing),
        &[&added_at, "element", "`label` of `Settings`"],
    );
    settings.set("label", "b")?;
    assert_eq!(list.get()?, ["a", "b", "b"]);

    let mut map = Property::<BTreeMap<String, u32>>::new();
    map.put("lines", Provider::absent())?;
    assert_in_order(problem(map.get(), ProblemKind::Missing), &["entry `lines`"]);
    Ok(())
}

#[test]
fn b22_an_addition_to_an_absent_collection_is_not_lost_in_silence() -> Result<()> {
    let mut list = Property::<Vec<u32>>::new();
    list.set(Provider::absent())?;
    assert_eq!(list.try_get()?, None);
    let (added_at, ()) = (here(), list.add(1)?);
    assert_in_order(problem(list.get_or([]), ProblemKind::Missing), &[&added_at, "would be lost"]);
    Ok(())
}

#[test]
fn b23_an_overridden_entry_is_not_evaluated_and_its_key_keeps_its_place() -> Result<()> {
    let calls = Calls::default();
    let mut map = Property::<IndexMap<String, usize>>::new();
    map.put("a", calls.provider())?;
    map.put("b", Provider::absent())?;
    map.put("c", 3)?;
    map.put("a", 1)?;
    map.add_all(Provider::of(IndexMap::from([("b".to_owned(), 2)])).map(|more| more))?;
    assert_eq!(Vec::from_iter(map.get()?), [("a".into(), 1), ("b".into(), 2), ("c".into(), 3)]);
    assert_eq!(calls.count(), 0);
    Ok(())
}
