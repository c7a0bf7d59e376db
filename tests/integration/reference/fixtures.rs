//! Types and a model that between them use all that docs describe.

use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, SocketAddr};
use std::num::NonZeroI8;
use std::path::{Path, PathBuf};
use std::time::Duration;

use enhance::prelude::*;
use enhance::{Result, Value};

/// Packs files into an archive.
///
/// # Layout
///
/// See [`Compression`] for how, and [`Archive::output_dir`] for where.
#[derive(Managed)]
#[enhance(coerce, extensible)]
#[managed(retired("threads"))]
pub struct Archive {
    /// Where the archive is written.
    #[managed(default = "build/dist")]
    pub output_dir: PathBuf,
    /// How often a **failed** write is tried again.
    #[managed(default = 3, alias = "tries")]
    pub retries: u8,
    /// The kind of archive.
    pub format: Packing,
    /// The files and folders to pack.
    pub sources: Vec<PathBuf>,
    /// How hard to squeeze.
    pub compression: Compression,
    /// Unlocks the key store.
    #[managed(secret, default = "hunter2")]
    pub token: String,
    /// Bookkeeping.
    #[managed(internal, default = "for-rust-only")]
    pub scratch: String,
    /// The version of the layout.
    #[managed(read_only, default = 2)]
    pub revision: u8,
    /// Whether to zip.
    #[deprecated = "set `format` instead"]
    pub zip: bool,
    /// How long a write may take.
    #[managed(incubating)]
    pub timeout: Option<Duration>,
}

#[enhance]
impl Archive {
    /// Packs a folder's licence too.
    pub fn add_licence(&mut self, folder: PathBuf) {
        self.sources.push(folder.join("LICENSE"));
    }
}

/// A kind of archive.
#[derive(Managed)]
pub enum Packing {
    /// Not compressed.
    #[managed(default)]
    Tar,
    /// Compressed with gzip.
    #[managed(alias = "tgz")]
    TarGz,
}

/// How an archive is compressed.
#[derive(Managed)]
#[enhance(setters)]
pub struct Compression {
    /// From 0, the fastest, to 9.
    #[managed(default = 6)]
    pub level: u8,
}

/// Signs what is built.
#[derive(Managed)]
pub struct Signing {
    /// The private key.
    #[managed(default = "keys/release.asc")]
    pub key: PathBuf,
}

#[derive(Managed)]
pub struct Legacy {
    pub verbose: bool,
}

/// Something to do.
#[enhance]
pub trait Task: Managed {}

/// Writes an archive.
#[derive(Managed)]
#[enhance(coerce, extensible)]
pub struct Pack {
    /// The task's name.
    #[managed(name)]
    pub name: String,
    /// What the log calls it.
    pub label: String,
}

impl Task for Pack {}

/// Sends an archive to a server.
#[derive(Managed)]
pub struct Upload {
    /// Where it goes.
    pub to: Store,
    /// Extra headers.
    pub headers: BTreeMap<String, String>,
}

impl Task for Upload {}

#[derive(Managed)]
pub struct Site {
    pub pages: ModelMap<Compression>,
    pub hooks: ModelSet<dyn Task>,
}

pub struct ArchivePlugin;

impl Plugin for ArchivePlugin {
    fn id(&self) -> Option<&str> {
        Some("archive")
    }

    fn docs(&self) -> &'static str {
        "Makes the release [`Archive`]."
    }

    fn apply(&self, model: &mut Model) -> Result<()> {
        model.register::<dyn Task, Pack>("pack")?;
        model.register::<dyn Task, Upload>("upload")?;
        model.create::<Archive>("archive", |archive| {
            archive.sources("src");
        })?;
        model.create::<Site>("site", |_| {})?;
        model.create::<ModelMap<dyn Task>>("tasks", |tasks| {
            tasks.create_as::<Pack>("pack", |pack| {
                pack.label("Release");
            });
        })
    }
}

pub struct SigningPlugin;

impl Plugin for SigningPlugin {
    fn id(&self) -> Option<&str> {
        Some("signing")
    }

