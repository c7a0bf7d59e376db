//! Environment variables, whose names mean nothing until they are matched against a schema.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};

use enhance_engine::sorting::sort_by_key;
use enhance_runtime::data::Entry;
use enhance_runtime::origin::{Named, Origin};

use super::layer::{SourceContents, os_string_data};
use super::source::ReadOptions;
use crate::variables::variable_prefix;

/// Whether letter case tells the names of two environment variables apart.
#[derive(Clone, Copy)]
enum NameCase {
    Significant,
    Ignored,
}

impl NameCase {
    const PLATFORM: Self = if cfg!(windows) { Self::Ignored } else { Self::Significant };

    fn are_same(self, left: &[u8], right: &[u8]) -> bool {
        match self {
            Self::Significant => left == right,
            Self::Ignored => left.eq_ignore_ascii_case(right),
        }
    }

    /// What all the spellings of one name have in common.
    fn fold(self, name: &str) -> String {
        match self {
            Self::Significant => name.to_owned(),
            Self::Ignored => name.to_ascii_uppercase(),
        }
    }

    fn has_prefix(self, name: &OsStr, prefix: &str) -> bool {
        let head = name.as_encoded_bytes().get(..prefix.len());
        head.is_some_and(|head| self.are_same(head, prefix.as_bytes()))
    }
}

/// The environment variables that a source sees. It reads few of them, so they are not indexed.
pub(super) struct Environment {
    /// Names and values. If a name is repeated, the last value is used.
    variables: Vec<(OsString, OsString)>,
    case: NameCase,
}

impl Environment {
    fn new(pairs: impl Iterator<Item = (OsString, OsString)>, case: NameCase) -> Self {
        Self { variables: pairs.collect(), case }
    }

    pub fn get(&self, name: &OsStr) -> Option<&OsString> {
        let is_wanted = |known: &OsString| {
            self.case.are_same(known.as_encoded_bytes(), name.as_encoded_bytes())
        };
        self.variables.iter().rfind(|(known, _)| is_wanted(known)).map(|(_, value)| value)
    }

    /// The variables that start with `prefix` or its usual form, each keyed by the rest of its name.
    fn with_prefix(&self, prefix: &str) -> Vec<Entry> {
        let word = prefix.trim_end_matches('_');
        let as_written = if word.is_empty() { String::new() } else { format!("{word}_") };
        // `myTool` is `MY_TOOL_` or `MYTOOL_`. An earlier form hides a later one with the same key.
        let forms = [as_written, variable_prefix(word), variable_prefix(&word.to_uppercase())];
        let mut entries: Vec<Entry> = Vec::new();
        for form in &forms {
            let hidden: HashSet<_> = entries.iter().map(|entry| entry.key.clone()).collect();
            for (name, value) in self.starting_with(form) {
                let name = name.to_string_lossy();
                let Some(key) = name.get(form.len()..) else { continue };
                // `APP__WORKERS` means the same as `APP_WORKERS`.
                let key = key.strip_prefix('_').unwrap_or(key);
                if !hidden.contains(key) {
                    let origin = Origin::named(Named::Variable(name.to_string()));
                    entries.push(Entry {
                        key: key.into(),
                        item: os_string_data(value.clone()).at(origin),
                    });
                }
            }
        }
        entries
    }

    /// Sorted by name, and each name once.
    fn starting_with(&self, prefix: &str) -> Vec<&(OsString, OsString)> {
        let key = |(name, _): &&(OsString, OsString)| self.case.fold(&name.to_string_lossy());
        let latest_first = self.variables.iter().rev();
        let mut found: Vec<_> =
            latest_first.filter(|(name, _)| self.case.has_prefix(name, prefix)).collect();
        sort_by_key(&mut found, key);
        found.dedup_by(|(left, _), (right, _)| {
            self.case.are_same(left.as_encoded_bytes(), right.as_encoded_bytes())
        });
        found
    }
}

pub(super) fn variables(options: &ReadOptions) -> Environment {
    match &options.environment {
        Some(pairs) => Environment::new(pairs.iter().cloned(), NameCase::PLATFORM),
        None => Environment::new(std::env::vars_os(), NameCase::PLATFORM),
    }
}

/// The variables that have `prefix`.
pub(super) fn read(prefix: &str, options: &ReadOptions) -> SourceContents {
    let mut contents = SourceContents::default();
    let environment = variables(options);
    for entry in environment.with_prefix(prefix) {
        // Levels that a single `_` starts are counted later, once the schema is known.
        if entry.key.matches("__").count() > options.limits.depth {
            contents.problems.push(options.limits.too_deep().with_origin(entry.item.origin));
        } else {
            contents.variables.push(entry);
        }
    }
    contents.lookup = Some(Box::new(move |name| {
        let value = environment.get(name.as_ref())?.clone();
        Some(os_string_data(value).at(Origin::named(Named::Variable(name.to_owned()))))
    }));
    contents
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_ignore_case_only_where_the_platform_does() {
        let environment = |case| {
            let pairs = [("App_Port", "1"), ("APP_HOST", "a"), ("app_host", "b")];
            Environment::new(
                pairs.into_iter().map(|(name, value)| (name.into(), value.into())),
                case,
            )
        };
        let keys = |case| -> Vec<_> {
            environment(case).with_prefix("APP").into_iter().map(|entry| entry.key).collect()
        };
        assert_eq!(keys(NameCase::Ignored), ["host", "Port"]);
        assert_eq!(keys(NameCase::Significant), ["HOST"]);
        assert_eq!(environment(NameCase::Ignored).get("APP_PORT".as_ref()), Some(&"1".into()));
        assert_eq!(environment(NameCase::Significant).get("APP_PORT".as_ref()), None);
    }
}
