//! The settings of the built-in HTML renderer.

use std::path::PathBuf;

use enhance::prelude::*;
use indexmap::IndexMap;

/// The book as a web site.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case", retired("copy-fonts", "google-analytics"))]
pub struct Html {
    /// A directory whose files replace those of the built-in theme.
    pub theme: Option<PathBuf>,
    #[managed(default = "light")]
    pub default_theme: String,
    #[managed(default = "navy")]
    pub preferred_dark_theme: String,
    #[managed(default = true, alias = "curly-quotes")]
    pub smart_punctuation: bool,
    pub mathjax_support: bool,
    pub additional_css: Vec<PathBuf>,
    pub additional_js: Vec<PathBuf>,
    pub no_section_label: bool,
    pub git_repository_url: Option<String>,
    pub git_repository_icon: Option<String>,
    /// A URL in which `{path}` stands for the chapter's file.
    pub edit_url_template: Option<String>,
    /// The chapter shown for a missing page. It is a string, since it is relative to `book.src`.
    #[managed(rename = "input-404", default = "404.md")]
    pub input_404: String,
    #[managed(default = "/")]
    pub site_url: String,
    pub cname: Option<String>,
    #[managed(default = true)]
    pub hash_files: bool,
    pub print: Print,
    pub fold: Fold,
    #[managed(alias = "playpen")]
    pub playground: Playground,
    pub code: Code,
    pub search: Search,
    /// From a page's old address to its new one.
    pub redirect: IndexMap<String, String>,
}

/// The page that holds the whole book.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Print {
    #[managed(default = true)]
    pub enable: bool,
    #[managed(default = true)]
    pub page_break: bool,
}

/// Folding of the chapter list.
#[derive(Debug, Managed)]
pub struct Fold {
    pub enable: bool,
    /// How many levels start open.
    pub level: u8,
}

/// What readers can do with code samples.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Playground {
    pub editable: bool,
    #[managed(default = true)]
    pub copyable: bool,
    #[managed(default = true)]
    pub copy_js: bool,
    pub line_numbers: bool,
    #[managed(default = true)]
    pub runnable: bool,
}

/// How code samples are shown.
#[derive(Debug, Managed)]
pub struct Code {
    /// For each language, the prefix that hides a line.
    pub hidelines: IndexMap<String, String>,
}

/// The search box.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct Search {
    #[managed(default = true)]
    pub enable: bool,
    #[managed(default = 30)]
    pub limit_results: u32,
    #[managed(default = 30)]
    pub teaser_word_count: u32,
    pub use_boolean_and: bool,
    #[managed(default = 2)]
    pub boost_title: u8,
    #[managed(default = 1)]
    pub boost_hierarchy: u8,
    #[managed(default = 1)]
    pub boost_paragraph: u8,
    #[managed(default = true)]
    pub expand: bool,
    #[managed(default = 3, validate = heading_level)]
    pub heading_split_level: u8,
    #[managed(default = true)]
    pub copy_js: bool,
    /// Exceptions, by a chapter's file or directory.
    pub chapter: IndexMap<String, ChapterSearch>,
}

/// The search settings of one chapter.
#[derive(Debug, Managed)]
pub struct ChapterSearch {
    pub enable: Option<bool>,
}

fn heading_level(level: &u8) -> Result<(), &'static str> {
    if *level <= 6 { Ok(()) } else { Err("HTML has only six levels of heading") }
}
