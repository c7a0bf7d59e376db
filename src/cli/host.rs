use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::Source;
use crate::config::home::expand_home;

/// What the command line knows of the program that it is part of. Every part is optional.
#[derive(Clone, Default)]
#[must_use]
pub struct Host {
    pub(super) name: Option<String>,
    pub(super) title: Option<String>,
    pub(super) env_prefix: Option<String>,
    pub(super) default_file: Option<PathBuf>,
    #[cfg(feature = "docs")]
    pub(super) app: Option<AppFacts>,
    /// Builds the host's own clap command, which has its version.
    #[cfg(feature = "docs")]
    pub(super) command: Option<fn() -> clap::Command>,
    adjust: Option<Arc<dyn Fn(Source) -> Source + Send + Sync>>,
}

/// The parts of an app that its reference describes.
#[cfg(feature = "docs")]
#[derive(Clone)]
pub(super) struct AppFacts {
    /// Each file's name and where it is looked for, lowest precedence first.
    pub files: Vec<(String, String)>,
    pub schema_command: Option<String>,
    pub set_option: Option<String>,
    pub reads_environment: bool,
}

impl Host {
    /// A program that users run as `name`.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..Self::default() }
    }

    /// The heading of the generated reference.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = Some(title.into());
        self
    }

    /// Loads the environment variables that start with `prefix`, after the files and before `--set`.
    pub fn env_prefix(mut self, prefix: impl Into<String>) -> Self {
        self.env_prefix = Some(prefix.into());
        self
    }

    /// The file to load, if it exists, when there is no `--config`. It is also what `init` writes.
    /// A leading `~/` is the home directory.
    pub fn default_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.default_file = Some(expand_home(&path.into()).into_owned());
        self
    }

    /// Passes each file, the environment and the arguments through `adjust` before they load, as
    /// in `.sources(|source| source.allow_extends().interpolate())`.
    pub fn sources(mut self, adjust: impl Fn(Source) -> Source + Send + Sync + 'static) -> Self {
        self.adjust = Some(Arc::new(adjust));
        self
    }

    #[cfg(feature = "docs")]
    pub(super) fn with_app(mut self, app: AppFacts) -> Self {
        self.app = Some(app);
        self
    }

    #[cfg_attr(
        not(feature = "docs"),
        expect(unused_variables, reason = "only the docs show the version")
    )]
    pub(super) fn set_command(&mut self, command: fn() -> clap::Command) {
        #[cfg(feature = "docs")]
        {
            self.command = Some(command);
        }
    }

    pub(super) fn adjusted(&self, source: Source) -> Source {
        match &self.adjust {
            Some(adjust) => adjust(source),
            None => source,
        }
    }
}

impl fmt::Debug for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Host")
            .field("name", &self.name)
            .field("title", &self.title)
            .field("env_prefix", &self.env_prefix)
            .field("default_file", &self.default_file)
            .finish_non_exhaustive()
    }
}
