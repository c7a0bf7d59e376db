use std::sync::OnceLock;

use enhance::Result;

use super::*;

#[test]
fn b04_a_failure_upstream_is_reported_under_the_property_that_was_read() -> Result<()> {
    let (mut settings, mut report) = (node::<Settings>(), node::<Report>());
    settings.set("label", failing::<String>("no version control"))?;
    report.set("title", settings.label.map(|label| label.to_uppercase()))?;
    let failure = problem(report.title.get(), ProblemKind::Failed);
    assert_eq!(failure.path(), "title");
    assert_in_order(
        failure,
        &["`title` of `Report`", "no version control", "`label` of `Settings`"],
    );
    Ok(())
}

#[test]
fn b05_debug_shows_the_wiring_and_evaluates_nothing() -> Result<()> {
    let calls = Calls::default();
    let mut property = Property::<usize>::new();
    property.finalize_on_read();
    assert_eq!(format!("{property:?}"), "Property(unset)");
    property.convention(calls.provider().map(|n| n + 1).or_else(7))?;
    assert_eq!(format!("{property:?}"), "Property(convention or_else(map(from_fn(..)), 7))");
    property.set(property.map(|n| n + 1))?;
    assert_eq!(format!("{:?}", property.provider()), "Provider(Property(map(<cycle>)))");
    assert_eq!(calls.count(), 0);
    Ok(())
}

#[test]
fn b05_there_is_no_display() {
    // With a `Display` impl both of these would apply, and the calls would not compile.
    trait Unprintable<Marker> {
        const HOLDS: bool = true;
    }
    impl<T> Unprintable<()> for T {}
    impl<T: std::fmt::Display> Unprintable<u8> for T {}
    const { assert!(<Provider<String> as Unprintable<_>>::HOLDS) };
    const { assert!(<Property<String> as Unprintable<_>>::HOLDS) };
}

#[test]
fn b16_a_missing_value_names_the_whole_chain_with_its_lines() -> Result<()> {
    let (mut settings, mut report) = (node::<Settings>(), node::<Report>());
    let label = settings.label.map(PathBuf::from);
    let (mapped_at, ()) = (here(), settings.convention("build_dir", label)?);
    let either =
        settings.build_dir.map(|dir| dir.join("reports")).or_else(report.title.map(PathBuf::from));
    let (set_at, ()) = (here(), report.set("dir", either)?);
    let missing = problem(report.dir.get(), ProblemKind::Missing);
    assert_eq!(
        (missing.path(), missing.message()),
        ("dir", "property `dir` of `Report` has no value")
    );
    let chain = [
        &set_at,
        "`build_dir` of `Settings`",
        &mapped_at,
        "`label` of `Settings`",
        "`title` of `Report`",
    ];
    assert_in_order(missing.notes().join("\n"), &chain);
    assert_in_order(problem(report.get("dir"), ProblemKind::Missing), &chain);
    Ok(())
}

#[test]
fn a_filter_that_refused_is_named_and_the_value_is_not() {
    let (filtered_at, filtered) = (here(), Provider::of("hunter2").filter(|_| false));
    let missing = problem(filtered.map(str::len).get(), ProblemKind::Missing).to_string();
    assert_in_order(&missing, &["`filter`", &filtered_at]);
    assert!(!missing.contains("hunter2"));
}

#[test]
fn b17_a_loop_is_drawn_and_can_be_mended() -> Result<()> {
    let (mut settings, mut report) = (node::<Settings>(), node::<Report>());
    settings.set("label", &report.title)?;
    report.set("title", settings.label.map(|label| label + "!"))?;
    let cycle = problem(report.title.get(), ProblemKind::Cycle);
    assert_in_order(cycle, &["`title` -> `label` -> `title`", "update"]);
    settings.set("label", "done")?;
    assert_eq!(report.title.get()?, "done!");
    Ok(())
}

#[test]
fn b17_a_loop_through_a_closure_fails_even_if_the_closure_swallows_the_error() -> Result<()> {
    let mut report = node::<Report>();
    let title = report.title.provider();
    report.set("title", Provider::<String>::from_fn(move || title.get().unwrap_or_default()))?;
    assert_in_order(
        problem(report.title.get(), ProblemKind::Cycle),
        &["`title` -> `from_fn` at", "-> `title`"],
    );

    let title = report.title.provider();
    let outside = Provider::from_fn(move || title.get().is_err());
    assert!(outside.get()?, "a reader outside the loop may handle its error");
    Ok(())
}

#[test]
fn a_loop_needs_no_property() {
    let slot = Arc::new(OnceLock::<Provider<u32>>::new());
    let later = Arc::clone(&slot);
    let looped = Provider::of(0).flat_map(move |_| later.get().unwrap().clone()).cached();
    slot.set(looped.clone()).unwrap();
    assert_in_order(
        problem(looped.get(), ProblemKind::Cycle),
        &["`cached`", "`flat_map`", "`cached`"],
    );
    assert!(looped.producers().is_empty());
}

#[test]
fn reading_one_source_twice_is_no_loop() -> Result<()> {
    let mut source = Property::<u32>::new();
    source.set(2)?;
    let again = source.provider();
    assert_eq!(source.zip(&source).map(move |(a, b)| a + b + again.get().unwrap()).get()?, 6);
    Ok(())
}

#[test]
fn b17_update_builds_on_the_old_value_and_keeps_its_link() -> Result<()> {
    let (mut source, mut property) = (Property::<u32>::new(), Property::<u32>::new());
    property.convention(&source)?;
    property.update(|old| old.map(|n| n + 1))?;
    property.update(|old| old.map(|n| n * 10))?;
    source.set(4)?;
    assert_eq!(property.get()?, 50);
    Ok(())
}

#[test]
fn secrets_stay_out_of_messages_and_wiring() -> Result<()> {
    #[derive(Debug, Managed)]
    #[enhance(coerce)]
    struct Vault {
        #[managed(secret)]
        pin: Property<u32>,
        #[managed(secret)]
        token: Property<String>,
    }

    let mut vault = node::<Vault>();
    vault.set("token", "hunter2")?;
    assert!(!format!("{:?}", vault.token.map(|token| token.len())).contains("hunter2"));
    assert!(!format!("{:?}", vault.export()?).contains("hunter2"));
    vault.set("pin", Provider::of("hunter2"))?;
    assert!(!problem(vault.pin.get(), ProblemKind::InvalidValue).to_string().contains("hunter2"));
    Ok(())
}
