//! Moving an element's rules out of the graph to run them, and recording that they ran.

use std::sync::Arc;

use enhance_runtime::erased::mismatch;

use super::input::whole_input;
use super::job::Job;
use super::rule_run::{RuleRun, RunResult};
use crate::model::graph::store::{ElementId, Graph, Phase, RuleId};
use crate::model::rule::Stage;

/// The job that opens a waiting element whose inputs have all closed.
pub fn prepare_job(graph: &mut Graph, id: ElementId) -> Job {
    graph.has_started = true;
    order_steps(graph, id);
    let runs = prepare_runs(graph, id, |stage| stage != Stage::Validate);
    let scope = graph.scope.clone();
    let model = graph.model_id();
    let element = &mut graph[id];
    let Phase::Waiting(ready) = std::mem::replace(&mut element.phase, Phase::Running) else {
        mismatch()
    };
    Job {
        element: id,
        model,
        path: Arc::clone(&element.path),
        blueprint: element.blueprint,
        cast: element.casts.clone(),
        secrecy: element.secrecy(),
        paths: element.paths(),
        scope,
        ready,
        created_at: element.creator.label.origin.clone(),
        runs,
    }
}

fn order_steps(graph: &mut Graph, id: ElementId) {
    let mut steps = std::mem::take(&mut graph[id].steps);
    steps.sort_by_key(|step| order_of(graph, step.rule));
    graph[id].steps = steps;
}

/// The sort key of a rule on its element. Requests share the sequence number of the rule that made
/// them, so a stable sort keeps them in the order in which they were made.
pub fn order_of(graph: &Graph, rule: RuleId) -> (Stage, u32) {
    (graph[rule].info.stage, graph[rule].info.sequence)
}

/// A run for each of the element's rules whose stage `is_due`.
pub fn prepare_runs(graph: &mut Graph, id: ElementId, is_due: fn(Stage) -> bool) -> Vec<RuleRun> {
    let due = graph[id].steps.iter().filter(|step| is_due(graph[step.rule].info.stage));
    let mut runs = Vec::with_capacity(due.count());
    for step in 0..graph[id].steps.len() {
        let rule = graph[id].steps[step].rule;
        if !is_due(graph[rule].info.stage) {
            continue;
        }
        let links = &graph[rule].inputs;
        let mut inputs = Vec::with_capacity(links.len());
        let mut unread = Vec::new();
        for (position, link) in links.iter().enumerate() {
            let sealed = graph[link.element].sealed().unwrap_or_else(|| mismatch());
            if !link.is_all_of(sealed) {
                unread.push((position, link.clone()));
            }
            inputs.push(whole_input(Arc::clone(sealed)));
        }
        runs.push(RuleRun {
            step,
            info: Arc::clone(&graph[rule].info),
            action: graph[rule].action.take(),
            subject: graph[id].steps[step].subject.clone(),
            inputs,
            unread,
            result: RunResult::NotRun,
        });
    }
    runs
}

/// Records how long each rule took, and defers the rules whose subjects lie in a container.
pub fn record_runs(graph: &mut Graph, id: ElementId, runs: Vec<RuleRun>) {
    // In reverse, so that removing a step does not shift the ones still to be recorded.
    for run in runs.into_iter().rev() {
        match (run.result, run.subject) {
            (RunResult::Took(elapsed), _) => {
                graph[id].steps[run.step].elapsed = Some(elapsed.into())
            }
            (RunResult::Deferred, Some(subject)) => {
                let rule = graph[id].steps.remove(run.step).rule;
                graph[rule].action = run.action;
                graph[id].nested_mut().deferred.push((rule, *subject));
            }
            _ => {}
        }
    }
}
