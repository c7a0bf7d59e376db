//! Restoring elements from the cache, and storing them in it.

use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_runtime::problem::{Problem, ProblemKind};
use foldhash::HashMap;

use super::digests::{UNTRACKED, cache_keys, cache_record, hash_validation, hash_value};
use crate::model::cache::Store;
use crate::model::cache::entry::Entry;
use crate::model::cache::image::Obstacle;
use crate::model::cache::key::Digest;
use crate::model::graph::running::{FinishedJob, Job, guarded};
use crate::model::graph::store::{CacheRecord, CacheState, CacheStatus, ElementId, Graph};
use crate::model::rule::RuleInfo;

pub fn use_cache(graph: &mut Graph, store: Store) {
    graph.cache = Some(CacheState { store, is_writable: true, elements: HashMap::default() });
}

fn rules_of(graph: &Graph, id: ElementId) -> Vec<Arc<RuleInfo>> {
    graph[id].steps.iter().map(|step| Arc::clone(&graph[step.rule].info)).collect()
}

/// The result of `job`, if the cache has it.
pub fn restore_from_cache(graph: &mut Graph, job: &Job) -> Option<FinishedJob> {
    graph.cache.as_ref()?;
    let keys = guarded(|| cache_keys(graph, job))
        .unwrap_or_else(|_| Err("reading an input panicked".to_owned()));
    let mut status = CacheStatus::Computed;
    let mut parts = None;
    if let Ok(keys) = &keys
        && let Some(entry) = read_entry(graph, &keys.own, &job.path)
    {
        let validation = entry.validation;
        let rules = rules_of(graph, job.element);
        parts =
            guarded(|| entry.restore(job.blueprint, &job.path, &job.scope, &rules)).ok().flatten();
        if parts.is_some() {
            status = CacheStatus::Restored(validation);
        }
    }
    let record = CacheRecord { keys, status, value: Err(UNTRACKED) };
    graph.cache.as_mut()?.elements.insert(job.element, record);
    Some(FinishedJob {
        element: job.element,
        parts: Some(parts?),
        problems: Vec::new(),
        runs: Vec::new(),
    })
}

/// An entry that cannot be read is a warning, and counts as absent.
fn read_entry(graph: &mut Graph, key: &Digest, path: &str) -> Option<Entry> {
    graph.cache.as_ref()?.store.read(key).unwrap_or_else(|fault| {
        warn_about_cache(graph, &format!("the entry for `{path}` {fault}"));
        None
    })
}

fn warn_about_cache(graph: &mut Graph, fault: &str) {
    let Some(cache) = &graph.cache else { return };
    let message = format!("the cache in `{}` was not used: {fault}", cache.store.dir().display());
    graph.warnings.push(
        Problem::new(ProblemKind::Cache, message)
            .with_note("the rules ran instead, so the result is the same"),
    );
}

/// Whether the element was restored, and had passed the same validation.
pub fn is_validated(graph: &Graph, id: ElementId) -> bool {
    let Some(CacheRecord { status: CacheStatus::Restored(Some(passed)), .. }) =
        cache_record(graph, id)
    else {
        return false;
    };
    guarded(|| hash_validation(graph, id)) == Ok(Some(*passed))
}

/// Records the digest of an element that has closed, and stores the element if it can be restored.
pub fn store_in_cache(graph: &mut Graph, id: ElementId) {
    let (Some(record), Some(sealed)) = (cache_record(graph, id), graph[id].sealed()) else {
        return;
    };
    let panicked: Obstacle = "a value whose export panics";
    let value = guarded(|| hash_value(graph, id)).unwrap_or(Err(panicked));
    let is_new = record.keys.is_ok() && !is_validated(graph, id) && !graph[id].is_built_in();
    let entry = is_new.then(|| guarded(|| entry_of(graph, id, sealed)).unwrap_or(Err(panicked)));
    let Some(CacheState { store, is_writable, elements }) = &mut graph.cache else { return };
    let Some(record) = elements.get_mut(&id) else { return };
    record.value = value;
    match (entry, &record.keys) {
        (Some(Err(obstacle)), _) => record.status = CacheStatus::Uncacheable(obstacle),
        (Some(Ok(entry)), Ok(key)) if *is_writable => {
            if let Err(error) = store.write(&key.own, &entry) {
                *is_writable = false;
                warn_about_cache(graph, &format!("it cannot be written: {error}"));
            }
        }
        _ => {}
    }
}

fn entry_of(graph: &Graph, id: ElementId, sealed: &Sealed) -> Result<Entry, Obstacle> {
    // A container's requests hold closures, which cannot be stored.
    if !graph[id].containers().is_empty() {
        return Err("a container, whose elements are cached on their own");
    }
    Entry::of(sealed, &rules_of(graph, id), hash_validation(graph, id))
}

/// For each element that has started: `Ok` if it was restored, or the reason why it cannot be.
pub fn cache_outcomes(graph: &Graph) -> Vec<(Arc<str>, Result<(), String>)> {
    let outcome = |(id, _)| {
        let record = cache_record(graph, id).filter(|_| !graph[id].is_built_in())?;
        let outcome = match (&record.keys, &record.status) {
            (Err(reason), _) => Err(reason.clone()),
            (_, CacheStatus::Uncacheable(obstacle)) => Err(format!("it holds {obstacle}")),
            (_, CacheStatus::Restored(_)) => Ok(()),
            (_, CacheStatus::Computed) => return None,
        };
        Some((Arc::clone(&graph[id].path), outcome))
    };
    graph.in_order().into_iter().filter_map(outcome).collect()
}
