//! A ready command line for hosts, on [`clap`].
//!
//! [`App`] is a whole one: flags, file discovery, environment variables and a `config` subcommand.
//! A host that keeps its own `main` can use its pieces: [`Flags`], [`SettingsFiles`] and
//! [`ConfigCommand`].
//!
//! A host can also flatten [`Options`] into its arguments for `--config` and `--set`, and
//! [`Command`] or [`NodeCommand`] into its subcommands for `explain`, `check` and the rest. A
//! [`Host`] then says what the program is called and where else its settings come from.

mod app;
#[cfg(feature = "docs")]
mod app_docs;
mod clashes;
mod command;
mod config;
mod config_command;
mod declared;
#[cfg(feature = "docs")]
mod documentation;
mod dormant;
mod files;
mod flags;
mod host;
mod json;
mod loading;
mod node_command;
mod options;
mod outcome;
mod parse;
mod repeated;
mod run;
mod terminal;

pub use app::App;
pub use command::Command;
pub use config_command::{ConfigCommand, OutputFormat};
#[cfg(feature = "docs")]
pub use documentation::DocsFormat;
pub use files::SettingsFiles;
pub use flags::Flags;
pub use host::Host;
pub use node_command::NodeCommand;
pub use options::{Options, Target};
pub use outcome::{CheckFormat, Outcome, report, warn};
pub use run::Invocation;
