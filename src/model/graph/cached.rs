//! Where the cache meets the graph: which elements are restored, and which are kept.

use std::collections::HashMap;
use std::sync::Arc;

use enhance_runtime::problem::{Problem, ProblemKind};

use super::job::{Done, Job, guarded};
use super::keys::Keys;
use super::{ElementId, Graph};
use crate::model::cache::Store;
use crate::model::cache::entry::Entry;
use crate::model::cache::image::Obstacle;
use crate::model::cache::key::{Digest, Key};
use crate::model::rule::{RuleInfo, Stage};

pub(super) struct Cache {
    store: Store,
    is_writable: bool,
    elements: HashMap<ElementId, Tracked>,
}

pub(super) struct Tracked {
    /// All that opening it depends on, or why that cannot be said.
    pub key: Result<Keys, String>,
    outcome: Outcome,
    /// Its value once it has closed, or why that cannot be compared.
    value: Result<Digest, Obstacle>,
}

enum Outcome {
    /// Its rules ran.
    Computed,
    /// With the validation that it had passed.
    Restored(Option<Digest>),
    /// Its rules ran, and what they made cannot be kept.
    Unfit(Obstacle),
}

const UNTRACKED: Obstacle = "values that were configured before the cache was set";

impl Graph {
    pub fn use_cache(&mut self, store: Store) {
        self.cache = Some(Cache { store, is_writable: true, elements: HashMap::new() });
    }

    pub(super) fn tracked(&self, id: ElementId) -> Option<&Tracked> {
        self.cache.as_ref()?.elements.get(&id)
    }

    fn rules_of(&self, id: ElementId) -> Vec<Arc<RuleInfo>> {
        self[id].steps.iter().map(|step| Arc::clone(&self[step.rule].info)).collect()
    }

    /// What `job` would give, if the cache has it.
    pub(super) fn restore(&mut self, job: &Job) -> Option<Done> {
        self.cache.as_ref()?;
        let key = guarded(|| self.key_of(job))
            .unwrap_or_else(|_| Err("reading an input panicked".to_owned()));
        let found =
            key.as_ref().ok().and_then(|key| self.cache.as_ref()?.store.read(&key.own).transpose());
        let restored = found.and_then(|entry| {
            let entry = entry
                .map_err(|fault| {
                    self.warn_of_cache(&format!("the entry for `{}` {fault}", job.path))
                })
                .ok()?;
            let (validation, rules) = (entry.validation, self.rules_of(job.element));
            Some((
                guarded(|| entry.restore(job.blueprint, &job.path, &job.scope, &rules)).ok()??,
                validation,
            ))
        });
        let outcome = restored
            .as_ref()
            .map_or(Outcome::Computed, |(_, validation)| Outcome::Restored(*validation));
        self.cache
            .as_mut()?
            .elements
            .insert(job.element, Tracked { key, outcome, value: Err(UNTRACKED) });
        restored.map(|(parts, _)| Done {
            element: job.element,
            parts: Some(parts),
            problems: Vec::new(),
            runs: Vec::new(),
        })
    }

    fn warn_of_cache(&mut self, fault: &str) {
        let Some(cache) = &self.cache else { return };
        let message =
            format!("the cache in `{}` was not used: {fault}", cache.store.dir().display());
        self.warnings.push(
            Problem::new(ProblemKind::Cache, message)
                .with_note("the rules ran instead, so the result is the same"),
        );
    }

    pub(super) fn value_of(&self, id: ElementId) -> Result<Digest, Obstacle> {
        self.tracked(id).map_or(Err(UNTRACKED), |tracked| tracked.value)
    }

    /// A closed element's value, with all that can be reached from it.
    fn hash_value(&self, id: ElementId) -> Result<Digest, Obstacle> {
        let (element, mut key) = (&self[id], Key::default());
        key.value(element.sealed().ok_or(UNTRACKED)?.view())?;
        for reached in
            element.children().chain(element.references().iter().map(|(_, link)| link.element))
        {
            key.text(&self[reached].path).bytes(&self.value_of(reached)?);
        }
        Ok(key.finish())
    }

    /// An element's validation rules, their inputs, and the elements that it refers to.
    fn hash_validation(&self, id: ElementId) -> Option<Digest> {
        let mut key = Key::default();
        for step in
            self[id].steps.iter().filter(|step| self[step.rule].info.stage == Stage::Validate)
        {
            key.text(&format!("{:?}", step.subject.as_ref().map(|subject| &subject.rest)));
            self.hash_rule(step.rule, &self[step.rule].action, &mut key).ok()?;
        }
        for (_, link) in self[id].references() {
            key.bytes(&self.value_of(link.element).ok()?);
        }
        Some(key.finish())
    }

    /// Whether the element was restored, and had passed the same validation.
    pub(super) fn is_validated(&self, id: ElementId) -> bool {
        let Some(Tracked { outcome: Outcome::Restored(Some(passed)), .. }) = self.tracked(id)
        else {
            return false;
        };
        guarded(|| self.hash_validation(id)) == Ok(Some(*passed))
    }

    /// Notes the value of an element that has closed, and keeps it if it can be restored.
    pub(super) fn keep(&mut self, id: ElementId) {
        let (Some(tracked), Some(sealed)) = (self.tracked(id), self[id].sealed()) else { return };
        let panicked: Obstacle = "a value whose export panics";
        let value = guarded(|| self.hash_value(id)).unwrap_or(Err(panicked));
        let is_new = tracked.key.is_ok() && !self.is_validated(id) && !self[id].is_built_in();
        let entry = is_new.then(|| guarded(|| self.entry_of(id, sealed)).unwrap_or(Err(panicked)));
        let Some(Cache { store, is_writable, elements }) = &mut self.cache else { return };
        let Some(tracked) = elements.get_mut(&id) else { return };
        tracked.value = value;
        match (entry, &tracked.key) {
            (Some(Err(obstacle)), _) => tracked.outcome = Outcome::Unfit(obstacle),
            (Some(Ok(entry)), Ok(key)) if *is_writable => {
                if let Err(error) = store.write(&key.own, &entry) {
                    *is_writable = false;
                    self.warn_of_cache(&format!("it cannot be written: {error}"));
                }
            }
            _ => {}
        }
    }

    fn entry_of(
        &self,
        id: ElementId,
        sealed: &enhance_engine::read::Sealed,
    ) -> Result<Entry, Obstacle> {
        // Rules for elements that a container lacks today would be lost with the closures.
        if !self[id].containers().is_empty() {
            return Err("a container, whose elements are cached on their own");
        }
        Entry::of(sealed, &self.rules_of(id), self.hash_validation(id))
    }

    /// For each element that has started: `Ok` if it was restored, or why it cannot be.
    pub fn cache_outcomes(&self) -> Vec<(Arc<str>, Result<(), String>)> {
        let outcome = |(id, _)| {
            let tracked = self.tracked(id).filter(|_| !self[id].is_built_in())?;
            let outcome = match (&tracked.key, &tracked.outcome) {
                (Err(reason), _) => Err(reason.clone()),
                (_, Outcome::Unfit(obstacle)) => Err(format!("it holds {obstacle}")),
                (_, Outcome::Restored(_)) => Ok(()),
                (_, Outcome::Computed) => return None,
            };
            Some((Arc::clone(&self[id].path), outcome))
        };
        self.in_order().into_iter().filter_map(outcome).collect()
    }
}
