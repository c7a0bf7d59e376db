//! The examples in a reference work when they are copied.

use enhance::config::Format;
use enhance::docs::Reference;
use enhance::prelude::*;

use super::fixtures::{Everything, model};
use super::pages::samples;

fn examples(reference: &Reference, label: &str) -> Vec<String> {
    let found = samples(&reference.html(), label);
    assert!(found.len() > 10);
    found
}

/// Each example of a file, an argument and a variable.
fn sources(reference: &Reference) -> Vec<(String, Source)> {
    let mut files = Vec::new();
    for (label, format) in [("TOML", Format::Toml), ("YAML", Format::Yaml), ("JSON", Format::Json)]
    {
        let texts = examples(reference, label).into_iter();
        files.extend(texts.map(|text| (format!("file: {text}"), Source::text(format, &text))));
    }
    let lines = |label| examples(reference, label).join("\n").replace('\'', "");
    let (arguments, variables) = (lines("Command line"), lines("Environment"));
    let arguments = arguments.lines().map(|line| {
        (line.to_owned(), Source::args(line.split("--set ").skip(1).map(str::trim_end)))
    });
    let variables = variables.lines().map(|line| {
        let pairs = line.split("APP_").filter_map(|it| it.trim_end().split_once('='));
        let pairs = pairs.map(|(name, value)| (format!("APP_{name}"), value));
        (line.to_owned(), Source::env_from("APP", pairs))
    });
    files.into_iter().chain(arguments).chain(variables).collect()
}

#[test]
fn of_a_type() {
    let mut failures = Vec::new();
    for (text, source) in sources(&Reference::of::<Everything>().env_prefix("APP")) {
        let mut node = Node::<Everything>::new(Scope::project("/srv/app"));
        // A variable cannot add a key to a flattened map.
        node.load(Source::toml("labels.7 = false")).unwrap();
        match node.load(source) {
            Ok(()) => failures.extend(node.warnings().iter().map(|it| format!("{text}: {it}"))),
            Err(error) => failures.push(format!("{text}: {error}")),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn of_a_model() {
    let mut failures = Vec::new();
    let reference = Reference::of_model(&model("/srv/app")).unwrap().env_prefix("APP");
    for (text, source) in sources(&reference) {
        let mut model = model("/srv/app");
        // Only a file can create an element that has no `type`.
        if !text.starts_with("file: ") {
            model.load(Source::toml("[site.pages.mine]")).unwrap();
        }
        match model.load(source).and_then(|()| model.close_all()) {
            Ok(()) => {
                let warnings = model.warnings();
                let unknown = warnings.iter().filter(|it| it.kind() == ProblemKind::UnknownName);
                failures.extend(unknown.map(|it| format!("{text}: {it}")));
            }
            Err(error) => failures.push(format!("{text}: {error}")),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_variable_that_could_mean_two_properties_has_its_levels_forced() {
    #[derive(Managed)]
    struct Read {
        cache_size: u8,
    }
    #[derive(Managed)]
    struct Cache {
        size: u8,
    }
    #[derive(Managed)]
    struct Tool {
        read: Read,
        read_cache: Cache,
    }
    let markdown = Reference::of::<Tool>().env_prefix("APP_").markdown();
    for name in ["APP_READ__CACHE_SIZE", "APP_READ_CACHE__SIZE"] {
        assert!(markdown.contains(&format!("`{name}=0`")), "{markdown}");
        Node::<Tool>::new(Scope::global()).load(Source::env_from("APP", [(name, "1")])).unwrap();
    }
}

#[cfg(feature = "script")]
#[test]
fn the_script_examples_of_a_variant_work() {
    use super::fixtures::{Store, Target};

    #[derive(Managed)]
    #[enhance(coerce)]
    struct Tool {
        store: Store,
        target: Target,
    }
    let model = || {
        let mut model = Model::new(Scope::project("/srv/app"));
        model.create::<Tool>("tool", |_| {}).unwrap();
        model
    };
    let scripts = samples(&Reference::of_model(&model()).unwrap().html(), "Script");
    let lines: Vec<_> = scripts.iter().map(String::as_str).collect();
    assert!(
        lines.contains(&"tool { store { kind = \"remote\"; region = \"text\" } }"),
        "{lines:?}"
    );
    assert!(lines.contains(&"tool { target { pipe { buffer = 0 } } }"), "{lines:?}");
    for line in lines {
        let mut model = model();
        model.apply(Script::compile("a.rhai", format!("model {{ {line} }}")).unwrap()).unwrap();
        model.close_all().unwrap_or_else(|error| panic!("{line}: {error}"));
    }
}

#[test]
fn the_users_of_a_node_are_not_told_of_scripts() {
    assert!(
        !Reference::of::<Everything>()
            .markdown()
            .to_lowercase()
            .replace("description", "")
            .contains("script")
    );
}

#[test]
fn an_example_has_the_required_keys_of_the_tables_around_it() {
    use std::collections::BTreeMap;

    #[derive(Managed)]
    #[managed(tag = "type")]
    enum Sink {
        #[managed(default)]
        Off,
        File {
            size: u8,
        },
    }

    #[derive(Managed)]
    struct Retry {
        tries: u8,
    }

    #[derive(Managed)]
    struct Check {
        #[managed(required)]
        command: String,
        sink: Sink,
        retry: Retry,
        #[managed(flatten, default = [("team", "core")])]
        labels: BTreeMap<String, String>,
    }

    #[derive(Managed)]
    struct Both {
        #[managed(flatten)]
        sink: Sink,
        #[managed(flatten)]
        sizes: BTreeMap<String, u8>,
    }

    #[derive(Managed)]
    struct Tool {
        first: Option<Check>,
        named: BTreeMap<String, Check>,
        #[managed(default = Both { sink: Sink::File { size: 14 }, sizes: [("a".into(), 1)].into() })]
        both: Both,
    }

    let reference = Reference::of::<Tool>().env_prefix("APP");
    let mut failures = Vec::new();
    for (text, source) in sources(&reference) {
        let mut node = Node::<Tool>::new(Scope::project("/srv/app"));
        // A variable cannot add a key to a flattened map, which the entry for any key says.
        let warns = text.starts_with("APP_") && text.contains("_7=");
        match node.load(source).and_then(|()| node.close()) {
            Ok(tool) if warns || Closed::warnings(&tool).is_empty() => {}
            Ok(tool) => failures.push(format!("{text}: {}", Closed::warnings(&tool)[0])),
            Err(error) => failures.push(format!("{text}: {error}")),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let starter = reference.template(Format::Toml);
    assert!(starter.contains("# both.size = 14") && starter.contains("# both.a = 1"), "{starter}");
}
