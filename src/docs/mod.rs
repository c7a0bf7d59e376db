//! Docs that are generated from types and doc comments: a reference in HTML and Markdown, a JSON
//! Schema, starter files, and a page of a model's values.
//!
//! The same types give the same text on every machine.

mod bidi;
mod catalog;
mod chapters;
mod host;
mod json_schema;
mod page;
mod portable;
mod prose;
mod required;
mod starter;
mod values;

use std::fmt;

use enhance_runtime::field::Managed;
use enhance_runtime::problem::Result;

use self::bidi::escape_bidi_controls;
use self::catalog::Catalog;
use self::host::{HostDetails, HostFile};
use crate::config::{Format, Source};
use crate::model::Model;
use crate::model::survey::copy_without_settings;
use crate::node::Node;

/// What can be set on one type or on a whole model, ready to be written in several forms.
///
/// ```
/// use enhance::docs::Reference;
/// use enhance::prelude::*;
///
/// #[derive(Managed)]
/// struct Upload {
///     /// How often a failed upload is tried again.
///     #[managed(default = 3)]
///     retries: u8,
/// }
///
/// let reference = Reference::of::<Upload>().env_prefix("APP");
/// assert!(reference.markdown().contains("APP_RETRIES=3"));
/// ```
#[derive(Clone)]
pub struct Reference {
    catalog: Catalog,
    host: HostDetails,
}

impl Reference {
    /// Describes `T`, and every type that it holds.
    pub fn of<T: Managed>() -> Self {
        Self::new(Catalog::of_type(T::schema()))
    }

    /// Describes a node's type, with the extensions and extra properties that the node has.
    pub fn of_node<T: Managed>(node: &Node<T>) -> Self {
        Self::new(Catalog::of_view(node.view(), node.scope()))
    }

    /// Describes a model's elements, types, plugins and rules.
    ///
    /// This runs the rules, since only that shows which extensions and container elements they
    /// add. An element that fails, for example because it lacks a required value, is described all
    /// the same. What files, scripts, variables and arguments added is left out.
    ///
    /// # Errors
    ///
    /// A rule does not bind.
    pub fn of_model(model: &Model) -> Result<Self> {
        Self::of_copies(model, &|| copy_without_settings(model))
    }

    /// [`of_model`](Self::of_model), for a caller that can make copies without the user's settings.
    pub(crate) fn of_copies(model: &Model, new_copy: &dyn Fn() -> Option<Model>) -> Result<Self> {
        Ok(Self::new(required::catalog_of(model, new_copy)?))
    }

    fn new(catalog: Catalog) -> Self {
        Self {
            catalog,
            host: HostDetails { set_option: Some("set".to_owned()), ..HostDetails::default() },
        }
    }

    /// Sets the heading of every output.
    #[must_use]
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.host.title = Some(title.into());
        self
    }

    /// Gives the prefix that the host passes to `Source::env`. Without one, the names of environment
    /// variables start with `<PREFIX>_`.
    #[must_use]
    pub fn env_prefix(mut self, prefix: impl Into<String>) -> Self {
        self.host.env_prefix = Some(prefix.into());
        self
    }

    /// Gives the name of the host's program, for the examples of `--set`.
    #[must_use]
    pub fn command(mut self, command: impl Into<String>) -> Self {
        self.host.command = Some(command.into());
        self
    }

    /// Gives the version of the host's program, which the reference shows beside its title.
    #[must_use]
    pub fn version(mut self, version: impl Into<String>) -> Self {
        self.host.version = Some(version.into());
        self
    }

    /// Names a file that the host reads, and says where it is looked for. Call it once for each
    /// file, lowest precedence first. Backticks in `location` mark code.
    ///
    /// ```
    /// # #[derive(enhance::Managed)]
    /// # struct Config {}
    /// let reference = enhance::docs::Reference::of::<Config>()
    ///     .file("tidy.toml", "in the working directory or the nearest one above it");
    /// assert!(reference.markdown().contains("`tidy.toml`, in the working directory"));
    /// ```
    #[must_use]
    pub fn file(mut self, name: impl Into<String>, location: impl Into<String>) -> Self {
        self.host.files.push(HostFile { name: name.into(), location: location.into() });
        self
    }

    /// Gives the URL or the relative path at which editors find the JSON Schema. Starter files name
    /// it. The default is `./schema.json`.
    #[must_use]
    pub fn schema_url(mut self, url: impl Into<String>) -> Self {
        self.host.schema_url = Some(url.into());
        self
    }

    /// Takes from `source` whether the host's files may use `extends` and `${..}`, so that the JSON
    /// Schema accepts those too.
    #[must_use]
    pub fn read_like(mut self, source: &Source) -> Self {
        self.host.syntax.allows_extends = source.allows_extends();
        self.host.syntax.interpolates = source.interpolates();
        self
    }

    /// Gives the command line that prints the JSON Schema.
    #[cfg(feature = "cli")]
    pub(crate) fn schema_command(mut self, command: Option<String>) -> Self {
        self.host.schema_command = command;
        self
    }

    /// Gives the name that `--set` has, if the host has that option.
    #[cfg(feature = "cli")]
    pub(crate) fn set_option(mut self, name: Option<String>) -> Self {
        self.host.set_option = name;
        self
    }

    /// For a host that reads no environment variables under a prefix.
    #[cfg(feature = "cli")]
    pub(crate) fn without_environment(mut self) -> Self {
        self.host.ignores_environment = true;
        self
    }

    /// A starter file in strict JSON, which has no comments to hold the settings.
    #[cfg(feature = "cli")]
    pub(crate) fn plain_json_template(&self) -> String {
        starter::plain_json(&self.catalog, &self.host)
    }

    /// The reference as one HTML file, which needs no other file and no network.
    pub fn html(&self) -> String {
        escape_bidi_controls(&chapters::page(&self.catalog, &self.host).html())
    }

    /// The reference as one page of Markdown, for a repository or for mdBook.
    pub fn markdown(&self) -> String {
        escape_bidi_controls(&chapters::page(&self.catalog, &self.host).markdown())
    }

    /// A JSON Schema (2020-12) of one configuration file, for editors.
    ///
    /// A file is one layer of several, so the schema does not ask for a required property that
    /// another layer could set.
    pub fn json_schema(&self) -> String {
        escape_bidi_controls(&json_schema::write(&self.catalog, &self.host))
    }

    /// A starter file, in which every setting is explained and commented out. Required settings
    /// come first. The JSON form has comments, so it suits a `.jsonc` file.
    pub fn template(&self, format: Format) -> String {
        escape_bidi_controls(&starter::write(&self.catalog, &self.host, format))
    }
}

impl fmt::Debug for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = self.host.title(&self.catalog);
        f.debug_struct("Reference").field("title", &title).finish_non_exhaustive()
    }
}

/// Closes `model`, and shows each of its values and where it came from, as one HTML file. Secrets
/// are masked.
///
/// # Errors
///
/// An element does not close, or a lazy property fails.
pub fn values_html(model: &Model) -> Result<String> {
    titled_values_html(model, "Values".to_owned())
}

pub(crate) fn titled_values_html(model: &Model, title: String) -> Result<String> {
    model.close_all()?;
    Ok(escape_bidi_controls(&values::page(&model.outline(), title)?.html()))
}
