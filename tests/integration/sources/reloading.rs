//! Exports that have to undo a default, leave something out, or hold only what the user set.
#![allow(deprecated)]

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use enhance::Value;
use enhance::config::Format;
use enhance::prelude::*;

use super::fixtures::{load, node, parse};
use super::targets::{Settings, model_of};

type Labels = BTreeMap<String, String>;

fn labels() -> Labels {
    [("team".into(), "core".into())].into()
}

#[derive(Clone, Debug, PartialEq, Managed)]
enum Tagging {
    #[managed(default)]
    Off,
    With(Labels),
}

#[derive(Debug, PartialEq, Managed)]
struct Rest {
    #[managed(flatten, default = labels())]
    rest: Labels,
}

#[derive(Managed)]
struct Nested {
    #[managed(default = Tagging::With(labels()))]
    tagging: Tagging,
    #[managed(default = Tagging::With(labels()))]
    lazy: Property<Tagging>,
    #[managed(default = [("a", labels())])]
    groups: BTreeMap<String, Labels>,
    #[managed(flatten)]
    outer: Rest,
}

/// Loads `source` into a node and a model, and checks that their exports load back equal.
#[track_caller]
fn assert_reloads<T: Settings>(source: impl Fn(&str) -> Source) {
    let original = load::<T>([source("")]);
    let copy = load::<T>([Source::toml(Format::Toml.write(&original.export().unwrap()).unwrap())]);
    assert_eq!(format!("{copy:?}"), format!("{original:?}"));
    assert_eq!(copy.warnings(), []);

    let mut original = model_of::<T>();
    original.load(source("app.")).unwrap();
    let mut copy = model_of::<T>();
    copy.load(Source::value(original.export().unwrap())).unwrap();
    assert_eq!(copy.value("app").unwrap(), original.value("app").unwrap());
    assert_eq!(copy.warnings(), []);
}

#[test]
fn an_emptied_map_stays_empty_wherever_it_is() {
    for path in ["tagging.with", "lazy.with", "groups.a"] {
        assert_reloads::<Nested>(|root| Source::args([format!("{root}{path}-=team")]));
    }
    assert_reloads::<Nested>(|root| Source::toml(format!("{root}'$replace' = ['rest']")));
    assert!(load::<Nested>([Source::toml("'$replace' = ['rest']")]).outer.rest.is_empty());
}

