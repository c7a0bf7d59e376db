//! File handling that tasks share.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use crate::TaskResult;

/// A validator for text that becomes the name of a file or a folder.
///
/// # Errors
///
/// The text would lead to another folder, or is no name at all.
pub fn file_name(name: &impl AsRef<str>) -> Result<(), &'static str> {
    match name.as_ref() {
        "" | "." | ".." => Err("it must be usable as a file name"),
        name if name.contains(|c: char| matches!(c, '/' | '\\') || c.is_control()) => {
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

/// Creates the file at `path`, and its folder. The file appears whole or not at all.
///
/// # Errors
///
/// `fill` fails, or the file cannot be written. An earlier file is then left as it was.
pub fn write_atomically(path: &Path, fill: impl FnOnce(&mut File) -> TaskResult) -> TaskResult {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(failed("create", folder))?;
    }
    let partial = path.with_added_extension(format!("{}.part", std::process::id()));
    let mut file = File::create(&partial).map_err(failed("write", path))?;
    let filled = fill(&mut file);
    drop(file);
    filled
        .and_then(|()| Ok(fs::rename(&partial, path).map_err(failed("write", path))?))
        .inspect_err(|_| drop(fs::remove_file(&partial)))
}

/// An `io::Error` does not say which file it is about.
pub(crate) fn failed(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> String {
    move |error| format!("cannot {verb} `{}`: {error}", path.display())
}
