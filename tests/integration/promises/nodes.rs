use std::path::{Path, PathBuf};

use enhance::prelude::*;
use enhance::{Enhancements, Error, Extensions, ExtraProperties, PropertySchema, Schema};

/// Packs files into an archive.
#[derive(Debug, Managed)]
#[enhance(coerce, extensible)]
pub struct Archive {
    /// Where the archive is written.
    #[managed(default = "build/dist", alias = "out")]
    pub output_dir: PathBuf,
    #[managed(default = 3)]
    pub retries: u32,
    pub format: Packing,
    pub sources: Vec<PathBuf>,
    pub compression: Compression,
    pub label: String,
}

#[derive(Debug, PartialEq, Managed)]
pub enum Packing {
    #[managed(default)]
    Tar,
    TarGz,
}

#[derive(Debug, Managed)]
#[enhance(setters, set_methods, actions)]
pub struct Compression {
    pub level: u8,
}

#[enhance]
impl Archive {
    /// Packs one more file.
    pub fn include(&mut self, file: &Path) {
        self.sources.push(file.to_owned());
    }
}

pub fn archive() -> Node<Archive> {
    Node::new(Scope::project("/srv/app"))
}

#[test]
fn a_node_is_configured_read_and_finished() -> enhance::Result<()> {
    let mut archive = archive();
    archive.configure(|a| {
        a.output_dir("out")
            .retries("5")
            .format("tar-gz")
            .sources(["src", "README.md"])
            .sources("LICENSE")
            .compression(|c| {
                c.level(9);
            });
    })?;
    assert_eq!((archive.retries, archive.compression.level, archive.sources.len()), (5, 9, 3));
    archive.set("compression.level", 7)?;
    archive.add("sources", "NOTICE")?;
    archive.convention("label", "plain")?;
    archive.call("include", ("CHANGES",))?;
    assert_eq!(archive.get("sources[4]")?, "/srv/app/CHANGES");
    assert_eq!(archive.export()?, archive.export_with_secrets()?);
    assert!(
        archive.try_get("nope").is_none()
            && archive.try_set("nope", 1).is_none()
            && archive.try_call("nope", ()).is_none()
    );
    let origin: Origin = archive.origin("retries").unwrap();
    assert_eq!(origin.file(), Origin::caller().file());
    assert!(origin.line().is_some() && origin.column().is_some() && origin.variable().is_none());
    assert_eq!((archive.warnings(), archive.scope().dir()), (&[][..], Some(Path::new("/srv/app"))));

    let archive: Archive = archive.finish()?;
    assert_eq!(
        (&archive.format, archive.output_dir.as_path()),
        (&Packing::TarGz, Path::new("/srv/app/out"))
    );
    let closed: Closed<Archive> = Node::with_value(Scope::host(), archive)?.close()?;
    assert_eq!(
        (Closed::path(&closed), Closed::get(&closed, "label")?.as_str()),
        ("", Some("plain"))
    );
    assert_eq!(Closed::export(&closed)?, Closed::export_with_secrets(&closed)?);
    assert!(Closed::origin(&closed, "label").is_some() && Closed::warnings(&closed).is_empty());
    assert_eq!((Closed::scope(&closed), Closed::producers(&closed).len()), (&Scope::host(), 0));
    Ok(())
}

#[test]
fn a_handle_has_access_by_name() {
    let mut archive = archive();
    let outcome = archive.configure(|a: &mut ArchiveDsl| {
        a.set_retries(9).set_retries(Reset).set_sources(Empty).label(Convention("x")).include("a");
        a.set("label", "y").add("sources", "b").convention("retries", 4).call("include", ("c",));
        a.configure_at::<Compression>("compression", |c| {
            c.set_level(2);
        });
        assert_eq!((a.get("retries").unwrap(), a.sources.len()), (4.into(), 3));
        assert!(a.origin("label").is_some() && a.scope().dir().is_some());
        a.fail("enough");
    });
    assert_eq!(outcome.unwrap_err().problems()[0].message(), "enough");
}

