//! A leading `~` in the name of a settings file, which no shell has expanded.

use std::borrow::Cow;
use std::path::Path;

use enhance_runtime::convert::file::resolve_path;
use enhance_runtime::scope::Scope;

/// Replaces a leading `~` with the home directory, if that is known.
pub(crate) fn expand_home(path: &Path) -> Cow<'_, Path> {
    if path.starts_with("~")
        && let Ok(expanded) = resolve_path(path, &Scope::global())
    {
        return Cow::Owned(expanded);
    }
    Cow::Borrowed(path)
}
