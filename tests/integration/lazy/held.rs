//! What is known of the parts of a value inside a property.

#![cfg(feature = "toml")]

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::prelude::*;

#[derive(Clone, Debug, Managed)]
#[enhance(coerce, extensible)]
struct Target {
    level: u8,
    dir: PathBuf,
    #[managed(secret)]
    token: String,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Deploy {
    main: Property<Target>,
    others: Property<Vec<Target>>,
    limits: Property<BTreeMap<String, u8>>,
    #[managed(secret)]
    password: Property<String>,
    port: Property<u16>,
}

fn loaded(files: &[&str]) -> Node<Deploy> {
    let mut deploy = Node::<Deploy>::new(Scope::project("/app"));
    files.iter().for_each(|text| deploy.load(Source::toml(*text)).unwrap());
    deploy
}

#[test]
fn extra_properties_are_kept_and_exported() {
    let deploy = loaded(&["main.ext.q = 1\nothers = [{ ext.r = 2 }]", "main.level = 3"]);
    assert_eq!(deploy.get("main.q").unwrap(), 1);
    assert_eq!(deploy.get("others[0].ext.r").unwrap(), 2);
    let export = deploy.export().unwrap();
    assert_eq!((&export["main"]["ext"]["q"], &export["main"]["level"]), (&1.into(), &3.into()));
}

#[test]
fn an_addition_that_would_lose_something_is_refused() {
    let mut deploy = loaded(&[]);
    let kinds =
        |error: enhance::Error| error.problems().iter().map(Problem::kind).collect::<Vec<_>>();
    let table = |text: &str| loaded(&[text]).get("main").unwrap();
    let error = deploy.add("others", table("main = { dir = 'x', ext.q = 1 }")).unwrap_err();
    assert_eq!(kinds(error), [ProblemKind::Unsupported]);
    assert_eq!(
        kinds(deploy.add("others", table("main.level = 1")).unwrap_err()),
        [ProblemKind::Missing]
    );
    deploy.add("others", table("main.dir = 'x'")).unwrap();
}

#[test]
fn a_placeholder_is_not_exported() {
    let export = loaded(&["main.level = 1\nothers = [{}]"]).export().unwrap();
    assert!(export["main"].get("dir").is_none() && export["others"][0].get("dir").is_none());
}

#[test]
fn each_part_has_its_own_origin() {
    let mut deploy = loaded(&["limits.a = 1\nmain.level = 1", "\n\nlimits.b = 2"]);
    assert!(deploy.load(Source::toml("\n\n\nlimits.a = 5\nport = 'x'")).is_err());
    let line = |path| deploy.origin(path).and_then(|origin| origin.line());
    let lines = ["limits.a", "limits.b", "limits.c", "main.level", "main.token"].map(line);
    assert_eq!(lines, [Some(1), Some(3), None, Some(2), None]);
}

#[test]
fn a_secret_stays_masked_behind_a_link_and_inside_a_value() {
    let mut deploy = loaded(&["password = 'hunter2'\nmain.token = 'hunter3'"]);
    let linked = deploy.password.map(|password| password.trim().to_owned());
    deploy.set("port", linked).unwrap();
    let shown = format!("{} {:?}", deploy.port.get().unwrap_err(), deploy.main);
    assert!(shown.contains("<secret>") && !shown.contains("hunter"), "{shown}");
}

#[test]
fn a_generic_owner_can_derive_debug() {
    #[derive(Debug)]
    #[expect(dead_code, reason = "only `Debug` reads it")]
    struct Generic<T>(Provider<T>, Property<T>);

    let shown = format!("{:?}", Generic(Provider::of(7_u8), Property::new()));
    assert_eq!(shown, "Generic(Provider(7), Property(unset))");
}

#[test]
fn the_parts_of_an_added_element_have_the_origin_of_an_addition() {
    let mut deploy = loaded(&[]);
    deploy.add("others", loaded(&["main.dir = 'x'"]).get("main").unwrap()).unwrap();
    assert_eq!(deploy.origin("others[0].dir").unwrap().line(), Some(line!() - 1));
}

#[test]
fn a_report_gives_each_part_its_origin() {
    let report = loaded(&["limits.a = 1", "\nlimits.b = 2"]).report().to_string();
    assert!(report.contains("limits.a = 1  # <toml>:1:1"), "{report}");
    assert!(report.contains("limits.b = 2  # <toml>:2:1"), "{report}");
}
