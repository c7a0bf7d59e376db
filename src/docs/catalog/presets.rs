//! Finds the values that plugins set, which are the defaults that a user really gets.
//!
//! A surveyed model can also hold writes that a user with no file would not get: those of the
//! user's own sources, and those of plugins that are only registered. Given
//!
//! ```text
//! retries = 1   by a plugin's rule
//! retries = 5   by the user's file
//! ```
//!
//! the final value is no use, so the plugins' writes are replayed alone, which gives 1. A value
//! that a rule may have computed from such a setting, or from the placeholder of a required one, is
//! not published at all.

use std::collections::{BTreeMap, HashSet};

use enhance_engine::history::{Record, WriteKind};
use enhance_engine::read::Sealed;
use enhance_engine::secrecy::may_hold_secrets;
use enhance_runtime::path::strip_ancestor;
use enhance_runtime::value::Value;

use super::defaults::{portable_value, set_by_rule};
use super::gather::TypeGatherer;
use super::instance::{Dependence, FlattenedPart, Preset, PresetValue};
use super::leaves::{Leaf, find_leaves};
use super::queries::Catalog;
use super::survey::{is_documented, keys_of};
use super::types::Initial;
use crate::docs::portable::PortablePaths;
use crate::model::outline::{Condition, ElementOutline, Outline};
use crate::model::rule::{RuleInfo, Stage};

/// A shorter string is found inside another by chance too easily.
const SHORTEST_EVIDENCE: usize = 3;

/// What an element's rules made of it, even if it then failed.
pub(super) fn contents(element: &ElementOutline) -> Option<&Sealed> {
    match &element.condition {
        Condition::Closed(sealed) | Condition::Failed(_, Some(sealed)) => Some(sealed),
        _ => None,
    }
}

/// The writes to one element.
struct ElementWrites<'o> {
    element: &'o ElementOutline,
    leaves: Vec<Leaf<'o>>,
    /// Those that a user with no file gets.
    kept: Vec<Record>,
    others: Vec<Record>,
    /// The rules that ran after one of the `others`, and so may have read it from their subject.
    later_rules: HashSet<*const RuleInfo>,
}

struct PresetFinder<'o> {
    outline: &'o Outline,
    portable: PortablePaths,
    /// The final value of each leaf that is not secret.
    values: BTreeMap<String, Value>,
    /// The elements whose values may differ from those that a user with no file gets.
    altered: HashSet<&'o str>,
}

/// Gives the catalog's elements the presets that `outline` shows, in place of any that they have.
pub(super) fn assign_presets(catalog: &mut Catalog, outline: &Outline, types: &TypeGatherer) {
    let all: Vec<_> =
        outline.elements.iter().filter_map(|element| writes_of(catalog, element)).collect();
    let mut finder = PresetFinder {
        outline,
        portable: PortablePaths::new(&outline.scope),
        values: BTreeMap::new(),
        altered: HashSet::new(),
    };
    for writes in &all {
        if !writes.others.is_empty() || has_failed(writes.element) {
            finder.altered.insert(&writes.element.path);
        }
        for leaf in writes.leaves.iter().filter(|leaf| !leaf.is_flattened()) {
            if let Initial::Value(value) = set_by_rule(leaf.view, &finder.portable) {
                finder.values.insert(leaf.path.clone(), value);
            }
        }
    }
    finder.spread_alterations();
    let shown: HashSet<_> = catalog.elements.iter().map(|element| element.path.clone()).collect();
    for writes in all.iter().filter(|writes| shown.contains(&*writes.element.path)) {
        for leaf in &writes.leaves {
            let instance = &mut catalog.instance;
            if !leaf.is_flattened() {
                instance.set_preset(&leaf.keys, finder.preset(writes, leaf));
            } else if leaf.view.schema.is_keyed() {
                instance.set_flattened(&leaf.keys, FlattenedPart::Map, finder.chosen(writes, leaf));
            } else if let Some(index) = types.index_of(leaf.view.schema.core()) {
                let part = FlattenedPart::Enum(index);
                instance.set_flattened(&leaf.keys, part, finder.chosen(writes, leaf));
            }
        }
    }
}

