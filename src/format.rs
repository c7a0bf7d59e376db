//! The file formats. Both `config` and `render` need them, so they are defined below both.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};

/// A file format.
///
/// Every build can write all three. Reading one needs the cargo feature of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// TOML 1.1, in `.toml` files.
    Toml,
    /// JSON with comments and trailing commas, in `.json` and `.jsonc` files.
    Json,
    /// YAML 1.2, in `.yaml` and `.yml` files.
    Yaml,
}

impl Format {
    /// The format that a file's extension indicates, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        Self::named(path.as_ref().extension()?.to_str()?)
    }

    fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "toml" => Some(Self::Toml),
            "json" | "jsonc" => Some(Self::Json),
            "yaml" | "yml" => Some(Self::Yaml),
            _ => None,
        }
    }

    /// What messages call the format.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Toml => "TOML",
            Self::Json => "JSON",
            Self::Yaml => "YAML",
        }
    }
}

/// Writes the usual extension: `toml`, `json` or `yaml`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.title().to_ascii_lowercase())
    }
}

/// Takes a format's name or extension, in any letter case.
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::named(name).ok_or_else(|| {
            Problem::new(ProblemKind::UnknownName, format!("there is no format `{name}`"))
                .with_unknown_name(name, ["toml", "json", "yaml"], "formats")
                .into()
        })
    }
}
