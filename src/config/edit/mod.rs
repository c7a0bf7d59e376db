//! Changing one key of a settings file, and nothing else in it.
//!
//! `change` drives an edit. It loads the file into a `trial` node or model, finds the key's `spelling`
//! in the file, `convert`s the value, changes a `draft` of the text, and loads that to validate it.
//! A draft is changed by splicing (`insert`, `remove`) at the positions that its `layout` gives.
//! `encode` and `store` then put it on the disk.

mod change;
mod convert;
mod draft;
mod encode;
mod insert;
mod layout;
mod remove;
mod spelling;
mod store;
mod text;
mod trial;
mod values;

use std::path::{Path, PathBuf};
use std::{fmt, io};

use enhance_runtime::field::{Blank, Managed};
use enhance_runtime::path::parse_path_or_report;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;

#[cfg(feature = "cli")]
pub(crate) use self::change::includes;
use self::change::{ChangeRequest, ChangedText, KeyChange};
use self::store::{StoredFile, WriteAttempt};
use self::trial::Trial;
use super::documents::unknown_format;
use super::home::expand_home;
use super::source::SourceInput;
use super::{Format, Source, decode, search};
use crate::model::Model;
use crate::node::Node;

/// How often an edit starts again because another program has changed the file.
const MOST_ATTEMPTS: usize = 5;

/// Sets and unsets keys in a TOML, JSON or YAML file, as `config set` does.
///
/// Only the key concerned changes. Comments, order, the key's existing spelling, line ends, encoding,
/// permissions and symbolic links are kept. The result is validated before it is written, the write
/// is atomic, and editors in different processes take turns. A missing file is created, with its
/// directories.
///
/// The file is given as the [`Source`] that reads it: [`Source::file`], or [`Source::find_up`], which
/// creates a missing file where the search starts. With [`Source::under`], keys are in the last table
/// that is named.
///
/// ```
/// use enhance::config::Editor;
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// struct Tidy {
///     #[managed(alias = "width")]
///     line_width: u32,
/// }
///
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("tidy.toml");
/// std::fs::write(&path, "width = 100  # as in rustfmt\n")?;
/// let editor = Editor::for_node::<Tidy>(Source::file(&path));
/// editor.set("line_width", "80")?;
/// assert!(editor.set("line_width", "wide").is_err());
/// assert_eq!(std::fs::read_to_string(&path)?, "width = 80  # as in rustfmt\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Editor<'a> {
    file: Source,
    load: Box<dyn Fn(Source) -> Result<Trial> + 'a>,
}

impl<'a> Editor<'a> {
    /// An editor for a `file` that configures a `T` on its own.
    pub fn for_node<T: Managed + Blank>(file: Source) -> Self {
        Self::for_node_with(file, |file| {
            let mut node = Node::<T>::new(Scope::project("."));
            node.load(file).map(|()| node)
        })
    }

    /// An editor that validates with the node that `load` makes. `load` is called several times, each
    /// with a source for one version of the file. It should load that after any sources of lower
    /// precedence.
    pub fn for_node_with<T: Managed>(
        file: Source,
        load: impl Fn(Source) -> Result<Node<T>> + 'a,
    ) -> Self {
        let load = move |file| Ok(Trial::of_node(load(file)?.into_parts(), T::schema()));
        Self { file, load: Box::new(load) }
    }

    /// Like [`for_node_with`](Self::for_node_with), for a model. Validating closes all its elements.
    pub fn for_model(file: Source, load: impl Fn(Source) -> Result<Model> + 'a) -> Self {
        Self { file, load: Box::new(move |file| Ok(Trial::of_model(&load(file)?))) }
    }

    /// Sets `key` to `value`, which is read as in the argument `key=value`. A relative path starts
    /// from the working directory, and is stored relative to the file.
    ///
    /// # Errors
    ///
    /// The key is unknown or the value is invalid; the file cannot be parsed or written; or the change
    /// would affect other values, as one inside a YAML alias or anchor does. The file is then
    /// unchanged. Invalid values that other keys already had, and required properties that are not
    /// set, are only [warnings](FileEdit::warnings), so that a file can be fixed one key at a time.
    pub fn set(&self, key: &str, value: &str) -> Result<FileEdit> {
        self.edit(key, KeyChange::Set(value))
    }

