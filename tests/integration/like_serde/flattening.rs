//! Flattened fields, which serde fills in ways of its own.

use std::collections::BTreeMap;

use enhance::config::Format;
use enhance::prelude::*;
use serde::Deserialize;

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
struct Service {
    #[serde(flatten)]
    early: BTreeMap<String, String>,
    #[serde(flatten)]
    login: Option<Login>,
    #[serde(flatten)]
    store: Store,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
struct Worker {
    #[serde(flatten)]
    login: Option<Login>,
    #[serde(flatten)]
    store: Store,
    #[serde(flatten)]
    rest: BTreeMap<String, String>,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[managed(like_serde)]
struct Login {
    user: String,
    realm: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize, Managed)]
#[serde(tag = "kind")]
#[managed(like_serde)]
enum Store {
    Memory,
    Disk {
        #[serde(default)]
        volume: String,
    },
}

const FILES: [&str; 5] = [
    "kind = 'Memory'\nother = 'o'",
    "kind = 'Disk'",
    "kind = 'Disk'\nvolume = 'v'\nother = 'o'",
    "kind = 'Memory'\nuser = 'u'\nrealm = 'r'",
    "kind = 'Memory'\nrealm = 'r'",
];

fn loaded<T: Managed + enhance::Blank>(text: &str) -> Node<T> {
    let mut node = Node::<T>::new(Scope::global());
    node.load(Source::toml(text)).unwrap();
    node
}

#[test]
fn files_give_the_same_value_as_serde() {
    for file in FILES {
        assert_eq!(loaded::<Service>(file).finish().unwrap(), toml::from_str(file).unwrap());
        let expected: Worker = toml::from_str(file).unwrap();
        let worker = loaded::<Worker>(file).close().unwrap();
        assert_eq!(*worker, expected);
        let export = Format::Toml.write(&Closed::export(&worker).unwrap()).unwrap();
        assert_eq!(loaded::<Worker>(&export).finish().unwrap(), expected, "{export}");

        let mut model = Model::new(Scope::global());
        model.create::<Worker>("worker", |_| {}).unwrap();
        model.load(Source::toml(format!("[worker]\n{file}"))).unwrap();
        assert_eq!(*model.get::<Worker>("worker").unwrap(), expected);
    }
}

#[test]
fn an_incomplete_option_warns_unless_a_later_source_completes_it() {
    let file = "kind = 'Memory'\nrealm = 'r'";
    let incomplete = loaded::<Worker>(file).close().unwrap();
    let [warning] = Closed::warnings(&incomplete) else { panic!("not one warning") };
    assert!(warning.message().starts_with("the keys of Login are ignored: `user`"), "{warning}");
    assert_eq!(warning.origin().unwrap().line(), Some(2));

    let mut completed = loaded::<Worker>(file);
    completed.load(Source::args(["user=u", "kind=Disk"])).unwrap();
    let completed = completed.finish().unwrap();
    assert_eq!(completed.login, Some(Login { user: "u".into(), realm: Some("r".into()) }));
    assert_eq!(completed.rest["kind"], "Disk");
}
