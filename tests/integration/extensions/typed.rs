//! Typed extensions and mixed-in objects.

use super::*;

#[test]
fn an_extension_has_its_defaults_its_coercion_and_its_owners_scope() -> Result<()> {
    let mut archive = extended()?;
    assert_eq!(
        archive.extension::<Signing>()?.key.as_deref(),
        Some(Path::new("/srv/app/release.asc"))
    );
    assert_eq!(archive.get("signing.rounds")?, 1);
    archive.set("signing.rounds", "4")?;
    assert_eq!(archive.extension::<Signing>()?.rounds, 4);
    assert_fails(archive.get("rounds"), ProblemKind::UnknownName, &[]);
    let refused = archive.set("signing.rounds", "many").unwrap_err();
    assert_eq!(refused.problems()[0].path(), "signing.rounds");
    Ok(())
}

#[test]
fn a_ready_value_is_added_as_it_is_and_configured_later() -> Result<()> {
    let mut archive = archive();
    archive.configure(|a| {
        a.extensions().add("signing", Signing { key: None, rounds: 7 });
        a.configure_at::<Signing>("signing", |s| {
            s.key("late.asc");
        });
    })?;
    let signing = archive.extension::<Signing>()?;
    assert_eq!((signing.rounds, signing.key.as_deref()), (7, Some(Path::new("/srv/app/late.asc"))));
    Ok(())
}

#[test]
fn another_plugin_finds_and_configures_an_extension_by_type() -> Result<()> {
    let mut archive = extended()?;
    archive.configure(|a| {
        assert!(a.extensions().has("signing") && !a.extensions().has("channel"));
        a.extensions().configure::<Signing>(|s| _ = s.rounds(2));
        assert_eq!(a.extensions().get::<Signing>().unwrap().rounds, 2);
    })?;
    let absent = archive.configure(|a| _ = a.extensions().configure::<Maven>(|_| {}));
    assert_fails(absent, ProblemKind::UnknownName, &["Maven", file!()]);
    Ok(())
}

#[test]
fn lookup_by_type_needs_exactly_one_match() -> Result<()> {
    let mut archive = extended()?;
    assert_fails(archive.extension::<Maven>(), ProblemKind::UnknownName, &["Maven", "signing"]);
    archive.configure(|a| {
        a.extensions().create::<Signing>("countersigning", |_| {});
    })?;
    assert_fails(
        archive.extension::<Signing>(),
        ProblemKind::Ambiguous,
        &["`signing`", "`countersigning`"],
    );
    Ok(())
}

#[test]
fn a_mixed_in_object_promotes_its_properties_and_methods() -> Result<()> {
    let mut archive = extended()?;
    archive.set("vendor", "first")?;
    assert_eq!(archive.get("legacy.vendor")?, "first");
    assert_eq!(archive.origin("legacy.vendor"), archive.origin("vendor"));
    archive.call("rebrand", ("second",))?;
    archive.add("mirrors", "a")?;
    archive.call("legacy.mirrors", ("b",))?;
    assert_eq!(archive.get("vendor")?, "second");
    assert_eq!(archive.extension::<Legacy>()?.mirrors, ["a", "b"]);
    Ok(())
}

#[test]
fn closing_checks_extensions_and_keeps_them() -> Result<()> {
    #[derive(Debug, Managed)]
    struct Upload {
        #[managed(required)]
        host: String,
    }

    let uploading = || {
        let mut archive = archive();
        let created = archive.configure(|a| {
            a.extensions().create::<Upload>("upload", |_| {});
        });
        created.map(|()| archive)
    };
    assert_fails(uploading()?.finish(), ProblemKind::Missing, &["upload.host"]);
    let mut archive = uploading()?;
    archive.set("upload.host", "localhost")?;
    assert_eq!(Closed::extension::<Upload>(&archive.close()?)?.host, "localhost");
    Ok(())
}

#[test]
fn export_holds_every_kind_and_loads_back() -> Result<()> {
    let mut archive = extended()?;
    archive.set("vendor", "someone")?;
    archive.set("maven.optional", true)?;
    archive.set("channel", "stable")?;
    let exported = archive.export()?;
    assert_eq!(exported.get("ext"), Some(&table([("channel", "stable".into())])));
    assert_eq!(exported.get("maven"), Some(&table([("optional", true.into())])));
    assert_eq!(exported.get("signing").and_then(|signing| signing.get("rounds")), Some(&1.into()));
    assert_eq!((exported.get("channel"), exported.get("vendor")), (None, None));
    let mut copy = extended()?;
    copy.load(Source::value(exported.clone()))?;
    assert_eq!(copy.export()?, exported);
    Ok(())
}

#[test]
fn an_extensions_secret_stays_out_of_the_export() -> Result<()> {
    #[derive(Debug, Managed)]
    struct Login {
        #[managed(secret)]
        token: String,
    }

    let mut archive = archive();
    archive.configure(|a| {
        a.extensions().mix_in::<Login>("login");
    })?;
    archive.set("token", "hunter2")?;
    assert!(!format!("{:?}", archive.export()?).contains("hunter2"));
    assert!(format!("{:?}", archive.export_with_secrets()?).contains("hunter2"));
    Ok(())
}
