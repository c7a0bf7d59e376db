//! Exporting only what the user set in a model.

use std::collections::HashSet;
use std::sync::Arc;

use enhance_engine::overrides::{UserRules, element_overrides};
use enhance_runtime::problem::Result;
use enhance_runtime::state::Actor;
use enhance_runtime::value::{Map, Value};

use super::graph::guarded_read;
use super::outline::{Condition, Outline};
use super::rule::{RuleInfo, Stage};

/// The rules of sources, scripts and `model!` blocks.
struct UserRuleSet {
    /// What such a rule requests of a container runs in other stages, but shares its number.
    sequences: HashSet<u32>,
    created: HashSet<Arc<str>>,
}

impl UserRuleSet {
    fn of(outline: &Outline) -> Self {
        let mut user = Self { sequences: HashSet::new(), created: HashSet::new() };
        for rule in outline.elements.iter().flat_map(|element| &element.rules) {
            if matches!(rule.info.stage, Stage::User | Stage::Arguments) {
                user.sequences.insert(rule.info.sequence);
            }
        }
        for element in &outline.elements {
            let mut creators = element.rules.iter().filter(|rule| rule.info.stage == Stage::Create);
            if creators.any(|creator| user.includes(&*creator.info)) {
                user.created.insert(Arc::clone(&element.path));
            }
        }
        user
    }
}

impl UserRules for UserRuleSet {
    fn includes(&self, rule: &dyn Actor) -> bool {
        // The variables that properties name with `env` are in no element's list of rules.
        RuleInfo::of(rule).is_some_and(|info| {
            info.stage == Stage::User || self.sequences.contains(&info.sequence)
        })
    }

    fn created(&self, path: &str) -> bool {
        self.created.contains(path)
    }
}

/// Adds to `table` what the user set on the elements of `outline`, which are closed.
pub(super) fn add_overrides(mut table: Map, outline: &Outline) -> Result<Value> {
    let user = UserRuleSet::of(outline);
    for element in outline.elements.iter().filter(|element| element.depth == 0) {
        if let Condition::Closed(sealed) = &element.condition {
            let add = || element_overrides(&mut table, sealed, &user);
            guarded_read(|| element.path.to_string(), add)?;
        }
    }
    Ok(table.into())
}