    fn apply(&self, model: &mut Model) -> Result<()> {
        model.mutate_with::<Archive, Layout>("archive", "layout", |archive, _| extend(archive))?;
        model.mutate::<ModelMap<dyn Task>>("tasks", |tasks| {
            tasks.with_type::<Pack>(|pack| {
                pack.extensions().create::<Signing>("signing", |_| {});
            });
        })
    }
}

pub fn extend(archive: &mut Dsl<Archive>) {
    archive.ext().add("channel", "beta");
    archive.extensions().create::<Signing>("signing", |_| {});
    archive.extensions().mix_in::<Legacy>("legacy");
    archive.extensions().add_dynamic("maven", |maven| {
        maven.add("optional", false);
    });
}

pub fn model(dir: impl AsRef<Path>) -> Model {
    let mut model = Model::new(Scope::project(dir));
    model.apply(ArchivePlugin).unwrap();
    model.apply(SigningPlugin).unwrap();
    model
}

/// Where files are kept.
#[derive(Managed)]
#[managed(tag = "kind")]
pub enum Store {
    /// On this machine.
    #[managed(default)]
    Local {
        /// The folder.
        #[managed(default = "store")]
        dir: PathBuf,
    },
    /// In a bucket.
    #[managed(alias = "bucket")]
    Remote {
        /// The bucket's region.
        region: String,
    },
    Packed(Compression),
    Nowhere,
}

#[derive(Managed)]
pub enum Target {
    #[managed(default)]
    Console,
    File(String),
    Port(u16),
    Pipe {
        buffer: u32,
    },
}

#[derive(Managed)]
#[managed(tag = "shape")]
pub enum Figure {
    Circle { radius: f64 },
    Square { side: f64 },
}

#[derive(Managed)]
pub struct Sink {
    pub id: u8,
    #[managed(flatten)]
    pub to: Target,
}

#[derive(Managed)]
pub struct Vault {
    pub id: u8,
    #[managed(flatten)]
    pub store: Store,
}

#[derive(Managed)]
pub struct Labels {
    #[managed(flatten)]
    pub compression: Compression,
    #[managed(flatten)]
    pub rest: BTreeMap<String, bool>,
}

#[derive(Managed)]
pub struct Tree {
    pub weight: i8,
    pub next: Option<Box<Tree>>,
    pub children: Vec<Tree>,
}

/// A share out of 100.
#[derive(Managed)]
pub struct Percent(pub u8);

#[derive(Managed)]
pub struct Mirror {
    pub address: SocketAddr,
    pub weight: u8,
}

pub mod pdf {
    #[derive(enhance::Managed)]
    pub struct Options {
        pub dpi: u16,
    }
}

pub mod toc {
    #[derive(enhance::Managed)]
    pub struct Options {
        pub depth: u8,
    }
}

/// One of everything, with no coercion.
#[derive(Managed)]
pub struct Everything {
    pub small: i8,
    pub large: u64,
    pub odd: Option<NonZeroI8>,
    pub ratio: f64,
    pub flag: bool,
    pub letter: Option<char>,
    pub home: Option<PathBuf>,
    #[managed(default = "90s")]
    pub pause: Duration,
    pub ip: Option<IpAddr>,
    pub share: Percent,
    pub packing: Option<Packing>,
    pub pair: [u8; 2],
    pub tags: BTreeSet<String>,
    pub by_port: BTreeMap<u16, String>,
    pub levels: BTreeMap<String, Compression>,
    pub free: Value,
    pub title: Property<String>,
    pub store: Store,
    pub target: Target,
    pub figure: Option<Figure>,
    pub sink: Sink,
    pub vault: Vault,
    pub labels: Labels,
    pub tree: Tree,
    pub mirrors: Vec<Mirror>,
    pub pdf: pdf::Options,
    pub toc: toc::Options,
    #[managed(default = Compression { level: 1 })]
    pub quick: Compression,
    #[managed(rename = "with space")]
    pub spaced: u8,
}
