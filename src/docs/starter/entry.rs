//! The entries of a starter file, independent of its format.

use enhance_runtime::value::Value;

/// A key, with its value and its comments.
pub(super) struct StarterEntry {
    pub key: String,
    pub remarks: Vec<String>,
    pub content: StarterContent,
    pub alternatives: Vec<Alternative>,
    /// Whether every user has to set it.
    pub is_required: bool,
}

impl StarterEntry {
    pub fn new(key: String, remarks: Vec<String>, content: StarterContent) -> Self {
        Self { key, remarks, content, alternatives: Vec::new(), is_required: false }
    }

    /// Whether it is required, or holds something that is.
    pub fn has_required(&self) -> bool {
        match &self.content {
            StarterContent::Table(entries) => entries.iter().any(Self::has_required),
            _ => self.is_required,
        }
    }

    /// For a table that a file can leave out, together with the keys that it requires.
    pub fn optional(mut self) -> Self {
        self.is_required = false;
        if let StarterContent::Table(entries) = self.content {
            self.content = StarterContent::Table(entries.into_iter().map(Self::optional).collect());
        }
        self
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
