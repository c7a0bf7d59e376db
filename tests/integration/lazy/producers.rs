use std::collections::BTreeMap;

use enhance::Result;

use super::*;

fn built(path: &str) -> Provider<u32> {
    Provider::of(1).built_by(path)
}

#[test]
fn b18_a_linked_property_takes_on_its_providers_producers() -> Result<()> {
    let mut property = Property::<u32>::new();
    property.convention(built("tasks.guess"))?;
    assert_eq!(property.producers(), ["tasks.guess"]);
    property.set(built("tasks.compile").built_by("tasks.link").built_by("tasks.compile"))?;
    assert_eq!(property.producers(), ["tasks.compile", "tasks.link"]);
    property.set(2)?;
    assert!(property.producers().is_empty());
    Ok(())
}

#[test]
fn b19_every_combinator_keeps_producers() {
    let a = built("a");
    assert_eq!(a.map(|n| n + 1).filter(|_| false).cached().producers(), ["a"]);
    assert_eq!(a.zip(built("b")).producers(), ["a", "b"]);
    assert_eq!(a.or_else(built("b")).producers(), ["a", "b"]);
    assert_eq!(a.flat_map(|n| built(&format!("b{n}"))).producers(), ["a", "b1"]);
    assert_eq!(
        failing::<u32>("not built").built_by("a").flat_map(|_| built("b")).producers(),
        ["a"]
    );
}

#[test]
fn asking_for_producers_evaluates_no_value_and_locks_nothing() -> Result<()> {
    let calls = Calls::default();
    let mut switch = Property::<bool>::new();
    switch.set(true)?;
    switch.finalize_on_read();
    let output = calls.provider().built_by("a");
    assert_eq!(switch.flat_map(move |_| output.clone()).map(|n| n + 1).producers(), ["a"]);
    assert_eq!(calls.count(), 0);
    switch.set(false)
}

#[test]
fn a_final_value_keeps_the_producers_that_it_had() -> Result<()> {
    let calls = Calls::default();
    let counted = calls.clone();
    let (mut source, mut property) = (Property::<u32>::new(), Property::<u32>::new());
    source.set(built("a"))?;
    property.set(
        source
            .flat_map(move |_| built(&format!("b{}", counted.tick())).cached())
            .or_else(built("c")),
    )?;
    property.finalize_value()?;
    source.set(built("other"))?;
    assert_eq!(property.producers(), ["a", "b1", "c"]);
    assert_eq!(calls.count(), 1);
    Ok(())
}

#[test]
fn collections_have_the_producers_of_the_parts_that_count() -> Result<()> {
    let mut map = Property::<BTreeMap<String, u32>>::new();
    map.convention(Provider::of(BTreeMap::new()).built_by("base"))?;
    map.put("x", built("overridden"))?;
    map.put("y", built("y"))?;
    map.put("x", built("x"))?;
    assert_eq!(map.producers(), ["base", "y", "x"]);
    Ok(())
}

#[test]
fn a_node_gathers_the_producers_of_all_its_properties() -> Result<()> {
    #[derive(Debug, Managed)]
    #[enhance(coerce, extensible)]
    struct Site {
        front: Report,
        pages: Vec<Settings>,
    }

    let from = |path: &str| Provider::of("x").built_by(path);
    let mut site = node::<Site>();
    site.add("pages", enhance::Map::new())?;
    site.set("front.title", from("title"))?;
    site.add("front.tags", from("tag"))?;
    site.set("front.dir", from("title"))?;
    site.set("pages[0].label", from("label"))?;
    site.configure(|s| {
        s.extensions().create::<Settings>("more", |more| {
            more.label(from("extension"));
        });
    })?;
    assert_eq!(site.producers(), ["title", "tag", "label", "extension"]);
    Ok(())
}
