//! Making the job that opens an element, and taking its result back.

use std::sync::Arc;

use enhance_runtime::erased::mismatch;

use super::element::Phase;
use super::job::{Done, Job};
use super::run::{Run, RunResult};
use super::{ElementId, Graph, RuleId};
use crate::model::rule::{Input, Stage};

impl Graph {
    /// The job that opens an element whose inputs have all closed, unless the cache has opened it.
    pub(super) fn start(&mut self, id: ElementId) -> Option<Job> {
        let job = self.prepare(id);
        #[cfg(feature = "cache")]
        if let Some(restored) = self.restore(&job) {
            self.install(restored);
            return None;
        }
        Some(job)
    }

    fn prepare(&mut self, id: ElementId) -> Job {
        self.has_started = true;
        self.order_steps(id);
        let runs = self.runs(id, |stage| stage != Stage::Validate);
        let scope = self.scope.clone();
        let element = &mut self[id];
        let Phase::Waiting(ready) = std::mem::replace(&mut element.phase, Phase::Running) else {
            mismatch()
        };
        Job {
            element: id,
            path: Arc::clone(&element.path),
            blueprint: element.blueprint,
            cast: element.contained().and_then(|it| it.cast),
            is_secret: element.is_secret(),
            scope,
            ready,
            created_at: element.creator.label.origin.clone(),
            runs,
        }
    }

    fn order_steps(&mut self, id: ElementId) {
        let mut steps = std::mem::take(&mut self[id].steps);
        steps.sort_by_key(|step| self.order_of(step.rule));
        self[id].steps = steps;
    }

    /// Requests share the sequence of the rule that made them, and were bound in the order made.
    pub(super) fn order_of(&self, rule: RuleId) -> (Stage, u32) {
        (self[rule].info.stage, self[rule].info.sequence)
    }

    pub(super) fn runs(&mut self, id: ElementId, is_due: fn(Stage) -> bool) -> Vec<Run> {
        let due = self[id].steps.iter().filter(|step| is_due(self[step.rule].info.stage));
        let mut runs = Vec::with_capacity(due.count());
        for step in 0..self[id].steps.len() {
            let rule = self[id].steps[step].rule;
            if !is_due(self[rule].info.stage) {
                continue;
            }
            let links = &self[rule].inputs;
            let (mut inputs, mut unread) = (Vec::with_capacity(links.len()), Vec::new());
            for (position, link) in links.iter().enumerate() {
                let sealed = self[link.element].sealed().unwrap_or_else(|| mismatch());
                if !link.is_all_of(sealed) {
                    unread.push((position, link.clone()));
                }
                inputs.push(Input::whole(Arc::clone(sealed)));
            }
            let (info, subject) =
                (Arc::clone(&self[rule].info), self[id].steps[step].subject.clone());
            runs.push(Run {
                step,
                info,
                action: self[rule].action.take(),
                subject,
                inputs,
                unread,
                result: RunResult::NotRun,
            });
        }
        runs
    }

    /// Takes a job's result back into the graph.
    pub(super) fn install(&mut self, Done { element: id, parts, problems, runs }: Done) {
        self.note_runs(id, runs);
        if let Some(parts) = parts {
            self[id].phase = Phase::Open(parts);
        }
        if problems.is_empty() { self.open(id) } else { self.fail(id, problems, Vec::new()) }
    }

    pub(super) fn note_runs(&mut self, id: ElementId, runs: Vec<Run>) {
        for run in runs.into_iter().rev() {
            match (run.result, run.subject) {
                (RunResult::Took(elapsed), _) => {
                    self[id].steps[run.step].elapsed = Some(elapsed.into())
                }
                (RunResult::Deferred, Some(subject)) => {
                    let rule = self[id].steps.remove(run.step).rule;
                    self[rule].action = run.action;
                    self[id].nested_mut().deferred.push((rule, *subject));
                }
                _ => {}
            }
        }
    }
}
