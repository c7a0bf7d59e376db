//! The `#[managed(..)]` options that have no file of their own.

use std::sync::atomic::AtomicU8;

use enhance::Value;

use super::*;

#[derive(Debug, PartialEq, Managed)]
#[managed(rename_all = "kebab-case")]
struct Named {
    max_age: u8,
    #[managed(rename = "TTL", alias = "time_to_live", alias = "life")]
    ttl: u8,
    r#type: Shade,
}

#[derive(Debug, PartialEq, Managed)]
#[managed(rename_all = "SCREAMING_SNAKE_CASE")]
enum Shade {
    #[managed(default)]
    LightGrey,
    #[managed(alias = "gray")]
    DarkGrey,
    #[managed(incubating)]
    Black,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Fixed {
    #[managed(read_only, default = 7)]
    id: u8,
    #[managed(read_only)]
    compression: Compression,
    #[managed(read_only, default = ["a"])]
    tags: Vec<String>,
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
#[managed(retired("legacy-mode"))]
struct Tool {
    #[managed(skip)]
    runs: AtomicU8,
    #[managed(append, default = ["core"])]
    plugins: Vec<String>,
    pager: Vec<String>,
    #[managed(internal)]
    nonce: u8,
    #[managed(incubating)]
    turbo: bool,
    #[deprecated = "use `pager`"]
    #[managed(default = "less")]
    viewer: String,
}

#[derive(Debug, Managed)]
#[managed(validate = |range: &Bounds| if range.low <= range.high { Ok(()) } else { Err("low is above high") })]
struct Bounds {
    #[managed(validate = even)]
    low: u8,
    high: u8,
}

fn even(number: &u8) -> Result<(), &'static str> {
    if number.is_multiple_of(2) { Ok(()) } else { Err("it must be even") }
}

#[derive(Debug, Managed)]
struct Chart {
    axes: Vec<Bounds>,
}

#[test]
fn one_name_serves_files_errors_and_exports() {
    let mut named = loaded::<Named>("max-age = 1\nTTL = 2\ntype = 'DARK_GREY'");
    assert_eq!(*named, Named { max_age: 1, ttl: 2, r#type: Shade::DarkGrey });
    assert_eq!(
        named.export().unwrap().to_string(),
        r#"{ max-age = 1, TTL = 2, type = "DARK_GREY" }"#
    );
    assert_mentions(
        &assert_fails(named.set("max_age", 1), &["unknown-name max_age"]),
        &["`max-age`"],
    );
}

#[test]
fn an_alias_leads_to_the_same_property() {
    let mut named = loaded::<Named>("life = 2\ntype = 'gray'");
    assert_eq!((named.get("time_to_live").unwrap(), &named.r#type), (2.into(), &Shade::DarkGrey));
    assert_eq!(named.origin("TTL").unwrap().line(), Some(1));
    assert_fails(named.set("life", -1), &["invalid-value TTL"]);
}

#[test]
fn a_property_named_twice_in_one_table_is_an_error() {
    assert_fails(node::<Named>().load(Source::toml("TTL = 1\nlife = 2")), &["duplicate TTL"]);
}

#[test]
fn a_read_only_property_cannot_be_replaced() {
    let mut fixed = node::<Fixed>();
    assert_fails(fixed.set("id", 8), &["read-only id"]);
    assert_fails(fixed.set("id", Empty), &["read-only id"]);
    assert_fails(fixed.load(Source::toml("id = 8")), &["read-only id"]);
    let other = Compression { level: 1, threads: None };
    assert_fails(fixed.set("compression", other), &["read-only compression"]);
    assert_eq!((fixed.id, fixed.compression.level), (7, 6));
}

#[test]
fn what_a_read_only_property_holds_can_be_configured() {
    let mut fixed = loaded::<Fixed>("tags = ['b']\ncompression.level = 1");
    fixed.configure(|f| _ = f.tags("c").compression(|c| _ = c.threads(2))).unwrap();
    assert_eq!(fixed.tags, ["b", "c"]);
    assert_eq!(fixed.compression, Compression { level: 1, threads: Some(2) });
}

#[test]
fn a_skipped_field_is_not_a_property() {
    let mut tool = node::<Tool>();
    assert_fails(tool.set("runs", 1), &["unknown-name runs"]);
    assert!(Tool::schema().property("runs").is_none());
    assert_eq!(tool.finish().unwrap().runs.into_inner(), 0);
}

#[test]
fn sources_add_to_an_append_list_and_replace_any_other() {
    let mut tool = loaded::<Tool>("plugins = ['a']\npager = ['less', '-R']");
    tool.load(Source::toml("plugins = ['b']\npager = ['bat']")).unwrap();
    assert_eq!(tool.plugins, ["core", "a", "b"]);
    assert_eq!(tool.pager, ["bat"]);
    tool.configure(|t| _ = t.set_plugins(["only"])).unwrap();
    assert_eq!(tool.plugins, ["only"]);
}

#[test]
fn an_internal_property_is_for_rust_code_only() {
    let mut tool = node::<Tool>();
    tool.configure(|t| _ = t.nonce(4)).unwrap();
    assert_fails(tool.load(Source::toml("nonce = 5")), &["unknown-name nonce"]);
    let typo = assert_fails(tool.load(Source::toml("nonc = 5")), &["unknown-name nonc"]);
    assert!(!typo.contains("nonce"), "{typo}");
    assert_eq!((tool.nonce, tool.export().unwrap().get("nonce")), (4, None::<&Value>));
}

#[test]
fn a_use_of_what_is_unstable_or_retired_warns_with_its_origin() {
    assert_eq!(node::<Tool>().warnings(), []);
    let tool = loaded::<Tool>("turbo = true\nviewer = 'more'\nlegacy-mode = { any = 1 }");
    assert_eq!(
        summary(tool.warnings()),
        ["incubating turbo", "deprecated viewer", "deprecated legacy-mode"]
    );
    let lines: Vec<_> =
        tool.warnings().iter().map(|warning| warning.origin().unwrap().line()).collect();
    assert_eq!(lines, [1, 2, 3].map(Some));
    assert_mentions(tool.warnings()[1].message(), &["use `pager`"]);
    assert_eq!(tool.get("viewer").unwrap(), "more");
    assert_eq!(summary(loaded::<Named>("type = 'BLACK'").warnings()), ["incubating type"]);
}

#[test]
fn a_use_of_an_unstable_type_warns() {
    #[derive(Managed)]
    #[managed(incubating)]
    struct Cache {
        size: u8,
    }
    #[derive(Managed)]
    struct Host {
        cache: Cache,
    }
    assert_eq!(node::<Host>().warnings(), []);
    assert_eq!(summary(loaded::<Host>("cache.size = 1").warnings()), ["incubating cache"]);
}

#[test]
fn a_validator_judges_the_final_value_only() {
    let mut bounds = loaded::<Bounds>("low = 9");
    bounds.load(Source::toml("low = 2\nhigh = 4")).unwrap();
    assert_eq!(bounds.finish().unwrap().low, 2);

    let error = loaded::<Bounds>("high = 4\nlow = 3").finish().unwrap_err();
    assert_eq!(summary(error.problems()), ["validation low"]);
    assert_eq!(error.problems()[0].origin().unwrap().line(), Some(2));
    assert_mentions(&error.to_string(), &["it must be even"]);
}

#[test]
fn a_validator_on_a_type_runs_wherever_the_type_stands() {
    let chart = loaded::<Chart>("axes = [{ low = 0, high = 1 }, { low = 4, high = 1 }]");
    assert_mentions(&assert_fails(chart.finish(), &["validation axes[1]"]), &["low is above high"]);
}

#[test]
fn the_schema_has_names_docs_defaults_and_flags() {
    let schema = Archive::schema();
    assert_eq!(
        (schema.name(), schema.docs()),
        ("Archive".into(), "Packs files into an archive.".into())
    );
    assert!(schema.enhancements().coerce && schema.enhancements().setters);
    let output_dir = schema.property("output_dir").unwrap();
    assert_eq!(output_dir.docs(), "Where the archive is written.");
    assert_eq!(output_dir.default_expression(), Some("\"build/dist\""));
    assert_eq!(output_dir.schema().name(), "PathBuf");
    assert_eq!(Tool::schema().property("viewer").unwrap().deprecation(), Some("use `pager`"));
    assert!(Fixed::schema().properties().iter().all(|property| property.is_read_only()));
}
