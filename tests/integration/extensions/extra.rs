//! Extra properties.

use super::*;

#[test]
fn they_are_promoted_in_both_directions() -> Result<()> {
    let mut project = archive();
    project.configure(|p| {
        p.ext().add("foo", "bar");
    })?;
    assert_eq!(project.get("foo")?, "bar");
    project.set("foo", "abc")?;
    assert_eq!(project.get("ext.foo")?, "abc");
    project.set("ext.foo", "xyz")?;
    assert_eq!(project.get("foo")?, "xyz");
    assert!(project.warnings().is_empty());
    Ok(())
}

#[test]
fn add_get_set_and_has() -> Result<()> {
    archive().configure(|a| {
        assert!(!a.ext().has("channel"));
        a.ext().add("channel", "beta").add("builds", 1);
        assert!(a.ext().has("channel"));
        assert!(!a.ext().has("retries"));
        a.ext().set("builds", 2);
        assert_eq!(a.ext().get("builds").unwrap(), 2);
        assert_eq!(a.get("builds").unwrap(), 2);
        assert_fails(a.ext().get("chanel"), ProblemKind::UnknownName, &["`channel`"]);
    })
}

#[test]
fn set_needs_an_earlier_add() -> Result<()> {
    let mut archive = extended()?;
    let typo = archive.configure(|a| {
        a.ext().set("chanel", "stable");
    });
    assert_fails(typo, ProblemKind::UnknownName, &["`channel`", file!()]);
    assert_eq!(archive.get("channel")?, "beta");
    Ok(())
}

#[test]
fn they_hold_null_lists_and_tables() -> Result<()> {
    let mut archive = archive();
    archive.configure(|a| {
        a.ext()
            .add("note", Value::Null)
            .add("hosts", ["a"])
            .add("limits", table([("lines", 1.into())]));
    })?;
    archive.add("hosts", "b")?;
    archive.set("limits.branches", 2)?;
    assert_eq!(archive.get("note")?, Value::Null);
    assert_eq!(archive.get("hosts")?, Value::from(["a", "b"]));
    assert_eq!(archive.get("ext.hosts[1]")?, "b");
    assert_eq!(archive.get("limits")?, table([("lines", 1.into()), ("branches", 2.into())]));
    Ok(())
}

#[test]
fn both_names_have_the_origin_of_the_last_write() -> Result<()> {
    let mut archive = extended()?;
    let (line, ()) = (line!(), archive.set("channel", "stable")?);
    assert_eq!(archive.origin("ext.channel").unwrap().line(), Some(line));
    assert_eq!(archive.origin("channel"), archive.origin("ext.channel"));
    Ok(())
}

#[test]
fn an_undeclared_name_suggests_the_nearest_names_and_ext() -> Result<()> {
    let mut archive = extended()?;
    for (typo, meant) in [("retires", "`retries`"), ("chanel", "`channel`"), ("vendr", "`vendor`")]
    {
        assert_fails(archive.set(typo, 1), ProblemKind::UnknownName, &[typo, meant, "ext"]);
        assert!(archive.get(typo).is_err());
    }
    assert_fails(archive.set("signin.rounds", 1), ProblemKind::UnknownName, &["`signing`"]);
    Ok(())
}

#[test]
fn allow_undeclared_adds_the_property_with_one_warning() -> Result<()> {
    let mut task = Node::<Archive>::new(Scope::project("/srv/app").allow_undeclared());
    let (line, ()) = (line!(), task.set("new_property", "value")?);
    task.set("new_property", "again")?;
    assert_eq!(task.get("ext.new_property")?, "again");
    let [warning] = task.warnings() else { panic!("{:?}", task.warnings()) };
    assert_eq!(
        (warning.kind(), warning.origin().unwrap().line()),
        (ProblemKind::Deprecated, Some(line))
    );
    assert!(
        warning.to_string().contains("new_property") && warning.to_string().contains("ext"),
        "{warning}"
    );
    assert_fails(task.get("never_set"), ProblemKind::UnknownName, &[]);
    Ok(())
}

#[test]
fn a_type_that_did_not_opt_in_has_none() {
    assert!(!Signing::schema().enhancements().extensible);
    assert_eq!(size_of::<Compression>(), size_of::<u8>());
    let mut signing = Node::<Signing>::new(Scope::project("/srv/app").allow_undeclared());
    assert_fails(signing.set("channel", "beta"), ProblemKind::UnknownName, &[]);
    assert_fails(signing.set("ext.channel", "beta"), ProblemKind::UnknownName, &[]);
}
