//! The `archive` plugin: settings that users write, and the rules that turn them into tasks.

mod collect;
mod pack;

use std::path::PathBuf;

use enhance::prelude::*;

pub use collect::{Collect, CollectDsl};
pub use pack::{Pack, PackDsl};

use crate::{BasePlugin, Project, Task, Tasks, output_of};

/// What goes into the release archive, and how it is written.
#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
pub struct Archive {
    /// The directory that the archive is written to.
    #[managed(flag = "output-dir", short = 'o')]
    pub output_dir: PathBuf,
    /// The files and directories to pack. They must be inside the project directory.
    #[managed(example = ["src", "README.md"])]
    pub sources: Vec<PathBuf>,
    /// What to skip when searching a directory, besides the build and output directories.
    pub exclude: Vec<PathBuf>,
    /// Files and directories to pack with mode 755. All other files get 644.
    pub executables: Vec<PathBuf>,
    /// How many more times to try if the archive cannot be written.
    #[managed(default = 0)]
    pub retries: u32,
    /// How the archive is compressed.
    pub compression: Compression,
}

/// Settings of gzip.
#[derive(Clone, Debug, Managed)]
#[enhance(coerce)]
pub struct Compression {
    /// From 0, which only stores, to 9, which is the smallest and slowest.
    #[managed(default = 6, range = 0..=9, flag = "level")]
    pub level: u32,
}

/// Adds `archive`, and the tasks `collect` and `pack`.
pub struct ArchivePlugin;

/// Packs files into a `.tar.gz`. The same files and settings always give the same bytes.
#[rules(id = "archive")]
impl ArchivePlugin {
    #[setup]
    fn setup(model: &mut Model) -> enhance::Result<()> {
        model.apply(BasePlugin)?;
        model.register::<dyn Task, Pack>("pack")
    }

    /// The release archive.
    #[model]
    fn archive(_: &mut Dsl<Archive>) {}

    /// The archive goes to `dist` in the build directory.
    #[defaults]
    fn under_build_dir(archive: &mut Dsl<Archive>, layout: &Layout) {
        archive.output_dir(layout.build_dir.join("dist"));
    }

    /// Retries once, since a virus scanner may still hold the last archive open.
    #[defaults]
    fn retry_once(archive: &mut Dsl<Archive>) {
        archive.retries(1);
    }

    /// Adds the tasks `collect` and `pack`.
    #[mutate]
    fn add_tasks(tasks: &mut Dsl<Tasks>, archive: Closed<Archive>, layout: Closed<Layout>) {
        tasks.create_as::<Collect>("collect", move |collect| {
            collect
                .base_dir(&layout.project_dir)
                .sources(&archive.sources)
                .exclude(&archive.exclude)
                .exclude([&layout.build_dir, &archive.output_dir])
                .file_list(archive.output_dir.join("files.txt"));
        });
        tasks.create_as::<Pack>("pack", |_| {});
        tasks.apply_to_type::<Pack>(PackDefaults);
    }
}

/// Rules for each `Pack` task, including those that a user creates.
struct PackDefaults;

#[rules]
impl PackDefaults {
    /// Packs the files that `collect` finds, with the settings of `archive`.
    #[defaults]
    fn follow_archive(
        pack: &mut Dsl<Pack>,
        archive: &Archive,
        project: &Project,
        layout: &Layout,
        #[at("tasks.collect")] collect: Closed<dyn Task>,
    ) {
        pack.label(format!("{}.tar.gz", project.release_name()))
            .prefix(project.release_name())
            .output_dir(&archive.output_dir)
            .base_dir(&layout.project_dir)
            .file_list(output_of(&collect))
            .executables(&archive.executables)
            .set_compression(&archive.compression)
            .schedule(|schedule| {
                schedule.retries(archive.retries);
            });
    }
}
