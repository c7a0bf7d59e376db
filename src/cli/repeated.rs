//! An option that may be repeated on both sides of a subcommand.
//!
//! Given a global option on both sides, clap keeps only the values after the subcommand. So each
//! value carries a log of all that were parsed with it, from which the others are recovered.
//!
//! The log is not in the order of the command line, because clap may parse the value just before a
//! subcommand after that subcommand's own values. So it also records how deep each command is.

use std::ffi::{OsStr, OsString};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, Id};

/// Starts the ids of the options that share one log. Their names follow, dashes included.
const SHARED: &str = "enhance:";

#[derive(Default)]
pub(super) struct Log {
    /// Each value, after a number that grows with the depth of its command, and its option's id.
    values: Vec<(usize, Id, OsString)>,
    /// Once it has been read, any further value belongs to another command line.
    is_read: bool,
}

type SharedLog = Arc<Mutex<Log>>;

/// Adds each value to the log of the command line that is being parsed.
#[derive(Clone, Default)]
pub(super) struct LoggingParser {
    current: Arc<Mutex<Weak<Mutex<Log>>>>,
    suggestions: Vec<&'static str>,
}

impl LoggingParser {
    /// A parser with the same log, for which help and completion list these values.
    pub fn suggesting(&self, suggestions: Vec<&'static str>) -> Self {
        Self { current: Arc::clone(&self.current), suggestions }
    }
}

impl TypedValueParser for LoggingParser {
    type Value = SharedLog;

    fn parse_ref(
        &self,
        command: &Command,
        option: Option<&Arg>,
        value: &OsStr,
    ) -> Result<SharedLog, clap::Error> {
        let mut current = lock(&self.current);
        let log = current.upgrade().filter(|log| !lock(log).is_read).unwrap_or_default();
        *current = Arc::downgrade(&log);
        // The full name of a subcommand, such as `tool remote add`, extends that of its parent.
        let depth = command.get_bin_name().map_or(0, str::len);
        let id = option.map(Arg::get_id).cloned().unwrap_or_default();
        lock(&log).values.push((depth, id, value.to_owned()));
        Ok(log)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let values = self.suggestions.iter().copied().map(PossibleValue::new);
        (!self.suggestions.is_empty()).then(|| Box::new(values) as _)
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
    let logged = matches.get_one::<SharedLog>(id).map(read).unwrap_or_default();
    logged.into_iter().map(|(_, value)| value).collect()
}

/// The option that is typed as `name`, such as `--width` or `-w`. All those with clones of one
/// `parser` keep their order among one another.
pub(super) fn shared_option(name: &str, parser: LoggingParser) -> Arg {
    let option = Arg::new(format!("{SHARED}{name}"));
    let option = match name.strip_prefix("--") {
        Some(long) => option.long(long.to_owned()),
        None => option.short(name.chars().nth(1)),
    };
    option.global(true).action(ArgAction::Append).value_parser(parser)
}

/// The name and the value of each use of a [`shared_option`], in the order of the command line.
pub(super) fn all_values(matches: &ArgMatches) -> Vec<(String, OsString)> {
    let mut shared = matches.ids().map(Id::as_str).filter(|id| id.starts_with(SHARED));
    let log = shared.find_map(|id| matches.try_get_one::<SharedLog>(id).ok()?);
    let logged = log.map(read).unwrap_or_default().into_iter();
    logged.map(|(id, value)| (id.as_str().trim_start_matches(SHARED).to_owned(), value)).collect()
}

fn read(log: &SharedLog) -> Vec<(Id, OsString)> {
    let mut log = lock(log);
    log.is_read = true;
    log.values.sort_by_key(|(depth, ..)| *depth);
    log.values.iter().map(|(_, id, value)| (id.clone(), value.clone())).collect()
}
