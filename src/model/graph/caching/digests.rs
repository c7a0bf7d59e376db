//! Hashing what an element depends on.

use std::any::TypeId;

use enhance_runtime::path::Segment;
use enhance_runtime::scope::Scope;
use foldhash::HashMap;

use crate::model::cache::image::Obstacle;
use crate::model::cache::key::{Digest, Key};
use crate::model::cache::program::program;
use crate::model::graph::running::Job;
use crate::model::graph::store::{CacheKeys, CacheRecord, ElementId, Graph, Link, RuleId};
use crate::model::rule::{Action, Purity, RuleInfo, Stage};

pub const UNTRACKED: Obstacle = "values that were configured before the cache was set";

pub fn cache_record(graph: &Graph, id: ElementId) -> Option<&CacheRecord> {
    graph.cache.as_ref()?.elements.get(&id)
}

/// The keys of the element that `job` opens, or the reason why it cannot be cached.
pub fn cache_keys(graph: &Graph, job: &Job) -> Result<CacheKeys, String> {
    if job.secrecy.is_secret() {
        return Err("it lies in a secret".to_owned());
    }
    if job.blueprint.blank.is_none() {
        let reason = if job.ready.is_some() {
            "it was inserted ready-made"
        } else {
            "it is an unmanaged value"
        };
        return Err(reason.to_owned());
    }
    let mut key = Key::default();
    key.text(program().ok_or("the running program cannot be identified")?);
    key.text(&job.path).text((job.blueprint.schema.rust.full_name)());
    key.text(&format!("{:?}", (&job.scope, std::env::home_dir())));
    let owners = keys_of_owners(graph, job.element)?;
    // `set[2]` may be a different element once an earlier one is removed, so the path alone does not
    // identify it. Its key therefore includes that of its owner.
    if let Some(owner) = owners.first().filter(|_| job.path.ends_with(']')) {
        key.bytes(&owner.own);
    }
    // A closure may have captured anything that the rule that made it could read.
    let add_captured = |sequence: u32, key: &mut Key| {
        for captured in owners.iter().filter_map(|keys| keys.seen.get(&sequence)) {
            key.bytes(captured);
        }
    };
    let validation_rules = || {
        let rules = graph[job.element].steps.iter().map(|step| &graph[step.rule].info);
        rules.filter(|info| info.stage == Stage::Validate)
    };
    for info in validation_rules() {
        add_captured(info.sequence, &mut key);
    }

    let blank = key.finish();
    let mut keys = CacheKeys { own: blank, seen: HashMap::default() };
    for run in &job.runs {
        let sequence = run.info.sequence;
        let mut key = Key::default();
        key.text(&format!("{:?}", run.subject.as_ref().map(|subject| &subject.rest)));
        hash_rule(graph, graph[job.element].steps[run.step].rule, &run.action, &mut key)?;
        if !matches!(run.action, Action::Merge(_) | Action::Nothing) {
            add_captured(sequence, &mut key);
        }
        let rule = key.finish();
        keys.own = chained(&keys.own, &rule);
        // A rule cannot read a container before it closes, so it sees nothing of the earlier rules.
        let visible = if job.blueprint.schema.is_container() {
            chained(keys.seen.get(&sequence).unwrap_or(&blank), &rule)
        } else {
            keys.own
        };
        keys.seen.insert(sequence, visible);
    }
    match validation_rules().find(|info| matches!(info.label.purity, Purity::Unknown)) {
        Some(impure) => Err(not_cacheable(impure)),
        None => Ok(keys),
    }
}

/// The keys of the elements that `id` lies in, innermost first.
fn keys_of_owners(graph: &Graph, id: ElementId) -> Result<Vec<&CacheKeys>, String> {
    let mut owners = Vec::new();
    for owner in graph.lineage(id).skip(1) {
        match cache_record(graph, owner) {
            Some(CacheRecord { keys: Ok(keys), .. }) => owners.push(keys),
            _ => return Err(format!("the rules of `{}` are not all cacheable", graph[owner].path)),
        }
    }
    Ok(owners)
}

