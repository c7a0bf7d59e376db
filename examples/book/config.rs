//! mdBook's configuration, as annotated types.

use std::path::PathBuf;

use enhance::Value;
use enhance::prelude::*;
use indexmap::IndexMap;

use crate::html::Html;

/// Everything in a `book.toml`.
#[derive(Debug, Managed)]
pub struct Config {
    pub book: Book,
    pub build: Build,
    pub rust: Rust,
    /// Programs that rewrite the chapters, by name. An empty table enables one.
    pub preprocessor: IndexMap<String, Preprocessor>,
    pub output: Output,
}

/// What the book is.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case", retired("author", "multilingual"))]
pub struct Book {
    pub title: Option<String>,
    pub authors: Vec<String>,
    pub description: Option<String>,
    /// The directory that contains the chapters.
    #[managed(default = "src")]
    pub src: PathBuf,
    #[managed(default = "en")]
    pub language: String,
    /// The default depends on the language.
    pub text_direction: Option<TextDirection>,
}

#[derive(Debug, Managed)]
pub enum TextDirection {
    Ltr,
    Rtl,
}

/// How the book is built.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Build {
    #[managed(default = "book")]
    pub build_dir: PathBuf,
    /// Whether to create a chapter that the summary lists but that does not exist.
    #[managed(default = true)]
    pub create_missing: bool,
    #[managed(default = true)]
    pub use_default_preprocessors: bool,
    /// Other directories in which a change starts a new build.
    pub extra_watch_dirs: Vec<PathBuf>,
}

/// How code samples are compiled.
#[derive(Debug, Managed)]
pub struct Rust {
    pub edition: Option<Edition>,
}

#[derive(Debug, Managed)]
pub enum Edition {
    #[managed(rename = "2015")]
    E2015,
    #[managed(rename = "2018")]
    E2018,
    #[managed(rename = "2021")]
    E2021,
    #[managed(rename = "2024")]
    E2024,
}

/// A program that rewrites the chapters.
#[derive(Debug, Managed)]
pub struct Preprocessor {
    #[managed(flatten)]
    pub program: Program,
    /// The outputs that it runs for. An empty list means all of them.
    pub renderers: Vec<String>,
    pub before: Vec<String>,
    pub after: Vec<String>,
    /// The program's own settings, which the host keeps and does not check.
    #[managed(flatten)]
    pub settings: IndexMap<String, Value>,
}

/// The formats in which the book is written. A plugin that is linked in adds a typed extension here.
#[derive(Debug, Managed)]
#[enhance(extensible)]
pub struct Output {
    pub html: Html,
    /// The renderers that the host has no type for.
    #[managed(flatten)]
    pub others: IndexMap<String, Renderer>,
}

/// A program that writes the book in one format.
#[derive(Debug, Managed)]
pub struct Renderer {
    #[managed(flatten)]
    pub program: Program,
    /// The program's own settings, which the host keeps and does not check.
    #[managed(flatten)]
    pub settings: IndexMap<String, Value>,
}

/// How a plugin is started.
#[derive(Debug, Managed)]
pub struct Program {
    /// The default is derived from the plugin's name.
    pub command: Option<String>,
    /// Whether the build continues when the program is not installed.
    pub optional: bool,
}
