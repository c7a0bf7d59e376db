use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::value::Value;

use super::{Format, Limits};

/// Names and values that stand in for the process's environment.
pub(super) type Pairs = Arc<[(OsString, OsString)]>;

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
    pub(super) input: Input,
    pub(super) options: Options,
}

#[derive(Clone)]
pub(super) enum Input {
    File(PathBuf),
    Text(Format, Arc<str>),
    Value(Arc<Value>, Origin),
    Environment { prefix: String },
    Arguments(Arc<[OsString]>),
}

#[derive(Clone, Default)]
pub(super) struct Options {
    pub name: Option<String>,
    pub format: Option<Format>,
    pub limits: Limits,
    pub environment: Option<Pairs>,
    pub is_optional: bool,
    pub allows_extends: bool,
    pub interpolates: bool,
    pub warns_on_unknown_keys: bool,
}

impl Source {
    fn new(input: Input) -> Self {
        Self { input, options: Options::default() }
    }

    pub(super) fn is_arguments(&self) -> bool {
        matches!(self.input, Input::Arguments(_))
    }

    /// A file, in the format that its extension names. A relative `path` starts from the working
    /// directory, or with `~/` from the home folder. Relative paths inside the file start from the
    /// file's folder.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self::new(Input::File(path.as_ref().to_owned()))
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
        Self::new(Input::Text(format, text.as_ref().into()))
    }

    /// A value, such as an export, merged as a file would be. Its origin is this call.
    #[track_caller]
    pub fn value(value: impl Into<Value>) -> Self {
        Self::new(Input::Value(Arc::new(value.into()), Origin::caller()))
    }

    /// The environment variables whose names start with `prefix` and an underscore. The rest of
    /// a name is matched against the schema: `APP_READ_CACHE_MAX_AGE` finds `read_cache.max_age`.
    pub fn env(prefix: impl AsRef<str>) -> Self {
        Self::new(Input::Environment { prefix: prefix.as_ref().to_owned() })
    }

    /// Like [`Source::env`], but reads `pairs` in place of the process's environment.
    pub fn env_from(
        prefix: impl AsRef<str>,
        pairs: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>,
    ) -> Self {
        Self::env(prefix).with_env(pairs)
    }

    /// Arguments of the forms `path=value` and `path+=value`, applied in order.
    pub fn args(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        let owned = arguments.into_iter().map(|argument| argument.as_ref().to_owned());
        Self::new(Input::Arguments(owned.collect()))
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

    /// Makes a key that nothing claims a warning, where it would be an error.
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
    /// On a model, the path becomes an input of the rule. On a node, it reads the value that the
    /// node had before this load. The values of environment variables are never expanded.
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
            Input::File(path) => fields.field("file", path),
            Input::Text(format, _) => fields.field("text", format),
            Input::Value(_, origin) => fields.field("value_from", origin),
            Input::Environment { prefix } => fields.field("env", prefix),
            Input::Arguments(arguments) => fields.field("args", &arguments.len()),
        };
        if let Some(name) = &self.options.name {
            fields.field("name", name);
        }
        fields.finish_non_exhaustive()
    }
}
