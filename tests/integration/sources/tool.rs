//! Loading the same settings into a node and into a model.

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::config::Format;
use enhance::prelude::*;
use enhance::{Result, Value};

#[derive(Managed)]
#[enhance(coerce)]
pub struct Tool {
    pub label: String,
    pub words: Vec<String>,
    pub mode: u32,
    pub dir: Option<PathBuf>,
    pub dirs: Vec<PathBuf>,
    pub proxy: Option<String>,
    pub lazy_proxy: Property<Option<String>>,
    pub db: Db,
    #[managed(read_only)]
    pub fixed: Db,
    pub spare: Option<Db>,
    pub pools: BTreeMap<String, Db>,
    pub codes: BTreeMap<u16, String>,
    pub store: Store,
    pub free: Value,
}

#[derive(Managed)]
#[enhance(coerce)]
pub struct Db {
    #[managed(default = "main")]
    pub name: String,
    #[managed(alias = "ttl")]
    pub max_age: u32,
}

#[derive(Managed)]
#[managed(tag = "type")]
pub enum Store {
    #[managed(default)]
    Disk {
        size: u8,
    },
    Cloud {
        size: u8,
    },
}

/// A node of this type reads the same files as a model with the element `tool`.
#[derive(Managed)]
pub struct Root {
    pub tool: Tool,
}

#[derive(Debug)]
pub struct Loaded {
    pub tool: Value,
    pub warnings: Vec<Problem>,
}

pub fn on_node(sources: &[Source]) -> Result<Loaded> {
    let mut node = Node::<Root>::new(Scope::project("/srv"));
    node.set("tool.lazy_proxy", None::<String>)?;
    for source in sources {
        node.load(source)?;
    }
    Ok(Loaded { tool: node.get("tool")?, warnings: node.warnings().to_vec() })
}

pub fn on_model(sources: &[Source]) -> Result<Loaded> {
    let mut model = Model::new(Scope::project("/srv"));
    model.create::<Tool>("tool", |_| {})?;
    model.load(Source::json(r#"{"tool": {"lazy_proxy": null}}"#))?;
    for source in sources {
        model.load(source)?;
    }
    model.close_all()?;
    Ok(Loaded { tool: model.value("tool")?, warnings: model.warnings() })
}

pub fn on_both(sources: &[Source]) -> [Result<Loaded>; 2] {
    [on_node(sources), on_model(sources)]
}

/// Checks the value at the dotted `path`, as one line of JSON, and a part of each warning.
#[track_caller]
pub fn assert_loads(sources: &[Source], path: &str, json: &str, warnings: &[&str]) {
    for loaded in on_both(sources) {
        let loaded = loaded.unwrap();
        let value = path.split('.').fold(&loaded.tool, |value, key| &value[key]);
        let written = Format::Json.write(value).unwrap();
        assert_eq!(written.lines().map(str::trim).collect::<String>(), json);
        assert_eq!(loaded.warnings.len(), warnings.len(), "{:?}", loaded.warnings);
        for (warning, part) in loaded.warnings.iter().zip(warnings) {
            assert!(warning.to_string().contains(part), "{warning}");
        }
    }
}
