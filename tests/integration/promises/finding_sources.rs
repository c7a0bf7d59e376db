//! Tables of a manifest, searching upwards, `.env` files and skipping invalid values.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use enhance::prelude::*;
use enhance::{ProblemKind, Value};
use tempfile::{TempDir, tempdir};

#[derive(Debug, Managed)]
struct Tidy {
    #[managed(default = 100, range = 1..=200)]
    width: u32,
    #[managed(env = "TIDY_LABEL")]
    name: String,
    out: Option<PathBuf>,
    ports: Vec<u16>,
    limits: BTreeMap<String, u8>,
    peers: BTreeMap<String, Peer>,
    #[managed(secret)]
    pin: u32,
}

#[derive(Debug, Managed)]
struct Peer {
    #[managed(required)]
    port: u16,
    #[managed(default = 3, range = 0..=9)]
    tries: u8,
}

fn project(files: &[(&str, &str)]) -> TempDir {
    let root = tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

fn node(source: Source) -> enhance::Result<Node<Tidy>> {
    let mut node = Node::<Tidy>::new(Scope::global());
    node.load(source).map(|()| node)
}

fn model(source: Source) -> enhance::Result<Model> {
    let mut model = Model::new(Scope::global());
    model.create::<Tidy>("tidy", |_| {})?;
    model.load(source).map(|()| model)
}

fn warned_paths(warnings: &[enhance::Problem]) -> Vec<&str> {
    warnings.iter().map(|warning| warning.path()).collect()
}

#[test]
fn a_table_of_a_manifest_keeps_its_lines_and_directory() {
    let text = "[package]\nname = 'x'\n[package.metadata.tidy]\nwidth = 80\nout = 'o'\n";
    let root = project(&[("Cargo.toml", text)]);
    let manifest = Source::file(root.path().join("Cargo.toml"));
    let tidy = node(manifest.clone().under("package.metadata.tidy")).unwrap();
    assert_eq!((tidy.width, &tidy.out), (80, &Some(root.path().join("o"))));
    assert_eq!(tidy.origin("width").unwrap().line(), Some(4));

    let model = model(manifest.clone().under("package.metadata")).unwrap();
    let tidy = model.get::<Tidy>("tidy").unwrap();
    assert_eq!(Closed::origin(&tidy, "out").unwrap().line(), Some(5));

    assert_eq!(node(manifest.clone().under("workspace.metadata")).unwrap().width, 100);
    let error = node(manifest.under("package.name")).unwrap_err();
    assert_eq!(error.problems()[0].origin().unwrap().line(), Some(2));
}

#[test]
fn profiles_layer_with_extends_and_interpolation() {
    let text = "[profile.default]\nextends = 'base.toml'\nwidth = 5\nname = 'w${width}'\n\
        [profile.ci]\nextends = 'other.toml'\nwidth = 7\n";
    let root = project(&[
        ("t.toml", text),
        ("base.toml", "ports = [1]\nwidth = 2"),
        ("other.toml", "unrelated = 1\n[profile.ci]\nlimits.a = 4"),
    ]);
    let file = Source::file(root.path().join("t.toml")).allow_extends().interpolate();
    let tidy = node(file.clone().under("profile.default").under("profile.ci")).unwrap();
    assert_eq!((tidy.name.as_str(), &tidy.ports[..], tidy.limits["a"]), ("w7", &[1][..], 4));

    let mut tidy = node(file.clone().under("profile.default")).unwrap();
    tidy.load(file.under("profile.ci")).unwrap();
    assert_eq!((tidy.name.as_str(), tidy.width), ("w5", 7));
}

#[test]
fn a_value_has_tables_too() {
    let value = Value::from(BTreeMap::from([("a.b", BTreeMap::from([("width", 9)]))]));
    assert_eq!(node(Source::value(value).under("\"a.b\"")).unwrap().width, 9);
}

#[test]
fn the_search_finds_the_nearest_file_and_stops_at_a_repository() {
    let root = project(&[
        ("outer.toml", "width = 1"),
        ("repo/.git", "gitdir: elsewhere"),
        ("repo/tidy.toml", "width = 2\nout = 'o'"),
        ("repo/model.toml", "tidy.width = 4"),
        ("repo/a/tidy.toml/is-a-directory", ""),
        ("repo/b/tidy.toml", "width = 3"),
    ]);
    let from = |name: &str, start: &str| Source::find_up(name).starting_at(root.path().join(start));
    assert_eq!(node(from("tidy.toml", "repo/a")).unwrap().out, Some(root.path().join("repo/o")));
    assert_eq!(node(from("tidy.toml", "repo/b")).unwrap().width, 3);
    assert_eq!(model(from("model.toml", "repo/b")).unwrap().value("tidy.width").unwrap(), 4);

    assert_eq!(node(from("outer.toml", "repo/b").optional()).unwrap().width, 100);
    let error = node(from("outer.toml", "repo/b")).unwrap_err();
    assert!(error.to_string().contains("cannot find `outer.toml`"), "{error}");
}

#[test]
fn a_dotenv_file_is_read_as_shells_and_editors_write_it() {
    let text = "\u{feff}# note\r\nexport APP_WIDTH = 80 # wide\r\nOTHER='a\r\nAPP_PIN=x'\r\n\
        APP_NAME=\"a\\tb #c\\d\"\r\nAPP_OUT=o#1\r\nAPP_PORTS=1,2\r\nAPP_LOG=debug";
    let root = project(&[(".env", text), ("model.env", "\nAPP_TIDY_OUT=o")]);
    let file = root.path().join(".env");
    let tidy = node(Source::dotenv(&file, "APP").ignore_variables(["APP_LOG"])).unwrap();
    assert_eq!((tidy.width, tidy.name.as_str(), &tidy.ports[..]), (80, "a\tb #c\\d", &[1, 2][..]));
    assert_eq!(tidy.out, Some(root.path().join("o#1")));
    assert!(tidy.warnings().is_empty());
    let origin = tidy.origin("name").unwrap();
    assert_eq!((origin.file(), origin.line()), (Some(&*file), Some(5)));
    assert_eq!(origin.variable(), Some("APP_NAME"));
    assert!(std::env::var_os("APP_WIDTH").is_none());

    let model = model(Source::dotenv(root.path().join("model.env"), "APP")).unwrap();
    let tidy = model.get::<Tidy>("tidy").unwrap();
    assert_eq!(tidy.out, Some(root.path().join("o")));
    assert_eq!(Closed::origin(&tidy, "out").unwrap().line(), Some(2));

    let missing = Source::dotenv(Path::new("no-such.env"), "APP");
    assert!(node(missing.clone().optional()).is_ok() && node(missing).is_err());
}

#[test]
fn a_dotenv_file_gives_declared_variables_which_lose_to_prefixed_ones() {
    let root = project(&[("a", "\nTIDY_LABEL=own"), ("b", "APP_NAME=prefixed\nTIDY_LABEL=own")]);
    let tidy = node(Source::dotenv(root.path().join("a"), "APP")).unwrap();
    assert_eq!((tidy.name.as_str(), tidy.origin("name").unwrap().line()), ("own", Some(2)));
    assert_eq!(node(Source::dotenv(root.path().join("b"), "APP")).unwrap().name, "prefixed");
}

#[test]
fn problems_in_a_dotenv_file_show_no_secret() {
    let rendered = |text: &str| {
        let root = project(&[(".env", text)]);
        match node(Source::dotenv(root.path().join(".env"), "APP")) {
            Ok(tidy) => enhance::render_warnings(tidy.warnings()).to_string(),
            Err(error) => enhance::render(&error).to_string(),
        }
    };
    for text in [
        "APP_PIN=hunter2",
        "APP_PINN=a;hunter2=(b)",
        "APP_PIN=\"hunter2",
        "APP_PIN='a'hunter2",
        "hunter2",
        "APP_NAME=${hunter2}",
        "APP_WIDTH=x # hunter2",
    ] {
        let shown = rendered(text);
        assert!(shown.contains(".env:1:") && !shown.contains("hunter2"), "{shown}");
    }
    assert!(rendered("APP_WIDTH=wide").contains("APP_WIDTH=wide"));
    assert!(rendered("APP_WIDTH=1\nAPP_WIDTH=2").contains("given twice"));
    assert_eq!(rendered("OTHER=${A}\nOTHER=2\nAPP_NAME='${A}'"), "");
}

#[test]
fn ignored_variables_neither_set_nor_warn() {
    let pairs = [("APP_LOG", "x"), ("APP_NAME", "x"), ("APP_TIDY_NAME", "x")];
    let source = Source::env_from("APP", pairs)
        .ignore_variables(["APP_LOG"])
        .ignore_variables(["APP_NAME", "APP_TIDY_NAME"]);
    let tidy = node(source.clone()).unwrap();
    assert!(tidy.name.is_empty() && tidy.warnings().is_empty());
    let model = model(source).unwrap();
    assert_eq!(model.value("tidy.name").unwrap(), "");
    assert!(model.warnings().is_empty());
}

const FLAWED: &str = "width = 500\nname = 'n'\nports = [1, 'x']\nlimits = { a = 1, b = -1 }\n\
    peers.a = { port = 1, tries = 10 }\npeers.b = { port = 'x' }\npin = 'hunter2'\n";

#[test]
fn invalid_values_are_skipped_and_their_neighbours_load() {
    let mut tidy = node(Source::toml("width = 50\nports = [7]")).unwrap();
    tidy.load(Source::toml(FLAWED).warn_on_invalid_values()).unwrap();
    let paths = ["width", "ports[1]", "limits.b", "peers.a.tries", "peers.b.port", "pin"];
    assert_eq!(warned_paths(tidy.warnings()), paths);
    assert!(!enhance::render_warnings(tidy.warnings()).to_string().contains("hunter2"));
    assert_eq!(tidy.origin("width").unwrap().line(), Some(1));
    let tidy = tidy.finish().unwrap();
    assert_eq!((tidy.width, tidy.name.as_str(), &tidy.ports[..]), (50, "n", &[7][..]));
    assert_eq!((tidy.limits.len(), tidy.peers.len(), tidy.peers["a"].tries), (1, 1, 3));

    let model = model(Source::toml(format!("[tidy]\n{FLAWED}")).warn_on_invalid_values()).unwrap();
    let tidy = model.get::<Tidy>("tidy").unwrap();
    assert_eq!((tidy.width, tidy.peers.len(), model.warnings().len()), (100, 1, paths.len()));
}

#[test]
fn every_kind_of_source_can_skip_invalid_values() {
    for source in [
        Source::env_from("APP", [("APP_WIDTH", "x"), ("APP_NAME", "n")]),
        Source::args(["width=0", "name=n"]),
        Source::toml("width = '${env:UNSET}'\nname = 'n'").interpolate().with_env([("A", "")]),
    ] {
        let tidy = node(source.warn_on_invalid_values()).unwrap();
        assert_eq!((tidy.width, tidy.name.as_str()), (100, "n"));
        assert_eq!(warned_paths(tidy.warnings()), ["width"]);
    }
    for (text, kind) in [("widht = 1", ProblemKind::UnknownName), ("width", ProblemKind::Syntax)] {
        let error = node(Source::toml(text).warn_on_invalid_values()).unwrap_err();
        assert_eq!(error.problems()[0].kind(), kind);
    }
}
