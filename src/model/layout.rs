//! The one element that every model has.

use std::fmt;
use std::path::PathBuf;

use enhance_macros::{Managed, enhance};

use super::rule::{Action, BUILT_IN_LAYOUT, Label, Rule};

/// The directories of a project. Every model has one, called `layout`.
#[derive(Clone, Debug, Managed)]
#[enhance(coerce)]
#[non_exhaustive]
pub struct Layout {
    /// The directory of the model's scope.
    #[managed(read_only, default = ".")]
    pub project_dir: PathBuf,
    /// The directory under which generated files are written.
    #[managed(default = "build")]
    pub build_dir: PathBuf,
}

impl fmt::Debug for LayoutDsl<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LayoutDsl").field(&**self).finish()
    }
}

pub(super) fn creator() -> Rule {
    Rule::create::<Layout>(Label::new(BUILT_IN_LAYOUT), "layout", Vec::new(), Action::Nothing)
}
