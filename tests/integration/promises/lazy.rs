use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use enhance::prelude::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Report {
    dir: Property<PathBuf>,
    title: Property<String>,
}

#[test]
fn a_setting_follows_another() -> enhance::Result<()> {
    let mut build_dir = Property::<PathBuf>::new();
    let mut report = Node::<Report>::new(Scope::project("/srv/app"));
    report.configure(|r| {
        r.dir(build_dir.provider().map(|dir| dir.join("reports")).built_by("tasks.build"));
        r.title(Convention("Coverage"));
    })?;
    build_dir.set("build")?;
    assert_eq!(
        (report.dir.get()?.as_path(), report.title.get()?.as_str()),
        (Path::new("/srv/app/build/reports"), "Coverage")
    );
    assert_eq!(report.producers(), ["tasks.build"]);
    Ok(())
}

#[test]
fn providers_combine() -> enhance::Result<()> {
    let (two, none) = (Provider::of(2_u32), Provider::<u32>::absent());
    let product =
        two.zip(Provider::from_fn(|| 3_u32)).map(|(a, b)| a * b).flat_map(Provider::of).cached();
    assert_eq!(product.filter(|n| *n > 9).or_else(&product).get()?, 6);
    assert_eq!((none.try_get()?, none.get_or(1)?), (None, 1));
    assert!(two.origin().is_some() && two.producers().is_empty());
    Ok(())
}

#[test]
fn properties_are_written_and_locked() -> enhance::Result<()> {
    let mut number = Property::<u32>::new();
    number.convention(1)?;
    number.set(5)?;
    number.unset()?;
    number.update(|old| old.map(|n| n + 1))?;
    let (mut once_read, mut linked) = (number.clone(), number.clone());
    number.finalize_value()?;
    once_read.finalize_on_read();
    linked.disallow_changes();
    assert_eq!(once_read.get()?, 2);
    assert!(number.set(3).is_err() && once_read.set(3).is_err() && linked.set(3).is_err());

    let mut list = Property::<Vec<u32>>::new();
    list.add(1)?;
    list.add_all([2, 3])?;
    list.add_if_present(Provider::<u32>::absent())?;
    let mut map = Property::<BTreeMap<String, u32>>::new();
    map.put("a", &number)?;
    assert_eq!((list.get()?, map.get()?["a"]), (vec![1, 2, 3], 2));
    Ok(())
}
