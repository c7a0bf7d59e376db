//! The details that a host gives for its reference.

use crate::config::Format;
use crate::config::write::scalar;
use crate::docs::catalog::{Catalog, Ty};

const DEFAULT_SCHEMA: &str = "./schema.json";

#[derive(Clone, Default)]
pub(super) struct HostDetails {
    pub title: Option<String>,
    pub version: Option<String>,
    pub env_prefix: Option<String>,
    pub ignores_environment: bool,
    pub command: Option<String>,
    /// The name of `--set`, without its dashes.
    pub set_option: Option<String>,
    /// Lowest precedence first.
    pub files: Vec<HostFile>,
    pub schema_url: Option<String>,
    /// The command line that prints the JSON Schema.
    pub schema_command: Option<String>,
    pub syntax: FileSyntax,
}

/// A file that the host reads.
#[derive(Clone)]
pub(super) struct HostFile {
    pub name: String,
    pub location: String,
}

/// What the host allows in its files, besides settings.
#[derive(Clone, Copy, Default)]
pub(super) struct FileSyntax {
    pub allows_extends: bool,
    pub interpolates: bool,
}

impl HostDetails {
    pub fn title(&self, catalog: &Catalog) -> String {
        match (&self.title, &catalog.root, &self.command) {
            (Some(title), ..) => title.clone(),
            (None, Some(Ty::Named(root)), _) => format!("{} settings", catalog[*root].name),
            (None, _, Some(command)) => format!("{command} settings"),
            (None, _, None) => "Settings".to_owned(),
        }
    }

    pub fn schema_location(&self) -> &str {
        self.schema_url.as_deref().unwrap_or(DEFAULT_SCHEMA)
    }

    /// The shell command that puts the schema where starter files expect it, unless it is published.
    pub fn command_that_saves_schema(&self) -> Option<String> {
        let command = self.schema_command.as_ref().filter(|_| self.schema_url.is_none())?;
        Some(format!("{command} > {}", DEFAULT_SCHEMA.trim_start_matches("./")))
    }

    /// The entry by which a JSON file names its schema, unless a map would take it as a setting.
    pub fn json_schema_key(&self, catalog: &Catalog) -> Option<String> {
        let takes_any_key = catalog
            .root
            .as_ref()
            .is_some_and(|root| catalog.body(root).is_none_or(|body| body.rest.is_some()));
        let url = scalar::inline(Format::Json, &self.schema_location().into());
        (!takes_any_key).then(|| format!("\"$schema\": {url}"))
    }
}
