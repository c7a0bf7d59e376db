use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use enhance_engine::write::Cursor;
use enhance_runtime::origin::Origin;
use enhance_runtime::scope::Scope;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::value::Value;

use super::given::GivenArgument;
use super::home::expand_home;
use super::layer::{Layer, SourceContents};
use super::links::directory_of;
use super::screen::LoadTarget;
use super::{Format, Limits};

/// Names and values to read instead of the process's environment.
pub(super) type EnvironmentPairs = Arc<[(OsString, OsString)]>;

/// Somewhere that settings come from: a file, text, a value, the environment or arguments.
///
/// Making a source reads nothing and cannot fail. Each `load` reads it afresh, so one source can
/// serve many nodes and models. `Debug` never prints the settings.
///
/// ```
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// struct Server {
///     workers: u16,
/// }
///
/// let mut server = Node::<Server>::new(Scope::global());
/// server.load(Source::file("no-such-file.toml").optional())?;
/// server.load(Source::env_from("APP", [("APP_WORKERS", "8")]))?;
/// assert_eq!(server.origin("workers").unwrap().variable(), Some("APP_WORKERS"));
/// # Ok::<(), enhance::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "a source does nothing until it is loaded"]
pub struct Source {
    pub(super) input: SourceInput,
    pub(super) options: ReadOptions,
}

#[derive(Clone)]
pub(super) enum SourceInput {
    File(PathBuf),
    /// The nearest file of this name.
    Nearest(PathBuf),
    Text(Format, Arc<str>),
    Value(Arc<Value>, Origin),
    Environment {
        prefix: String,
    },
    Arguments(Arc<[GivenArgument]>, ReadArguments),
}

