//! Where the entries and the comments of a text are, in one form for all formats.

#[cfg(feature = "json")]
mod json;
mod toml;
mod tree;
#[cfg(feature = "yaml")]
mod yaml;

pub(super) use tree::{Enclosing, TextEntry, TextForm, TextLayout, TextValue};

use crate::config::Format;

/// `None` if `text` does not parse.
pub(super) fn layout_of(format: Format, text: &str) -> Option<TextLayout> {
    match format {
        Format::Toml => toml::layout(text),
        #[cfg(feature = "json")]
        Format::Json => json::layout(text),
        #[cfg(feature = "yaml")]
        Format::Yaml => yaml::layout(text),
        #[cfg(not(all(feature = "json", feature = "yaml")))]
        _ => None,
    }
}
