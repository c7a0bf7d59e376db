//! Convention mapping on handles and by name.

use std::path::Path;

use enhance::Result;

use super::*;

#[test]
fn a_mapped_convention_follows_its_source_until_something_is_set() -> Result<()> {
    let (mut settings, mut report) = (node::<Settings>(), node::<Report>());
    report.convention("dir", settings.build_dir.map(|dir| dir.join("reports")))?;
    report.configure(|r| {
        r.title(Convention(&settings.label));
    })?;
    settings.set("build_dir", "target")?;
    settings.set("label", "Coverage")?;
    assert_eq!(report.dir.get()?, Path::new("/srv/app/target/reports"));
    assert_eq!(report.title.get()?, "Coverage");
    report.set("dir", "mine")?;
    assert_eq!(report.dir.get()?, Path::new("/srv/app/mine"));
    report.set("dir", Reset)?;
    assert_eq!(report.dir.get()?, Path::new("/srv/app/target/reports"));
    Ok(())
}

#[test]
fn mapping_an_unknown_property_suggests_the_nearest() {
    let unknown =
        problem(node::<Report>().convention("titel", Provider::of("x")), ProblemKind::UnknownName);
    assert_in_order(unknown, &["titel", "`title`"]);
}

#[test]
fn mapping_a_wrong_type_fails_at_once_and_changes_nothing() -> Result<()> {
    let mut report = node::<Report>();
    let tags = report.tags.provider();
    for refused in
        [report.convention("width", Provider::of(true)), report.convention("width", tags)]
    {
        let error = refused.unwrap_err();
        assert_eq!(error.problems()[0].path(), "width");
        assert_in_order(error, &["a provider of", "accepted: an integer"]);
    }
    assert_eq!(report.width.get()?, 80);
    Ok(())
}

#[test]
fn a_plain_field_takes_no_provider() {
    let mut report = node::<Report>();
    let error = report.convention("copies", Provider::of(2_u32)).unwrap_err();
    assert_eq!(error.problems()[0].path(), "copies");
    assert_in_order(error, &["only a `Property`"]);
    assert_eq!(report.copies, 0);
}

#[test]
fn one_key_of_a_map_is_linked_and_checked_by_name() -> Result<()> {
    let mut report = node::<Report>();
    problem(report.set("limits.lines", Provider::of(true)), ProblemKind::InvalidValue);
    report.set("limits.lines", report.width.map(|width| width * 2))?;
    report.set("width", 10)?;
    assert_eq!(report.get("limits.lines")?, 20);
    report.set("limits.lines", Provider::<u32>::absent())?;
    assert_in_order(
        problem(report.limits.get(), ProblemKind::Missing),
        &["entry `lines`", "`limits`"],
    );
    Ok(())
}

#[test]
fn a_convention_for_a_collection_stays_under_its_additions() -> Result<()> {
    let mut report = node::<Report>();
    report.add("tags", "mine")?;
    report.set("limits.lines", 1)?;
    report.convention("tags", Provider::of(vec!["base"]))?;
    report.convention("limits", [("lines", 2), ("branches", 3)])?;
    assert_eq!(report.tags.get()?, ["base", "mine"]);
    assert_eq!((report.get("limits.lines")?, report.get("limits.branches")?), (1.into(), 3.into()));
    Ok(())
}