// The constructors of these two sources supply their readers, which keeps those out of other programs.
type ReadArguments = fn(&[GivenArgument], &ReadOptions, &Scope, LoadTarget<'_>) -> SourceContents;
type ReadDotenv = fn(&Path, &str, &ReadOptions) -> SourceContents;

/// What the builder methods of [`Source`] set.
#[derive(Clone, Default)]
pub(super) struct ReadOptions {
    pub name: Option<String>,
    pub format: Option<Format>,
    pub limits: Limits,
    pub environment: Option<EnvironmentPairs>,
    /// The `.env` file that is read in place of the environment.
    pub dotenv: Option<(PathBuf, ReadDotenv)>,
    pub ignored_variables: Vec<String>,
    /// The paths of the tables to load. Without any, the whole document is loaded.
    pub tables: Vec<String>,
    /// Where `find_up` starts. An empty path is the working directory.
    pub search_start: PathBuf,
    /// What to read in place of the file, to validate an edit before it is written.
    pub edited_text: Option<Arc<str>>,
    pub is_optional: bool,
    pub allows_extends: bool,
    pub interpolates: bool,
    /// Set with `interpolates`. Reaching the code from here keeps it out of other programs.
    pub expand_for_node: Option<ExpandFn>,
    pub is_relative_to_scope: bool,
    pub warns_on_unknown_keys: bool,
    pub warns_on_invalid_values: bool,
    /// Whether the program would also have run a `.rhai` file. It only changes an error's help.
    pub accepts_scripts: bool,
}

/// Expands the `${..}` in a source's layers, for the node that they are about to be written to.
type ExpandFn = fn(&ReadOptions, Vec<Layer>, &mut Cursor<'_>) -> Vec<Layer>;

impl ReadOptions {
    /// How the engine should write data of this `kind`. Relative paths resolve in `scope`. Without
    /// one, or under `relative_to_scope`, they resolve in the scope of the value that receives them.
    pub fn for_kind(&self, kind: SourceKind, scope: Option<Scope>) -> SourceOptions {
        let mut options = SourceOptions::CODE;
        options.kind = kind;
        options.scope = scope.filter(|_| !self.is_relative_to_scope);
        options.warns_on_unknown_keys = self.warns_on_unknown_keys;
        options.warns_on_invalid_values = self.warns_on_invalid_values;
        options
    }

    /// Whether `origin` is a variable that `ignore_variables` names.
    pub fn ignores_variable(&self, origin: &Origin) -> bool {
        let Some(given) = origin.variable() else { return false };
        let is_same =
            |name: &String| name == given || (cfg!(windows) && name.eq_ignore_ascii_case(given));
        self.ignored_variables.iter().any(is_same)
    }

    /// Relative paths in environment variables and arguments start from the working directory, and
    /// those in a `.env` file from its directory.
    pub fn for_env_or_argument(&self, scope: &Scope) -> SourceOptions {
        let directory = self.dotenv.as_ref().map(|(file, _)| directory_of(&expand_home(file)));
        let scope = scope.rebased(directory.as_deref().unwrap_or(Path::new(".")));
        let options = self.for_kind(SourceKind::EnvOrArgument, Some(scope));
        SourceOptions { max_depth: Some(self.limits.depth), ..options }
    }
}

impl Source {
    pub(super) fn new(input: SourceInput) -> Self {
        Self { input, options: ReadOptions::default() }
    }

    pub(super) fn is_arguments(&self) -> bool {
        matches!(self.input, SourceInput::Arguments(..))
    }

    /// Makes the error for an unknown file extension mention `.rhai` too.
    #[cfg(all(feature = "cli", feature = "script"))]
    pub(crate) fn mentioning_scripts(mut self) -> Self {
        self.options.accepts_scripts = true;
        self
    }

    /// A file, in the format that its extension names. A relative `path` starts from the working
    /// directory, or with `~/` from the home directory. Relative paths inside the file start from the
    /// file's directory.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self::new(SourceInput::File(path.as_ref().to_owned()))
    }

    /// The nearest file called `name`, in the working directory or above it. The search ends after
    /// the directory that holds `.git`, or at the root. `name` may have directories, as in
    /// `.config/tidy.toml`.
    ///
    /// It is read like [`Source::file`], and origins give its absolute path. Finding none is an error
    /// unless the source is [`optional`](Self::optional).
    pub fn find_up(name: impl AsRef<Path>) -> Self {
        Self::new(SourceInput::Nearest(name.as_ref().to_owned()))
    }

    /// TOML text, which origins call `<toml>`. Its relative paths resolve in the scope.
    pub fn toml(text: impl AsRef<str>) -> Self {
        Self::text(Format::Toml, text)
    }

    /// JSON text, which origins call `<json>`. Its relative paths resolve in the scope.
    pub fn json(text: impl AsRef<str>) -> Self {
        Self::text(Format::Json, text)
    }

    /// YAML text, which origins call `<yaml>`. Its relative paths resolve in the scope.
    pub fn yaml(text: impl AsRef<str>) -> Self {
        Self::text(Format::Yaml, text)
    }

    /// Text in a format that is chosen at run time.
    pub fn text(format: Format, text: impl AsRef<str>) -> Self {
        Self::new(SourceInput::Text(format, text.as_ref().into()))
    }

    /// A value, such as an export, merged as a file would be. Its origin is this call.
    #[track_caller]
    pub fn value(value: impl Into<Value>) -> Self {
        Self::new(SourceInput::Value(Arc::new(value.into()), Origin::caller()))
    }

    /// The environment variables whose names start with `prefix` and an underscore. The rest of
    /// a name is matched against the schema: `APP_READ_CACHE_MAX_AGE` finds `read_cache.max_age`.
    ///
    /// The prefix `my-tool` finds `MY_TOOL_PORT` as well as `my-tool_PORT`. On Windows, names ignore
    /// letter case.
    pub fn env(prefix: impl AsRef<str>) -> Self {
        Self::new(SourceInput::Environment { prefix: prefix.as_ref().to_owned() })
    }

    /// Like [`Source::env`], but reads `pairs` in place of the process's environment.
    pub fn env_from(
        prefix: impl AsRef<str>,
        pairs: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>,
    ) -> Self {
        Self::env(prefix).with_env(pairs)
    }

    /// Lets the file be missing. One that exists and cannot be read is still an error.
    pub fn optional(mut self) -> Self {
        self.options.is_optional = true;
        self
    }

    /// Makes [`find_up`](Self::find_up) start in `directory` instead of the working directory.
    pub fn starting_at(mut self, directory: impl AsRef<Path>) -> Self {
        self.options.search_start = directory.as_ref().to_owned();
        self
    }

    /// Loads only the table at `path` of a file, a string or a value. If there is no such table,
    /// nothing changes. Each further call adds a table that overrides those before it.
    ///
    /// ```
    /// use enhance::prelude::*;
    ///
    /// #[derive(Managed)]
    /// struct Profile {
    ///     retries: u32,
    ///     threads: u32,
    /// }
    ///
    /// let file = Source::toml("profile.default = { retries = 1, threads = 8 }\nprofile.ci.retries = 3");
    /// let mut profile = Node::<Profile>::new(Scope::global());
    /// profile.load(file.under("profile.default").under("profile.ci"))?;
    /// assert_eq!((profile.retries, profile.threads), (3, 8));
    /// # Ok::<(), enhance::Error>(())
    /// ```
    ///
    /// `extends` is read inside the table. If the file that it names has any of these tables, only
    /// they are loaded. Otherwise all of that file is.
    pub fn under(mut self, path: impl Into<String>) -> Self {
        self.options.tables.push(path.into());
        self
    }

    /// Skips the environment variables with these whole names, which have the prefix but are not
    /// settings. A property that names one with `#[managed(env = "..")]` still reads it.
    pub fn ignore_variables(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let owned = names.into_iter().map(|name| name.as_ref().to_owned());
        self.options.ignored_variables.extend(owned);
        self
    }

    /// Reads the file as `format`, whatever its extension.
    pub fn format(mut self, format: Format) -> Self {
        self.options.format = Some(format);
        self
    }

    /// Sets what origins call this text or file.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.options.name = Some(name.into());
        self
    }

    /// Resolves relative paths in the scope of the node or the model, and not in the file's
    /// directory. Use it for a file that several projects share.
    ///
    /// It also holds for the files that this one extends, which are themselves still found from
    /// its directory. For environment variables and arguments, the scope replaces the working
    /// directory.
    pub fn relative_to_scope(mut self) -> Self {
        self.options.is_relative_to_scope = true;
        self
    }

    /// Reports an unknown key as a warning instead of an error.
    pub fn warn_on_unknown_keys(mut self) -> Self {
        self.options.warns_on_unknown_keys = true;
        self
    }

    /// Skips an invalid value with a warning and loads the rest. Its property keeps the value that it
    /// had. That includes a value outside its `range` or `length`, one that its validator rejects,
    /// and a `${..}` that cannot be expanded.
    ///
    /// A list with an invalid element is skipped as a whole, and so is a new table whose required
    /// property is invalid. A value that is merged or appended, such as a struct or a map, is still
    /// validated at the end. Syntax errors remain errors, and so do unknown keys without
    /// [`warn_on_unknown_keys`](Self::warn_on_unknown_keys).
    pub fn warn_on_invalid_values(mut self) -> Self {
        self.options.warns_on_invalid_values = true;
        self
    }

    /// Lets a top-level `extends = ["base.toml"]` name files to load first. They may lie anywhere
    /// that the process can read.
    pub fn allow_extends(mut self) -> Self {
        self.options.allows_extends = true;
        self
    }

    /// Makes `${env:NAME}` read `pairs` in place of the process's environment.
    pub fn with_env(
        mut self,
        pairs: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>,
    ) -> Self {
        let owned =
            pairs.into_iter().map(|(name, value)| (name.as_ref().into(), value.as_ref().into()));
        self.options.environment = Some(owned.collect());
        self
    }

    /// Replaces the default [`Limits`].
    pub fn limits(mut self, limits: Limits) -> Self {
        self.options.limits = limits;
        self
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Source");
        match &self.input {
            SourceInput::File(path) => fields.field("file", path),
            SourceInput::Nearest(name) => fields.field("find_up", name),
            SourceInput::Text(format, _) => fields.field("text", format),
            SourceInput::Value(_, origin) => fields.field("value_from", origin),
            SourceInput::Environment { prefix } => fields.field("env", prefix),
            SourceInput::Arguments(arguments, _) => fields.field("args", &arguments.len()),
        };
        if let Some((path, _)) = &self.options.dotenv {
            fields.field("dotenv", path);
        }
        if !self.options.tables.is_empty() {
            fields.field("under", &self.options.tables);
        }
        if let Some(name) = &self.options.name {
            fields.field("name", name);
        }
        fields.finish_non_exhaustive()
    }
}
