//! A plugin that gives its third-party table, `[output.linkcheck]`, a type. The host's own types
//! do not mention it.

use enhance::prelude::*;
use indexmap::IndexMap;

use crate::config::{Output, Program};

/// Checks the links in the book.
#[derive(Debug, Managed)]
#[managed(rename_all = "kebab-case")]
pub struct LinkCheck {
    #[managed(flatten)]
    pub program: Program,
    pub follow_web_links: bool,
    pub traverse_parent_directories: bool,
    pub require_md_extension: bool,
    /// Patterns of links that are not checked.
    pub exclude: Vec<String>,
    pub user_agent: Option<String>,
    /// How many seconds a result is cached for.
    #[managed(default = 43_200)]
    pub cache_timeout: u64,
    pub warning_policy: WarningPolicy,
    /// Headers to send, for the links that match each pattern.
    pub http_headers: IndexMap<String, Vec<String>>,
}

#[derive(Debug, Managed)]
pub enum WarningPolicy {
    Ignore,
    #[managed(default)]
    Warn,
    Error,
}

/// Gives `[output.linkcheck]` its type, so that its keys are checked and have defaults.
pub fn register(output: &mut Dsl<Output>) {
    output.extensions().create::<LinkCheck>("linkcheck", |_| {});
}
