use std::path::{Path, PathBuf};

use enhance::prelude::*;
use enhance::{Block, Explanation, Profile, Report, WriteEffect};

use super::nodes::{Archive, archive};

#[enhance]
pub trait Task: Managed {
    fn describe(&self) -> String;
}

#[derive(Managed)]
#[enhance(coerce)]
pub struct Pack {
    #[managed(name)]
    name: String,
    inputs: Vec<PathBuf>,
    label: String,
    after: Option<ModelRef<dyn Task>>,
}

impl Task for Pack {
    fn describe(&self) -> String {
        format!("{}: {}", self.name, self.label)
    }
}

pub struct ArchivePlugin;

#[rules(id = "archive")]
impl ArchivePlugin {
    #[setup]
    fn types(model: &mut Model) -> enhance::Result<()> {
        model.register::<dyn Task, Pack>("pack")
    }

    /// The release archive.
    #[model]
    fn archive(archive: &mut Dsl<Archive>) {
        archive.sources("src");
    }

    #[model]
    fn tasks(_tasks: &mut Dsl<ModelMap<dyn Task>>) {}

    #[defaults]
    fn under_build_dir(archive: &mut Dsl<Archive>, layout: &Layout) {
        archive.output_dir(layout.build_dir.join("dist"));
    }

    #[mutate]
    fn pack(#[at("tasks")] tasks: &mut Dsl<ModelMap<dyn Task>>, archive: Closed<Archive>) {
        tasks.create_as::<Pack>("pack", move |pack| {
            pack.inputs(&archive.sources);
        });
    }

    #[validate]
    fn has_sources(archive: &Archive) -> Result<(), &'static str> {
        if archive.sources.is_empty() { Err("nothing to pack") } else { Ok(()) }
    }
}

pub fn model() -> Model {
    let mut model = Model::new(Scope::project("/srv/app"));
    model.apply(ArchivePlugin).unwrap();
    model
}

#[test]
fn plugins_and_blocks_configure_a_model() -> enhance::Result<()> {
    let mut model = model();
    let block: Block = model! {
        archive: Archive {
            retries = 5;
            sources("docs", "man");
            compression { level = 9; }
        }
        tasks.pack {
            label = format!("{} tries", $("archive", Archive).retries);
        }
        tasks {
            again(Pack) { after = "tasks.pack"; }
        }
    };
    model.apply(&block)?;
    model.check()?;
    assert_eq!(model.names("tasks")?, ["pack", "again"]);
    let archive: Closed<Archive> = model.get("archive")?;
    assert_eq!(
        (archive.output_dir.as_path(), archive.sources.len()),
        (Path::new("/srv/app/build/dist"), 3)
    );
    let again = model.get::<dyn Task>("tasks.again")?;
    let after = Closed::downcast::<Pack>(&again).unwrap().after.clone().unwrap();
    assert_eq!((after.path(), after.describe().as_str()), ("tasks.pack", "pack: 5 tries"));
    assert!(after.get().is_some() && after == ModelRef::to("tasks.pack"));

    let tasks = model.get::<ModelMap<dyn Task>>("tasks")?;
    assert_eq!(
        [
            tasks.len(),
            tasks.iter().count(),
            tasks.names().count(),
            tasks.values().count(),
            tasks.of_type::<Pack>().count()
        ],
        [2; 5]
    );
    assert!(tasks.get("pack").is_some() && !tasks.is_empty());

    model.close_all()?;
    assert_eq!(model.export()?, model.export_with_secrets()?);
    assert_eq!((model.value("archive.retries")?, model.warnings().len()), (5.into(), 0));
    let report: Report = model.report()?;
    assert!(report.to_string().contains(model.report_on("archive")?.to_string().as_str()));
    assert!(model.graph()?.starts_with("digraph"));
    let explanation: Explanation = model.explain("archive.retries")?;
    let last = explanation.writes().last().unwrap();
    assert_eq!(
        (last.effect(), last.path(), last.value()),
        (WriteEffect::Won, explanation.path(), explanation.value())
    );
    assert!(last.origin().is_some() && last.rule().is_some());
    let profile: Profile = model.profile();
    let timing =
        profile.timings().iter().find(|timing| timing.rule() == "ArchivePlugin::pack").unwrap();
    assert!(
        timing.element() == "tasks"
            && timing.elapsed() <= profile.total()
            && timing.origin().line().is_some()
    );
    assert_eq!(profile.restored().count() + profile.not_cached().count(), 0);
    Ok(())
}

struct Labelled;

#[rules]
impl Labelled {
    #[finalize]
    fn label(pack: &mut Dsl<Pack>, greeting: &&'static str) {
        let label = format!("{}{greeting}", pack.label);
        pack.label(label);
    }
}

struct ByHand;

impl Plugin for ByHand {
    fn id(&self) -> Option<&str> {
        Some("by-hand")
    }

    fn apply(&self, model: &mut Model) -> enhance::Result<()> {
        model.service("!")?;
        model.insert_unmanaged("limit", 7_u32)?;
        model.insert("inserted", archive())
    }
}

fn append(text: &'static str) -> impl Fn(&mut Dsl<Pack>) + Send {
    move |pack| {
        let label = format!("{}{text}", pack.label);
        pack.label(label);
    }
}

#[test]
fn a_model_is_built_without_a_macro() -> enhance::Result<()> {
    let mut model = Model::new(Scope::global());
    model.register_plugin(ByHand)?;
    model.with_plugin("by-hand", |model| {
        model.mutate_with::<Archive, u32>("inserted", "limit", |archive, limit| {
            archive.retries(**limit);
        })
    })?;
    model.apply_id("by-hand")?;
    model.create::<ModelMap<Pack>>("packs", |packs| {
        packs
            .create("a", append("c"))
            .named("a", append("n"))
            .named_as::<Pack>("a", append("s"))
            .apply_to("a", Labelled);
    })?;
    model.mutate::<ModelMap<Pack>>("packs", |packs| {
        packs
            .before_each(append("b"))
            .all(append("a"))
            .with_type::<Pack>(append("t"))
            .after_each(append("e"));
        packs.validate_each(|pack| if pack.label.is_empty() { Err("no label") } else { Ok(()) });
    })?;
    model.create::<ModelSet<Pack>>("steps", |steps| {
        steps
            .create(append("1"))
            .create_as::<Pack>(append("2"))
            .apply_to_all(Labelled)
            .apply_to_type::<Pack>(Labelled);
    })?;
    assert!(model.has_plugin("by-hand") && model.scope() == Scope::global());
    assert_eq!(
        (model.value("inserted.retries")?, model.value("packs.a.label")?),
        (7.into(), "bcnsat!e".into())
    );
    let steps = model.get::<ModelSet<Pack>>("steps")?;
    assert_eq!(steps.iter().map(|step| step.label.as_str()).collect::<Vec<_>>(), ["1!", "2!"]);
    assert!(steps.get(1).is_some() && steps.of_type::<Pack>().count() == steps.len());
    Ok(())
}
