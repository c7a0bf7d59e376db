//! What reading a source produces.

use std::ffi::OsString;

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::Written;
use enhance_runtime::problem::Problem;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::value::Value;

use super::keys::SCHEMA_KEY;
use crate::variables::VariableLookup;

/// One document or one argument, ready to be written to a node or a model.
pub(super) struct Layer {
    pub item: Item,
    pub source_options: SourceOptions,
}

impl Layer {
    /// Removes `$schema`, which is meant for editors.
    pub fn drop_schema_key(&mut self) {
        if let Data::Table(entries) = &mut self.item.data {
            entries.retain(|entry| entry.key != SCHEMA_KEY);
        }
    }
}

/// Whether `entry` is a YAML `x-` key that defines an anchor. It is skipped unless the target has
/// something of that name.
pub(super) fn holds_anchor(entry: &Entry) -> bool {
    entry.item.origin.style().written == Written::AnchorHolder
}

/// Everything that a source contains. Layers that could be read are kept even if there are
/// problems, so that one load reports the mistakes in them too.
#[derive(Default)]
pub(super) struct SourceContents {
    /// In the order in which they apply.
    pub layers: Vec<Layer>,
    /// Environment variables, each keyed by its name without the prefix.
    pub variables: Vec<Entry>,
    /// The whole environment, for the properties that name a variable with `env`.
    pub lookup: Option<VariableLookup>,
    pub problems: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

/// The value of an environment variable or an argument. Bytes that are not UTF-8 become a path,
/// the only kind of value that can hold them.
pub(super) fn os_string_data(text: OsString) -> Data {
    Data::Value(match text.into_string() {
        Ok(string) => Value::String(string),
        Err(raw) => Value::Path(raw.into()),
    })
}
