//! The task that lists the files to pack.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use enhance::prelude::*;

use crate::files::failed;
use crate::{Schedule, Task, TaskResult, write_atomically};

/// Finds files and lists them, sorted, one per line.
#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Collect {
    /// The directory that the listed names are relative to.
    pub base_dir: PathBuf,
    /// The files to list, and the directories to search. A symbolic link is an error.
    pub sources: Vec<PathBuf>,
    /// Files and directories to skip when searching.
    pub exclude: Vec<PathBuf>,
    /// The list to write.
    pub file_list: PathBuf,
    /// When the task runs.
    #[managed(flatten)]
    pub schedule: Schedule,
}

impl Task for Collect {
    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn output(&self) -> PathBuf {
        self.file_list.clone()
    }

    fn run(&self) -> TaskResult {
        let mut names = BTreeSet::new();
        for source in &self.sources {
            self.search(source, &mut names)?;
        }
        if names.is_empty() {
            return Err("there is nothing to pack; name some files in `archive.sources`".into());
        }
        let text: String = names.into_iter().map(|name| name + "\n").collect();
        write_atomically(&self.file_list, |file| Ok(file.write_all(text.as_bytes())?))
    }
}

impl Collect {
    fn search(&self, path: &Path, names: &mut BTreeSet<String>) -> TaskResult {
        let name = self.name_of(path)?;
        let metadata = fs::symlink_metadata(path).map_err(failed("read", path))?;
        if metadata.is_file() {
            names.insert(name);
        } else if metadata.is_dir() {
            for entry in fs::read_dir(path).map_err(failed("read", path))? {
                let child = entry.map_err(failed("read", path))?.path();
                if !self.exclude.contains(&child) {
                    self.search(&child, names)?;
                }
            }
        } else {
            let advice = "add it to `archive.exclude`";
            return Err(format!("`{name}` is neither a file nor a directory; {advice}").into());
        }
        Ok(())
    }

    /// The path relative to `base_dir`, with `/` on every system.
    fn name_of(&self, path: &Path) -> Result<String, String> {
        let relative = path.strip_prefix(&self.base_dir).map_err(|_| {
            format!("`{}` lies outside `{}`", path.display(), self.base_dir.display())
        })?;
        let parts: Option<Vec<_>> = relative.iter().map(|part| part.to_str()).collect();
        parts
            .map(|parts| parts.join("/"))
            .filter(|name| !name.contains(['\n', '\r']))
            .ok_or_else(|| format!("the name {relative:?} is not one line of UTF-8"))
    }
}
