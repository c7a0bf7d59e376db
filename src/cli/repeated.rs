//! An option that may be repeated on both sides of a subcommand.
//!
//! Given a global option on both sides, clap keeps only the values after the subcommand. So each
//! value carries a log of all that were parsed with it, from which the others are recovered.
//!
//! The log is not in the order of the command line, because clap may parse the value just before a
//! subcommand after that subcommand's own values. So it also records how deep each command is.

use std::ffi::{OsStr, OsString};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use clap::builder::TypedValueParser;
use clap::{Arg, ArgAction, ArgMatches, Command};

#[derive(Default)]
struct Log {
    /// Each value, after a number that grows with the depth of its command.
    values: Vec<(usize, OsString)>,
    /// Once it has been read, any further value belongs to another command line.
    is_read: bool,
}

type SharedLog = Arc<Mutex<Log>>;

/// Adds each value to the log of the command line that is being parsed.
#[derive(Clone, Default)]
struct LoggingParser(Arc<Mutex<Weak<Mutex<Log>>>>);

impl TypedValueParser for LoggingParser {
    type Value = SharedLog;

    fn parse_ref(
        &self,
        command: &Command,
        _: Option<&Arg>,
        value: &OsStr,
    ) -> Result<SharedLog, clap::Error> {
        let mut current = lock(&self.0);
        let log = current.upgrade().filter(|log| !lock(log).is_read).unwrap_or_default();
        *current = Arc::downgrade(&log);
        // The full name of a subcommand, such as `tool remote add`, extends that of its parent.
        let depth = command.get_bin_name().map_or(0, str::len);
        lock(&log).values.push((depth, value.to_owned()));
        Ok(log)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The option `--name`.
pub(super) fn option(id: &'static str, name: &'static str) -> Arg {
    let parser = LoggingParser::default();
    Arg::new(id).long(name).global(true).action(ArgAction::Append).value_parser(parser)
}

/// The option's values, in the order of the command line.
pub(super) fn values(matches: &ArgMatches, id: &str) -> Vec<OsString> {
    let Some(log) = matches.get_one::<SharedLog>(id) else { return Vec::new() };
    let mut log = lock(log);
    log.is_read = true;
    log.values.sort_by_key(|(depth, _)| *depth);
    log.values.iter().map(|(_, value)| value.clone()).collect()
}
