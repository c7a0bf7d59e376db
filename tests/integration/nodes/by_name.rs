use std::collections::BTreeMap;

use enhance::Value;

use super::*;

#[derive(Debug, Managed)]
struct Mirrors {
    weights: BTreeMap<String, u8>,
    levels: Vec<Compression>,
}

#[test]
fn typed_and_named_writes_meet_in_one_value() -> Result<()> {
    let mut archive = node::<Archive>();
    archive.configure(|a| {
        a.output_dir("out")
            .retries("5")
            .format("tar-gz")
            .sources(["src", "README.md"])
            .compression(|c| {
                c.level(9);
            });
        assert_eq!(a.compression.level, 9);
    })?;
    archive.set("compression.level", "7")?;
    archive.add("sources", "LICENSE")?;
    archive.call("sources", ("a", "b"))?;
    assert_eq!(archive.get("format")?, "tar-gz");
    let expected = Archive {
        output_dir: in_project("out"),
        retries: 5,
        format: Packing::TarGz,
        sources: ["src", "README.md", "LICENSE", "a", "b"].map(in_project).into(),
        compression: Compression { level: 7, threads: None },
    };
    assert_eq!(archive.finish()?, expected);
    Ok(())
}

#[test]
fn a_path_has_names_positions_and_quoted_keys() -> Result<()> {
    let mut mirrors = loaded::<Mirrors>("levels = [{}, { level = 1 }]");
    mirrors.set("weights.\"eu.example.org\"", 2)?;
    mirrors.set("levels[1].threads", 4)?;
    assert_eq!(mirrors.weights["eu.example.org"], 2);
    assert_eq!(mirrors.get("levels[1]")?.to_string(), "{ level = 1, threads = 4 }");
    assert_eq!(mirrors.get("levels[0].threads")?, Value::Null);
    Ok(())
}

#[test]
fn a_path_that_leads_nowhere_is_an_error_and_creates_nothing() {
    let mut mirrors = loaded::<Mirrors>("levels = [{}]");
    for path in ["", "levels.", ".levels", "levels[x]", "levels[0", "weights.\"a", "levels[-1]"] {
        assert_eq!(
            mirrors.get(path).unwrap_err().problems()[0].kind(),
            ProblemKind::InvalidPath,
            "{path}"
        );
        assert_eq!(
            mirrors.set(path, 1).unwrap_err().problems()[0].kind(),
            ProblemKind::InvalidPath
        );
    }
    for path in
        ["levels[5].level", "levels.level", "weights[0]", "weights.a.b", "levels[0].level.x"]
    {
        assert!(mirrors.get(path).is_err() && mirrors.set(path, 1).is_err(), "{path}");
    }
    assert_eq!((mirrors.levels.len(), mirrors.weights.len()), (1, 0));
}

#[test]
fn only_a_collection_can_be_added_to() {
    let mut archive = node::<Archive>();
    assert_mentions(&archive.add("retries", 1).unwrap_err().to_string(), &["`retries`"]);
    assert_eq!(archive.retries, 3);
}

#[test]
fn the_try_forms_act_or_say_not_mine() {
    let mut archive = node::<Archive>();
    assert!(archive.try_get("colour").is_none());
    assert!(archive.try_set("compression.colour", 1).is_none());
    assert!(archive.try_call("colour", ()).is_none());

    archive.try_set("retries", 4).unwrap().unwrap();
    assert_fails(archive.try_set("retries", -1).unwrap(), &["invalid-value retries"]);
    assert_eq!(archive.try_get("retries").unwrap().unwrap(), 4);
    archive.try_call("retries", (5,)).unwrap().unwrap();
    assert_eq!(archive.retries, 5);
}

#[test]
fn closing_keeps_the_state() {
    let archive = loaded::<Archive>("\nretries = 1").close().unwrap();
    assert_eq!(archive.retries, 1);
    assert_eq!(Closed::origin(&archive, "retries").unwrap().line(), Some(2));
    assert_eq!(Closed::export(&archive).unwrap()["compression"]["level"], 6);
}

#[test]
fn a_node_moves_between_threads() {
    let archive = loaded::<Archive>("retries = 1");
    assert_eq!(std::thread::spawn(move || archive.retries).join().unwrap(), 1);
}
