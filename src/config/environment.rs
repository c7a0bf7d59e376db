//! Environment variables, whose names mean nothing until they are matched against a schema.

use std::collections::BTreeMap;
use std::ffi::OsString;

use enhance_runtime::data::Entry;
use enhance_runtime::origin::{Named, Origin};

use super::layer::os_string_data;
use super::source::ReadOptions;

/// The variables that a source sees. Of two with one name, the later wins.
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
    let entry = |(name, value): (OsString, OsString)| {
        let name = name.to_string_lossy().into_owned();
        let key = name.strip_prefix(&prefix)?;
        let key = key.strip_prefix('_').unwrap_or(key).to_owned();
        Some(Entry { key, item: os_string_data(value).at(Origin::named(Named::Variable(name))) })
    };
    variables(options).into_iter().filter_map(entry).collect()
}
