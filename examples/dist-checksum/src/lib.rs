//! A `dist` plugin that writes the archive's SHA-256.
//!
//! It depends only on its host. It adds settings to the host's [`Archive`] with a typed extension,
//! [`ChecksumOptions`], and a kind of task to the host's container, [`Checksum`].

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use dist_core::enhance::{self, prelude::*};
use dist_core::{
    Archive, ArchivePlugin, Schedule, Task, TaskResult, Tasks, open, with_suffix, write_atomically,
};
use sha2::{Digest, Sha256};

/// How checksum files are written.
#[derive(Debug, Managed)]
#[enhance(coerce, crate = dist_core::enhance)]
pub struct ChecksumOptions {
    /// The layout of the line. `sha256sum --check` reads both.
    #[managed(flag = "checksum-style")]
    pub style: Style,
}

/// The layout of a line in a checksum file.
#[derive(Clone, Copy, Debug, Managed)]
#[managed(crate = dist_core::enhance)]
pub enum Style {
    /// The sum, two spaces and the file's name.
    #[managed(default)]
    Gnu,
    /// `SHA256 (name) = sum`.
    Bsd,
}

/// Writes the SHA-256 of another task's file beside it, with `.sha256` added to the name.
#[derive(Debug, Managed)]
#[enhance(coerce, crate = dist_core::enhance)]
pub struct Checksum {
    /// The task whose file is hashed, such as `tasks.pack`.
    pub of: ModelRef<dyn Task>,
    /// The layout of the line.
    pub style: Style,
    /// When the task runs.
    #[managed(flatten)]
    pub schedule: Schedule,
}

impl Task for Checksum {
    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn output(&self) -> PathBuf {
        with_suffix(&self.of.output(), ".sha256")
    }

    fn run(&self) -> TaskResult {
        let input = self.of.output();
        let sum = sha256(&input)?;
        let name = input.file_name().unwrap_or_default().display();
        write_atomically(&self.output(), |file| {
            match self.style {
                Style::Gnu => writeln!(file, "{sum}  {name}")?,
                Style::Bsd => writeln!(file, "SHA256 ({name}) = {sum}")?,
            }
            Ok(())
        })
    }
}

fn sha256(path: &Path) -> TaskResult<String> {
    let mut file = open(path)?;
    let mut hasher = Sha256::new();
    let mut buffer = [0; 16 * 1024];
    loop {
        let length = file.read(&mut buffer)?;
        if length == 0 {
            break;
        }
        hasher.update(&buffer[..length]);
    }
    Ok(hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Adds `archive.checksum`, and the task `checksum`.
pub struct ChecksumPlugin;

/// Writes the archive's SHA-256 beside it.
#[rules(id = "checksum", crate = dist_core::enhance)]
impl ChecksumPlugin {
    #[setup]
    fn setup(model: &mut Model) -> enhance::Result<()> {
        model.apply(ArchivePlugin)?;
        model.register::<dyn Task, Checksum>("checksum")
    }

    /// Adds `archive.checksum`.
    #[defaults]
    fn add_options(archive: &mut Dsl<Archive>) {
        archive.extensions().create::<ChecksumOptions>("checksum", |_| {});
    }

    /// Adds the task `checksum`, for the file that `pack` writes.
    #[mutate]
    fn add_task(tasks: &mut Dsl<Tasks>, #[at("archive.checksum")] options: &ChecksumOptions) {
        let style = options.style;
        tasks.with_type::<Checksum>(move |checksum| {
            checksum.style(Convention(style));
        });
        tasks.create_as::<Checksum>("checksum", |checksum| {
            checksum.of("tasks.pack");
        });
    }
}
