//! How long each rule took.

use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use enhance_runtime::origin::Origin;
use enhance_runtime::wording::printable;

use super::write_table;
use crate::model::Model;
use crate::model::outline::RuleOutline;
use crate::model::rule::RuleInfo;

/// The rules that have run, slowest first. It displays as a table.
#[derive(Clone, Debug)]
pub struct Profile {
    timings: Vec<RuleTiming>,
    /// For each element that a cache restored `Ok`, and for each that it cannot the reason.
    cached: Vec<(Arc<str>, Result<(), String>)>,
}

/// One run of one rule on one element.
#[derive(Clone)]
pub struct RuleTiming {
    info: Arc<RuleInfo>,
    element: Arc<str>,
    elapsed: Duration,
}

impl Model {
    /// The time of each rule that has run so far. This runs none.
    pub fn profile(&self) -> Profile {
        let mut timings = Vec::new();
        for element in self.outline().elements.into_iter() {
            let has_run = |rule: RuleOutline| {
                Some(RuleTiming {
                    elapsed: rule.elapsed?,
                    info: rule.info,
                    element: Arc::clone(&element.path),
                })
            };
            timings.extend(element.rules.into_iter().filter_map(has_run));
        }
        timings.sort_by_key(|timing| Reverse(timing.elapsed));
        #[cfg(feature = "cache")]
        let cached = self.lock().cache_outcomes();
        #[cfg(not(feature = "cache"))]
        let cached = Vec::new();
        Profile { timings, cached }
    }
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
        let row = |it: &RuleTiming| {
            [
                time(it.elapsed),
                it.element.to_string(),
                it.info.stage.name().to_owned(),
                it.info.citation(),
            ]
        };
        write_table(f, "", &self.timings.iter().map(row).collect::<Vec<_>>())?;
        writeln!(f, "{}  in all", time(self.total()))?;
        self.restored()
            .try_for_each(|element| writeln!(f, "`{element}` was restored from the cache"))?;
        self.not_cached().try_for_each(|(element, reason)| {
            writeln!(f, "`{element}` is not cached: {}", printable(reason))
        })
    }
}
