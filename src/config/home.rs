//! A leading `~` in the name of a settings file, which no shell has expanded.

use std::borrow::Cow;
use std::path::Path;

use enhance_runtime::convert::file::resolve_path;
use enhance_runtime::scope::Scope;

/// `path` as it is, unless it starts at the home folder and that is known.
pub(crate) fn expand_home(path: &Path) -> Cow<'_, Path> {
    let in_home = path.starts_with("~").then(|| resolve_path(path, &Scope::global()).ok());
    in_home.flatten().map_or(Cow::Borrowed(path), Cow::Owned)
}
