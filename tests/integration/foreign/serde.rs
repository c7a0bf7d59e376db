//! `serde` on a field, and `Deserialize` for `Value`.

use std::collections::BTreeMap;

use enhance::Value;
use enhance::config::Format;
use enhance::prelude::*;
use serde::{Deserialize, Serialize};

use super::{assert_rejected, loaded, node};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Database {
    #[serde(deserialize_with = "checked_password")]
    password: String,
    port: u16,
    pool: Option<u8>,
    weights: BTreeMap<u8, f32>,
    modes: Vec<Mode>,
}

fn checked_password<'de, D: serde::Deserializer<'de>>(reader: D) -> Result<String, D::Error> {
    match String::deserialize(reader)? {
        password if password.ends_with('!') => {
            Err(serde::de::Error::custom(format!("{password} is too loud")))
        }
        password => Ok(password),
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Mode {
    Off,
    Every(u64),
    Between(i8, i8),
    Window { size: char },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Jobs {
    Named(String),
    Count(u32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Identifier(u128);

#[derive(Debug, PartialEq, Managed)]
#[enhance(setters)]
struct Service {
    #[managed(serde)]
    database: Option<Database>,
    #[managed(serde)]
    replicas: BTreeMap<String, Database>,
    #[managed(serde, default = "Off")]
    mode: Mode,
    #[managed(serde)]
    jobs: Vec<Jobs>,
    #[managed(serde)]
    id: Option<Identifier>,
    #[managed(serde)]
    triple: Option<(bool, f64, String)>,
}

const FILE: &str = r#"
mode = { Window = { size = "x" } }
jobs = [4, "4"]
[database]
port = 5432
weights = { 1 = 0.1, 2 = 3 }
modes = ["Off", { Every = 9 }, { Between = [-1, 1] }]
"#;

#[test]
fn a_file_gives_what_serde_gives_and_reloads_from_each_format() {
    #[derive(Deserialize)]
    struct Expected {
        database: Database,
        mode: Mode,
        jobs: Vec<Jobs>,
    }

    let expected: Expected = toml::from_str(FILE).unwrap();
    let mut service = node::<Service>();
    service.load(Source::toml(FILE)).unwrap();
    assert_eq!(service.database, Some(expected.database));
    assert_eq!((&service.mode, &service.jobs), (&expected.mode, &expected.jobs));
    for format in [Format::Toml, Format::Json] {
        let text = format.write(&service.export().unwrap()).unwrap();
        assert_eq!(loaded::<Service>(Source::text(format, text)).unwrap(), *service);
    }
}

#[test]
fn a_value_is_replaced_whole_but_the_map_around_it_merges() {
    let mut service = node::<Service>();
    service.load(Source::toml("replicas = { a = { port = 1 }, b = { port = 2 } }")).unwrap();
    service.load(Source::toml("replicas.b.pool = 3\n[database]")).unwrap();
    assert_eq!(service.replicas["a"].port, 1);
    assert_eq!(service.replicas["b"], Database { pool: Some(3), ..Database::default() });
    assert_eq!(service.database, Some(Database::default()));
    service.configure(|service| _ = service.set_mode(Mode::Every(2)).set_database(None)).unwrap();
    assert_eq!((&service.mode, &service.database), (&Mode::Every(2), &None));
}

#[test]
fn untyped_text_is_parsed_as_the_type_requests() {
    let id = u128::MAX.to_string();
    let variables = [("A_JOBS", "4,all,007"), ("A_ID", &id), ("A_TRIPLE", "true, 1.5, 8")];
    let service: Service = loaded(Source::env_from("A", variables)).unwrap();
    let named = |name: &str| Jobs::Named(name.to_owned());
    assert_eq!(service.jobs, [Jobs::Count(4), named("all"), named("007")]);
    assert_eq!(service.id, Some(Identifier(u128::MAX)));
    assert_eq!(service.triple, Some((true, 1.5, "8".to_owned())));
    assert_rejected(loaded::<Service>(Source::args(["triple=true,1,a,b"])), &["3 elements"]);
    assert_rejected(loaded::<Service>(Source::toml("id = '1'")), &["expected u128"]);
}

#[test]
fn an_error_names_the_key_and_shows_no_value_of_the_table() {
    for (text, reason) in [
        ("database = { password = 'hunter2', port = 'x' }", "at `port`, expected u16"),
        ("database = { port = 'hunter2' }", "but found a string"),
        ("database = { password = 'hunter2', prot = 1 }", "unknown field `prot`"),
        ("[replicas.a]\npassword = 'hunter2!'", "at `password`, <secret> is too loud"),
        ("database.modes = ['hunter2']", "at `modes[0]`, expected one of `Off`"),
        ("replicas = [{ password = 'hunter2' }]", "`replicas`"),
    ] {
        let rendered = assert_rejected(loaded::<Service>(Source::toml(text)), &[reason]);
        assert!(!rendered.contains("hunter2"), "{rendered}");
    }
}

#[test]
fn a_value_deserializes_from_any_format() {
    let text = r#"{"b":[1,-2,1.5,null,true],"a":{"big":18446744073709551615,"text":"x"}}"#;
    let value: Value = serde_json::from_str(text).unwrap();
    assert_eq!(value["b"][1], -2);
    assert_eq!(serde_json::to_string(&value).unwrap(), text);
}
