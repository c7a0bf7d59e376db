//! The result of a command, and printing it.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use enhance_runtime::problem::{Error, Problem, ProblemKind};

use super::json;
use crate::render::{Colour, Severity, render_problems};

/// How `check` lists problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum CheckFormat {
    /// With excerpts, on standard error
    Text,
    /// As one JSON document, on standard output
    Json,
}

/// What a [`Command`](super::Command) found. Nothing has been printed yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "nothing is shown until `print` is called"]
pub struct Outcome {
    output: String,
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
    /// Whether `output` holds the problems, so that standard error need not.
    lists_problems: bool,
}

impl Outcome {
    /// The outcome of one of the host's own commands, to print as the built-in ones are printed.
    pub fn new(result: Result<String, Error>, warnings: Vec<Problem>) -> Self {
        let (output, errors) = match result {
            Ok(output) => (output, Vec::new()),
            Err(error) => (String::new(), error.into_problems()),
        };
        Self { output, errors, warnings, lists_problems: false }
    }

    /// Fails the command, and keeps its output.
    pub(super) fn with_errors(mut self, errors: &[Problem]) -> Self {
        self.errors.extend_from_slice(errors);
        self
    }

    /// Puts `text` before the output, unless that is a JSON document.
    pub(super) fn with_preface(mut self, text: &str) -> Self {
        if !self.lists_problems {
            self.output.insert_str(0, text);
        }
        self
    }

    /// Ends the output's last line.
    pub(super) fn with_final_newline(mut self) -> Self {
        if !self.output.is_empty() && !self.output.ends_with('\n') {
            self.output.push('\n');
        }
        self
    }

    /// Makes the problems the output, as `check` does.
    pub(super) fn listing_problems(mut self, format: CheckFormat) -> Self {
        self.lists_problems = format == CheckFormat::Json;
        if self.lists_problems {
            self.output = json::document(&self.errors, &self.warnings);
        } else if self.errors.is_empty() {
            self.output = "no errors".to_owned();
        }
        self.with_final_newline()
    }

    /// Adds the errors of loading as warnings, for a command that does not need the settings.
    pub(super) fn with_load_warnings(mut self, loaded: Result<(), Error>) -> Self {
        if let Err(error) = loaded {
            self.warnings.splice(0..0, error.into_problems());
        }
        self
    }

    /// The result, for standard output.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Why the command failed. There are none if it did not.
    pub fn errors(&self) -> &[Problem] {
        &self.errors
    }

    /// The warnings of the sources, and of the elements that the command needed.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// Writes the result to standard output and the problems to standard error, and gives the exit
    /// code. A reader that has gone away, as `head` does, is not a failure.
    #[must_use = "return this from `main`"]
    pub fn print(&self) -> ExitCode {
        if !self.lists_problems {
            // Errors come first, because some warnings are only their consequences.
            show(&self.errors, Severity::Error);
            warn(&self.warnings);
        }
        let mut stdout = io::stdout().lock();
        match stdout.write_all(self.output.as_bytes()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => report(
                &Problem::new(ProblemKind::Io, format!("cannot write the output: {error}")).into(),
            ),
            _ if self.errors.is_empty() => ExitCode::SUCCESS,
            _ => ExitCode::FAILURE,
        }
    }
}

/// Shows `error` on standard error as the built-in commands do, and gives a failing exit code.
#[must_use = "return this from `main`"]
pub fn report(error: &Error) -> ExitCode {
    show(error.problems(), Severity::Error);
    ExitCode::FAILURE
}

/// Shows `warnings` on standard error as the built-in commands do.
pub fn warn(warnings: &[Problem]) {
    show(warnings, Severity::Warning);
}

fn show(problems: &[Problem], severity: Severity) {
    if problems.is_empty() {
        return;
    }
    let is_plain = AutoStream::choice(&io::stderr()) == ColorChoice::Never;
    let colour = if is_plain { Colour::Off } else { Colour::On };
    // There is nowhere left to report a failure of standard error.
    let _ =
        writeln!(anstream::stderr().lock(), "{}\n", render_problems(problems, severity, colour));
}
