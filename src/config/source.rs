use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::scope::Scope;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::value::Value;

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
    Text(Format, Arc<str>),
    Value(Arc<Value>, Origin),
    Environment { prefix: String },
    Arguments(Arc<[OsString]>),
}

/// What the builder methods of [`Source`] set.
#[derive(Clone, Default)]
pub(super) struct ReadOptions {
    pub name: Option<String>,
    pub format: Option<Format>,
    pub limits: Limits,
    pub environment: Option<EnvironmentPairs>,
    pub is_optional: bool,
    pub allows_extends: bool,
    pub interpolates: bool,
    pub is_relative_to_scope: bool,
    pub warns_on_unknown_keys: bool,
    /// Whether the program would also have run a `.rhai` file. It only changes an error's help.
    pub accepts_scripts: bool,
}

impl ReadOptions {
    /// How the engine should write data of this `kind`. Relative paths resolve in `scope`. Without
    /// one, or under `relative_to_scope`, they resolve in the scope of the value that receives them.
    pub fn for_kind(&self, kind: SourceKind, scope: Option<Scope>) -> SourceOptions {
        let mut options = SourceOptions::CODE;
        options.kind = kind;
        options.scope = scope.filter(|_| !self.is_relative_to_scope);
        options.warns_on_unknown_keys = self.warns_on_unknown_keys;
        options
    }

    /// Relative paths in environment variables and arguments start from the working directory.
    pub fn for_env_or_argument(&self, scope: &Scope) -> SourceOptions {
        let options = self.for_kind(SourceKind::EnvOrArgument, Some(scope.rebased(Path::new("."))));
        SourceOptions { max_depth: Some(self.limits.depth), ..options }
    }
}

impl Source {
    fn new(input: SourceInput) -> Self {
        Self { input, options: ReadOptions::default() }
    }

    pub(super) fn is_arguments(&self) -> bool {
        matches!(self.input, SourceInput::Arguments(_))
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

    /// Arguments of the forms `path=value`, `path+=value` and `path-=value`, applied in order.
    ///
    /// `-=` removes from a collection. After any other path, the `-` is the end of a key.
    pub fn args(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        let owned = arguments.into_iter().map(|argument| argument.as_ref().to_owned());
        Self::new(SourceInput::Arguments(owned.collect()))
    }

    /// Lets the file be missing. One that exists and cannot be read is still an error.
    pub fn optional(mut self) -> Self {
        self.options.is_optional = true;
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

    /// Lets a top-level `extends = ["base.toml"]` name files to load first. They may lie anywhere
    /// that the process can read.
    pub fn allow_extends(mut self) -> Self {
        self.options.allows_extends = true;
        self
    }

    /// Replaces `${path}` and `${env:NAME:-fallback}` in text, with `$${` for a literal `${`.
    ///
    /// A path reads the value as it is once this source, with the files that it extends, has been
    /// merged. A value that a later file or argument of the source overrides is not expanded, and
    /// neither is the value of an environment variable. `extends` can use `${env:..}`.
    ///
    /// On a node, keys that refer to themselves or to each other in a loop read the earlier layer:
    /// the extended file, or else the node before this load.
    ///
    /// On a model, such a loop is an error. A path into another element becomes an input, and reads
    /// its final value. Apply plugins before loading, so that containers can be told from tables.
    pub fn interpolate(mut self) -> Self {
        self.options.interpolates = true;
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
            SourceInput::Text(format, _) => fields.field("text", format),
            SourceInput::Value(_, origin) => fields.field("value_from", origin),
            SourceInput::Environment { prefix } => fields.field("env", prefix),
            SourceInput::Arguments(arguments) => fields.field("args", &arguments.len()),
        };
        if let Some(name) = &self.options.name {
            fields.field("name", name);
        }
        fields.finish_non_exhaustive()
    }
}
