use std::collections::HashMap;
use std::path::{Path, PathBuf};

use enhance::prelude::*;
use probe::Probe;

#[derive(Managed)]
#[enhance(coerce, extensible)]
struct Settings {
    tables: HashMap<String, Table>,
}

#[derive(Managed)]
#[enhance(coerce, extensible)]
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

#[derive(Managed)]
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

pub fn integers(probe: &mut Probe, file: &Path) -> u64 {
    let list = probe.measure(|| load::<List>(file));
    assert!(Closed::origin(&list, "numbers[1]").is_some());
    list.numbers.iter().copied().map(u64::from).sum()
}

/// Closing is measured too, since that is what looks for missing properties.
fn load<T: Managed + enhance::Blank>(file: &Path) -> Closed<T> {
    let mut node = Node::<T>::new(Scope::project("/srv/app"));
    node.load(Source::file(file)).unwrap();
    node.close().unwrap()
}

fn checksum(settings: &Closed<Settings>) -> u64 {
    assert!(Closed::origin(settings, "tables.t0.sources[1]").is_some());
    settings.tables.values().map(|table| u64::from(table.retries)).sum()
}
