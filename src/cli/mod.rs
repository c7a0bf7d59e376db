//! A ready command line for hosts, on [`clap`].
//!
//! Flatten [`Options`] into your arguments for `--config` and `--set`, and [`Command`] into your
//! subcommands for `model`, `explain`, `check` and the rest. A program with a lone node and no
//! model flattens [`NodeCommand`] instead. A [`Host`] says what your program is called and
//! where else its settings come from.

mod command;
#[cfg(feature = "docs")]
mod documentation;
mod host;
mod json;
mod node_command;
mod options;
mod outcome;
mod repeated;

pub use command::Command;
#[cfg(feature = "docs")]
pub use documentation::DocsFormat;
pub use host::Host;
pub use node_command::NodeCommand;
pub use options::{Options, Target};
pub use outcome::{CheckFormat, Outcome, report, warn};