#[derive(Managed)]
#[enhance(coerce)]
struct Signing {
    key: Option<PathBuf>,
}

#[derive(Managed)]
struct Legacy {
    old: bool,
}

#[test]
fn an_extensible_node_takes_additions() -> enhance::Result<()> {
    let mut archive = Node::<Archive>::new(Scope::settings("/srv/app").allow_undeclared());
    archive.configure(|a| {
        let mut extras: ExtraProperties = a.ext();
        extras.add("channel", "alpha").set("channel", "beta");
        assert!(extras.has("channel") && extras.get("channel").unwrap() == "beta");
        a.extensions().create::<Signing>("signing", |s| {
            s.key("release.asc");
        });
        a.extensions().add_dynamic("maven", |m| {
            m.add("optional", false);
        });
        let mut extensions: Extensions = a.extensions();
        extensions
            .mix_in::<Legacy>("legacy")
            .add("packing", Compression { level: 1 })
            .configure::<Compression>(|c| {
                c.level(2);
            });
        assert!(extensions.has("maven") && extensions.get::<Compression>().unwrap().level == 2);
    })?;
    archive.set("channel", "stable")?;
    archive.set("old", true)?;
    archive.set("undeclared", 1)?;
    assert_eq!(
        (archive.get("ext.channel")?, archive.get("maven.optional")?),
        ("stable".into(), false.into())
    );
    assert_eq!(
        archive.extension::<Signing>()?.key.as_deref(),
        Some(Path::new("/srv/app/release.asc"))
    );
    assert!(enhance::render_warnings(archive.warnings()).contains("undeclared"));
    assert!(Closed::extension::<Legacy>(&archive.close()?)?.old);
    Ok(())
}

#[test]
fn a_schema_describes_its_type() {
    let schema: &Schema = Archive::schema();
    let Enhancements { setters, set_methods, actions, coerce, extensible, .. } =
        schema.enhancements();
    assert!(setters && set_methods && actions && coerce && extensible);
    assert_eq!(
        (schema.name(), schema.docs(), schema.properties().len()),
        ("Archive".into(), "Packs files into an archive.".into(), 6)
    );
    let dir: &PropertySchema = schema.property("output_dir").unwrap();
    assert_eq!(
        (dir.name(), dir.aliases(), dir.default_expression()),
        ("output_dir", &["out"][..], Some("\"build/dist\""))
    );
    assert!(
        dir.docs().starts_with("Where")
            && dir.schema().accepts().contains("path")
            && dir.deprecation().is_none()
    );
    assert!(
        !(dir.is_required()
            || dir.is_read_only()
            || dir.is_secret()
            || dir.is_internal()
            || dir.is_incubating())
    );
}

#[test]
fn problems_can_be_read_and_made() {
    let error: Error = archive().set("retrys", 1).unwrap_err();
    let problem: &Problem = &error.problems()[0];
    assert_eq!(
        (problem.kind(), problem.kind().name(), problem.path()),
        (ProblemKind::UnknownName, "unknown-name", "retrys")
    );
    assert!(problem.origin().is_some() && problem.help().unwrap().contains("retries"));
    assert!(
        enhance::render(&error).contains(problem.message())
            && ProblemKind::ALL.contains(&problem.kind())
    );

    let own = Problem::new(ProblemKind::Failed, "no")
        .with_path("a")
        .with_origin(None)
        .with_note("n")
        .with_help("h");
    assert_eq!((own.to_string(), own.notes().len()), ("no\n  n\n  help: h".into(), 1));
    assert_eq!(Error::check(vec![own.clone()]), Err(own.clone().into()));
    let _: Box<dyn std::error::Error + Send + Sync> = Box::new(Error::from(own.clone()));
    assert_eq!(Error::from(own.clone()).into_problems(), [own]);
}
