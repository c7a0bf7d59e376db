//! The entries of a starter file, independent of its format.

use enhance_runtime::value::Value;

/// A key, with its value and its comments.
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
    /// No valid value is known.
    Unknown,
}

/// Another way to write an entry.
pub(super) struct Alternative {
    pub remark: String,
    pub settings: Vec<(String, Value)>,
}