fn writes_of<'o>(catalog: &Catalog, element: &'o ElementOutline) -> Option<ElementWrites<'o>> {
    let sealed = contents(element)?;
    let mut leaves = Vec::new();
    find_leaves(sealed.view(), &keys_of(&element.path)?, &mut leaves);
    let creator = element.rules.iter().find(|rule| rule.info.stage == Stage::Create);
    let creator = creator.and_then(|rule| rule.info.plugin.as_deref());
    // What an optional plugin creates exists only together with that plugin's writes to it.
    let is_kept = |record: &Record| {
        rule_of(record).filter(|rule| is_documented(rule)).is_some_and(|rule| {
            rule.plugin.as_deref().is_none_or(|plugin| {
                !catalog.is_optional(plugin)
                    || Some(plugin) == creator
                    || is_in_extension_of(catalog, &record.path, plugin)
            })
        })
    };
    // No rule writes an element's own name.
    let is_by_rule = |record: &Record| record.kind != WriteKind::Default && record.actor.is_some();
    let all: Vec<_> = sealed.writes().filter(is_by_rule).collect();
    let later = all.iter().skip_while(|record| is_kept(record));
    let later_rules = later.filter_map(rule_of).map(std::ptr::from_ref).collect();
    let (kept, others) = all.into_iter().partition(is_kept);
    Some(ElementWrites { element, leaves, kept, others, later_rules })
}

impl ElementWrites<'_> {
    /// Whether `record` may be computed from a value in its own element that is not a default.
    fn may_follow_altered_value(&self, record: &Record) -> bool {
        rule_of(record).is_some_and(|rule| {
            self.later_rules.contains(&std::ptr::from_ref(rule))
                || (has_failed(self.element) && rule.stage == Stage::Finalize)
        })
    }
}

/// Such an element may hold the placeholder of a required value.
fn has_failed(element: &ElementOutline) -> bool {
    matches!(element.condition, Condition::Failed(..))
}

fn rule_of(record: &Record) -> Option<&RuleInfo> {
    record.actor.as_deref().and_then(RuleInfo::of)
}

fn is_in_extension_of(catalog: &Catalog, path: &str, plugin: &str) -> bool {
    let mut owner = &catalog.instance;
    for key in keys_of(path).unwrap_or_default() {
        let mut additions = owner.additions.iter();
        if additions.any(|added| added.name == key && added.plugin.as_deref() == Some(plugin)) {
            return true;
        }
        let Some(part) = owner.parts.get(&key) else { break };
        owner = part;
    }
    false
}

impl<'o> PresetFinder<'o> {
    /// Marks each element that has a rule which reads an altered one, and the elements inside it.
    fn spread_alterations(&mut self) {
        let mut known = 0;
        while known < self.altered.len() {
            known = self.altered.len();
            for element in &self.outline.elements {
                let rules =
                    element.rules.iter().chain(self.owners(element).flat_map(|owner| &owner.rules));
                let mut inputs = rules.flat_map(|rule| &rule.inputs);
                if inputs.any(|input| self.is_altered(&input.element)) {
                    self.altered.insert(&element.path);
                }
            }
        }
    }

    /// Whether the element at `path` is altered, or one inside it.
    fn is_altered(&self, path: &str) -> bool {
        self.altered.iter().any(|altered| strip_ancestor(altered, path).is_some())
    }

    fn owners(
        &self,
        element: &'o ElementOutline,
    ) -> impl Iterator<Item = &'o ElementOutline> + use<'o> {
        self.outline.elements.iter().filter(move |owner| {
            owner.depth < element.depth && strip_ancestor(&element.path, &owner.path).is_some()
        })
    }

