//! Reads a nextest configuration, and prints one profile's effective settings with their origins.
//!
//! ```text
//! cargo run --example nextest -- [PROFILE [FILE]]
//! NEXTEST_TEST_THREADS=num-cpus cargo run --example nextest
//! ```

mod settings;

use std::io::{self, Write};
use std::process::ExitCode;

use enhance::prelude::*;
use settings::{Config, Profile, profile_in};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/nextest/nextest.toml");

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (name, file) = match &arguments[..] {
        [] => ("ci".into(), Source::file(SAMPLE)),
        [name] => (name.to_string_lossy(), Source::file(SAMPLE)),
        [name, file] => (name.to_string_lossy(), Source::file(file)),
        _ => return fail("usage: nextest [PROFILE [FILE]]"),
    };
    let listing = match describe(file, &name) {
        Ok(Some(listing)) => listing,
        Ok(None) => return fail(format!("the file has no profile `{name}`")),
        Err(error) => return fail(enhance::render(&error)),
    };
    match io::stdout().write_all(listing.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => fail(error),
        _ => ExitCode::SUCCESS,
    }
}

fn fail(message: impl std::fmt::Display) -> ExitCode {
    eprintln!("{message}");
    ExitCode::FAILURE
}

/// Returns `None` if there is no such profile.
fn describe(file: Source, name: &str) -> enhance::Result<Option<String>> {
    // Loading the whole file also finds the mistakes outside the profile.
    let mut config = Node::<Config>::new(Scope::project("."));
    config.load(file.clone())?;
    if !config.finish()?.profile.contains_key(name) && name != "default" {
        return Ok(None);
    }

    let mut profile = Node::<Profile>::new(Scope::project("."));
    profile.load(profile_in(file, name))?;
    profile.load(Source::env("NEXTEST"))?;
    if !profile.warnings().is_empty() {
        eprintln!("{}", enhance::render_warnings(profile.warnings()));
    }
    let listing = profile.report().to_string();
    profile.finish()?;
    Ok(Some(listing))
}
