//! The order in which names resolve, and clashes between them.

use super::*;

type Register = fn(&mut Dsl<Archive>, &str);

const WAYS_TO_REGISTER: [Register; 5] = [
    |a, name| _ = a.ext().add(name, 1),
    |a, name| _ = a.extensions().create::<Maven>(name, |_| {}),
    |a, name| _ = a.extensions().add(name, Maven { optional: true }),
    |a, name| _ = a.extensions().add_dynamic(name, |_| {}),
    |a, name| _ = a.extensions().mix_in::<Maven>(name),
];

#[test]
fn a_taken_name_is_refused_with_both_sides_and_nothing_changes() -> Result<()> {
    let first_registered = "mod.rs:";
    let taken = [
        ("retries", "Archive"),
        ("ext", "ext"),
        ("channel", first_registered),
        ("signing", first_registered),
        ("maven", first_registered),
        ("legacy", first_registered),
    ];
    for register in WAYS_TO_REGISTER {
        for (name, other_side) in taken {
            let mut archive = extended()?;
            assert_fails(
                archive.configure(|a| register(a, name)),
                ProblemKind::Duplicate,
                &[name, other_side, file!()],
            );
            assert_eq!(archive.export()?, extended()?.export()?);
        }
    }
    Ok(())
}

#[test]
fn a_declared_property_comes_before_a_mixed_in_one() -> Result<()> {
    #[derive(Debug, Managed)]
    struct Retrying {
        retries: u32,
        channel: String,
        patience: u32,
    }

    let mut archive = extended()?;
    archive.configure(|a| {
        a.extensions().mix_in::<Retrying>("retrying");
    })?;
    archive.set("retries", 5)?;
    archive.set("channel", "stable")?;
    archive.set("patience", 6)?;
    let mixed = archive.extension::<Retrying>()?;
    assert_eq!((archive.retries, archive.get("ext.channel")?), (5, "stable".into()));
    assert_eq!((mixed.retries, mixed.channel.as_str(), mixed.patience), (0, "", 6));
    Ok(())
}

#[test]
fn a_name_in_two_mixed_in_objects_is_ambiguous() -> Result<()> {
    let mut archive = extended()?;
    archive.configure(|a| {
        a.extensions().mix_in::<Legacy>("older");
    })?;
    assert_fails(archive.set("vendor", "x"), ProblemKind::Ambiguous, &["legacy", "older"]);
    archive.set("older.vendor", "x")?;
    assert_eq!(archive.get("legacy.vendor")?, "");
    Ok(())
}

#[test]
fn an_exact_name_beats_a_loose_one_that_comes_earlier() -> Result<()> {
    let mut archive = extended()?;
    archive.configure(|a| {
        a.ext().add("Retries", 1);
    })?;
    archive.set("Retries", 2)?;
    archive.set("VENDOR", "loose")?;
    assert_eq!((archive.retries, archive.get("ext.Retries")?), (3, 2.into()));
    assert_eq!(archive.get("legacy.vendor")?, "loose");
    Ok(())
}

#[test]
fn the_trying_forms_reach_every_kind_and_pass_on_the_rest() -> Result<()> {
    let archive = extended()?;
    for path in ["retries", "channel", "signing.rounds", "maven.optional", "vendor"] {
        assert_eq!(archive.try_get(path).transpose()?, Some(archive.get(path)?));
    }
    assert!(archive.try_get("nobodys").is_none());
    Ok(())
}
