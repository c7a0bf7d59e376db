//! Writing the variables that an element's properties name with `env`.
//!
//! Only an element's own rules show which extensions it has, so binding cannot tell which elements
//! read a variable. Each job that may read one gets an extra run instead, which is not one of the
//! element's steps and so appears in no list of its rules.

use std::sync::Arc;

use super::job::Job;
use super::rule_run::{RuleRun, RunResult};
use crate::model::graph::store::Graph;
use crate::model::rule::{Action, Label, RuleInfo};
use crate::variables::DeclaredVariables;

/// Adds a run for each environment, in turn with the files that were loaded around it.
pub fn add_environment_runs(graph: &Graph, job: &mut Job) {
    for (info, variables) in &graph.environments {
        if !variables.may_set(job.blueprint.schema) {
            continue;
        }
        let position = job.runs.partition_point(|run| {
            (run.info.stage, run.info.sequence) <= (info.stage, info.sequence)
        });
        let run = RuleRun {
            // `remove_environment_runs` removes the run before anything reads this.
            step: usize::MAX,
            info: Arc::clone(info),
            action: write_action(Arc::clone(info), Arc::clone(variables)),
            subject: None,
            inputs: Vec::new(),
            unread: Vec::new(),
            result: RunResult::NotRun,
        };
        job.runs.insert(position, run);
    }
}

pub fn remove_environment_runs(graph: &Graph, runs: &mut Vec<RuleRun>) {
    for (info, _) in &graph.environments {
        runs.retain(|run| !Arc::ptr_eq(&run.info, info));
    }
}

fn write_action(info: Arc<RuleInfo>, variables: Arc<DeclaredVariables>) -> Action {
    Action::write_once(move |mut subject, _| {
        for item in variables.writes(subject.view()) {
            let label = Label { origin: item.origin.clone(), ..info.label.clone() };
            subject.session().actor = Some(info.delegate(label, info.stage));
            subject.write(item, &variables.options);
        }
        Ok(())
    })
}
