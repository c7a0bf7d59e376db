//! Loads the real settings files of other tools into types that have no converter. The files are
//! not in this repository, so these tests are ignored unless `.ci/tools` runs them.
#![cfg(feature = "full")]

mod bacon;
mod cliff;
mod deny;
mod moon;
mod nextest;
mod release;
mod trunk;
mod typos;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use enhance::Blank;
use enhance::config::Format;
use enhance::prelude::*;

fn directory() -> PathBuf {
    std::env::var_os("TOOLS_DIR").expect("`.ci/tools` sets TOOLS_DIR").into()
}

fn entries(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path())
}

/// Loads `source`, which must give no warning, and checks that an export loads back equal.
fn load<T: Managed + Blank>(source: Source) -> T {
    let loaded = |source| {
        let mut node = Node::<T>::new(Scope::project(directory()));
        node.load(source).unwrap_or_else(|error| panic!("{}", enhance::render(&error)));
        assert!(node.warnings().is_empty(), "{}", enhance::render_warnings(node.warnings()));
        node
    };
    let exported = |node: &Node<T>| Format::Json.write(&node.export().unwrap()).unwrap();
    let node = loaded(source);
    assert_eq!(exported(&loaded(Source::json(exported(&node)))), exported(&node));
    node.finish().unwrap_or_else(|error| panic!("{}", enhance::render(&error)))
}

/// Loads each of a tool's files through `select`, by the file's name without its extension.
fn load_all<T: Managed + Blank>(tool: &str, select: fn(Source) -> Source) -> BTreeMap<String, T> {
    let name = |file: &Path| file.file_stem().unwrap().to_string_lossy().into_owned();
    let files = entries(&directory().join(tool));
    files.map(|file| (name(&file), load(select(Source::file(&file))))).collect()
}

fn whole(file: Source) -> Source {
    file
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn every_tool_has_a_test() {
    let tools = ["bacon", "cargo", "cliff", "deny", "moon", "nextest", "release", "trunk", "typos"];
    for tool in entries(&directory()).filter(|entry| entry.is_dir()) {
        assert!(tools.iter().any(|known| tool.ends_with(known)), "nothing loads {tool:?}");
    }
}
