//! Nested values and list elements have extensions of their own.

use super::*;

fn with_dependencies() -> Result<Node<Archive>> {
    let mut archive = archive();
    archive.set("dependencies", ["a", "b"].map(|name| Dependency { name: name.into() }))?;
    archive.configure(|a| {
        for (path, optional) in [("dependencies[0]", false), ("dependencies[1]", true)] {
            a.configure_at::<Dependency>(path, |d| {
                d.extensions().add_dynamic("maven", |m| {
                    m.add("optional", optional);
                });
            });
        }
    })?;
    Ok(archive)
}

#[test]
fn a_nested_value_has_its_own() -> Result<()> {
    let mut archive = extended()?;
    archive.configure(|a| {
        a.compression(|c| {
            c.ext().add("channel", "inner");
            c.extensions().create::<Signing>("signing", |s| {
                s.key("inner.asc");
            });
        });
    })?;
    assert_eq!(
        (archive.get("channel")?, archive.get("compression.channel")?),
        ("beta".into(), "inner".into())
    );
    assert_eq!(archive.get("compression.signing.key")?, Path::new("/srv/app/inner.asc"));
    assert_fails(archive.get("compression.maven"), ProblemKind::UnknownName, &[]);
    let exported = archive.export()?;
    assert_eq!(
        exported.get("compression").unwrap().get("ext"),
        Some(&table([("channel", "inner".into())]))
    );
    Ok(())
}

#[test]
fn each_list_element_has_its_own_and_keeps_them_as_the_list_grows() -> Result<()> {
    let mut archive = with_dependencies()?;
    archive.add("dependencies", Dependency { name: "c".into() })?;
    assert_eq!(archive.get("dependencies[0].maven.optional")?, false);
    assert_eq!(archive.get("dependencies[1].maven.optional")?, true);
    assert_fails(archive.get("dependencies[2].maven"), ProblemKind::UnknownName, &[]);
    let second = table([("name", "b".into()), ("maven", table([("optional", true.into())]))]);
    assert_eq!(archive.get("dependencies")?.as_list().unwrap()[1], second);
    Ok(())
}

#[test]
fn a_new_element_does_not_inherit_from_the_one_that_it_replaced() -> Result<()> {
    let mut archive = with_dependencies()?;
    archive.set("dependencies", [Dependency { name: "new".into() }])?;
    assert_fails(archive.get("dependencies[0].maven"), ProblemKind::UnknownName, &[]);
    Ok(())
}

#[test]
fn an_extension_can_be_extended() -> Result<()> {
    let mut archive = archive();
    archive.configure(|a| {
        a.extensions().create::<Compression>("second", |c| {
            c.ext().add("window", 15);
        });
    })?;
    archive.set("second.window", 20)?;
    assert_eq!(archive.get("second.ext.window")?, 20);
    Ok(())
}
