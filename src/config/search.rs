//! Searching for a file in a directory and those above it.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::scope::clean;

use super::home::expand_home;

/// `start` and its ancestors as absolute paths, up to the first that holds `.git`.
pub(crate) fn directories_upwards(start: &Path) -> Result<Vec<PathBuf>, Problem> {
    let start = std::path::absolute(Path::new(".").join(expand_home(start))).map_err(|error| {
        Problem::new(ProblemKind::Io, format!("cannot find the working directory: {error}"))
    })?;
    let mut directories = Vec::new();
    for directory in clean(&start).ancestors() {
        directories.push(directory.to_owned());
        // In a worktree or a submodule, `.git` is a file.
        if directory.join(".git").exists() {
            break;
        }
    }
    Ok(directories)
}

/// Whether a search stops at `path`. It does at a broken link or a file that cannot be read, because
/// using one further up instead would hide the fault.
pub(crate) fn ends_search(path: &Path) -> bool {
    match path.symlink_metadata() {
        Ok(_) => !path.is_dir(),
        Err(error) => !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory),
    }
}

/// The file called `name` in the first of `directories` that has one.
pub(super) fn nearest(name: &Path, directories: &[PathBuf]) -> Option<PathBuf> {
    directories.iter().map(|directory| directory.join(name)).find(|path| ends_search(path))
}

pub(super) fn not_found(name: &Path, directories: &[PathBuf]) -> Problem {
    let searched = match directories {
        [first, .., last] => {
            format!("`{}` or any directory up to `{}`", first.display(), last.display())
        }
        only => only.iter().map(|directory| format!("`{}`", directory.display())).collect(),
    };
    Problem::new(ProblemKind::Io, format!("cannot find `{}` in {searched}", name.display()))
        .with_help("create it, or run the program inside a project that has one")
}
