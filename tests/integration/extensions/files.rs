use super::*;

#[test]
fn ext_declares_and_a_table_configures_its_extension() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("dist.toml");
    let text =
        "vendor = 'someone'\nchannel = 'stable'\n[ext]\nbuild = 7\n[signing]\nkey = 'ci.asc'\n";
    std::fs::write(&file, text).unwrap();
    let mut archive = extended()?;
    archive.load(Source::file(&file))?;
    assert_eq!((archive.get("build")?, archive.get("ext.channel")?), (7.into(), "stable".into()));
    assert_eq!(archive.extension::<Legacy>()?.vendor, "someone");
    assert_eq!(archive.extension::<Signing>()?.key, Some(folder.path().join("ci.asc")));
    let line_of = |path| archive.origin(path).and_then(|origin| origin.line());
    assert_eq!([line_of("build"), line_of("signing.key")], [Some(4), Some(6)]);
    archive.load(Source::toml("[ext]\nbuild = 8"))?;
    assert_eq!(archive.get("build")?, 8);
    Ok(())
}

#[test]
fn nested_values_and_list_elements_declare_their_own() -> Result<()> {
    let mut archive = archive();
    let text = "[compression.ext]\nwindow = 15\n[[dependencies]]\nname = 'a'\n[[dependencies]]\next.pinned = true";
    archive.load(Source::toml(text))?;
    assert_eq!(archive.get("compression.window")?, 15);
    assert_eq!(archive.get("dependencies[1].pinned")?, true);
    assert!(archive.get("dependencies[0].pinned").is_err());
    Ok(())
}

#[test]
fn a_dynamic_extension_is_swapped_for_a_typed_one_and_the_same_file_loads() -> Result<()> {
    let plugins: [fn(&mut Dsl<Dependency>); 2] = [
        |d| _ = d.extensions().add_dynamic("maven", |m| _ = m.add("optional", false)),
        |d| _ = d.extensions().create::<Maven>("maven", |_| {}),
    ];
    for plugin in plugins {
        let mut dependency = Node::<Dependency>::new(Scope::host());
        dependency.configure(plugin)?;
        assert_eq!(dependency.get("maven.optional")?, false);
        dependency.load(Source::toml("name = 'junit'\n[maven]\noptional = true"))?;
        let expected =
            table([("name", "junit".into()), ("maven", table([("optional", true.into())]))]);
        assert_eq!(dependency.export()?, expected);
        dependency.load(Source::args(["maven.optional=false"]))?;
        assert_eq!(dependency.get("maven.optional")?, false);
        assert_fails(
            dependency.load(Source::toml("maven.optinal = true")),
            ProblemKind::UnknownName,
            &["`optional`"],
        );
    }
    Ok(())
}

#[test]
fn a_file_cannot_declare_a_taken_name() -> Result<()> {
    assert_fails(
        extended()?.load(Source::toml("[ext]\nretries = 1")),
        ProblemKind::Duplicate,
        &["retries", ":2:1"],
    );
    assert_fails(
        extended()?.load(Source::toml("[ext]\nsigning = 1")),
        ProblemKind::Duplicate,
        &["signing"],
    );
    Ok(())
}

#[test]
fn a_failed_load_leaves_every_kind_as_it_was() -> Result<()> {
    let mut archive = extended()?;
    let before = (archive.export()?, archive.origin("channel"));
    let text = "channel = 'x'\nvendor = 'x'\next.new = 1\nmaven.optional = true\n[signing]\nkey = 'x'\nrounds = 'many'";
    assert_fails(archive.load(Source::toml(text)), ProblemKind::InvalidValue, &["signing.rounds"]);
    assert_eq!((archive.export()?, archive.origin("channel")), before);
    assert!(archive.get("new").is_err());
    Ok(())
}

#[test]
fn an_undeclared_key_is_an_error_or_a_warning() -> Result<()> {
    assert_fails(
        archive().load(Source::toml("flavour = 'x'")),
        ProblemKind::UnknownName,
        &["flavour", "ext"],
    );
    let mut lenient = Node::<Archive>::new(Scope::host().allow_undeclared());
    lenient.load(Source::toml("flavour = 'x'"))?;
    assert_eq!(lenient.get("ext.flavour")?, "x");
    assert_eq!(
        lenient.warnings().iter().map(Problem::kind).collect::<Vec<_>>(),
        [ProblemKind::Deprecated]
    );
    Ok(())
}

#[test]
fn variables_reach_every_kind() -> Result<()> {
    let mut archive = extended()?;
    let variables = [
        ("APP_CHANNEL", "stable"),
        ("APP_SIGNING_ROUNDS", "2"),
        ("APP_MAVEN_OPTIONAL", "true"),
        ("APP_VENDOR", "v"),
    ];
    archive.load(Source::env_from("APP", variables))?;
    assert!(archive.warnings().is_empty(), "{:?}", archive.warnings());
    assert_eq!(
        (archive.get("channel")?, archive.get("signing.rounds")?),
        ("stable".into(), 2.into())
    );
    assert_eq!((archive.get("maven.optional")?, archive.get("vendor")?), (true.into(), "v".into()));
    Ok(())
}
