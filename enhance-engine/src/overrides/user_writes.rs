//! Telling the user's writes from those of plugins, by the history of a model's element.

use std::collections::{HashMap, HashSet};

use enhance_runtime::state::Actor;
use enhance_runtime::value::{Map, Value};

use crate::history::{WriteKind, WriteOutcome};
use crate::read::Sealed;

/// What a model knows of who wrote its rules.
pub trait UserRules {
    /// Whether `rule` came from a source, a script or a `model!` block.
    fn includes(&self, rule: &dyn Actor) -> bool;
    /// Whether such a rule created the element at `path`.
    fn created(&self, path: &str) -> bool;
}

struct AppliedWrite {
    kind: WriteKind,
    value: Option<Value>,
    is_by_user: bool,
}

/// The writes to one element that took effect.
#[derive(Default)]
pub(super) struct UserWrites {
    by_path: HashMap<String, Vec<AppliedWrite>>,
    /// The paths that the user wrote strictly below.
    ancestors: HashSet<String>,
}

/// What the user removed from a collection, and then added to it.
#[derive(Default)]
pub(super) struct Edits {
    pub removed: Vec<Value>,
    pub added_elements: Vec<Value>,
    pub added_entries: Map,
}

impl UserWrites {
    pub fn of(element: &Sealed, user: &dyn UserRules) -> Self {
        let mut writes = Self::default();
        for record in element.writes().filter(|record| record.outcome == WriteOutcome::Applied) {
            let is_by_user = record.actor.as_deref().is_some_and(|rule| user.includes(rule));
            if is_by_user {
                let ends = record.path.match_indices(['.', '[']);
                writes.ancestors.extend(ends.map(|(end, _)| record.path[..end].to_owned()));
            }
            // The defaults of a new struct are recorded under the rule that made it.
            if record.kind != WriteKind::Default {
                let write = AppliedWrite { kind: record.kind, value: record.value, is_by_user };
                writes.by_path.entry(record.path).or_default().push(write);
            }
        }
        writes
    }

    fn at(&self, path: &str) -> &[AppliedWrite] {
        self.by_path.get(path).map_or(&[], Vec::as_slice)
    }

    fn by_user(&self, path: &str) -> impl Iterator<Item = &AppliedWrite> {
        self.at(path).iter().filter(|write| write.is_by_user)
    }

    /// Whether the user wrote to `path` or below it.
    pub fn touches(&self, path: &str) -> bool {
        self.by_user(path).next().is_some() || self.touches_below(path)
    }

    pub fn touches_below(&self, path: &str) -> bool {
        self.ancestors.contains(path)
    }

    /// Whether the user gave `path` a whole value.
    pub fn replaces(&self, path: &str) -> bool {
        self.by_user(path).any(|write| !matches!(write.kind, WriteKind::Add | WriteKind::Remove))
    }

    /// The net effect of the user's additions and removals, unless a provider gave any of them.
    pub fn edits(&self, path: &str) -> Option<Edits> {
        let mut edits = Edits::default();
        for write in self.by_user(path) {
            match (write.kind, write.value.clone()?) {
                (WriteKind::Add, Value::List(elements)) => edits.added_elements.extend(elements),
                (WriteKind::Add, Value::Map(entries)) => edits.added_entries.extend(entries),
                (WriteKind::Remove, Value::List(removed)) => {
                    edits.added_elements.retain(|element| !removed.contains(element));
                    edits.removed.extend(removed);
                }
                _ => return None,
            }
        }
        Some(edits)
    }

    /// The writes of plugins after the user's last one, if the user wrote to `path` itself.
    fn after_user(&self, path: &str) -> Option<(&AppliedWrite, &[AppliedWrite])> {
        let writes = self.at(path);
        writes[writes.iter().rposition(|write| write.is_by_user)?..].split_first()
    }

    /// The value that the user gave `path`, if a plugin then replaced it.
    pub fn overwritten(&self, path: &str) -> Option<&Value> {
        let (last, later) = self.after_user(path)?;
        let is_set = |write: &AppliedWrite| write.kind == WriteKind::Set;
        let is_intact = is_set(last) && !self.touches_below(path);
        last.value.as_ref().filter(|_| is_intact && later.iter().any(is_set))
    }

    /// The elements that plugins added to the list at `path` after the user's writes.
    pub fn later_additions(&self, path: &str) -> Vec<&Value> {
        let later = self.after_user(path).map_or(self.at(path), |(_, later)| later);
        let additions = later.iter().rev().take_while(|write| write.kind == WriteKind::Add);
        additions.filter_map(|write| write.value.as_ref()?.as_list()).flatten().collect()
    }
}
