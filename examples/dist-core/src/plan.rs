//! Putting tasks in order, and running them.

use std::collections::HashSet;
use std::error::Error;
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use enhance::prelude::*;

use crate::{Task, Tasks};

const PAUSE_BEFORE_RETRY: Duration = Duration::from_millis(100);

/// The tasks to run, each placed after its dependencies.
#[derive(Debug)]
pub struct Plan(Vec<Closed<dyn Task>>);

/// What happened to a task.
#[derive(Debug)]
pub enum Event<'a> {
    /// It wrote this file.
    Wrote(PathBuf),
    /// It failed, and is about to be tried again.
    Retrying(&'a dyn Error),
    /// It is not enabled.
    Disabled,
    /// It depends on the task at this path, which did not run.
    Blocked(&'a str),
}

impl Plan {
    /// Plans the tasks with these names, and their dependencies. No names means all tasks.
    ///
    /// # Errors
    ///
    /// A setting is invalid, no task has one of the names, or the dependencies form a cycle.
    pub fn new(model: &Model, names: &[String]) -> enhance::Result<Self> {
        // Every mistake in the settings is reported before anything is written.
        model.close_all()?;
        let tasks = model.get::<Tasks>("tasks")?;
        let mut plan = Self(Vec::new());
        for name in names {
            let task = tasks.get(name).ok_or_else(|| no_such_task(name, &tasks))?;
            plan.add(model, task, &mut Vec::new())?;
        }
        if names.is_empty() {
            for task in tasks.values() {
                plan.add(model, task, &mut Vec::new())?;
            }
        }
        Ok(plan)
    }

    /// Adds `task` after its dependencies. `waiting` is the chain of tasks that depend on it.
    fn add(
        &mut self,
        model: &Model,
        task: &Closed<dyn Task>,
        waiting: &mut Vec<String>,
    ) -> enhance::Result<()> {
        let path = Closed::path(task);
        if self.0.iter().any(|planned| Closed::path(planned) == path) {
            return Ok(());
        }
        // The model rejects a cycle of references, but `built_by` can name any task.
        if let Some(start) = waiting.iter().position(|other| other == path) {
            let message =
                format!("tasks need each other: {} -> {path}", waiting[start..].join(" -> "));
            return Err(Problem::new(ProblemKind::Cycle, message).into());
        }
        waiting.push(path.to_owned());
        for dependency in dependencies(task) {
            self.add(model, &model.get(&dependency)?, waiting)?;
        }
        waiting.pop();
        self.0.push(task.clone());
        Ok(())
    }

    /// Runs the tasks, and calls `observe` with a task's path for each event.
    ///
    /// # Errors
    ///
    /// A task has failed and has no retries left. No later task is run.
    pub fn run(&self, mut observe: impl FnMut(&str, Event<'_>)) -> enhance::Result<()> {
        let mut skipped = HashSet::new();
        for task in &self.0 {
            let path = Closed::path(task);
            let blocker =
                dependencies(task).into_iter().find(|other| skipped.contains(other.as_str()));
            if !task.schedule().enabled {
                observe(path, Event::Disabled);
                skipped.insert(path);
            } else if let Some(blocker) = blocker {
                observe(path, Event::Blocked(&blocker));
                skipped.insert(path);
            } else {
                run_with_retries(task, |event| observe(path, event))?;
            }
        }
        Ok(())
    }
}

/// The paths of the tasks that produce this one's lazy values, and of those that it refers to.
fn dependencies(task: &Closed<dyn Task>) -> Vec<String> {
    let mut paths = Closed::producers(task);
    paths.extend(Closed::references(task));
    // A task may also refer to an element that only holds settings.
    paths.retain(|path| path.starts_with("tasks."));
    paths
}

fn run_with_retries(
    task: &Closed<dyn Task>,
    mut observe: impl FnMut(Event<'_>),
) -> enhance::Result<()> {
    let mut retries = task.schedule().retries;
    while let Err(error) = task.run() {
        if retries == 0 {
            let path = Closed::path(task);
            let problem = Problem::new(ProblemKind::Io, format!("`{path}` failed: {error}"));
            return Err(problem.with_path(path).into());
        }
        retries -= 1;
        observe(Event::Retrying(&*error));
        thread::sleep(PAUSE_BEFORE_RETRY);
    }
    observe(Event::Wrote(task.output()));
    Ok(())
}

fn no_such_task(name: &str, tasks: &Tasks) -> Problem {
    let names: Vec<_> = tasks.names().collect();
    Problem::new(ProblemKind::UnknownName, format!("there is no task `{name}`"))
        .with_help(format!("the tasks are {}", names.join(", ")))
}
