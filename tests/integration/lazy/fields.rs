//! A `Property` field works wherever a plain one does.

use std::collections::BTreeMap;
use std::path::Path;

use enhance::{Result, Value};

use super::*;

#[test]
fn setters_and_set_methods_take_values_and_links() -> Result<()> {
    let (mut settings, mut report) = (node::<Settings>(), node::<Report>());
    report.configure(|r| {
        r.title(&settings.label).set_width(Provider::of(120_u32)).style(Style::Plain);
        r.tags("lost").set_tags(["a"]).tags(&settings.label).tags(Provider::of(vec!["c", "d"]));
        r.limits(("lines", 80)).limits([("branches", 60)]);
    })?;
    settings.set("label", "b")?;
    assert_eq!(
        (report.title.get()?, report.width.get()?, report.style.get()?),
        ("b".into(), 120, Style::Plain)
    );
    assert_eq!(report.tags.get()?, ["a", "b", "c", "d"]);
    assert_eq!(
        report.limits.get()?,
        BTreeMap::from([("lines".into(), 80), ("branches".into(), 60)])
    );
    Ok(())
}

#[test]
fn values_and_provided_values_are_coerced() -> Result<()> {
    let mut report = node::<Report>();
    report.configure(|r| {
        r.width("5").title(Provider::of(7)).style(Provider::of("HighContrast")).set_tags("one");
    })?;
    assert_eq!((report.width.get()?, report.title.get()?), (5, "7".into()));
    assert_eq!(
        (report.style.get()?, report.tags.get()?),
        (Style::HighContrast, vec!["one".into()])
    );
    Ok(())
}

#[test]
fn a_refused_value_changes_nothing_and_a_refused_provided_value_fails_the_read() -> Result<()> {
    let mut report = node::<Report>();
    problem(report.set("width", "wide"), ProblemKind::InvalidValue);
    assert_eq!(report.width.get()?, 80);
    let (linked_at, ()) = (here(), report.set("width", Provider::of("wide"))?);
    let refusal = problem(report.width.get(), ProblemKind::InvalidValue);
    assert_eq!(refusal.path(), "width");
    assert_in_order(refusal, &[&linked_at, "wide"]);
    Ok(())
}

#[test]
fn empty_and_reset() -> Result<()> {
    let mut report = node::<Report>();
    report.configure(|r| {
        r.width(1).width(Reset).title("x").title(Empty);
        r.tags(Convention(["a"])).tags("b").set_tags(Empty);
    })?;
    assert_eq!(
        (report.width.get()?, report.title.get()?, report.tags.get()?),
        (80, String::new(), vec![])
    );
    report.set("tags", Reset)?;
    assert_eq!(report.tags.get()?, ["a"]);
    Ok(())
}

#[test]
fn access_by_name() -> Result<()> {
    let mut report = node::<Report>();
    problem(report.get("title"), ProblemKind::Missing);
    report.set("title", Provider::of("Coverage"))?;
    report.add("tags", "a")?;
    report.call("tags", ("b",))?;
    report.set("limits.lines", 80)?;
    report.set("limits.branches", Provider::of(60))?;
    assert_eq!(report.get("title")?, Value::from("Coverage"));
    assert_eq!(report.get("tags[1]")?, Value::from("b"));
    assert_eq!(
        (report.get("limits.lines")?, report.get("limits.branches")?),
        (80.into(), 60.into())
    );
    Ok(())
}

