//! One run of one rule: its inputs, its time, and what is said when it stops.

use std::sync::Arc;
use std::time::{Duration, Instant};

use enhance_engine::read::View;
use enhance_engine::secrecy::Masker;
use enhance_runtime::problem::{Problem, ProblemKind};

use super::bind::End;
use super::element::Subject;
use super::job::guarded;
use super::link::Link;
use crate::model::rule::{Action, Input, RuleInfo};

/// One rule of a job.
pub(super) struct Run {
    /// Its position among the element's steps.
    pub step: usize,
    pub info: Arc<RuleInfo>,
    pub action: Action,
    pub subject: Option<Box<Subject>>,
    /// At first, the whole elements that they lie in.
    pub inputs: Vec<Input>,
    /// The positions of the inputs that are still to be found in their elements.
    pub unread: Vec<(usize, Link)>,
    pub result: RunResult,
}

pub(super) enum RunResult {
    NotRun,
    Took(Duration),
    /// Its subject turned out to lie in a container of an extension.
    Deferred,
}

/// Why a rule did not run to its end.
pub(super) enum Stop {
    /// An input is not there, or cannot be read.
    Unread(Vec<Problem>),
    Failed(String),
    Panicked(String),
}

impl Run {
    /// Runs `work`, times it and catches its panic.
    pub fn timed(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        let started = Instant::now();
        let outcome = guarded(|| work(self)).unwrap_or_else(|panic| Err(Stop::Panicked(panic)));
        if !matches!(self.result, RunResult::Deferred) {
            self.result = RunResult::Took(started.elapsed());
        }
        outcome
    }

    pub fn read_inputs(&mut self) -> Result<(), Stop> {
        let mut problems = Vec::new();
        for (position, link) in &self.unread {
            match Input::of(Arc::clone(&self.inputs[*position].sealed), link) {
                Ok(input) => self.inputs[*position] = input,
                Err(error) => problems.extend(
                    error.into_problems().into_iter().map(|it| End::Input.blame(it, &self.info)),
                ),
            }
        }
        if problems.is_empty() { Ok(()) } else { Err(Stop::Unread(problems)) }
    }

    /// Takes the secrets of the rule's subject and inputs out of a message that it wrote.
    pub fn mask(&self, message: String, subject: Option<View<'_>>) -> String {
        self.masker(subject).text(&message)
    }

    pub fn masker<'a>(&'a self, subject: Option<View<'a>>) -> Masker {
        Masker::of(subject.into_iter().chain(self.inputs.iter().map(|input| input.sealed.view())))
    }

    pub fn problems_of(&self, stop: Stop, path: &str, subject: Option<View<'_>>) -> Vec<Problem> {
        let (verb, reason) = match stop {
            Stop::Unread(problems) => return problems,
            Stop::Failed(reason) => ("failed", reason),
            Stop::Panicked(reason) => ("panicked", reason),
        };
        let message =
            format!("{} {verb} on `{path}`: {}", self.info.title(), self.mask(reason, subject));
        let problem = Problem::new(ProblemKind::Failed, message).with_path(path);
        vec![problem.with_origin(self.info.label.origin.clone()).about_key()]
    }
}
