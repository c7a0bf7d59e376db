//! Carrying out the `config` subcommand.

mod complete;
mod describe;
mod edit;
mod inspected;
mod keys;
mod show;

pub(super) use complete::{complete, completion_script};

use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};

use self::edit::EditedFile;
use self::inspected::Inspected;
use super::config_command::ConfigCommand;
#[cfg(feature = "docs")]
use super::dormant::with_same_plugins;
use super::files::SettingsFiles;
use super::loading::{AppLayers, Configured, LoadedModel};
use super::terminal::TerminalText;
use super::{Command, NodeCommand, Outcome};

pub(super) fn execute(
    command: &ConfigCommand,
    layers: AppLayers<'_>,
    configured: Configured,
) -> Outcome {
    try_execute(command, layers, configured)
        .unwrap_or_else(|error| Outcome::new(Err(error), Vec::new()))
}

fn try_execute(
    command: &ConfigCommand,
    layers: AppLayers<'_>,
    configured: Configured,
) -> Result<Outcome> {
    let inspect = || Inspected::load(layers, configured);
    Ok(match command {
        ConfigCommand::List { changed, format } => show::list(&inspect()?, *changed, *format),
        ConfigCommand::Get { key, format } => show::get(&inspect()?, key, *format),
        ConfigCommand::Explain { key, verbose, format } => {
            show::explain(&inspect()?, key, *verbose, *format)
        }
        ConfigCommand::Describe { key } => describe::describe(&inspect()?, key.as_deref()),
        ConfigCommand::Set { key, value, user } => {
            EditedFile::choose(layers, configured, *user)?.set(key, value)?
        }
        ConfigCommand::Unset { key, user } => {
            EditedFile::choose(layers, configured, *user)?.unset(key)?
        }
        ConfigCommand::Files => show::files(layers.files),
        ConfigCommand::Plugins => {
            let inspected = inspect()?;
            show::plugins(&inspected, inspected.model().ok_or_else(needs_model)?)
        }
        ConfigCommand::Check { .. } => {
            delegate(command, layers, configured)?.with_preface(&files_read(layers.files))
        }
        _ => delegate(command, layers, configured)?,
    })
}

/// Runs the [`Command`] or the [`NodeCommand`] of the same name.
fn delegate(
    command: &ConfigCommand,
    layers: AppLayers<'_>,
    configured: Configured,
) -> Result<Outcome> {
    let host = layers.files.host_with_default_file(layers.app);
    #[cfg(feature = "docs")]
    if let ConfigCommand::Init { file: None, .. } = command
        && let Some(existing) = host.default_file.as_ref().filter(|path| path.exists())
    {
        // With `--format` it would get a sibling, after which neither would load.
        let problem =
            Problem::new(ProblemKind::Io, format!("`{}` already exists", existing.display()));
        return Err(problem.with_help("give `-` to print the starter file").into());
    }
    if let Configured::Node(node_type) = configured {
        let command = node_command(command).ok_or_else(needs_model)?;
        let mut node = layers.new_node(node_type);
        let loaded = layers.load_node(&mut *node);
        return Ok(node.execute(&command, &host, loaded));
    }
    let LoadedModel { model, problems, dormant } = layers.load_model()?;
    let command = model_command(command, &model);
    let mut loaded = Error::check(problems);
    if let Command::Check { .. } = command {
        loaded = loaded.and_then(|()| layers.check_dormant(&dormant));
    }
    #[cfg(feature = "docs")]
    if let Some(document) = command.document() {
        let new_copy = || with_same_plugins(layers.app, &model, None);
        let reference = crate::docs::Reference::of_copies(&model, &new_copy);
        return Ok(document.outcome(&host, reference, model.warnings(), loaded));
    }
    Ok(command.execute(&host, &model, loaded))
}

fn node_command(command: &ConfigCommand) -> Option<NodeCommand> {
    Some(match command.clone() {
        ConfigCommand::Check { format } => NodeCommand::Check { format },
        ConfigCommand::Export { format, with_secrets } => {
            NodeCommand::Export { format, with_secrets }
        }
        #[cfg(feature = "docs")]
        ConfigCommand::Init { file, format } => NodeCommand::Init { file, format },
        #[cfg(feature = "docs")]
        ConfigCommand::Schema => NodeCommand::Schema,
        #[cfg(feature = "docs")]
        ConfigCommand::Docs { format, values: false } => NodeCommand::Docs { format },
        _ => return None,
    })
}

fn model_command(command: &ConfigCommand, model: &crate::Model) -> Command {
    match command.clone() {
        ConfigCommand::Check { format } => Command::Check { format },
        ConfigCommand::Export { format, with_secrets } => Command::Export { format, with_secrets },
        #[cfg(feature = "docs")]
        ConfigCommand::Init { file, format } => Command::Init { file, format },
        #[cfg(feature = "docs")]
        ConfigCommand::Schema => Command::Schema,
        #[cfg(feature = "docs")]
        ConfigCommand::Docs { format, values } => Command::Docs { format, values },
        ConfigCommand::Profile => Command::Profile,
        ConfigCommand::Graph => Command::Graph,
        ConfigCommand::Model { key: Some(key) } => {
            Command::Model { path: Some(model.full_path(&key)) }
        }
        _ => Command::Model { path: None },
    }
}

fn needs_model() -> Problem {
    Problem::new(ProblemKind::Unsupported, "this command is only for programs with plugins")
}

fn files_read(files: &SettingsFiles) -> String {
    let mut text = TerminalText::new();
    for file in files.used().filter(|file| file.path.exists()) {
        for base in files.bases_of(file) {
            text.line(0, &format!("read {}", base.display()));
        }
        text.line(0, &format!("read {file}"));
    }
    if files.used().next().is_none() && files.problems().is_empty() {
        text.line(0, "found no settings files");
    }
    text.finish()
}