    /// Removes `key` from the file, if it is there. Its comments stay, and so does the map entry or
    /// the optional table that it is in.
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set). An unknown key that the file has can be removed.
    pub fn unset(&self, key: &str) -> Result<FileEdit> {
        self.edit(key, KeyChange::Unset)
    }

    fn edit(&self, key: &str, change: KeyChange<'_>) -> Result<FileEdit> {
        let options = &self.file.options;
        let path = self.path()?;
        let name = options.name.clone().unwrap_or_else(|| path.display().to_string());
        let format = options.format.or_else(|| Format::from_path(&path));
        let table = options.tables.last().map(|table| parse_path_or_report(table)).transpose()?;
        let request = ChangeRequest {
            source: &Source { input: SourceInput::File(path.clone()), options: options.clone() },
            load: &*self.load,
            path: &path,
            name: &name,
            format: format.ok_or_else(|| unknown_format(&name, false))?,
            table: &table.unwrap_or_default(),
            key: &parse_path_or_report(key)?,
        };
        let failed = |error: io::Error| {
            Problem::new(ProblemKind::Io, format!("cannot edit `{name}`: {error}"))
        };

        let mut file = StoredFile::at(&path, options.limits.size).map_err(failed)?;
        for _ in 0..MOST_ATTEMPTS {
            let bytes = file.read().map_err(failed)?;
            let original = decode::decode(&name, bytes.clone())?;
            let normalized = decode::normalized(&name, original.clone());
            let ChangedText { text, key, secrecy, mut warnings } =
                request.apply(normalized.text(), change)?;
            let is_changed = text != normalized.text();
            if is_changed {
                if file.has_hard_links() {
                    let message = format!("the other hard links to `{name}` keep its old content");
                    warnings.push(Problem::new(ProblemKind::Io, message));
                }
                let encoded = encode::encode_like(&bytes, &original, &text);
                if let WriteAttempt::Outdated =
                    file.replace(&bytes, &encoded, secrecy).map_err(failed)?
                {
                    continue;
                }
            }
            return Ok(FileEdit { path: path.clone(), key, is_changed, secrecy, warnings });
        }
        Err(failed(io::Error::other("another program keeps changing it")).into())
    }

    fn path(&self) -> Result<PathBuf, Problem> {
        match &self.file.input {
            SourceInput::File(path) => Ok(expand_home(path).into_owned()),
            SourceInput::Nearest(name) => {
                let directories = search::directories_upwards(&self.file.options.search_start)?;
                Ok(search::nearest(name, &directories).unwrap_or_else(|| directories[0].join(name)))
            }
            _ => Err(Problem::new(ProblemKind::Unsupported, "only a settings file can be edited")
                .with_help("give the editor a `Source::file` or a `Source::find_up`")),
        }
    }
}

impl fmt::Debug for Editor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Editor").field("file", &self.file).finish_non_exhaustive()
    }
}

/// What an [`Editor`] did.
#[derive(Clone, Debug)]
pub struct FileEdit {
    path: PathBuf,
    key: String,
    is_changed: bool,
    secrecy: Secrecy,
    warnings: Vec<Problem>,
}

impl FileEdit {
    /// The file, as [`Origin::file`](crate::Origin::file) gives it unless the source is
    /// [`named`](Source::named). If the key has another origin once all sources are loaded, one of
    /// higher precedence hides the new value.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The whole path of the key, with each name in its declared spelling.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Whether the file was written. It is not if it already had that value, or lacked the key to unset.
    pub fn is_changed(&self) -> bool {
        self.is_changed
    }

    /// Whether the setting is marked `secret`. Only its owner can read a file that is created for one.
    pub fn is_secret(&self) -> bool {
        self.secrecy.is_secret()
    }

    /// Warnings about the change, such as for a deprecated key, and the faults that remain in the file.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }
}