    /// Whether the `kept` writes may be computed from a user's setting, in `inputs` or their own element.
    fn may_be_altered<'i>(
        &self,
        writes: &ElementWrites<'o>,
        kept: &[&Record],
        mut inputs: impl Iterator<Item = &'i (&'i str, &'i str)>,
    ) -> bool {
        inputs.any(|(element, _)| self.is_altered(element))
            || kept.iter().any(|record| writes.may_follow_altered_value(record))
    }

    /// What plugins make of a flattened enum or map, unless they leave it alone.
    fn chosen(&self, writes: &ElementWrites<'o>, leaf: &Leaf<'_>) -> Option<Initial> {
        let kept: Vec<_> = writes.kept.iter().filter(|record| leaf.is_chosen_by(record)).collect();
        if kept.is_empty() {
            return None;
        }
        let (direct, captured) = self.inputs(writes.element, &kept);
        let is_altered = self.may_be_altered(writes, &kept, direct.iter().chain(&captured))
            || writes.others.iter().any(|record| leaf.is_chosen_by(record));
        Some(if is_altered { Initial::Computed } else { set_by_rule(leaf.view, &self.portable) })
    }

    fn preset(&self, writes: &ElementWrites<'o>, leaf: &Leaf<'_>) -> Option<Preset> {
        let is_inside = |record: &&Record| strip_ancestor(&record.path, &leaf.path).is_some();
        let kept: Vec<_> = writes.kept.iter().filter(is_inside).collect();
        if kept.is_empty() {
            return None;
        }
        let is_overwritten = writes
            .others
            .iter()
            .any(|record| is_inside(&record) || strip_ancestor(&leaf.path, &record.path).is_some());
        let (direct, captured) = self.inputs(writes.element, &kept);
        let is_altered = self.may_be_altered(writes, &kept, direct.iter().chain(&captured));
        let value_from = |records: &[&Record]| {
            if is_altered {
                PresetValue::Whole(Initial::Computed)
            } else if is_overwritten || records.len() < kept.len() {
                self.replay(records, leaf)
            } else {
                PresetValue::Whole(set_by_rule(leaf.view, &self.portable))
            }
        };
        let value = value_from(&kept);
        let is_for_siblings =
            |record: &&Record| rule_of(record).is_some_and(|rule| rule.stage != Stage::Create);
        let shared: Vec<_> = kept.iter().copied().filter(is_for_siblings).collect();

        let mut followed = Vec::new();
        if let PresetValue::Whole(Initial::Value(value)) = &value {
            let inputs = direct.iter().chain(&captured).map(|(_, path)| *path);
            followed = self.followed(leaf, value, inputs);
        }
        let follows = if followed.is_empty() {
            Dependence::Inputs(direct.iter().map(|(_, path)| (*path).to_owned()).collect())
        } else {
            Dependence::Settings(followed)
        };
        let for_siblings = (!shared.is_empty()).then(|| value_from(&shared));
        let is_for_each = shared
            .iter()
            .filter_map(|record| rule_of(record))
            .all(|rule| rule.stage == Stage::BeforeEach);
        Some(Preset { value, for_siblings, is_for_each, follows })
    }

    /// The inputs of the rules that wrote `records`, each as its element and its path. Then those
    /// that a closure may have captured from a rule of the container.
    fn inputs(
        &self,
        element: &'o ElementOutline,
        records: &[&Record],
    ) -> (PresetInputs<'o>, PresetInputs<'o>) {
        let mut direct = PresetInputs::new();
        let mut captured = PresetInputs::new();
        let replaces =
            |record: &&Record| record.kind == WriteKind::Set && record.path == records[0].path;
        let deciding = &records[records.iter().rposition(replaces).unwrap_or(0)..];
        for writer in deciding.iter().filter_map(|record| rule_of(record)) {
            let own = element.rules.iter().filter(|rule| std::ptr::eq(&*rule.info, writer));
            let inputs = own.flat_map(|rule| &rule.inputs);
            direct.extend(inputs.map(|input| (&*input.element, &*input.path)));
            let outer = self.owners(element).flat_map(|owner| &owner.rules);
            let inputs = outer
                .filter(|rule| rule.info.plugin == writer.plugin)
                .flat_map(|rule| &rule.inputs);
            captured.extend(inputs.map(|input| (&*input.element, &*input.path)));
        }
        (direct, captured)
    }

    /// The settings among `inputs` that `value` repeats: one with the same name and value, or else
    /// those whose strings it contains. Rules read whole elements, so nothing records this.
    fn followed<'i>(
        &self,
        leaf: &Leaf<'_>,
        value: &Value,
        inputs: impl Iterator<Item = &'i str>,
    ) -> Vec<String> {
        let mut candidates = BTreeMap::new();
        for input in inputs {
            let near = self.values.range(input.to_owned()..);
            let near = near.take_while(|(path, _)| path.starts_with(input));
            candidates.extend(near.filter(|(path, _)| strip_ancestor(path, input).is_some()));
        }
        let has_same_name = |path: &str| path.rsplit('.').next() == leaf.path.rsplit('.').next();
        let copied =
            candidates.iter().find(|(path, other)| has_same_name(path) && **other == value);
        if let Some((path, _)) = copied {
            // If a setting nearer the top has the same string, both are copies of that one.
            let depth = |path: &str| path.matches('.').count();
            let original = candidates.iter().find(|(other, held)| {
                value.as_str().is_some() && **held == value && depth(other) < depth(path)
            });
            return vec![(*original.map_or(path, |(other, _)| other)).clone()];
        }
        candidates.retain(|path, other| match (&**other, value) {
            (Value::List(part), Value::List(whole)) => {
                has_same_name(path) && part.iter().all(|element| whole.contains(element))
            }
            (Value::String(part), _) => contains_string(value, part),
            _ => false,
        });
        candidates.into_keys().cloned().collect()
    }

    /// The value that `records` alone would give.
    fn replay(&self, records: &[&Record], leaf: &Leaf<'_>) -> PresetValue {
        if may_hold_secrets(leaf.view) {
            return PresetValue::Whole(Initial::Hidden);
        }
        let mut replayed = PresetValue::Added(Vec::new());
        let mut is_set = false;
        for record in records {
            let written = record.value.as_ref().filter(|_| record.path == leaf.path);
            let written = written.and_then(|value| portable_value(value, &self.portable));
            match (record.kind, written, &mut replayed) {
                (WriteKind::Convention, ..) if is_set => {}
                (WriteKind::Reset, ..) => replayed = PresetValue::Added(Vec::new()),
                (WriteKind::Set | WriteKind::Convention, Some(value), _) => {
                    replayed = PresetValue::Whole(Initial::of(value));
                }
                (
                    WriteKind::Add,
                    Some(added),
                    PresetValue::Added(list)
                    | PresetValue::Whole(Initial::Value(Value::List(list))),
                ) if added.as_map().is_none() => match added.as_list() {
                    Some(elements) => list.extend(elements.iter().cloned()),
                    None => list.push(added),
                },
                _ => replayed = PresetValue::Whole(Initial::Computed),
            }
            is_set |= record.kind != WriteKind::Convention;
        }
        replayed
    }
}

type PresetInputs<'o> = indexmap::IndexSet<(&'o str, &'o str)>;

fn contains_string(value: &Value, part: &str) -> bool {
    match value {
        Value::String(whole) if part.len() < SHORTEST_EVIDENCE => !part.is_empty() && whole == part,
        Value::String(whole) => whole.contains(part),
        Value::List(elements) => elements.iter().any(|element| contains_string(element, part)),
        _ => false,
    }
}
