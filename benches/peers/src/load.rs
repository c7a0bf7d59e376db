use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use probe::Probe;
use serde::Deserialize;
use serde::de::DeserializeOwned;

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

#[derive(Deserialize)]
struct List {
    numbers: Vec<u32>,
}

pub fn tables(probe: &mut Probe, count: usize) -> u64 {
    let file = probe::toml_file(count);
    checksum(&probe.measure(|| load(&file)))
}

pub fn tables_repeatedly(probe: &mut Probe, count: usize) -> u64 {
    let file = probe::toml_file(count);
    checksum(&probe.measure_repeatedly(|| load(&file)))
}

pub fn integers(probe: &mut Probe, bytes: usize) -> u64 {
    let file = probe::toml_list(bytes);
    probe.measure(|| load::<List>(&file)).numbers.into_iter().map(u64::from).sum()
}

fn load<T: DeserializeOwned>(file: &Path) -> T {
    toml::from_str(&fs::read_to_string(file).unwrap()).unwrap()
}

fn checksum(settings: &Settings) -> u64 {
    settings.tables.values().map(|table| u64::from(table.retries)).sum()
}
