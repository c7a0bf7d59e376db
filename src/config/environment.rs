//! Environment variables, whose names mean nothing until they are matched against a schema.

use std::collections::BTreeMap;
use std::ffi::OsString;

use enhance_runtime::data::Entry;
use enhance_runtime::origin::{Named, Origin};

use super::layer::os_string_data;
use super::source::ReadOptions;

/// The environment variables that a source sees. If a name is repeated, the last value is used.
pub(super) fn variables(options: &ReadOptions) -> BTreeMap<OsString, OsString> {
    match &options.environment {
        Some(pairs) => pairs.iter().cloned().collect(),
        None => std::env::vars_os().collect(),
    }
}

/// The variables that have `prefix`, each keyed by the rest of its name.
pub(super) fn read(prefix: &str, options: &ReadOptions) -> Vec<Entry> {
    let prefix = match prefix.trim_end_matches('_') {
        "" => String::new(),
        word => format!("{word}_"),
    };
    let mut entries = Vec::new();
    for (name, value) in variables(options) {
        let name = name.to_string_lossy().into_owned();
        let Some(key) = name.strip_prefix(&prefix) else { continue };
        // `APP__WORKERS` means the same as `APP_WORKERS`.
        let key = key.strip_prefix('_').unwrap_or(key).to_owned();
        let origin = Origin::named(Named::Variable(name));
        entries.push(Entry { key, item: os_string_data(value).at(origin) });
    }
    entries
}
