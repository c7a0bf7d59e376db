//! An option that may be repeated on both sides of a subcommand.
//!
//! Given a global option on both sides, clap keeps only the values after the subcommand. So each
//! value carries a log of all that were parsed with it, from which the others are recovered.

use std::collections::HashSet;
use std::ffi::OsString;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches};

#[derive(Default)]
struct Log {
    values: Vec<OsString>,
    /// Once it has been read, any further value belongs to another command line.
    is_read: bool,
}

#[derive(Clone)]
struct Occurrence {
    log: Arc<Mutex<Log>>,
    position: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The option `--name`.
pub(super) fn option(id: &'static str, name: &'static str) -> Arg {
    let current = Arc::new(Mutex::new(Weak::<Mutex<Log>>::new()));
    let parser = OsStringValueParser::new().map(move |value| {
        let mut current = lock(&current);
        let log = current.upgrade().filter(|log| !lock(log).is_read).unwrap_or_default();
        *current = Arc::downgrade(&log);
        let position = lock(&log).values.len();
        lock(&log).values.push(value);
        Occurrence { log, position }
    });
    Arg::new(id).long(name).global(true).action(ArgAction::Append).value_parser(parser)
}

/// The option's values, in the order of the command line.
pub(super) fn values(matches: &ArgMatches, id: &str) -> Vec<OsString> {
    let kept: Vec<_> = matches.get_many::<Occurrence>(id).into_iter().flatten().collect();
    let Some(first) = kept.first() else { return Vec::new() };
    let mut log = lock(&first.log);
    log.is_read = true;
    let later: HashSet<_> = kept.iter().map(|occurrence| occurrence.position).collect();
    let mut positions: Vec<_> = (0..log.values.len()).collect();
    positions.sort_by_key(|position| later.contains(position));
    positions.into_iter().map(|position| log.values[position].clone()).collect()
}
