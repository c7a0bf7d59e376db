//! The task that writes the archive.

use std::io::{self, Read, Write};
use std::path::PathBuf;

use enhance::prelude::*;
use flate2::write::GzEncoder;

use super::Compression;
use crate::files::failed;
use crate::{Schedule, Task, TaskResult, file_name, open, write_atomically};

/// The start of 2000. Some tools treat a time of zero as a missing file.
const MODIFIED: u64 = 946_684_800;

/// Writes a `.tar.gz` whose entries have a fixed time, owner and mode. Settings that are not set
/// come from `archive` and `project`.
#[derive(Debug, Managed)]
#[enhance(coerce)]
pub struct Pack {
    /// The archive's file name, such as `app-0.1.0.tar.gz`.
    #[managed(validate = file_name)]
    pub label: String,
    /// The directory that the archive is written to.
    pub output_dir: PathBuf,
    /// The top-level directory that the archive unpacks to, such as `app-0.1.0`.
    #[managed(validate = file_name)]
    pub prefix: String,
    /// A file that names the files to pack, one per line.
    #[managed(required)]
    pub file_list: Property<PathBuf>,
    /// The directory that the listed names are relative to.
    pub base_dir: PathBuf,
    /// Files and directories to pack with mode 755. All other files get 644.
    pub executables: Vec<PathBuf>,
    /// How the archive is compressed.
    pub compression: Compression,
    /// When the task runs.
    #[managed(flatten)]
    pub schedule: Schedule,
}

impl Task for Pack {
    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn output(&self) -> PathBuf {
        self.output_dir.join(&self.label)
    }

    fn run(&self) -> TaskResult {
        let list = self.file_list.get()?;
        let names = io::read_to_string(open(&list)?).map_err(failed("read", &list))?;
        write_atomically(&self.output(), |file| {
            let level = flate2::Compression::new(self.compression.level);
            let mut tar = tar::Builder::new(GzEncoder::new(file, level));
            for name in names.lines() {
                self.append(&mut tar, name)?;
            }
            tar.into_inner()?.finish()?;
            Ok(())
        })
    }
}

impl Pack {
    fn append(&self, tar: &mut tar::Builder<impl Write>, name: &str) -> TaskResult {
        let path = self.base_dir.join(name);
        let file = open(&path)?;
        let size = file.metadata().map_err(failed("read", &path))?.len();
        let is_executable = self.executables.iter().any(|listed| path.starts_with(listed));

        let mut header = tar::Header::new_gnu();
        header.set_entry_type(tar::EntryType::Regular);
        header.set_size(size);
        header.set_mode(if is_executable { 0o755 } else { 0o644 });
        header.set_mtime(MODIFIED);
        header.set_uid(0);
        header.set_gid(0);

        // An entry must be exactly as long as its header says.
        let mut content = file.take(size);
        tar.append_data(&mut header, format!("{}/{name}", self.prefix), &mut content)
            .map_err(failed("pack", &path))?;
        if content.limit() > 0 {
            return Err(format!("`{}` shrank while it was packed", path.display()).into());
        }
        Ok(())
    }
}
