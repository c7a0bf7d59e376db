//! Every published default is the value that a user with no file gets.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use enhance::Value;
use enhance::config::Format;
use enhance::docs::Reference;
use enhance::prelude::*;
use serde_json::Value as Json;

use super::fixtures::{Compression, Everything, Packing, Signing, model};
use super::pages::*;

const DIR: &str = "/srv/app";

/// Each key with its default, as TOML.
type Published = Vec<(String, String)>;

fn on_the_page(markdown: &str) -> Published {
    let entry = |text: &str| {
        let (key, rest) = text.split_once('`')?;
        let rest = rest.split("\n<a id=").next()?;
        let default = between(rest, "**Default:** `", "`").next()?;
        (!rest.contains("**Only if:**")).then(|| (key.to_owned(), default.to_owned()))
    };
    let entries = users_part(markdown).split("## `").skip(1).filter_map(entry);
    entries.filter(|(key, _)| !key.contains(['<', '['])).collect()
}

fn in_the_starter(starter: &str) -> Published {
    let marks = [
        "Required.",
        "Not set",
        "computed",
        "Secret.",
        "Default:",
        "The optional",
        "example of a list",
    ];
    let blocks =
        starter.split("\n\n").filter(|block| !marks.iter().any(|mark| block.contains(mark)));
    let lines =
        blocks.flat_map(str::lines).filter_map(|line| line.strip_prefix("# ")?.split_once(" = "));
    let lines = lines.filter(|(key, _)| !key.contains("my-") && !key.contains("example"));
    lines.map(|(key, value)| (key.to_owned(), value.to_owned())).collect()
}

fn in_the_schema(root: &Json, schema: &Json, path: &str, found: &mut Published) {
    if let Some(default) =
        schema.get("default").filter(|default| !default.to_string().contains("null"))
    {
        found.push((path.to_owned(), toml::Value::try_from(default).unwrap().to_string()));
    }
    if let Some(target) = schema["$ref"].as_str() {
        in_the_schema(root, root.pointer(&target[1..]).unwrap(), path, found);
    }
    for (key, property) in schema["properties"].as_object().into_iter().flatten() {
        let dot = if path.is_empty() { "" } else { "." };
        in_the_schema(root, property, &format!("{path}{dot}{key:?}"), found);
    }
}

/// Compares each output with `loaded`, and returns the keys that all of them publish.
#[track_caller]
fn compare(reference: &Reference, loaded: impl Fn(&str) -> Option<Value>) -> BTreeSet<String> {
    let schema: Json = serde_json::from_str(&reference.json_schema()).unwrap();
    let mut from_schema = Published::new();
    in_the_schema(&schema, &schema, "", &mut from_schema);
    let outputs = [
        ("page", on_the_page(&reference.markdown())),
        ("starter file", in_the_starter(&reference.template(Format::Toml))),
        ("schema", from_schema),
    ];
    let mut counts = BTreeMap::new();
    for (output, published) in outputs {
        for (key, default) in published {
            // The keys inside an absent table, or of another variant, have no value.
            let Some(value) = loaded(&key) else { continue };
            // `console = {}` is how a file names a flattened variant, which reads back as its name.
            if default == "{}" && value.as_str().is_some_and(|name| key.ends_with(name)) {
                continue;
            }
            let real =
                Format::Json.write(&Value::Map([("value", value)].into_iter().collect())).unwrap();
            let real = real.replace(&format!("{DIR}/"), "").replace(DIR, ".");
            let real: Json = serde_json::from_str(&real).unwrap();
            let shown: Json = toml::from_str(&format!("value = {default}")).unwrap();
            assert_eq!(shown, real, "the {output} has the wrong default for {key}");
            *counts.entry(key.replace('"', "")).or_insert(0) += 1;
        }
    }
    counts.into_iter().filter(|(_, outputs)| *outputs >= 3).map(|(key, _)| key).collect()
}

