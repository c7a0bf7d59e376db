//! Running one round's jobs on rayon's current pool.
//!
//! A parallel iterator could deadlock. While it waits, its thread takes on any other task of the
//! pool, and that task may need a lock that the thread holds: the model's, or a shared closure's.
//! Here the caller works through the jobs itself, helpers join in as they become free, and the
//! caller waits only for jobs that are running.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::{iter, vec};

use crate::model::graph::running::{FinishedJob, Job};

struct Round {
    jobs: Mutex<iter::Enumerate<vec::IntoIter<Job>>>,
    threads: Mutex<HashSet<ThreadId>>,
    finished: Sender<(usize, thread::Result<FinishedJob>)>,
}

/// Runs the jobs, and returns their results in the same order.
pub fn run_round(jobs: Vec<Job>) -> Vec<FinishedJob> {
    let count = jobs.len();
    let (finished, results) = channel();
    let jobs = Mutex::new(jobs.into_iter().enumerate());
    let round = Arc::new(Round { jobs, threads: Mutex::default(), finished });
    for _ in 1..count.min(rayon::current_num_threads()) {
        let round = Arc::clone(&round);
        rayon::spawn(move || round.work());
    }
    round.work();
    let mut results: Vec<_> = results.iter().take(count).collect();
    results.sort_unstable_by_key(|(position, _)| *position);
    results.into_iter().map(|(_, done)| done.unwrap_or_else(|panic| resume_unwind(panic))).collect()
}

impl Round {
    fn work(&self) {
        // A rule that uses rayon itself can pick up a helper while it waits, in the middle of a job.
        if !lock(&self.threads).insert(thread::current().id()) {
            return;
        }
        for (position, job) in iter::from_fn(|| lock(&self.jobs).next()) {
            // The caller listens until it has every result.
            _ = self.finished.send((position, catch_unwind(AssertUnwindSafe(|| job.run()))));
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
