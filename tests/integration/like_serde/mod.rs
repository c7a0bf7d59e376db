//! `like_serde`, with serde itself as the oracle.
#![cfg(all(feature = "toml", feature = "json"))]

mod files;
mod flattening;
mod types;

use enhance::config::Format;
use enhance::prelude::*;
use serde_json::{Value, json};

use self::files::Generator;
use self::types::*;

fn load(source: Source) -> enhance::Result<Node<Settings>> {
    let mut node = Node::<Settings>::new(Scope::project("/base"));
    node.load(source)?;
    Ok(node)
}

#[track_caller]
fn assert_gives(source: Source, expected: &Settings, file: &Value) -> enhance::Value {
    let node = load(source).unwrap_or_else(|error| panic!("{error}\n{file}"));
    let export = node.export().unwrap();
    let finished = node.finish().unwrap_or_else(|error| panic!("{error}\n{file}"));
    assert_eq!(finished, *expected, "{file}");
    export
}

#[test]
fn generated_files_give_the_same_value_as_serde() {
    let mut toml_files = 0;
    for seed in 0..400 {
        let file = Generator::new(seed).settings();
        let mut expected: Settings = serde_json::from_value(file.clone()).unwrap();
        let export = assert_gives(Source::json(file.to_string()), &expected, &file);
        // An export always has a `build` table, so this skipped field gets its own default.
        expected.build.own = Some(8080);
        assert_gives(Source::json(Format::Json.write(&export).unwrap()), &expected, &file);
        // TOML has no null.
        if let Ok(text) = toml::to_string(&file) {
            assert_gives(Source::toml(&text), &toml::from_str(&text).unwrap(), &file);
            toml_files += 1;
        }
    }
    assert!(toml_files > 50, "only {toml_files} files were TOML");
}

#[test]
fn what_serde_rejects_is_rejected() {
    let changes = [
        json!({"strict": {"on": true, "other": 1}}),
        json!({"strict": {}}),
        json!({"level": "Hidden"}),
        json!({"level": "very-loud"}),
        json!({"stores": [{"kind": "disk-cache"}]}),
        json!({"limits": {"hard": 1}}),
        json!({"shapes": [{"y": 1}]}),
    ];
    let base = json!({"appName": "a", "tags": []});
    let mut files = vec![json!({"appName": "a"}), json!({"tags": []})];
    for change in changes {
        let mut file = base.clone();
        file.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
        files.push(file);
    }
    load(Source::json(base.to_string())).unwrap().finish().unwrap();
    for file in files {
        assert!(serde_json::from_value::<Settings>(file.clone()).is_err(), "serde accepts {file}");
        let finished = load(Source::json(file.to_string())).and_then(Node::finish);
        assert!(finished.is_err(), "we accept {file}");
    }
}

#[test]
fn an_unknown_key_warns_in_a_file_and_fails_elsewhere() {
    let mut node = load(Source::toml("appNam = 'a'\ncomputed = 1")).unwrap();
    assert_eq!(node.warnings().len(), 2);
    assert_eq!(node.warnings()[0].help(), Some("did you mean `appName`?"));
    node.set("appNam", "a").unwrap_err();
    node.load(Source::args(["appNam=a"])).unwrap_err();
}

#[test]
fn the_first_table_replaces_a_default_and_later_ones_merge() {
    let mut node = load(Source::toml("headers.a = 'x'\nlimits.soft = 1")).unwrap();
    node.load(Source::toml("headers.b = 'y'\nlimits.hard = 2")).unwrap();
    assert_eq!(Vec::from_iter(node.headers.keys()), ["a", "b"]);
    assert_eq!(node.limits, Limits { soft: 1, hard: Some(2) });
    let edited = load(Source::args(["limits.soft=1"])).unwrap();
    assert_eq!(edited.limits, Limits { soft: 1, hard: Some(9) });
}

#[test]
fn our_options_win() {
    #[derive(Managed)]
    #[managed(like_serde)]
    struct Own {
        #[serde(rename = "theirs", default)]
        #[managed(rename = "ours", default = 3)]
        count: u8,
        #[managed(verbatim = false)]
        file: std::path::PathBuf,
        #[serde(deserialize_with = "one_or_many")]
        #[managed(one_or_many)]
        tags: Vec<String>,
        #[serde(with = "humantime_serde")]
        wait: Option<std::time::Duration>,
    }
    let mut own = Node::<Own>::new(Scope::project("/base"));
    own.load(Source::toml("file = 'f'\ntags = 't'\nwait = '1s'")).unwrap();
    assert_eq!(own.get("ours").unwrap(), 3);
    assert!(own.file.ends_with("base/f"));
    assert_eq!((own.tags.len(), own.wait.unwrap().as_secs()), (1, 1));
}
