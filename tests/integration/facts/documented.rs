//! Declared facts in the reference, starter files and the JSON Schema.

use std::collections::BTreeMap;
use std::time::Duration;

use enhance::config::Format;
use enhance::docs::Reference;
use enhance::prelude::*;
use serde_json::{Value, json};

#[derive(Managed)]
struct Port(u16);

#[derive(Managed)]
enum Pace {
    #[managed(default)]
    Free,
    #[managed(renamed_from = "each")]
    Every(#[managed(range = 5..=7)] u8),
}

#[derive(Managed)]
struct Gzip {
    /// How hard to try.
    #[managed(default = 6, range = 0..10, renamed_from = "effort", env = "GZIP_LEVEL")]
    level: u8,
}

#[derive(Managed)]
struct Upload {
    #[managed(flatten)]
    gzip: Gzip,
    #[managed(range = 0.0..1.0)]
    ratio: Option<f64>,
    #[managed(range = "2h"..="3h")]
    timeout: Option<Duration>,
    #[managed(range = 1024..)]
    port: Option<Port>,
    #[managed(range = 5..=7, length = 2..=3)]
    steps: Option<Vec<u8>>,
    #[managed(range = 5..=7, length = 1..=2)]
    weights: Property<BTreeMap<String, u8>>,
    #[managed(length = 6..=8)]
    code: Option<String>,
    #[managed(example = "<b>eu-west</b>")]
    region: Option<String>,
    #[managed(default = 4242, default_doc = "the number of CPUs", example = 8)]
    jobs: u32,
    mirrors: Vec<Gzip>,
    pace: Pace,
}

fn loads(source: Source) -> enhance::Result<Upload> {
    let mut node = Node::<Upload>::new(Scope::global());
    node.load(Source::toml("weights.first = 5"))?;
    node.load(source)?;
    node.finish()
}

fn json_schema() -> Value {
    serde_json::from_str(&Reference::of::<Upload>().json_schema()).unwrap()
}

#[test]
fn an_outside_validator_agrees_with_the_loader() {
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    compiler.add_resource("urn:settings", json_schema()).unwrap();
    let schema = compiler.compile("urn:settings", &mut schemas).unwrap();
    let good = json!([
        {"level": 0}, {"level": 9}, {"effort": 9}, {"ratio": 0}, {"ratio": null}, {"port": 1024},
        {"port": null}, {"steps": [5, 7]}, {"steps": null}, {"weights": {"a": 7}},
        {"code": "éééééé"}, {"mirrors": [{"effort": 1}]}, {"pace": {"every": 5}},
        {"pace": {"each": 7}}, {"timeout": "2h"},
    ]);
    let bad = json!([
        {"level": 10}, {"effort": 10}, {"effort": 1, "level": 1}, {"ratio": 1}, {"ratio": -0.1},
        {"port": 1023}, {"port": 65536}, {"steps": [5]}, {"steps": [5, 5, 5, 5]}, {"steps": [5, 8]},
        {"weights": {"a": 4}}, {"weights": {"a": 5, "b": 5, "c": 5}}, {"code": "ééééé"},
        {"code": "123456789"}, {"mirrors": [{"level": 10}]}, {"pace": {"every": 8}},
    ]);
    for (files, is_good) in [(good, true), (bad, false)] {
        for file in files.as_array().unwrap() {
            assert_eq!(schemas.validate(file, schema).is_ok(), is_good, "validator: {file}");
            assert_eq!(loads(Source::json(file.to_string())).is_ok(), is_good, "loader: {file}");
        }
    }
}

#[test]
fn the_json_schema_describes_each_fact() {
    let properties = &json_schema()["properties"];
    assert_eq!(
        properties["level"]["description"],
        "How hard to try.\n\nMust be from 0 to 9. Also read from the environment: GZIP_LEVEL."
    );
    assert_eq!(properties["effort"]["deprecated"], true);
    assert_eq!(properties["effort"]["description"], "Renamed to `level`.");
    assert_eq!(properties["timeout"]["description"], "Must be from 2h to 3h.");
    assert_eq!(properties["jobs"]["examples"], json!([8]));
    assert_eq!(properties["jobs"]["description"], "Default: the number of CPUs.");
    assert_eq!(properties["jobs"].get("default"), None);
}

#[test]
fn the_reference_shows_each_fact() {
    let reference = Reference::of::<Upload>();
    let markdown = reference.markdown();
    let expected = [
        "an integer from 0 to 9",
        "a number that is at least 0.0 and less than 1.0",
        "a duration from 2h to 3h",
        "an integer from 1024 to 65535",
        "from 2 to 3 elements",
        "Renamed from",
        "`effort`",
        "`each`",
        "`GZIP_LEVEL`",
        "the number of CPUs",
    ];
    for text in expected {
        assert!(markdown.contains(text), "{text} is not in:\n{markdown}");
    }
    assert!(!markdown.contains("4242") && !markdown.contains("Aliases"), "{markdown}");
    let html = reference.html();
    for argument in ["--set jobs=8", "--set steps=5,5", "--set weights.&lt;key&gt;=5"] {
        assert!(html.contains(argument), "{argument}");
    }
    assert!(!html.contains("<b>eu-west"));
}

#[test]
fn a_starter_file_explains_each_fact_and_its_values_are_valid() {
    let starter = Reference::of::<Upload>().template(Format::Toml);
    let level = "## How hard to try.\n## Must be from 0 to 9.\n\
                 ## Also read from the environment: GZIP_LEVEL.\n## Renamed from: effort.\n# level = 6\n";
    let expected =
        [level, "## Default: the number of CPUs.\n# jobs = 8\n", "# region = \"<b>eu-west</b>\""];
    for text in expected {
        assert!(starter.contains(text), "{text} is not in:\n{starter}");
    }
    let settings: Vec<_> = starter.lines().filter_map(|line| line.strip_prefix("# ")).collect();
    assert_eq!(settings.len(), 11, "{starter}");
    loads(Source::toml(settings.join("\n"))).unwrap();
}

#[test]
fn a_property_whose_empty_value_is_not_allowed_is_required() {
    #[derive(Managed)]
    struct Cluster {
        #[managed(length = 1..)]
        hosts: Vec<String>,
    }

    let starter = Reference::of::<Cluster>().template(Format::Toml);
    assert!(starter.contains("Required.") && starter.contains("# hosts = [\"text\"]"), "{starter}");
}
