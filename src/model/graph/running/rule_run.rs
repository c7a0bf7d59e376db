//! One run of one rule: its inputs, its duration, and the problems if it stops.

use std::sync::Arc;
use std::time::{Duration, Instant};

use enhance_engine::read::View;
use enhance_engine::secrecy::Masker;
use enhance_runtime::problem::{Problem, ProblemKind, Result};

use super::guard::guarded;
use super::input::read_input;
use crate::model::graph::advice::{add_input_note, reader_note};
use crate::model::graph::store::{InnerSubject, Link};
use crate::model::rule::{Action, Input, RuleInfo};

/// One rule of a job.
pub struct RuleRun {
    /// Its position among the element's steps.
    pub step: usize,
    pub info: Arc<RuleInfo>,
    pub action: Action,
    pub subject: Option<Box<InnerSubject>>,
    /// Until [`Self::read_inputs`], each is the whole element that the input lies in.
    pub inputs: Vec<Input>,
    /// The positions of the inputs that are still to be found in their elements.
    pub unread: Vec<(usize, Link)>,
    pub result: RunResult,
}

pub enum RunResult {
    NotRun,
    Took(Duration),
    /// Its subject turned out to lie in a container of an extension.
    Deferred,
}

/// Why a rule did not run to its end.
pub enum RuleStop {
    /// An input is not there, or cannot be read.
    Unread(Vec<Problem>),
    Failed(String),
    Panicked(String),
}

impl RuleRun {
    /// Runs `work`, times it and catches its panic.
    pub fn timed(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), RuleStop>,
    ) -> Result<(), RuleStop> {
        let started = Instant::now();
        let outcome = guarded(|| work(self)).unwrap_or_else(|panic| Err(RuleStop::Panicked(panic)));
        if !matches!(self.result, RunResult::Deferred) {
            self.result = RunResult::Took(started.elapsed());
        }
        // A rule goes on after an input fails on demand, but that failure is the cause of any other.
        let failures = self.inputs.iter().filter_map(Input::failure);
        let problems: Vec<_> = failures
            .flat_map(|error| error.problems())
            .map(|problem| add_input_note(problem.clone(), &self.info))
            .collect();
        if problems.is_empty() { outcome } else { Err(RuleStop::Unread(problems)) }
    }

    pub fn read_inputs(&mut self) -> Result<(), RuleStop> {
        let mut problems = Vec::new();
        for (position, link) in &self.unread {
            match read_input(Arc::clone(&self.inputs[*position].sealed), link) {
                Ok(input) => self.inputs[*position] = input,
                Err(error) => problems.extend(
                    error
                        .into_problems()
                        .into_iter()
                        .map(|problem| add_input_note(problem, &self.info)),
                ),
            }
        }
        if problems.is_empty() { Ok(()) } else { Err(RuleStop::Unread(problems)) }
    }

    /// Masks the secrets of the rule's subject and inputs in a message that the rule wrote.
    pub fn mask(&self, message: String, subject: Option<View<'_>>) -> String {
        self.masker(subject).text(&message)
    }

    pub fn masker<'a>(&'a self, subject: Option<View<'a>>) -> Masker {
        Masker::of(subject).with_elements(self.inputs.iter().map(|input| &*input.sealed))
    }

    pub fn problems_of(
        &self,
        stop: RuleStop,
        path: &str,
        subject: Option<View<'_>>,
    ) -> Vec<Problem> {
        let (verb, reason) = match stop {
            RuleStop::Unread(problems) => {
                let add_note = |problem: Problem| problem.with_note(reader_note(path));
                return problems.into_iter().map(add_note).collect();
            }
            RuleStop::Failed(reason) => ("failed", reason),
            RuleStop::Panicked(reason) => ("panicked", reason),
        };
        let message =
            format!("{} {verb} on `{path}`: {}", self.info.title(), self.mask(reason, subject));
        let problem = Problem::new(ProblemKind::Failed, message).with_path(path);
        vec![problem.with_origin(self.info.label.origin.clone()).about_key()]
    }
}
