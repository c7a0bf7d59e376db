use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use probe::Probe;
use serde::Deserialize;

#[derive(Deserialize)]
struct Settings {
    tables: HashMap<String, Table>,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "the fields are only there to be loaded")]
struct Table {
    title: String,
    retries: u32,
    enabled: bool,
    output: PathBuf,
    tags: Vec<String>,
    note: Option<String>,
    ratio: f64,
    offset: i64,
    cache: Option<PathBuf>,
    sources: Vec<PathBuf>,
}

pub fn tables(probe: &mut Probe, count: usize) -> u64 {
    let file = probe::toml_file(count);
    let settings: Settings =
        probe.measure(|| toml::from_str(&fs::read_to_string(&file).unwrap()).unwrap());
    settings.tables.values().map(|table| u64::from(table.retries)).sum()
}