#[test]
fn a_relative_path_resolves_in_the_scope_of_the_receiver() -> Result<()> {
    let mut elsewhere = Node::<Settings>::new(Scope::project("/opt/other"));
    elsewhere.set("label", "out")?;
    elsewhere.set("build_dir", "build")?;
    let mut report = node::<Report>();
    report.configure(|r| {
        r.dir(elsewhere.label.map(PathBuf::from));
        r.inputs(Provider::of("src/../lib")).inputs(&elsewhere.build_dir);
    })?;
    assert_eq!(report.dir.get()?, Path::new("/srv/app/out"));
    assert_eq!(report.inputs.get()?, [Path::new("/srv/app/lib"), Path::new("/opt/other/build")]);

    let mut finished = node::<Report>().finish()?;
    finished.dir.set(Provider::of(PathBuf::from("direct")))?;
    assert_eq!(finished.dir.get()?, Path::new("/srv/app/direct"));

    let mut hosted = Node::<Report>::new(Scope::host());
    hosted.set("dir", Provider::of(PathBuf::from("out")))?;
    problem(hosted.dir.get(), ProblemKind::InvalidValue);
    Ok(())
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
struct Server {
    #[managed(required)]
    host: Property<String>,
    #[managed(validate = |port: &u16| if *port < 1024 { Err("is reserved") } else { Ok(()) })]
    port: Property<u16>,
}

#[test]
fn required_needs_a_value_from_a_link_or_a_convention() -> Result<()> {
    assert_eq!(problem(node::<Server>().finish(), ProblemKind::Missing).path(), "host");

    let settings = node::<Settings>();
    let mut server = node::<Server>();
    server.set("host", &settings.label)?;
    assert_in_order(
        problem(server.finish(), ProblemKind::Missing),
        &["host", "`label` of `Settings`"],
    );

    let mut server = node::<Server>();
    server.convention("host", Provider::of("localhost"))?;
    assert_eq!(server.finish()?.host.get()?, "localhost");
    Ok(())
}

#[test]
fn validate_sees_the_provided_value() -> Result<()> {
    let serving = |port: u16| {
        let mut server = node::<Server>();
        server.set("host", "localhost")?;
        server.set("port", Provider::of(port).map(|port| port))?;
        server.finish()
    };
    assert_in_order(problem(serving(80), ProblemKind::Validation), &["port", "is reserved"]);
    assert_eq!(serving(8080)?.port.get()?, 8080);
    Ok(())
}

#[test]
fn a_validated_value_cannot_turn_invalid_after_finishing() -> Result<()> {
    let mut port = Property::<u16>::new();
    port.set(8080)?;
    let mut server = node::<Server>();
    server.set("host", "localhost")?;
    server.set("port", &port)?;
    let server = server.finish()?;
    port.set(80)?;
    assert_ne!(server.port.get().ok(), Some(80));
    Ok(())
}

#[test]
fn the_schema_lists_lazy_properties() {
    let title = Report::schema().property("title").unwrap();
    assert_eq!(
        (title.docs(), title.schema().name()),
        ("The heading.".into(), "Property<String>".into())
    );
}

#[test]
fn export_evaluates_leaves_out_the_absent_and_reports_failures() -> Result<()> {
    let mut report = node::<Report>();
    report.set("title", Provider::of("Coverage"))?;
    let exported = report.export()?;
    assert_eq!(exported.get("title"), Some(&"Coverage".into()));
    assert_eq!(exported.get("width"), Some(&80.into()));
    assert_eq!(exported.get("dir"), None);
    report.set("title", failing::<String>("no disk"))?;
    assert_eq!(problem(report.export(), ProblemKind::Failed).path(), "title");
    Ok(())
}

#[test]
fn origins() -> Result<()> {
    let mut report = node::<Report>();
    assert_eq!(report.origin("width"), None);
    let (set_at, ()) = (here(), report.set("width", Provider::of(1))?);
    report.convention("width", 2)?;
    assert_in_order(report.origin("width").unwrap(), &[&set_at]);
    assert_eq!(report.width.origin(), report.origin("width"));
    Ok(())
}

#[test]
fn once_finished_or_closed_a_property_is_final_on_first_read() -> Result<()> {
    let mut settings = node::<Settings>();
    let (mut finished, mut closed) = (node::<Report>(), node::<Report>());
    finished.set("title", &settings.label)?;
    closed.set("title", &settings.label)?;
    let (mut finished, closed) = (finished.finish()?, closed.close()?);
    for label in ["first", "second"] {
        settings.set("label", label)?;
        assert_eq!([finished.title.get()?, closed.title.get()?], ["first", "first"]);
    }
    problem(finished.title.set("third"), ProblemKind::Locked);
    Ok(())
}

#[test]
fn finishing_evaluates_nothing_that_it_need_not_check() -> Result<()> {
    let calls = Calls::default();
    let mut report = node::<Report>();
    report.set("width", calls.provider())?;
    let report = report.finish()?;
    assert_eq!(calls.count(), 0);
    assert_eq!((report.width.get()?, report.width.get()?), (1, 1));
    Ok(())
}

#[test]
fn nested_properties_are_named_by_their_path_and_resolve_paths() -> Result<()> {
    #[derive(Debug, Managed)]
    #[enhance(coerce)]
    struct Site {
        front: Report,
        pages: Vec<Settings>,
        spare: Option<Settings>,
    }

    let mut site = node::<Site>();
    site.add("pages", enhance::Map::new())?;
    let mut ready = Settings { build_dir: Property::new(), label: Property::new() };
    ready.build_dir.set("ready")?;
    site.add("pages", ready)?;
    site.set("spare.build_dir", Provider::of("spare"))?;
    assert_eq!(problem(site.front.title.get(), ProblemKind::Missing).path(), "front.title");
    assert_eq!(problem(site.pages[0].label.get(), ProblemKind::Missing).path(), "pages[0].label");
    assert_eq!(problem(site.pages[1].label.get(), ProblemKind::Missing).path(), "pages[1].label");
    assert_eq!(site.pages[1].build_dir.get()?, Path::new("/srv/app/ready"));
    assert_eq!(site.spare.as_ref().unwrap().build_dir.get()?, Path::new("/srv/app/spare"));
    Ok(())
}

#[test]
fn adding_to_an_optional_list_keeps_its_links_live() -> Result<()> {
    #[derive(Debug, Managed)]
    struct Filter {
        only: Property<Option<Vec<String>>>,
    }

    let (mut settings, mut filter) = (node::<Settings>(), node::<Filter>());
    filter.add("only", "b")?;
    assert_eq!(filter.only.get()?.unwrap(), ["b"]);
    filter.convention("only", settings.label.map(|label| vec![label]))?;
    filter.add("only", &settings.label)?;
    settings.set("label", "a")?;
    assert_eq!(filter.only.get()?.unwrap(), ["a", "b", "a"]);
    Ok(())
}
