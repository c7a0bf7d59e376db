//! The main settings of nextest, a test runner.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Duration;

use enhance::prelude::*;

/// The whole of `nextest.toml`.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Config {
    pub nextest_version: Option<VersionNeeded>,
    pub experimental: BTreeSet<String>,
    pub profile: BTreeMap<String, Profile>,
    pub test_groups: BTreeMap<String, TestGroup>,
    pub scripts: Scripts,
}

/// `"0.9.50"`, or `{ required = "0.9.50", recommended = "0.9.60" }`.
#[derive(Debug, Managed)]
#[managed(shorthand = "required")]
pub struct VersionNeeded {
    #[managed(from_str)]
    pub required: Option<semver::Version>,
    #[managed(from_str)]
    pub recommended: Option<semver::Version>,
}

/// How tests are run. Every profile starts from the one called `default`.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Profile {
    #[managed(default = 0)]
    pub retries: Retries,
    pub test_threads: Threads,
    #[managed(default = "60s")]
    pub slow_timeout: SlowTimeout,
    #[managed(default = true)]
    pub fail_fast: FailFast,
    #[managed(default = "pass")]
    pub status_level: StatusLevel,
    #[managed(default = "flaky")]
    pub final_status_level: StatusLevel,
    #[managed(default = "immediate")]
    pub failure_output: Output,
    #[managed(default = "never")]
    pub success_output: Output,
    pub junit: Junit,
    /// Settings for some of the tests. A profile adds to those of `default`.
    #[managed(append)]
    pub overrides: Vec<Override>,
    #[managed(append)]
    pub scripts: Vec<ScriptRule>,
}

/// `2`, or `{ backoff = "fixed", count = 2, delay = "1s" }`.
#[derive(Debug, PartialEq, Managed)]
#[managed(untagged, replace)]
pub enum Retries {
    Count(u32),
    Delayed(Backoff),
}

#[derive(Debug, PartialEq, Managed)]
#[managed(tag = "backoff")]
pub enum Backoff {
    Fixed {
        #[managed(required)]
        count: u32,
        delay: Duration,
        jitter: bool,
    },
    #[managed(rename_all = "kebab-case")]
    Exponential {
        #[managed(required)]
        count: u32,
        #[managed(required)]
        delay: Duration,
        max_delay: Option<Duration>,
        jitter: bool,
    },
}

/// `"num-cpus"` or a number. A negative number leaves that many CPUs free.
#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
pub enum Threads {
    #[managed(default)]
    NumCpus,
    Count(std::num::NonZeroI32),
}

/// `"30s"`, or `{ period = "30s", terminate-after = 2 }`.
#[derive(Debug, PartialEq, Managed)]
#[managed(shorthand = "period", replace, rename_all = "kebab-case")]
pub struct SlowTimeout {
    #[managed(required)]
    pub period: Duration,
    /// How many periods a test may take.
    #[managed(range = 1..)]
    pub terminate_after: Option<u32>,
}

/// `true`, `false` or `{ max-fail = 5 }`.
#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
pub enum FailFast {
    AtFirstFailure(bool),
    #[managed(rename_all = "kebab-case")]
    Limit {
        #[managed(required, range = 1..)]
        max_fail: u32,
    },
}

#[derive(Debug, PartialEq, Managed)]
pub enum StatusLevel {
    None,
    Fail,
    Retry,
    Flaky,
    Slow,
    Leak,
    Pass,
    Skip,
    All,
}

/// When a test's output is shown.
#[derive(Debug, PartialEq, Managed)]
pub enum Output {
    Immediate,
    ImmediateFinal,
    Final,
    Never,
}

#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Junit {
    /// Relative to the profile's build directory, and not to this file.
    #[managed(verbatim)]
    pub path: Option<PathBuf>,
    pub store_success_output: Option<bool>,
}

/// Which tests a rule is for.
#[derive(Debug, Managed)]
pub struct Selection {
    pub filter: Option<String>,
    pub platform: Option<String>,
}

#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Override {
    #[managed(flatten)]
    pub tests: Selection,
    #[managed(range = -100..=100)]
    pub priority: Option<i8>,
    pub retries: Option<Retries>,
    pub slow_timeout: Option<SlowTimeout>,
    pub test_group: Option<String>,
    pub run_extra_args: Option<Vec<String>>,
    pub junit: Option<Junit>,
}

#[derive(Debug, Managed)]
pub struct ScriptRule {
    #[managed(flatten)]
    pub tests: Selection,
    /// The names of the scripts to run first.
    #[managed(one_or_many)]
    pub setup: Vec<String>,
}

#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct TestGroup {
    pub max_threads: Threads,
}

#[derive(Debug, Managed)]
pub struct Scripts {
    pub setup: BTreeMap<String, SetupScript>,
}

#[derive(Debug, Managed)]
pub struct SetupScript {
    pub command: CommandLine,
}

/// One string for a shell to split, or a program with its arguments.
#[derive(Debug, PartialEq, Managed)]
#[managed(untagged)]
pub enum CommandLine {
    Line(String),
    Words(#[managed(length = 1..)] Vec<String>),
}

/// The profile called `name` in `file`, on top of the one called `default`.
pub fn profile_in(file: Source, name: &str) -> Source {
    let defaults = file.under("profile.default");
    if name == "default" { defaults } else { defaults.under(format!("profile.{name:?}")) }
}
