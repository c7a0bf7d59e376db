//! Starter files load as they are, and with any of their settings in use.

use enhance::config::Format;
use enhance::docs::Reference;
use enhance::prelude::*;
use enhance::{Blank, Result, Value};

use super::fixtures::{Archive, Everything, extend, model};
use super::pages::{FORMATS, assert_has, assert_lacks};

/// The line without its mark, if it is a setting.
fn uncommented(line: &str) -> Option<&str> {
    let setting = line.strip_prefix("# ").or_else(|| line.strip_prefix("  // "));
    setting.filter(|setting| !setting.starts_with("yaml-language-server:"))
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// The setting on line `at` and those that it needs: the keys and braces around it, and the
/// `type` of the element that it is in.
fn with_what_it_needs(lines: &[&str], at: usize) -> Vec<usize> {
    let setting = |at: usize| Some((at, uncommented(lines[at])?));
    let own = uncommented(lines[at]).unwrap();
    let mut needed = vec![at];
    for side in [(0..at).rev().collect::<Vec<_>>(), (at + 1..lines.len()).collect()] {
        let mut depth = indent(own);
        for (other, line) in side.into_iter().filter_map(setting) {
            let is_type = line.trim_start().trim_start_matches('"').starts_with("type")
                && indent(line) == depth;
            let is_dotted_type =
                line.split_once("type = ").is_some_and(|(path, _)| own.starts_with(path));
            let encloses = indent(line) < depth && (other < at || line.trim() == "},");
            if encloses || (other < at && (is_type || is_dotted_type)) {
                needed.push(other);
            }
            depth = depth.min(indent(line));
        }
    }
    needed
}

fn check(reference: &Reference, load: impl Fn(Option<Source>) -> Result<Value>) {
    for format in FORMATS {
        let template = reference.template(format);
        let lines: Vec<_> = template.lines().collect();
        let load_with = |chosen: &[usize]| {
            let line =
                |(at, line)| uncommented(line).filter(|_| chosen.contains(&at)).unwrap_or(line);
            let text = lines.iter().copied().enumerate().map(line).collect::<Vec<_>>().join("\n");
            load(Some(Source::text(format, &text)))
                .unwrap_or_else(|error| panic!("{error}\n{text}"))
        };
        assert_eq!(load_with(&[]), load(None).unwrap());
        let settings: Vec<_> =
            (0..lines.len()).filter(|at| uncommented(lines[*at]).is_some()).collect();
        let has_value = |at: &&usize| {
            !lines[**at].ends_with([':', '{']) && uncommented(lines[**at]).unwrap().trim() != "},"
        };
        assert!(settings.iter().filter(has_value).count() >= 3, "{template}");
        for at in settings.iter().filter(has_value) {
            load_with(&with_what_it_needs(&lines, *at));
        }
        load_with(&settings);
    }
}

pub fn check_node<T: Managed + Blank>(reference: &Reference, prepare: fn(&mut Node<T>)) {
    check(reference, |source| {
        let mut node = Node::<T>::new(Scope::project("/srv/app"));
        prepare(&mut node);
        source.into_iter().try_for_each(|source| node.load(source))?;
        let warnings = node.warnings().iter().filter(|it| it.kind() != ProblemKind::Incubating);
        assert_eq!(warnings.count(), 0);
        node.export_with_secrets()
    });
}

#[test]
fn of_a_type() {
    check_node::<Everything>(&Reference::of::<Everything>(), |_| {});
}

#[test]
fn of_a_node_with_extensions() {
    let prepare = |node: &mut Node<Archive>| node.configure(extend).unwrap();
    let mut node = Node::new(Scope::project("/srv/app"));
    prepare(&mut node);
    check_node(&Reference::of_node(&node), prepare);
}

#[test]
fn of_a_model() {
    check(&Reference::of_model(&model("/srv/app")).unwrap(), |source| {
        let mut model = model("/srv/app");
        source.into_iter().try_for_each(|source| model.load(source))?;
        model.export()
    });
}

#[test]
fn settings_have_their_docs_and_their_defaults() {
    let toml = Reference::of::<Archive>().template(Format::Toml);
    let wanted = [
        "## Where the archive is written.\n# output_dir = \"build/dist\"\n",
        "## One of: tar, tar-gz.\n# format = \"tar\"\n",
        "# compression.level = 6\n",
    ];
    assert_has(&toml, &wanted);
    assert_lacks(&toml, &["revision", "zip ="]);
    let yaml = Reference::of::<Everything>().template(Format::Yaml);
    assert_has(&yaml, &["# quick:\n  ## From 0, the fastest, to 9.\n#   level: 1\n"]);
}

#[test]
fn each_variant_has_an_example_that_loads() {
    let toml = Reference::of::<Everything>().template(Format::Toml);
    let wanted = [
        "## Or remote. In a bucket.\n##   store = { kind = \"remote\", region = \"\" }\n",
        "##   target = { pipe = { buffer = 0 } }\n",
        "##   vault.kind = \"packed\"\n##   vault.level = 6\n",
    ];
    assert_has(&toml, &wanted);
    for example in toml.split("## Or ").skip(1) {
        let lines = example.lines().skip(1).map_while(|line| line.strip_prefix("##   "));
        let text = lines.collect::<Vec<_>>().join("\n");
        Node::<Everything>::new(Scope::project("/srv/app")).load(Source::toml(text)).unwrap();
    }
}

#[test]
fn plain_keys_come_first_and_a_list_that_appends_starts_empty() {
    #[derive(Managed)]
    struct Tool {
        compression: super::fixtures::Compression,
        #[managed(required, secret)]
        token: String,
        #[managed(append, default = ["a"])]
        tags: Vec<String>,
    }
    let reference = Reference::of::<Tool>();
    let toml = reference.template(Format::Toml);
    let (plain, _) = toml.split_once("--- compression ---").unwrap();
    assert_has(plain, &["## Required. Secret.\n# token", "starts as [\"a\"].\n# tags = []\n"]);
    assert_lacks(&reference.markdown(), &["tags = [\"a\"]", "tags=a"]);
}

#[test]
fn a_model_has_a_layout_only_if_a_rule_reads_it() {
    let starter = |reads_layout| {
        let mut model = Model::new(Scope::project("/srv/app"));
        model.create::<Archive>("archive", |_| {}).unwrap();
        if reads_layout {
            model.mutate_with::<Archive, Layout>("archive", "layout", |_, _| {}).unwrap();
        }
        Reference::of_model(&model).unwrap().template(Format::Toml)
    };
    assert!(
        starter(true).contains("layout.build_dir") && !starter(false).contains("layout.build_dir")
    );
}
