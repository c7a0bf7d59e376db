use std::collections::HashMap;
use std::path::PathBuf;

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

/// Closing is measured too, since that is what looks for missing properties.
pub fn tables(probe: &mut Probe, count: usize) -> u64 {
    let file = probe::toml_file(count);
    let settings = probe.measure(|| {
        let mut node = Node::<Settings>::new(Scope::project("/srv/app"));
        node.load(Source::file(&file)).unwrap();
        node.close().unwrap()
    });
    assert!(Closed::origin(&settings, "tables.t0.sources[1]").is_some());
    settings.tables.values().map(|table| u64::from(table.retries)).sum()
}
