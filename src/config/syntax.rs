//! Which optional syntax a source allows, for generated docs.

use super::source::Source;

impl Source {
    pub(crate) fn allows_extends(&self) -> bool {
        self.options.allows_extends
    }

    pub(crate) fn interpolates(&self) -> bool {
        self.options.interpolates
    }
}