fn hash_rule(graph: &Graph, rule: RuleId, action: &Action, key: &mut Key) -> Result<(), String> {
    let info = &graph[rule].info;
    key.text(&info.citation()).text(info.stage.name());
    match (action, &info.label.purity) {
        (Action::Merge(merge), _) => {
            key.data(&merge.0, &merge.1).map_err(|obstacle| format!("it is given {obstacle}"))?
        }
        (Action::Nothing, _) | (_, Purity::Code) => {}
        (_, Purity::Data(fingerprint)) => fingerprint(&mut |bytes| {
            key.bytes(bytes);
        }),
        (_, Purity::Unknown) => return Err(not_cacheable(info)),
    }
    for link in &graph[rule].inputs {
        hash_input(graph, link, key).map_err(|obstacle| {
            if graph[link.element].is_service() {
                return format!("{} takes a service", info.title());
            }
            format!("its input `{}` holds {obstacle}", graph.path_of(link.element, &link.rest))
        })?;
    }
    Ok(())
}

fn hash_input(graph: &Graph, link: &Link, key: &mut Key) -> Result<(), Obstacle> {
    let element = &graph[link.element];
    if element.is_service() && element.blueprint.schema.id() == TypeId::of::<Scope>() {
        return Ok(());
    }
    key.text(&graph.path_of(link.element, &link.rest));
    if element.is_imported() {
        return hash_import(graph, link.element, &link.rest, key);
    }
    // A rule that reads one plain property does not depend on the others.
    let is_plain = element.containers().is_empty() && element.references().is_empty();
    let sealed = element.sealed().filter(|_| is_plain && !link.rest.is_empty());
    match sealed.and_then(|sealed| sealed.view().locate(&link.rest).ok()) {
        Some(found) => key.value(found.view).map(drop),
        None => {
            key.bytes(&value_digest(graph, link.element)?);
            Ok(())
        }
    }
}

fn hash_import(
    graph: &Graph,
    id: ElementId,
    rest: &[Segment],
    key: &mut Key,
) -> Result<(), Obstacle> {
    let sealed = graph[id].sealed().ok_or(UNTRACKED)?;
    let whole = sealed.view();
    key.text(&format!("{:?}", sealed.scope));
    key.reachable(whole.locate(rest).map_or(whole, |found| found.view))
}

fn value_digest(graph: &Graph, id: ElementId) -> Result<Digest, Obstacle> {
    if graph[id].is_imported() {
        let mut key = Key::default();
        hash_import(graph, id, &[], &mut key)?;
        return Ok(key.finish());
    }
    cache_record(graph, id).map_or(Err(UNTRACKED), |record| record.value)
}

/// The digest of a closed element's value, and of all that can be reached from it.
pub fn hash_value(graph: &Graph, id: ElementId) -> Result<Digest, Obstacle> {
    let element = &graph[id];
    let mut key = Key::default();
    key.value(element.sealed().ok_or(UNTRACKED)?.view())?;
    for reached in
        element.children().chain(element.references().iter().map(|(_, link)| link.element))
    {
        key.text(&graph[reached].path).bytes(&value_digest(graph, reached)?);
    }
    Ok(key.finish())
}

/// The digest of an element's validation rules, their inputs, and the elements that it refers to.
pub fn hash_validation(graph: &Graph, id: ElementId) -> Option<Digest> {
    let mut key = Key::default();
    for step in graph[id].steps.iter().filter(|step| graph[step.rule].info.stage == Stage::Validate)
    {
        key.text(&format!("{:?}", step.subject.as_ref().map(|subject| &subject.rest)));
        hash_rule(graph, step.rule, &graph[step.rule].action, &mut key).ok()?;
    }
    for (_, link) in graph[id].references() {
        key.bytes(&value_digest(graph, link.element).ok()?);
    }
    Some(key.finish())
}

fn chained(first: &Digest, second: &Digest) -> Digest {
    let mut key = Key::default();
    key.bytes(first).bytes(second);
    key.finish()
}

fn not_cacheable(info: &RuleInfo) -> String {
    format!("{} is not cacheable", info.title())
}
