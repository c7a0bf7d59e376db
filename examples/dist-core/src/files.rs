//! File handling that tasks share.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::TaskResult;

/// Validates a string that becomes the name of a file or a directory.
///
/// # Errors
///
/// The string is empty, `.` or `..`, or contains a path separator or a control character.
pub fn file_name(name: &impl AsRef<str>) -> Result<(), &'static str> {
    match name.as_ref() {
        "" | "." | ".." => Err("it must be usable as a file name"),
        name if name.contains(['/', '\\']) || name.contains(char::is_control) => {
            Err("it is part of a file name, so it cannot hold `/`, `\\` or a control character")
        }
        _ => Ok(()),
    }
}

/// Opens a file for reading.
///
/// # Errors
///
/// As for [`File::open`], with the path in the message.
pub fn open(path: &Path) -> TaskResult<File> {
    Ok(File::open(path).map_err(failed("read", path))?)
}

/// Creates the file at `path`, and its directory. It writes a temporary file and renames that, so
/// `path` never holds partial content.
///
/// # Errors
///
/// `fill` fails, or the file cannot be written. An earlier file is then left as it was.
pub fn write_atomically(path: &Path, fill: impl FnOnce(&mut File) -> TaskResult) -> TaskResult {
    if let Some(directory) = path.parent() {
        fs::create_dir_all(directory).map_err(failed("create", directory))?;
    }
    let partial = with_suffix(path, &format!(".{}.part", std::process::id()));
    let mut file = File::create(&partial).map_err(failed("write", path))?;
    let filled = fill(&mut file);
    drop(file);
    let result = match filled {
        Ok(()) => fs::rename(&partial, path).map_err(failed("write", path)).map_err(Into::into),
        Err(error) => Err(error),
    };
    if result.is_err() {
        // The first error is the one to report, even if this fails too.
        let _ = fs::remove_file(&partial);
    }
    result
}

/// Appends `suffix` to the file name, and keeps any extension: `a.gz` becomes `a.gz.sha256`.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_name().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name)
}

/// Adds the action and the path to an `io::Error`, which names neither.
pub(crate) fn failed(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> String {
    move |error| format!("cannot {verb} `{}`: {error}", path.display())
}
