//! The entries of a starter file, independent of its format.

use enhance_runtime::value::Value;

/// A key, and what is said of it.
pub(super) struct StarterEntry {
    pub key: String,
    pub remarks: Vec<String>,
    pub content: StarterContent,
    pub alternatives: Vec<Alternative>,
}

impl StarterEntry {
    pub fn new(key: String, remarks: Vec<String>, content: StarterContent) -> Self {
        Self { key, remarks, content, alternatives: Vec::new() }
    }
}

pub(super) enum StarterContent {
    Value(Value),
    Table(Vec<StarterEntry>),
    /// No value is known that it would take.
    Unknown,
}

/// Another way to write an entry.
pub(super) struct Alternative {
    pub remark: String,
    pub settings: Vec<(String, Value)>,
}
