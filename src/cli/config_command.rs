//! The arguments of the `config` subcommand. `config/` carries them out.

#[cfg(feature = "docs")]
use std::path::PathBuf;

use clap::{Subcommand, ValueEnum};

use super::CheckFormat;
#[cfg(feature = "docs")]
use super::DocsFormat;
use crate::config::Format;

/// The subcommands that a lone node lacks.
pub(super) const MODEL_COMMANDS: [&str; 4] = ["plugins", "model", "profile", "graph"];

/// How `list`, `get` and `explain` write their results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum OutputFormat {
    /// For people
    Text,
    /// As one JSON document
    Json,
}

/// The subcommands of `config`, for a host that keeps its own `main`. Run one with
/// [`App::execute`](super::App::execute) or [`App::execute_model`](super::App::execute_model).
#[derive(Clone, Subcommand)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub enum ConfigCommand {
    /// List the settings, with the place that set each
    #[non_exhaustive]
    List {
        /// List only what files, environment variables and arguments set
        #[arg(long)]
        changed: bool,
        /// The format to write
        #[arg(long, value_enum, default_value = "text", ignore_case = true)]
        format: OutputFormat,
    },
    /// Print the value of one setting
    #[non_exhaustive]
    Get {
        /// The setting
        key: String,
        /// The format to write
        #[arg(long, value_enum, default_value = "text", ignore_case = true)]
        format: OutputFormat,
    },
    /// Change a setting in the project's file
    #[non_exhaustive]
    Set {
        /// The setting
        key: String,
        /// Its new value, with commas between the elements of a list
        #[arg(allow_hyphen_values = true)]
        value: String,
        /// Change your own file instead, which applies to all projects
        #[arg(long)]
        user: bool,
    },
    /// Remove a setting from the project's file
    #[non_exhaustive]
    Unset {
        /// The setting
        key: String,
        /// Change your own file instead, which applies to all projects
        #[arg(long)]
        user: bool,
    },
    /// Show help for a setting or a section, or a summary of all
    #[non_exhaustive]
    Describe {
        /// The setting or the section
        key: Option<String>,
    },
    /// Show every write to a setting, and which one won
    #[non_exhaustive]
    Explain {
        /// The setting
        key: String,
        /// Also name the rules and their source code
        #[arg(long)]
        verbose: bool,
        /// The format to write
        #[arg(long, value_enum, default_value = "text", ignore_case = true)]
        format: OutputFormat,
    },
    /// List the files that are looked for, and which are read
    #[non_exhaustive]
    Files,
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
    /// Write a JSON Schema of the settings file, for editors
    #[cfg(feature = "docs")]
    #[non_exhaustive]
    Schema,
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
    /// List the plugins, and which are applied
    #[non_exhaustive]
    Plugins,
    /// Show the elements with their types and rules
    #[non_exhaustive]
    Model {
        /// Show only this element or property
        key: Option<String>,
    },
    /// Run every rule and show how long each took
    #[non_exhaustive]
    Profile,
    /// Write the elements and their inputs as a Graphviz graph
    #[non_exhaustive]
    Graph,
}

/// Leaves out the arguments, since the value of `set` may be a secret.
impl std::fmt::Debug for ConfigCommand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ConfigCommand").finish_non_exhaustive()
    }
}

// What `App` adds to `ConfigCommand` needs the host's whole clap command.
#[derive(Subcommand)]
pub(super) enum ConfigRequest {
    #[command(flatten)]
    Settings(ConfigCommand),
    /// Write a script that makes a shell complete flags, keys and values
    Completions {
        /// The shell
        #[arg(value_enum, ignore_case = true)]
        shell: CompletionShell,
    },
    /// List the completions of the last word, for that script
    #[command(hide = true)]
    Complete {
        #[arg(value_enum)]
        shell: CompletionShell,
        #[arg(last = true)]
        words: Vec<String>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum CompletionShell {
    Bash,
    Zsh,
    Fish,
}
