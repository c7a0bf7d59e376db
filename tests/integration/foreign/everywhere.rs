//! One struct of foreign types in a model, from every source to every output.

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::config::Format;
use enhance::docs::Reference;
use enhance::prelude::*;
use enhance::schema::Kind;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Level, loaded};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Port(u16);

#[derive(Debug, PartialEq, Managed)]
#[enhance(coerce)]
struct Site {
    home: Option<url::Url>,
    #[managed(from_str, default = "warn")]
    level: Level,
    #[managed(serde)]
    port: Option<Port>,
    #[managed(flatten, verbatim)]
    output: Output,
    #[managed(from_str)]
    filters: BTreeMap<String, Level>,
}

#[derive(Debug, PartialEq, Managed)]
struct Output {
    #[managed(default = "./out.xml")]
    report: PathBuf,
}

struct Sites;

#[rules(cacheable)]
impl Sites {
    #[model]
    fn site(_site: &mut Dsl<Site>) {}
}

fn model() -> Model {
    let mut model = Model::new(Scope::project("/base"));
    model.apply(Sites).unwrap();
    model
}

const TOML: &str = "site = { home = 'https://a.test', level = 'info', port = 80, report = '../r' }";

#[track_caller]
fn assert_configured(model: &Model) {
    let expected = Site {
        home: "https://a.test".parse().ok(),
        level: Level::Info,
        port: Some(Port(80)),
        output: Output { report: "../r".into() },
        filters: BTreeMap::new(),
    };
    assert_eq!(*model.get::<Site>("site").unwrap(), expected);
    assert!(model.explain("site.level").unwrap().to_string().contains("info"));
}

#[test]
fn every_source_gives_the_same_value() {
    let pairs = [("home", "https://a.test"), ("level", "info"), ("port", "80"), ("report", "../r")];
    let variables = pairs.map(|(key, value)| (format!("A_SITE_{}", key.to_uppercase()), value));
    let flow =
        r#"{"site": {"home": "https://a.test", "level": "info", "port": 80, "report": "../r"}}"#;
    for source in [
        Source::toml(TOML),
        Source::json(flow),
        Source::yaml(flow),
        Source::env_from("A", variables),
        Source::args(pairs.map(|(key, value)| format!("site.{key}={value}"))),
    ] {
        let mut first = model();
        first.load(source).unwrap();
        assert_configured(&first);
        let mut second = model();
        second.load(Source::toml(Format::Toml.write(&first.export().unwrap()).unwrap())).unwrap();
        assert_configured(&second);
    }

    let script = r#"model { site { home = "https://a.test"; level = "info"; port = 80; report = "../r"; } }"#;
    let mut scripted = model();
    scripted.apply(Script::compile("build", script).unwrap()).unwrap();
    assert_configured(&scripted);

    let mut in_rust = model();
    let block = model! {
        site { home = "https://a.test"; level = "info"; port = 80; report = "../r"; }
    };
    in_rust.apply(block).unwrap();
    assert_configured(&in_rust);
}

#[test]
fn the_cache_restores_them() {
    let dir = tempfile::tempdir().unwrap();
    for should_run in [true, false] {
        let mut model = model();
        model.cache(dir.path());
        model.load(Source::toml(TOML)).unwrap();
        model.close_all().unwrap();
        let has_run = model.profile().timings().iter().any(|timing| timing.element() == "site");
        assert_eq!(has_run, should_run);
        assert_configured(&model);
    }
}

#[test]
fn the_json_schema_agrees_with_the_loader() {
    let mut compiler = boon::Compiler::new();
    let mut schemas = boon::Schemas::new();
    let schema = serde_json::from_str(&Reference::of::<Site>().json_schema()).unwrap();
    compiler.add_resource("urn:site", schema).unwrap();
    let schema = compiler.compile("urn:site", &mut schemas).unwrap();
    for (file, is_valid) in [
        (json!({"home": "https://a.test", "port": 80, "filters": {"db": "info"}}), true),
        (json!({"report": "../r", "level": "warn", "port": null}), true),
        (json!({"home": []}), false),
        (json!({"filters": {"db": {}}}), false),
    ] {
        assert_eq!(schemas.validate(&file, schema).is_ok(), is_valid, "{file}");
        assert_eq!(loaded::<Site>(Source::json(file.to_string())).is_ok(), is_valid, "{file}");
    }
}

#[test]
fn the_reference_and_the_metadata_describe_them() {
    let page = Reference::of::<Site>().markdown();
    for part in ["an absolute URL", "a serialized Port", "./out.xml"] {
        assert!(page.contains(part), "no {part:?} in:\n{page}");
    }
    let property = |name| Site::schema().property(name).unwrap();
    assert!(matches!(property("level").schema().kind(), Kind::Parsed));
    let Kind::Optional(port) = property("port").schema().kind() else { panic!("not an option") };
    assert!(matches!(port.kind(), Kind::Serde));
    assert_eq!((property("output").verbatim(), property("port").verbatim()), (Some(true), None));
}
