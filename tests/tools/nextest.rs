//! The types are those of the `nextest` example.

#[path = "../../examples/nextest/settings.rs"]
mod settings;

use std::path::Path;
use std::time::Duration;

use enhance::prelude::*;

use self::settings::*;
use crate::{directory, load, load_all, whole};

fn profile(file: &str, name: &str) -> Profile {
    load(profile_in(Source::file(directory().join("nextest").join(file)), name))
}

fn timeout(seconds: u64, terminate_after: Option<u32>) -> SlowTimeout {
    SlowTimeout { period: Duration::from_secs(seconds), terminate_after }
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn a_setting_has_several_shapes() {
    let files = load_all::<Config>("nextest", whole);
    let profiles = &files["07"].profile;
    assert_eq!(profiles["test-slow-with-timeout"].retries, Retries::Count(2));
    let delay = Duration::from_secs(2);
    let backoff = Backoff::Exponential { count: 2, delay, max_delay: None, jitter: true };
    assert_eq!(files["03"].profile["default"].retries, Retries::Delayed(backoff));
    assert_eq!(profiles["test-slow"].slow_timeout, timeout(1, None));
    assert_eq!(profiles["ci"].slow_timeout, timeout(60, Some(1)));
    assert_eq!(profiles["serial"].test_threads, Threads::Count(1.try_into().unwrap()));
    assert_eq!(profiles["ci"].test_threads, Threads::NumCpus);
    assert_eq!(files["01"].profile["ci"].fail_fast, FailFast::AtFirstFailure(false));
}

#[test]
#[ignore = "needs TOOLS_DIR"]
fn a_profile_inherits_from_the_default_one() {
    let ci = profile("07.toml", "ci");
    assert_eq!(ci.final_status_level, StatusLevel::Slow);
    assert_eq!(ci.slow_timeout, timeout(60, Some(1)));
    assert_eq!((profile("07.toml", "default").overrides.len(), ci.overrides.len()), (4, 6));
    assert_eq!(ci.junit.path.as_deref(), Some(Path::new("junit.xml")));
    assert_eq!(profile("01.toml", "ci").failure_output, Output::ImmediateFinal);
}
