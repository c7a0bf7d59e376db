//! A model with something of everything that an export stores.

use std::path::PathBuf;
use std::time::Duration;

use enhance::prelude::*;

#[derive(Debug, Managed)]
#[enhance(extensible)]
pub struct Archive {
    #[managed(default = "dist")]
    pub name: String,
    #[managed(default = 3)]
    pub retries: u32,
    #[managed(default = "socks")]
    pub proxy: Option<String>,
    pub dir: Option<PathBuf>,
    pub timeout: Duration,
    pub packing: Packing,
    pub title: Property<String>,
    pub built_by: Option<ModelRef<dyn Task>>,
    pub mirrors: ModelSet<Mirror>,
    #[managed(secret)]
    pub token: String,
}

#[derive(Debug, PartialEq, Managed)]
pub enum Packing {
    #[managed(default)]
    Tar,
    Zip {
        level: u8,
    },
}

#[derive(Debug, Managed)]
pub struct Mirror {
    pub url: String,
}

#[derive(Debug, Managed)]
pub struct Signing {
    pub key: String,
}

#[enhance]
pub trait Task: Managed + std::fmt::Debug {}

#[derive(Debug, Managed)]
pub struct Pack {
    pub label: String,
    pub level: u8,
}

#[derive(Debug, Managed)]
pub struct Upload {
    pub hosts: Vec<String>,
}

impl Task for Pack {}
impl Task for Upload {}

struct Tasks;

impl Plugin for Tasks {
    fn id(&self) -> Option<&str> {
        Some("tasks")
    }

    fn apply(&self, model: &mut Model) -> enhance::Result<()> {
        model.register::<dyn Task, Pack>("pack")?;
        model.register::<dyn Task, Upload>("upload")?;
        model.create::<ModelMap<dyn Task>>("tasks", |_| {})
    }
}

/// Has `archive`, and gains `tasks` from a file that says `plugins = ["tasks"]`.
pub fn project() -> Model {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.register_plugin(Tasks).unwrap();
    let create = |archive: &mut Dsl<'_, Archive>| {
        archive.extensions().create::<Signing>("signing", |_| {});
    };
    model.create::<Archive>("archive", create).unwrap();
    model
}

#[track_caller]
pub fn loaded(sources: impl IntoIterator<Item = Source>) -> Model {
    let mut model = project();
    for source in sources {
        model.load(source).unwrap();
    }
    model
}
