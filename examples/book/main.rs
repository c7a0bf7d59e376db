//! Reads an mdBook configuration, and prints every effective setting with its origin.
//!
//! ```text
//! cargo run --example book -- [FILE]
//! ```

mod config;
mod html;
mod linkcheck;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use config::{Config, Output};
use enhance::prelude::*;

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/book/book.toml");

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let file = match &arguments[..] {
        [] => Path::new(SAMPLE),
        [file] => file,
        _ => return fail("usage: book [FILE]"),
    };
    let listing = match describe(file) {
        Ok(listing) => listing,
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

fn describe(file: &Path) -> enhance::Result<String> {
    // Defaults such as `src` are relative to the file's directory, like the paths in the file.
    let mut config = Node::<Config>::new(Scope::project(file.parent().unwrap_or(Path::new("."))));
    config.configure(|config| {
        config.configure_at::<Output>("output", linkcheck::register);
    })?;
    config.load(Source::file(file).warn_on_unknown_keys())?;
    if !config.warnings().is_empty() {
        eprintln!("{}", enhance::render_warnings(config.warnings()));
    }

    let listing = config.report().to_string();
    config.finish()?;
    Ok(listing)
}
