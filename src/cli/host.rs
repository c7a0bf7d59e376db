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
    adjust: Option<Arc<dyn Fn(Source) -> Source + Send + Sync>>,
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
