use std::collections::HashSet;
#[cfg(feature = "docs")]
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::PossibleValue;
use clap::{Subcommand, ValueEnum};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Error, Problem, Result};

use super::{CheckFormat, Host, Outcome};
#[cfg(feature = "docs")]
use super::{DocsFormat, documentation::DocsRequest};
use crate::Model;
use crate::config::Format;
#[cfg(feature = "docs")]
use crate::docs::Reference;

/// Subcommands that inspect a model, to flatten into a host's own.
#[derive(Clone, Debug, Subcommand)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub enum Command {
    /// Show the settings, with the place that set each
    #[non_exhaustive]
    Model {
        /// Show only this element or property
        path: Option<String>,
    },
    /// Show every write to a setting, and which one won
    #[non_exhaustive]
    Explain {
        /// The key of the setting, with dots between its levels
        path: String,
    },
    /// Run every rule and report every problem
    #[non_exhaustive]
    Check {
        /// How to list the problems
        #[arg(long, value_enum, default_value = "text", ignore_case = true)]
        format: CheckFormat,
    },
    /// Write the settings as a file that loads back
    #[non_exhaustive]
    Export {
        /// The format to write
        #[arg(long, value_enum, default_value = "toml", ignore_case = true)]
        format: Format,
        /// Include secrets, which are otherwise left out
        #[arg(long)]
        with_secrets: bool,
    },
    /// Run every rule and show how long each took
    #[non_exhaustive]
    Profile,
    /// Write the elements and their inputs as a Graphviz graph
    #[non_exhaustive]
    Graph,
    /// Write the reference of all settings
    #[cfg(feature = "docs")]
    #[non_exhaustive]
    Docs {
        /// The format to write
        #[arg(long, value_enum, default_value = "markdown", ignore_case = true)]
        format: DocsFormat,
        /// Write the present values and their origins instead, as HTML
        #[arg(long, conflicts_with = "format")]
        values: bool,
    },
    /// Write a JSON Schema of the settings file, for editors
    #[cfg(feature = "docs")]
    #[non_exhaustive]
    Schema,
    /// Create a starter settings file, unless one exists
    #[cfg(feature = "docs")]
    #[non_exhaustive]
    Init {
        /// The file to create, or `-` for standard output
        file: Option<PathBuf>,
        /// The format to write, if the file's extension does not say
        #[arg(long, value_enum, ignore_case = true)]
        format: Option<Format>,
    },
}

impl Command {
    /// Runs the command on `model`, prints what it finds and gives the exit code.
    #[must_use = "return this from `main`"]
    pub fn run(&self, model: &Model) -> ExitCode {
        self.execute(&Host::default(), model, Ok(())).print()
    }

    /// Runs the command and prints nothing.
    ///
    /// `loaded` is the result of loading the user's settings. Its problems fail a command that
    /// needs those settings, in the form that the command lists any others. `docs`, `schema` and
    /// `init` help to fix a broken file, so for them they are warnings.
    pub fn execute(&self, host: &Host, model: &Model, loaded: Result<()>) -> Outcome {
        #[cfg(feature = "docs")]
        if let Some(document) = self.document() {
            return document.outcome(host, Reference::of_model(model), model.warnings(), loaded);
        }
        let outcome = match loaded {
            Ok(()) if matches!(self, Self::Model { path: None }) => match model.report() {
                Ok(report) => Outcome::new(Ok(report.to_string()), model.warnings())
                    .with_errors(report.problems()),
                Err(error) => Outcome::new(Err(error), model.warnings()),
            },
            Ok(()) => Outcome::new(self.inspect(host, model), self.warnings(model)),
            Err(error) => Outcome::new(Err(error), Vec::new()),
        };
        match self {
            Self::Check { format } => outcome.listing_problems(*format),
            _ => outcome.with_final_newline(),
        }
    }

    #[cfg(feature = "docs")]
    pub(super) fn document(&self) -> Option<DocsRequest<'_>> {
        match self {
            Self::Docs { format, values: false } => Some(DocsRequest::Reference(*format)),
            Self::Schema => Some(DocsRequest::Schema),
            Self::Init { file, format } => Some(DocsRequest::Starter(file.as_deref(), *format)),
            _ => None,
        }
    }

    fn warnings(&self, model: &Model) -> Vec<Problem> {
        let mut warnings = model.warnings();
        if matches!(self, Self::Check { .. }) {
            warnings.extend(model.conflicts().unwrap_or_default());
        }
        warnings
    }

    #[cfg_attr(not(feature = "docs"), expect(unused_variables, reason = "only a page has a title"))]
    fn inspect(&self, host: &Host, model: &Model) -> Result<String> {
        match self {
            Self::Model { path: Some(path) } => {
                Ok(model.report_on(path).map_err(without_own_origin)?.to_string())
            }
            Self::Explain { path } => {
                Ok(model.explain(path).map_err(without_own_origin)?.to_string())
            }
            Self::Export { format, with_secrets: false } => format.write(&model.export()?),
            Self::Export { format, with_secrets: true } => {
                format.write(&model.export_with_secrets()?)
            }
            Self::Profile => model.close_all().map(|()| model.profile().to_string()),
            Self::Graph => model.graph(),
            #[cfg(feature = "docs")]
            Self::Docs { values: true, .. } => {
                let title =
                    host.name.as_ref().map_or("Values".to_owned(), |name| format!("{name} values"));
                crate::docs::titled_values_html(model, title)
            }
            _ => check(model).map(|()| String::new()),
        }
    }
}

/// Reports rules that cannot bind and elements that fail to close, without duplicates.
fn check(model: &Model) -> Result<()> {
    // The second check sees the producers of the elements that have closed since the first.
    let failures =
        [model.check(), model.close_all(), model.check()].into_iter().filter_map(Result::err);
    let mut seen = HashSet::new();
    let problems = failures.flat_map(Error::into_problems);
    Error::check(problems.filter(|problem| seen.insert(problem.to_string())).collect())
}

/// Removes origins that point at this file. The model attributes a bad path to its caller, but
/// here the user typed it.
fn without_own_origin(error: Error) -> Error {
    let clear_origin = |problem: Problem| match problem.origin().and_then(Origin::file) {
        Some(file) if file.as_os_str() == file!() => problem.with_origin(None),
        _ => problem,
    };
    Error::from_problems(error.into_problems().into_iter().map(clear_origin).collect())
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Toml, Self::Json, Self::Yaml]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Toml => PossibleValue::new("toml"),
            Self::Json => PossibleValue::new("json"),
            Self::Yaml => PossibleValue::new("yaml").alias("yml"),
        })
    }
}
