//! How long each rule took.

use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use enhance_runtime::origin::Origin;
use enhance_runtime::wording::printable;

use super::table::write_table;
use crate::model::outline::Outline;
use crate::model::rule::RuleInfo;

/// By element path: `Ok` if the cache restored the element, or the reason why it cannot be cached.
type CacheOutcomes = Vec<(Arc<str>, Result<(), String>)>;

/// The rules that have run, slowest first. It displays as a table.
#[derive(Clone, Debug)]
pub struct Profile {
    timings: Vec<RuleTiming>,
    cached: CacheOutcomes,
}

/// One run of one rule on one element.
#[derive(Clone)]
pub struct RuleTiming {
    info: Arc<RuleInfo>,
    element: Arc<str>,
    elapsed: Duration,
}

pub(super) fn profile(outline: Outline, cached: CacheOutcomes) -> Profile {
    let mut timings = Vec::new();
    for element in outline.elements {
        for rule in element.rules {
            if let Some(elapsed) = rule.elapsed {
                timings.push(RuleTiming {
                    info: rule.info,
                    element: Arc::clone(&element.path),
                    elapsed,
                });
            }
        }
    }
    timings.sort_by_key(|timing| Reverse(timing.elapsed));
    Profile { timings, cached }
}

impl Profile {
    /// The runs, slowest first.
    pub fn timings(&self) -> &[RuleTiming] {
        &self.timings
    }

    /// The elements that were restored from a cache, so that none of their rules ran.
    pub fn restored(&self) -> impl Iterator<Item = &str> {
        self.cached.iter().filter(|(_, outcome)| outcome.is_ok()).map(|(element, _)| &**element)
    }

    /// The elements that the model's cache cannot keep, each with the reason.
    pub fn not_cached(&self) -> impl Iterator<Item = (&str, &str)> {
        self.cached
            .iter()
            .filter_map(|(element, outcome)| Some((&**element, outcome.as_ref().err()?.as_str())))
    }

    /// The time of all the runs together.
    pub fn total(&self) -> Duration {
        self.timings.iter().map(|timing| timing.elapsed).sum()
    }
}

impl RuleTiming {
    /// The rule's name, such as `ArchivePlugin::pack`.
    pub fn rule(&self) -> &str {
        &self.info.label.name
    }

    /// Where the rule is written.
    pub fn origin(&self) -> &Origin {
        &self.info.label.origin
    }

    /// The path of the element that it ran on.
    pub fn element(&self) -> &str {
        &self.element
    }

    /// How long it took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

impl fmt::Debug for RuleTiming {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on `{}`: {:?}", self.info.citation(), self.element, self.elapsed)
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = |elapsed: Duration| format!("{:>9.3} ms", elapsed.as_secs_f64() * 1000.0);
        let row = |timing: &RuleTiming| {
            [
                time(timing.elapsed),
                timing.element.to_string(),
                timing.info.stage.name().to_owned(),
                timing.info.citation(),
            ]
        };
        write_table(f, "", &self.timings.iter().map(row).collect::<Vec<_>>())?;
        writeln!(f, "{}  in all", time(self.total()))?;
        for element in self.restored() {
            writeln!(f, "`{element}` was restored from the cache")?;
        }
        for (element, reason) in self.not_cached() {
            writeln!(f, "`{element}` is not cached: {}", printable(reason))?;
        }
        Ok(())
    }
}