#[track_caller]
fn assert_published(keys: &BTreeSet<String>, wanted: &[&str]) {
    for key in wanted {
        assert!(keys.contains(*key), "{key} is not among {keys:?}");
    }
}

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Build {
    #[managed(default = 0)]
    retries: u8,
    out: PathBuf,
    #[managed(default = ["a"])]
    tags: Vec<String>,
    env: BTreeMap<String, String>,
    packing: Packing,
    compression: Compression,
    #[managed(secret)]
    token: String,
    #[managed(default = "set")]
    note: Option<String>,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Job {
    retries: u8,
    #[managed(default = 1)]
    weight: u8,
}

struct Base;

#[rules(id = "base")]
impl Base {
    #[model]
    fn build(build: &mut Dsl<Build>) {
        build.retries(1).tags("b").packing(Packing::TarGz).token("swordfish");
        build.set("env.CI", "1").set("compression.level", 2).set_note(None);
        build.extensions().create::<Signing>("signing", |signing| {
            signing.set("key", "keys/own.asc");
        });
    }

    #[defaults]
    fn target(layout: &mut Dsl<Layout>) {
        layout.build_dir("target");
    }

    #[defaults]
    fn out(build: &mut Dsl<Build>, layout: &Layout) {
        build.out(layout.build_dir.join("out"));
    }

    #[model]
    fn jobs(jobs: &mut Dsl<ModelMap<Job>>, build: Closed<Build>) {
        jobs.before_each(|job| {
            job.weight(4);
        });
        jobs.create("test", move |job| {
            job.retries(build.retries);
        });
    }
}

struct Eager;

#[rules(id = "eager")]
impl Eager {
    #[mutate]
    fn retry_more(build: &mut Dsl<Build>) {
        build.retries(9);
    }
}

fn build_model() -> Model {
    let mut model = Model::new(Scope::project(DIR));
    model.apply(Base).unwrap();
    model
}

fn compare_model(described: &Model, plain: &Model) -> BTreeSet<String> {
    compare(&Reference::of_model(described).unwrap(), |key| plain.value(key).ok())
}

#[test]
fn of_a_type() {
    let node = Node::<Everything>::new(Scope::project(DIR));
    let keys = compare(&Reference::of::<Everything>(), |key| node.get(key).ok());
    assert_published(&keys, &["pause", "quick.level", "labels.level", "tree.weight"]);
}

#[test]
fn of_a_model() {
    let keys = compare_model(&model(DIR), &model(DIR));
    assert_published(&keys, &["archive.sources", "archive.signing.key", "tasks.pack.label"]);
    let keys = compare_model(&build_model(), &build_model());
    let wanted = [
        "build.retries",
        "build.out",
        "build.tags",
        "build.env",
        "build.packing",
        "build.compression.level",
        "build.signing.key",
        "layout.build_dir",
        "jobs.test.retries",
        "jobs.test.weight",
    ];
    assert_published(&keys, &wanted);
}

#[test]
fn a_default_says_which_setting_it_follows() {
    let reference = Reference::of_model(&build_model()).unwrap();
    let markdown = reference.markdown();
    assert_has(
        topic(&markdown, "key-build.out"),
        &["`\"target/out\"` (follows [`layout.build_dir`]"],
    );
    assert_has(topic(&markdown, "key-jobs.test.retries"), &["`1` (follows [`build.retries`]"]);
    assert_has(topic(&markdown, "key-build.note"), &["**Default:** not set"]);
    assert_lacks(topic(&markdown, "key-jobs.test.weight"), &["follows"]);
    for output in every_output(&reference) {
        assert_has(&output, &["follows"]);
        assert_lacks(&output, &["swordfish", DIR]);
    }
}

#[test]
fn a_new_element_gets_only_what_rules_give_to_every_element() {
    let schema = Reference::of_model(&build_model()).unwrap().json_schema();
    let schema: Json = serde_json::from_str(&schema).unwrap();
    let new = &schema["properties"]["jobs"]["additionalProperties"]["properties"];
    assert_eq!((&new["weight"]["default"], &new["retries"]["default"]), (&4.into(), &0.into()));
}

#[test]
fn the_writes_of_an_optional_plugin_are_not_defaults() {
    let mut model = build_model();
    model.register_plugin(Eager).unwrap();
    assert_published(&compare_model(&model, &build_model()), &["build.retries"]);
}

#[test]
fn the_writes_of_a_user_are_not_defaults_even_if_the_model_has_run() {
    let mut model = build_model();
    let file =
        "layout.build_dir = 'mine'\n[build]\nretries = 5\ntags = ['mine']\nenv.MINE = 'mine'";
    model.load(Source::toml(file)).unwrap();
    model.close_all().unwrap();
    let keys = compare_model(&model, &build_model());
    assert_published(&keys, &["build.retries", "build.tags", "layout.build_dir"]);
    let markdown = Reference::of_model(&model).unwrap().markdown();
    assert_has(
        topic(&markdown, "key-build.out"),
        &["computed at run time (may depend on [`layout`]"],
    );
    assert_lacks(&markdown, &["mine"]);
}

#[derive(Managed)]
#[managed(tag = "sink")]
enum Sink {
    #[managed(default)]
    Console,
    File {
        size: u8,
    },
}

#[derive(Managed)]
struct Log {
    level: u8,
    #[managed(flatten)]
    sink: Sink,
}

struct ToFile;

#[rules(id = "to-file")]
impl ToFile {
    #[model]
    fn log(log: &mut Dsl<Log>) {
        log.set("sink", "file").set("size", 7);
    }
}

#[test]
fn a_plugin_can_choose_the_default_of_a_flattened_enum() {
    let logging = |file: &str| {
        let mut model = Model::new(Scope::project(DIR));
        model.apply(ToFile).unwrap();
        model.load(Source::toml(file)).unwrap();
        model.close_all().unwrap();
        model
    };
    for file in ["", "log.level = 2"] {
        let reference = Reference::of_model(&logging(file)).unwrap();
        compare(&reference, |key| logging("").value(key).ok());
        let markdown = reference.markdown();
        assert_has(topic(&markdown, "key-log.sink"), &["**Default:** `\"file\"`"]);
        assert_has(topic(&markdown, "key-log.size"), &["**Default:** `7`"]);
        assert_has(&reference.template(Format::Toml), &["log.size = 7"]);
    }
    let markdown = Reference::of_model(&logging("log.size = 9")).unwrap().markdown();
    assert_has(topic(&markdown, "key-log.size"), &["computed at run time"]);
}

#[derive(Managed)]
#[enhance(coerce)]
struct Pool {
    #[managed(default = 4)]
    jobs: u32,
    threads: u32,
    url: String,
    #[managed(secret)]
    token: String,
}

struct Derives;

#[rules(id = "derives")]
impl Derives {
    #[model]
    fn pool(_: &mut Dsl<Pool>) {}

    #[finalize]
    fn derive(pool: &mut Dsl<Pool>) {
        let (threads, url) = (pool.jobs * 2, format!("https://{}@host", pool.token));
        pool.threads(threads).url(url);
    }
}

struct Busy;

#[rules(id = "busy")]
impl Busy {
    #[mutate]
    fn more_jobs(pool: &mut Dsl<Pool>) {
        pool.jobs(99);
    }
}

fn model_with(plugin: impl enhance::Apply) -> Model {
    let mut model = Model::new(Scope::project(DIR));
    model.apply(plugin).unwrap();
    model
}

#[test]
fn what_a_rule_computes_from_its_own_subject_follows_no_user_and_no_optional_plugin() {
    let mut model = model_with(Derives);
    model.register_plugin(Busy).unwrap();
    assert_published(&compare_model(&model, &model_with(Derives)), &["pool.jobs", "pool.threads"]);

    model.load(Source::toml("pool = { jobs = 50, token = 'swordfish' }")).unwrap();
    model.close_all().unwrap();
    compare_model(&model, &model_with(Derives));
    for output in every_output(&Reference::of_model(&model).unwrap()) {
        assert_lacks(&output, &["swordfish"]);
    }
}

#[test]
fn a_required_setting_hides_nothing_that_depends_on_it() {
    #[derive(Managed)]
    struct Release {
        #[managed(required)]
        name: String,
    }
    struct Needs;
    #[rules]
    impl Needs {
        #[model]
        fn release(_: &mut Dsl<Release>) {}

        #[model]
        fn jobs(jobs: &mut Dsl<ModelMap<Job>>, release: Closed<Release>) {
            assert!(!release.name.is_empty(), "no rule may see a placeholder");
            jobs.create("sign", move |job| {
                job.weight(release.name.len() as u8 + 7);
            });
        }
    }
    let markdown = Reference::of_model(&model_with(Needs)).unwrap().markdown();
    assert_has(topic(&markdown, "key-jobs.sign.weight"), &["computed at run time"]);
    assert_has(topic(&markdown, "key-release.name"), &["required"]);
    assert_lacks(topic(&markdown, "key-release.name"), &["**Default:**"]);
    assert_has(topic(&markdown, "key-jobs.sign.retries"), &["**Default:** `0`"]);
}

#[test]
fn rules_for_every_element_give_the_defaults_of_an_empty_container() {
    struct Each;
    #[rules]
    impl Each {
        #[model]
        fn jobs(jobs: &mut Dsl<ModelMap<Job>>) {
            jobs.before_each(|job| {
                job.weight(4);
            });
        }
    }
    let reference = Reference::of_model(&model_with(Each)).unwrap();
    assert_has(&reference.markdown(), &["**Default:** `4`"]);
    assert_has(&reference.template(Format::Toml), &[".weight = 4"]);
    assert_has(&reference.html(), &["&lt;name&gt;()"]);
    let schema: Json = serde_json::from_str(&reference.json_schema()).unwrap();
    let new = &schema["properties"]["jobs"]["additionalProperties"]["properties"];
    assert_eq!(new["weight"]["default"], 4);
    for output in every_output(&reference) {
        assert_lacks(&output, &["probe"]);
    }
}

#[test]
fn a_secret_table_shows_no_default_although_its_type_is_public_elsewhere() {
    #[derive(Managed)]
    struct Both {
        #[managed(secret, default = Job { retries: 3, weight: 9 })]
        hidden: Job,
        shown: Job,
    }
    let node = Node::<Both>::new(Scope::project(DIR));
    let keys = compare(&Reference::of::<Both>(), |key| node.get(key).ok());
    assert_published(&keys, &["shown.weight"]);
}

#[derive(Managed)]
#[enhance(coerce)]
struct Labels {
    size: u8,
    #[managed(flatten, default = [("team", "core")])]
    others: BTreeMap<String, String>,
}

#[derive(Managed)]
struct Check {
    #[managed(required)]
    command: String,
    timeout: u8,
    #[managed(flatten)]
    sink: Sink,
}

struct Checks;

#[rules(id = "checks")]
impl Checks {
    #[model]
    fn labels(labels: &mut Dsl<Labels>) {
        labels.set("tier", "gold");
    }

    #[model]
    fn checks(checks: &mut Dsl<ModelSet<Check>>) {
        checks.before_each(|check| {
            check.set("timeout", 30).set("sink", "file");
        });
    }
}

fn checks_model() -> Model {
    let mut model = Model::new(Scope::project(DIR));
    model.apply(Checks).unwrap();
    model
}

#[test]
fn the_entries_that_a_flattened_map_starts_with_are_defaults() {
    let node = Node::<Labels>::new(Scope::project(DIR));
    assert_published(&compare(&Reference::of::<Labels>(), |key| node.get(key).ok()), &["team"]);
    let keys = compare_model(&checks_model(), &checks_model());
    assert_published(&keys, &["labels.team", "labels.tier"]);
}

#[test]
fn a_new_element_of_a_set_gets_what_rules_give_to_every_element() {
    let reference = Reference::of_model(&checks_model()).unwrap();
    let markdown = reference.markdown();
    assert_has(topic(&markdown, "key-checks.timeout"), &["**Default:** `30`"]);
    assert_has(topic(&markdown, "key-checks.sink"), &["**Default:** `\"file\"`"]);
    for output in every_output(&reference) {
        assert_lacks(&output, &["probe"]);
    }

    let starter = reference.template(Format::Toml);
    let example = starter.lines().find_map(|line| line.strip_prefix("# checks = ")).unwrap();
    let mut model = checks_model();
    model.load(Source::toml(format!("checks = {example}"))).unwrap();
    assert_eq!(model.value("checks[0].timeout").unwrap(), 30);
}

#[test]
fn the_default_of_an_enum_gives_the_defaults_of_its_variant() {
    #[derive(Managed)]
    enum Cache {
        #[managed(default)]
        Off,
        Disk {
            #[managed(default = 4)]
            size: u8,
        },
    }

    #[derive(Managed)]
    struct Tool {
        #[managed(default = Cache::Disk { size: 77 })]
        cache: Cache,
        other: Cache,
        #[managed(default = Some(Sink::File { size: 9 }))]
        sink: Option<Sink>,
        #[managed(default = Log { level: 0, sink: Sink::File { size: 5 } })]
        log: Log,
    }

    /// The defaults that the schema gives for `size` anywhere in `schema`, apart from references.
    fn sizes(schema: &Json) -> BTreeSet<u64> {
        let parts: Vec<_> = match schema {
            Json::Object(entries) => entries.values().collect(),
            Json::Array(elements) => elements.iter().collect(),
            _ => Vec::new(),
        };
        let own = schema["properties"]["size"]["default"].as_u64();
        parts.into_iter().flat_map(sizes).chain(own).collect()
    }

    let reference = Reference::of::<Tool>();
    let schema: Json = serde_json::from_str(&reference.json_schema()).unwrap();
    let markdown = reference.markdown();
    for (property, key, size) in
        [("cache", "cache.disk.size", 77), ("sink", "sink.size", 9), ("log", "log.size", 5)]
    {
        assert_eq!(sizes(&schema["properties"][property]), [size].into(), "{property}");
        assert_has(topic(&markdown, &format!("key-{key}")), &[&format!("**Default:** `{size}`")]);
    }
    assert_eq!(sizes(&schema["$defs"]["Cache"]), [4].into());
}
