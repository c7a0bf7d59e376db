use std::path::Path;

use enhance::Result;

use super::*;

#[test]
fn a_file_sets_lazy_properties_and_beats_a_later_convention() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("report.toml");
    std::fs::write(&file, "dir = 'out'\ntags = ['a']\nstyle = 'high-contrast'\n").unwrap();
    let mut report = node::<Report>();
    report.add("tags", "replaced")?;
    report.load(Source::file(&file))?;
    report.convention("dir", Provider::of("fallback"))?;
    assert_eq!(report.dir.get()?, folder.path().join("out"));
    assert_eq!((report.tags.get()?, report.style.get()?), (vec!["a".into()], Style::HighContrast));
    let origin = report.tags.origin().unwrap();
    assert_eq!(
        (origin.file().and_then(Path::file_name), origin.line()),
        (file.file_name(), Some(2))
    );
    Ok(())
}

#[test]
fn tables_merge_key_by_key_and_spare_an_overridden_provider() -> Result<()> {
    let mut report = node::<Report>();
    report.set("limits.lines", failing::<u32>("overridden"))?;
    report.load(Source::toml("[limits]\nbranches = 1"))?;
    report.load(Source::toml("[limits]\nlines = 2"))?;
    assert_eq!(Vec::from_iter(report.limits.get()?), [("branches".into(), 1), ("lines".into(), 2)]);
    Ok(())
}

#[test]
fn variables_and_arguments_are_parsed_by_the_propertys_type() -> Result<()> {
    let mut report = node::<Report>();
    report.load(Source::env_from("APP", [("APP_WIDTH", "100"), ("APP_TAGS", "a,b")]))?;
    report.load(Source::args(["tags+=c", "limits.lines=9"]))?;
    assert_eq!((report.width.get()?, report.limits.get()?["lines"]), (100, 9));
    assert_eq!(report.tags.get()?, ["a", "b", "c"]);
    Ok(())
}

#[test]
fn a_failed_load_is_undone_and_links_survive_it() -> Result<()> {
    let mut report = node::<Report>();
    report.set("title", "before")?;
    let (title, origin) = (report.title.provider(), report.origin("title"));
    let broken = "title = 'during'\nwidth = 'wide'\n[limits]\nlines = 1";
    problem(report.load(Source::toml(broken)), ProblemKind::InvalidValue);
    assert_eq!((title.get()?, report.origin("title")), ("before".into(), origin));
    assert!(report.limits.get()?.is_empty());
    report.load(Source::toml("title = 'after'"))?;
    assert_eq!(title.get()?, "after");
    Ok(())
}

#[test]
fn a_link_into_a_nested_value_survives_a_table_for_it() -> Result<()> {
    #[derive(Debug, Managed)]
    struct Site {
        front: Settings,
    }

    let mut site = node::<Site>();
    let label = site.front.label.provider();
    site.load(Source::toml("[front]\nlabel = 'home'"))?;
    assert_eq!(label.get()?, "home");
    Ok(())
}

#[test]
fn a_table_for_a_linked_struct_leaves_its_other_parts_live() -> Result<()> {
    #[derive(Clone, Debug, PartialEq, Managed)]
    struct Page {
        width: u32,
        height: u32,
        fonts: Vec<String>,
    }

    #[derive(Debug, Managed)]
    struct Printer {
        page: Property<Page>,
    }

    let mut height = Property::<u32>::new();
    let mut printer = node::<Printer>();
    printer.convention(
        "page",
        height.map(|height| Page { width: 1, height, fonts: vec!["a".into()] }),
    )?;
    printer.load(Source::toml("[page]\nwidth = 2"))?;
    printer.add("page.fonts", "b")?;
    problem(printer.load(Source::toml("[page]\nwidht = 3")), ProblemKind::UnknownName);
    assert_eq!(printer.page.get()?, Page { width: 2, height: 0, fonts: vec!["b".into()] });
    height.set(5)?;
    assert_eq!(
        printer.page.get()?,
        Page { width: 2, height: 5, fonts: vec!["a".into(), "b".into()] }
    );
    Ok(())
}
