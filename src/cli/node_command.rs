#[cfg(feature = "docs")]
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Subcommand;
use enhance_engine::read::{Export, View};
use enhance_engine::write::Cursor;
use enhance_runtime::problem::{Error, Problem, Result};

use super::{CheckFormat, Host, Outcome};
#[cfg(feature = "docs")]
use super::{DocsFormat, documentation::DocsRequest};
use crate::config::Format;
use crate::node::Parts;
use crate::{Managed, Node, NodeReport, Origin, Schema};

/// Subcommands that inspect a lone node, to flatten into a host's own. They are to a [`Node`] what
/// [`Command`](super::Command) is to a model.
#[derive(Clone, Debug, Subcommand)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub enum NodeCommand {
    /// Show the settings, with the place that set each
    #[non_exhaustive]
    Show {
        /// Show only this setting or table
        path: Option<String>,
    },
    /// Report every problem with the settings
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
    /// Write the reference of all settings
    #[cfg(feature = "docs")]
    #[non_exhaustive]
    Docs {
        /// The format to write
        #[arg(long, value_enum, default_value = "markdown", ignore_case = true)]
        format: DocsFormat,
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

impl NodeCommand {
    /// Runs the command on `node`, prints what it finds and gives the exit code.
    #[must_use = "return this from `main`"]
    pub fn run<T: Managed>(&self, node: Node<T>) -> ExitCode {
        self.execute(&Host::default(), node, Ok(())).print()
    }

    /// Runs the command and prints nothing. `loaded` is as for
    /// [`Command::execute`](super::Command::execute). Checking a node finishes it, which consumes it.
    #[cfg_attr(
        not(feature = "docs"),
        expect(unused_variables, reason = "only the docs name the host")
    )]
    pub fn execute<T: Managed>(&self, host: &Host, node: Node<T>, loaded: Result<()>) -> Outcome {
        #[cfg(feature = "docs")]
        if let Some(document) = self.document() {
            let reference = Ok(crate::docs::Reference::of_node(&node));
            return document.outcome(host, reference, node.warnings().to_vec(), loaded);
        }
        let outcome = match loaded {
            Ok(()) => self.inspect(node.into_parts(), T::schema()),
            Err(error) => Outcome::new(Err(error), Vec::new()),
        };
        match self {
            Self::Check { format } => outcome.listing_problems(*format),
            _ => outcome.with_final_newline(),
        }
    }

    #[cfg(feature = "docs")]
    fn document(&self) -> Option<DocsRequest<'_>> {
        match self {
            Self::Docs { format } => Some(DocsRequest::Reference(*format)),
            Self::Schema => Some(DocsRequest::Schema),
            Self::Init { file, format } => Some(DocsRequest::Starter(file.as_deref(), *format)),
            Self::Show { .. } | Self::Check { .. } | Self::Export { .. } => None,
        }
    }

    fn inspect(&self, mut parts: Parts, schema: &'static Schema) -> Outcome {
        let problems = finish(&mut parts, schema);
        let Parts { value, state, session } = parts;
        let view = View::new(&*value, schema, &state);
        let mut warnings = session.warnings;
        let output = match self {
            // Users need the listing most when something is wrong, so problems only warn.
            Self::Show { path } => {
                warnings.extend(problems);
                match path {
                    Some(path) => NodeReport::at(view, path).map(|report| report.to_string()),
                    None => Ok(NodeReport::of(view).to_string()),
                }
            }
            Self::Export { format, with_secrets } => Error::check(problems).and_then(|()| {
                let export = if *with_secrets { Export::NODE.with_secrets() } else { Export::NODE };
                format.write(&view.export(export)?)
            }),
            _ => Error::check(problems).map(|()| String::new()),
        };
        Outcome::new(output, warnings)
    }
}

/// Finishes a node, and returns what is missing or invalid in it.
pub(super) fn finish(parts: &mut Parts, schema: &'static Schema) -> Vec<Problem> {
    // A missing value is attributed to the code that finishes the node. That is this file, which
    // means nothing to the user.
    let here = Origin::caller();
    let clear_origin = |problem: Problem| {
        if problem.origin() == Some(&here) { problem.with_origin(None) } else { problem }
    };
    let Parts { value, state, session } = parts;
    Cursor::root(&mut **value, schema, state, session, "").finish(&here);
    session.problems.drain(..).map(clear_origin).collect()
}
