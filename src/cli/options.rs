use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, FromArgMatches, ValueHint};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};

use super::{Host, repeated};
use crate::config::home::expand_home;
#[cfg(feature = "script")]
use crate::config::screen::LoadTarget;
#[cfg(feature = "script")]
use crate::render::Syntax;
use crate::{Managed, Model, Node, Source};

const CONFIG: &str = "enhance-config";
const SET: &str = "enhance-set";

/// `--config FILE` and `--set PATH=VALUE`, to flatten into a host's arguments. Both may be
/// repeated, before or after a subcommand. `Debug` leaves the values out.
///
/// Where one `clap::Command` parses several command lines, read the options of each before parsing
/// the next.
#[derive(Clone, Default)]
pub struct Options {
    files: Vec<PathBuf>,
    pub(super) assignments: Vec<OsString>,
}

impl Options {
    /// The files that `--config` names, in order, with a leading `~/` expanded.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// What `--set` gives.
    pub fn arguments(&self) -> Source {
        Source::args(&self.assignments)
    }

    /// Loads the files and then the arguments into a model or a node.
    ///
    /// # Errors
    ///
    /// The problems of every source that fails. The other sources stay loaded.
    pub fn load_into(&self, target: &mut impl Target) -> Result<()> {
        self.load_with(&Host::default(), target)
    }

    /// Like [`load_into`](Self::load_into), with the host's default file, its environment and its
    /// changes to each source.
    ///
    /// # Errors
    ///
    /// As for `load_into`.
    pub fn load_with(&self, host: &Host, target: &mut impl Target) -> Result<()> {
        // A default file whose existence cannot be checked is loaded, so that the cause is reported.
        let may_exist =
            |path: &&PathBuf| self.files.is_empty() && path.try_exists().unwrap_or(true);
        let mut outcomes = Vec::new();
        if let Some(path) = &host.default_file
            && self.files.is_empty()
            && !may_exist(&path)
        {
            // This loads nothing, but warns of a broken link.
            outcomes.push(target.load_source(Source::file(path).optional()));
        }
        for path in host.default_file.iter().filter(may_exist).chain(&self.files) {
            outcomes.push(if is_script(path) {
                target.load_script(path)
            } else {
                target.load_source(host.adjusted(Source::file(path)))
            });
        }
        for source in host.env_prefix.iter().map(Source::env).chain([self.arguments()]) {
            outcomes.push(target.load_source(host.adjusted(source)));
        }
        Error::check(
            outcomes.into_iter().filter_map(Result::err).flat_map(Error::into_problems).collect(),
        )
    }
}

pub(super) fn is_script(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rhai"))
}

impl Args for Options {
    fn augment_args(command: clap::Command) -> clap::Command {
        let config = repeated::option(CONFIG, "config")
            .value_name("FILE")
            .value_hint(ValueHint::FilePath)
            .help("Load settings from a file; later files override earlier ones");
        let set = repeated::option(SET, "set")
            .value_name("PATH=VALUE")
            .help("Override a setting, or add to a list with PATH+=VALUE");
        command.arg(config).arg(set)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Options {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Self::default();
        options.update_from_arg_matches(matches)?;
        Ok(options)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for file in repeated::values(matches, CONFIG) {
            self.files.push(expand_home(file.as_ref()).into_owned());
        }
        self.assignments.extend(repeated::values(matches, SET));
        Ok(())
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options").field("files", &self.files).finish_non_exhaustive()
    }
}

/// What [`Options`] can load into: a [`Model`] or a [`Node`]. It cannot be implemented elsewhere.
pub trait Target: sealed::Loadable {}

impl<T: sealed::Loadable> Target for T {}

mod sealed {
    use super::{Path, Result, Source};

    pub trait Loadable {
        fn load_source(&mut self, source: Source) -> Result<()>;
        fn load_script(&mut self, path: &Path) -> Result<()>;
    }
}

impl sealed::Loadable for Model {
    #[cfg(feature = "script")]
    fn load_source(&mut self, source: Source) -> Result<()> {
        self.load(source.mentioning_scripts())
    }

    #[cfg(not(feature = "script"))]
    fn load_source(&mut self, source: Source) -> Result<()> {
        self.load(source)
    }

    #[cfg(feature = "script")]
    fn load_script(&mut self, path: &Path) -> Result<()> {
        let script = crate::Script::file(path).map_err(|error| {
            let mut problems = error.into_problems();
            LoadTarget::Model(self).screen(Syntax::Script, &mut problems);
            Error::from_problems(problems)
        })?;
        self.apply(&script)
    }

    #[cfg(not(feature = "script"))]
    fn load_script(&mut self, path: &Path) -> Result<()> {
        Err(takes_no_script(path))
    }
}

impl<T: Managed> sealed::Loadable for Node<T> {
    fn load_source(&mut self, source: Source) -> Result<()> {
        self.load(source)
    }

    fn load_script(&mut self, path: &Path) -> Result<()> {
        Err(takes_no_script(path))
    }
}

fn takes_no_script(path: &Path) -> Error {
    let message = format!("cannot run `{}`: this program takes no scripts", path.display());
    Problem::new(ProblemKind::Unsupported, message)
        .with_help("give the settings in a data file")
        .into()
}