#[test]
fn a_list_loses_only_the_variants_whose_field_is_secret() {
    #[derive(Debug, PartialEq, Managed)]
    enum Auth {
        #[managed(default)]
        Anonymous,
        Key(#[managed(secret)] String),
    }
    #[derive(Managed)]
    struct Logins {
        list: Vec<Auth>,
        pair: [Auth; 2],
    }
    let text = "list = [{ key = 'k' }, 'anonymous']\npair = ['anonymous', { key = 'k' }]";
    let copy =
        load::<Logins>([Source::value(load::<Logins>([Source::toml(text)]).export().unwrap())]);
    assert_eq!(copy.list, [Auth::Anonymous]);

    let mut model = model_of::<Logins>();
    model.load(Source::toml(format!("[app]\n{text}"))).unwrap();
    let mut copy = model_of::<Logins>();
    copy.load(Source::value(model.export().unwrap())).unwrap();
    assert_eq!(copy.get::<Logins>("app").unwrap().list, [Auth::Anonymous]);
}

#[test]
fn a_deprecated_property_is_exported_only_if_it_was_set() {
    #[derive(Managed)]
    struct Pool {
        jobs: u8,
        #[deprecated = "use `jobs`"]
        #[managed(default = 2)]
        threads: u8,
    }
    #[derive(Managed)]
    struct Pools {
        main: Pool,
        others: Vec<Pool>,
    }
    assert_reloads::<Pools>(|root| Source::args([format!("{root}others[0].jobs=1")]));
    let set = load::<Pools>([Source::args(["main.threads=2"])]);
    assert_eq!(set.export().unwrap()["main"]["threads"], 2);
}

#[derive(Managed)]
#[enhance(coerce)]
struct Build {
    #[managed(default = 4)]
    jobs: u8,
    name: String,
    #[managed(default = "target")]
    out: PathBuf,
    cache: Option<PathBuf>,
    flags: Vec<String>,
    features: BTreeSet<String>,
    #[managed(default = labels())]
    env: Labels,
    #[managed(secret)]
    token: String,
    steps: ModelMap<Step>,
}

#[derive(Managed)]
struct Step {
    #[managed(default = 1)]
    tries: u8,
    command: String,
}

#[test]
fn the_overrides_of_a_node_are_what_was_set() {
    assert_eq!(node::<Step>().export_overrides().unwrap(), parse(Source::toml("")));
    let mut build = load::<Build>([Source::toml(
        "jobs = 4\nout = 'dist'\ncache = '/tmp/c'\nenv.a = 'b'\ntoken = 't'",
    )]);
    build.convention("name", "tool").unwrap();
    let text = Format::Toml.write(&build.export_overrides().unwrap()).unwrap();
    assert_eq!(text, "jobs = 4\nout = \"dist\"\ncache = \"/tmp/c\"\n\n[env]\na = \"b\"\n");
}

#[test]
fn the_overrides_of_a_model_leave_out_what_plugins_wrote() {
    struct Tool;

    #[rules]
    impl Tool {
        #[mutate]
        fn start(build: &mut Dsl<Build>) {
            build.jobs(8).flags("-q").set("steps.a", Step { tries: 3, command: "make".into() });
        }

        #[finalize]
        fn finish(build: &mut Dsl<Build>) {
            let name = format!("{}-1", build.get("name").unwrap());
            build.name(name).flags("--locked").features("std").env(("mode", "ci"));
        }
    }

    let model_with = |source: Source| {
        let mut model = model_of::<Build>();
        model.apply(Tool).unwrap();
        model.load(source).unwrap();
        model
    };
    for text in [
        "app = { name = 'n', out = 'dist', flags = ['-v'], features = ['z'], env = { a = 'b' } }",
        "app = { '$add' = { flags = ['-v'] }, '$remove' = { flags = ['-q'], env = ['team'] } }",
        "app.steps = { a = { command = 'ninja' }, b = {} }",
    ] {
        let original = model_with(Source::toml(text));
        let overrides = Format::Toml.write(&original.export_overrides().unwrap()).unwrap();
        let mut written: Value = parse(Source::toml(&overrides));
        if let Value::Map(table) = &mut written {
            table.shift_remove("plugins");
        }
        assert_eq!(written, parse(Source::toml(text)), "{overrides}");
        assert_eq!(
            model_with(Source::toml(overrides)).value("app").unwrap(),
            original.value("app").unwrap()
        );
    }
}

#[test]
fn overrides_keep_a_verbatim_path_as_it_was_written() {
    #[derive(Managed)]
    struct Report {
        #[managed(verbatim)]
        link: Option<PathBuf>,
    }
    let report = load::<Report>([Source::toml("link = '/srv/app/index.html'")]);
    let copy = load::<Report>([Source::value(report.export_overrides().unwrap())]);
    assert_eq!(copy.link, report.link);
}

#[test]
fn overrides_that_add_an_element_replace_the_collections_in_it() {
    #[derive(Debug, Managed)]
    struct Stage {
        #[managed(append, default = [1])]
        codes: Vec<u8>,
        #[managed(default = labels())]
        labels: Labels,
    }
    #[derive(Debug, Managed)]
    struct Pipeline {
        listed: Vec<Stage>,
        named: BTreeMap<String, Stage>,
    }
    for arguments in [
        "app.listed[0].codes+=4",
        "app.listed[0].labels-=team",
        "app.named.a.codes+=4",
        "app.named.a.labels-=team",
    ] {
        let [mut original, mut again] = [(); 2].map(|()| model_of::<Pipeline>());
        original.load(Source::args([arguments])).unwrap();
        again.load(Source::value(original.export_overrides().unwrap())).unwrap();
        assert_eq!(again.value("app").unwrap(), original.value("app").unwrap(), "{arguments}");
    }
}
