//! What a host says of its command line.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use enhance_runtime::problem::Result;

use super::Host;
use crate::variables::variable_prefix;
use crate::{Model, Scope, Source};

type AddPlugins = dyn Fn(&mut Model) -> Result<()>;

/// A whole command line: flags, file discovery, environment variables and a `config` subcommand,
/// around a tool's own arguments.
///
/// ```no_run
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// struct Config {
///     /// The longest line allowed.
///     #[managed(default = 100, flag, short = 'w')]
///     width: u32,
/// }
///
/// #[derive(clap::Parser)]
/// struct Arguments {
///     files: Vec<std::path::PathBuf>,
/// }
///
/// fn main() -> std::process::ExitCode {
///     enhance::cli::App::new("tidy").run(|arguments: Arguments, config: Closed<Config>| {
///         println!("{} files, {} columns", arguments.files.len(), config.width);
///         Ok(())
///     })
/// }
/// ```
///
/// From lowest precedence to highest, `tidy` reads the user's `tidy/config.toml`, any
/// [manifest](Self::manifest), the nearest `tidy.toml` or the `--config` files, `TIDY_*`, and then
/// flags and `--set` in the order given.
#[must_use = "an app does nothing until it is run"]
pub struct App {
    pub(super) name: String,
    pub(super) host: Host,
    pub(super) user_file: Option<PathBuf>,
    pub(super) manifests: Vec<(PathBuf, String)>,
    pub(super) project_files: Vec<PathBuf>,
    pub(super) fallback_file: Option<PathBuf>,
    pub(super) config_command: Option<String>,
    pub(super) config_option: Option<String>,
    pub(super) set_option: Option<String>,
    arguments: Option<Vec<OsString>>,
    plugins: Vec<Box<AddPlugins>>,
}

impl App {
    /// A program that users run as `name`. Its files and environment variables are named after it.
    pub fn new(name: impl Into<String>) -> Self {
        let name = name.into();
        Self {
            host: Host::new(&name).env_prefix(variable_prefix(&name).trim_end_matches('_')),
            user_file: Some(Path::new(&name).join("config.toml")),
            manifests: Vec::new(),
            project_files: vec![format!("{name}.toml").into()],
            fallback_file: None,
            config_command: Some("config".into()),
            config_option: Some("config".into()),
            set_option: Some("set".into()),
            arguments: None,
            plugins: Vec::new(),
            name,
        }
    }

    /// Applies and registers plugins, for [`run_model`](Self::run_model). Each call adds to the
    /// earlier ones.
    ///
    /// `add` is called once in most runs. It is called again for each temporary model that is
    /// needed to find out what a plugin adds, as for `--help`.
    pub fn plugins(mut self, add: impl Fn(&mut Model) -> Result<()> + 'static) -> Self {
        self.plugins.push(Box::new(add));
        self
    }

    /// The heading of the generated reference.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.host = self.host.title(title);
        self
    }

    /// Passes each file, the environment and the arguments through `adjust` before they load, as
    /// in `.sources(|source| source.allow_extends().ignore_variables(["TIDY_LOG"]))`.
    pub fn sources(mut self, adjust: impl Fn(Source) -> Source + Send + Sync + 'static) -> Self {
        self.host = self.host.sources(adjust);
        self
    }

    /// Replaces the prefix of the environment variables.
    pub fn env_prefix(mut self, prefix: impl Into<String>) -> Self {
        self.host = self.host.env_prefix(prefix);
        self
    }

    /// Reads no environment variables.
    pub fn no_env(mut self) -> Self {
        self.host.env_prefix = None;
        self
    }

    /// Replaces the path of the user's file. A relative one starts from `XDG_CONFIG_HOME` or, if
    /// that is not set, from `~/.config`, `~/Library/Application Support` on macOS, or `%APPDATA%`.
    pub fn user_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.user_file = Some(path.into());
        self
    }

    /// Reads no file from the user's directory.
    pub fn no_user_file(mut self) -> Self {
        self.user_file = None;
        self
    }

    /// Replaces the names of the project's file, as in `["tidy.toml", ".config/tidy.toml"]`. New
    /// files get the first.
    ///
    /// The search goes from the working directory up to the one that holds `.git`, or to the root.
    /// Each name is also tried with the extensions of the other enabled formats. The directory of
    /// the match is the scope, and two matches there are an error.
    pub fn project_files(mut self, names: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.project_files = names.into_iter().map(Into::into).collect();
        self
    }

    /// Searches for no project file. `--config` still works.
    pub fn no_project_file(mut self) -> Self {
        self.project_files.clear();
        self
    }

    /// The file to use as the project's, if it exists and the search finds none.
    pub fn fallback_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.fallback_file = Some(path.into());
        self
    }

    /// Adds a layer below the project's file: `table` in the nearest `file` that has it, as in
    /// `.manifest("Cargo.toml", "package.metadata.tidy")`. Later calls take precedence.
    pub fn manifest(mut self, file: impl Into<PathBuf>, table: impl Into<String>) -> Self {
        self.manifests.push((file.into(), table.into()));
        self
    }

    /// Renames the `config` subcommand.
    pub fn config_command(mut self, name: impl Into<String>) -> Self {
        self.config_command = Some(name.into());
        self
    }

    /// Adds no subcommand.
    pub fn no_config_command(mut self) -> Self {
        self.config_command = None;
        self
    }

    /// Renames `--config`, `--config-format` and `--no-config`. `name` has no leading dashes.
    pub fn config_option(mut self, name: impl Into<String>) -> Self {
        self.config_option = Some(name.into());
        self
    }

    /// Leaves out `--config`, `--config-format` and `--no-config`.
    pub fn no_config_option(mut self) -> Self {
        self.config_option = None;
        self
    }

    /// Renames `--set`. `name` has no leading dashes.
    pub fn set_option(mut self, name: impl Into<String>) -> Self {
        self.set_option = Some(name.into());
        self
    }

    /// Leaves out `--set`.
    pub fn no_set_option(mut self) -> Self {
        self.set_option = None;
        self
    }

    /// Parses these arguments instead of the process's. The first is the program's name.
    pub fn args(mut self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.arguments = Some(arguments.into_iter().map(Into::into).collect());
        self
    }

    pub(super) fn words(&self) -> Vec<OsString> {
        self.arguments.clone().unwrap_or_else(|| std::env::args_os().collect())
    }

    pub(super) fn environment(&self) -> Option<Source> {
        self.host.env_prefix.as_ref().map(|prefix| self.host.adjusted(Source::env(prefix)))
    }

    /// How the names of its environment variables start, such as `TIDY_`.
    pub(super) fn variable_prefix(&self) -> Option<String> {
        self.host.env_prefix.as_deref().map(variable_prefix)
    }

    /// A model with the host's plugins, and no settings.
    pub(super) fn new_model(&self, scope: Scope) -> Result<Model> {
        let mut model = Model::new(scope);
        for add in &self.plugins {
            add(&mut model)?;
        }
        Ok(model)
    }

    pub(super) fn has_plugins(&self) -> bool {
        !self.plugins.is_empty()
    }
}

impl fmt::Debug for App {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("App")
            .field("host", &self.host)
            .field("user_file", &self.user_file)
            .field("manifests", &self.manifests)
            .field("project_files", &self.project_files)
            .finish_non_exhaustive()
    }
}
