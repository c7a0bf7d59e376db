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
    /// Programs that rewrite the chapters, by name. An empty table switches one on.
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
    /// The folder that holds the chapters.
    #[managed(default = "src")]
    pub src: PathBuf,
    #[managed(default = "en")]
    pub language: String,
    /// Follows from the language unless it is set.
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
    /// Whether a chapter that the summary names and that does not exist is created.
    #[managed(default = true)]
    pub create_missing: bool,
    #[managed(default = true)]
    pub use_default_preprocessors: bool,
    /// Other folders in which a change starts a new build.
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
    /// The outputs that it runs for, or all of them if there are none.
    pub renderers: Vec<String>,
    pub before: Vec<String>,
    pub after: Vec<String>,
    /// The program's own settings, which the host keeps and does not check.
    #[managed(flatten)]
    pub settings: IndexMap<String, Value>,
}

/// The forms in which the book is written. A plugin that is linked in adds a typed extension here.
#[derive(Debug, Managed)]
#[enhance(extensible)]
pub struct Output {
    pub html: Html,
    /// The renderers that the host has never heard of.
    #[managed(flatten)]
    pub others: IndexMap<String, Renderer>,
}

/// A program that writes the book in some form.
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
    /// Follows from the plugin's name unless it is set.
    pub command: Option<String>,
    /// Whether the build goes on when the program is not installed.
    pub optional: bool,
}
