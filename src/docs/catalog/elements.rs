//! The descriptions of a model's elements, rules and plugins.

use enhance_runtime::schema::Notes;

use super::types::Ty;
use crate::model::rule::Stage;

/// A top-level element, or one that code created in a named container.
#[derive(Clone)]
pub(in crate::docs) struct ElementDoc {
    pub path: String,
    pub is_top_level: bool,
    pub is_built_in: bool,
    /// Whether files give its properties at the top level.
    pub is_flattened: bool,
    pub ty: Ty,
    /// Whether its rules could not run, because an element that they read is invalid.
    pub is_blocked: bool,
    /// In the order in which they run.
    pub rules: Vec<RuleDoc>,
}

#[derive(Clone)]
pub(in crate::docs) struct RuleDoc {
    pub name: String,
    pub stage: Stage,
    pub plugin: Option<String>,
    pub notes: Notes,
    pub subject: String,
    /// Each input's element, and its whole path.
    pub inputs: Vec<(String, String)>,
}

#[derive(Clone)]
pub(in crate::docs) struct PluginDoc {
    pub name: String,
    pub has_id: bool,
    pub notes: Notes,
    pub is_applied: bool,
}

/// Something that a rule does to a path.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::docs) struct RuleAccess {
    pub kind: AccessKind,
    pub rule: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::docs) enum AccessKind {
    Sets,
    Checks,
    Reads,
}

impl ElementDoc {
    pub fn creator(&self) -> Option<&RuleDoc> {
        self.rules.iter().find(|rule| rule.stage == Stage::Create)
    }
}
