//! What symbolic links change about reading a file.

use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::scope::clean;

/// The directory in which the relative paths inside the file at `path` start.
///
/// Paths are resolved without following links. But the system finds `link/../x.toml` beside the
/// link's target, so in that case the real directory is used.
pub(crate) fn directory_of(path: &Path) -> PathBuf {
    let written = path.parent().unwrap_or(Path::new(""));
    if written.components().any(|component| component == Component::ParentDir)
        && let Ok(real) = written.canonicalize()
        && let Ok(absolute) = std::path::absolute(written)
        && !clean(&absolute).canonicalize().is_ok_and(|assumed| assumed == real)
    {
        return real;
    }
    written.to_owned()
}

/// Whether there is no file at `path`, or only a broken link.
pub(super) fn is_missing(path: &Path) -> bool {
    path.metadata()
        .is_err_and(|error| matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory))
}

/// A warning if the optional file at `path` is missing only because a link on the way is broken.
pub(crate) fn broken_link_warning(path: &Path) -> Option<Problem> {
    let link = path.ancestors().find(|ancestor| ancestor.is_symlink() && !ancestor.exists())?;
    let message = format!(
        "`{}` is skipped, because the symbolic link `{}` is broken",
        path.display(),
        link.display()
    );
    let target = link.read_link().ok().map(|target| format!("it points to `{}`", target.display()));
    let problem = Problem::new(ProblemKind::Io, message).with_notes(target);
    Some(problem.with_help("fix the link, or remove it"))
}
