//! Dynamic extensions.

use super::*;

#[test]
fn their_properties_are_not_promoted() -> Result<()> {
    let mut project = archive();
    project.configure(|p| {
        p.extensions().add_dynamic("custom", |custom| {
            custom.add("foo", "bar");
        });
    })?;
    assert_eq!(project.get("custom.foo")?, "bar");
    assert_fails(project.get("foo"), ProblemKind::UnknownName, &[]);
    assert_fails(project.set("foo", "abc"), ProblemKind::UnknownName, &[]);
    project.set("custom.foo", "abc")?;
    assert_eq!(project.get("custom")?, table([("foo", "abc".into())]));
    Ok(())
}

#[test]
fn only_registered_properties_can_be_set() -> Result<()> {
    assert_fails(extended()?.set("maven.optinal", true), ProblemKind::UnknownName, &["`optional`"]);
    Ok(())
}

#[test]
fn they_are_a_namespace_of_their_own() -> Result<()> {
    let mut archive = archive();
    let twice = archive.configure(|a| {
        a.extensions().add_dynamic("maven", |m| {
            m.add("retries", 9).add("retries", 10);
        });
    });
    assert_fails(twice, ProblemKind::Duplicate, &["retries"]);
    assert_eq!((archive.get("maven.retries")?, archive.retries), (9.into(), 3));
    Ok(())
}
