//! A long name costs its length once, however many values are under it.

use std::collections::BTreeMap;

use enhance::prelude::*;

#[derive(Managed)]
struct Peer {
    #[managed(required)]
    port: u16,
}

#[derive(Managed)]
struct Step {
    env: BTreeMap<String, String>,
    lazy: BTreeMap<String, Property<String>>,
    peers: BTreeMap<String, Peer>,
    nested: BTreeMap<String, BTreeMap<String, String>>,
    #[managed(secret)]
    hidden: BTreeMap<String, BTreeMap<String, String>>,
    added: Property<Vec<String>>,
    steps: ModelMap<Step>,
}

/// A table with `count` keys of this `value`.
fn table(header: &str, count: usize, value: &str) -> Source {
    let entries: String = (0..count).map(|number| format!("k{number} = {value}\n")).collect();
    Source::toml(format!("[{header}]\n{entries}"))
}

fn model(sources: &[Source]) -> Model {
    let mut model = Model::new(Scope::global());
    model.create::<ModelMap<Step>>("steps", |_| {}).unwrap();
    for source in sources {
        model.load(source).unwrap();
    }
    model
}

#[test]
fn writes_under_long_names_are_explained_with_their_whole_paths() {
    let [first, second] = ["a", "b"].map(|letter| letter.repeat(300));
    let headers = [&first, &second, &first].map(|key| format!("steps.{first}.nested.{key}"));
    let model = model(&headers.each_ref().map(|header| table(header, 2, "'x'")));
    let writes = |path: &str| {
        let explanation = model.explain(path).unwrap();
        explanation.writes().iter().filter(|write| write.path() == path).count()
    };
    assert_eq!(writes(&format!("{}.k1", headers[0])), 1);
    assert_eq!(writes(&headers[1]), 1);
}

#[test]
fn a_report_does_not_repeat_a_huge_name_for_each_value() {
    #[derive(Managed)]
    struct Wide {
        wide: BTreeMap<String, BTreeMap<String, Peer>>,
    }
    let mut step = Node::<Wide>::new(Scope::global());
    let peers: String = (0..100).map(|number| format!("k{number}.port = 1\n")).collect();
    step.load(Source::toml(format!("[wide.{}]\n{peers}", "k".repeat(50_000)))).unwrap();
    let report = step.report().to_string();
    assert!(report.contains("k99.port") && report.len() < 100_000, "{} bytes", report.len());
}

#[test]
fn a_long_secret_key_is_not_in_the_history() {
    let header = format!("steps.a.hidden.{}", "q".repeat(300));
    let model = model(&[table(&header, 1, "'x'"), table(&header, 2, "'y'")]);
    let shown = model.explain("steps.a.hidden").unwrap().to_string();
    assert!(!shown.contains("qqq"), "{shown}");
}

#[test]
fn a_failed_load_is_undone_under_a_long_key_and_among_lazy_additions() {
    let key = "k".repeat(300);
    let mut step = Node::<Step>::new(Scope::global());
    step.load(Source::args([format!("nested.{key}.a=1"), "added+=kept".to_owned()])).unwrap();
    let before = step.get("nested").unwrap();
    let arguments = format!("nested.{key}.a=2 nested.{key}.b=3 added+=x added+=y unknown=1");
    step.load(Source::args(arguments.split(' '))).unwrap_err();
    assert_eq!(step.get("nested").unwrap(), before);
    step.load(Source::toml(format!("[nested.{key}]\na = '2'\nb = '3'\nc = 4"))).unwrap_err();
    assert_eq!(step.get("nested").unwrap(), before);
    assert_eq!(step.added.get().unwrap(), ["kept"]);
}

#[test]
fn many_references_under_a_very_long_name_meet_the_expansion_limit() {
    let source = table(&format!("nested.{}", "k".repeat(100_000)), 1_000, "'${env:A:-a}'");
    let error = Node::<Step>::new(Scope::global()).load(source.interpolate()).unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Limit);
    assert!(enhance::render(&error).len() < 1_000);
}

#[test]
fn many_elements_under_a_very_long_name_meet_a_limit() {
    let model = model(&[table(&format!("steps.{}.steps", "k".repeat(100_000)), 1_000, "{}")]);
    let error = model.close_all().unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Limit);
    assert!(error.to_string().len() < 1_000);
}

#[cfg(target_os = "linux")]
mod memory {
    use std::process::Command;

    use super::*;

    const KEYS: usize = 2_000;

    /// The most memory that this process has held, in KiB.
    fn peak() -> usize {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        line.trim_end_matches("kB").trim().parse().unwrap()
    }

    /// Loads valid and invalid tables under `name`, and calls `check` after each.
    fn load_under(name: &str, check: impl Fn(&str)) {
        for (place, value) in [("env", "'x'"), ("lazy", "'x'"), ("peers", "{}"), ("env", "1")] {
            let model = model(&[table(&format!("steps.{name}.{place}"), KEYS, value)]);
            assert_eq!(model.close_all().is_ok(), value == "'x'");
            check(place);
        }
        let mut step = Node::<Step>::new(Scope::global());
        for count in [1, KEYS, KEYS] {
            step.load(table(&format!("nested.{name}"), count, "'x'")).unwrap();
        }
        check("a later layer");
    }

    #[test]
    #[ignore = "the test below runs it alone in a child process"]
    fn measure() {
        load_under("short", |_| {});
        let usual = peak();
        // A copy of the name for each key would take 40 MB.
        let is_small = |case: &str| assert!(peak() < usual + 12_000, "{case}: {} KiB", peak());
        load_under(&"k".repeat(20_000), is_small);

        // Undoing each addition needs no copy of the earlier ones either.
        let additions = || (0..KEYS).map(|number| format!("added+={number}"));
        let mut step = Node::<Step>::new(Scope::global());
        step.load(Source::args(additions())).unwrap();
        step.load(Source::args(additions().chain(["unknown=1".to_owned()]))).unwrap_err();
        assert_eq!(step.added.get().unwrap().len(), KEYS);
        is_small("additions to a property");
    }

    #[test]
    fn does_not_grow_with_the_length_of_a_name_times_the_values_under_it() {
        let (_, module) = module_path!().split_once("::").unwrap();
        let child = Command::new(std::env::current_exe().unwrap())
            .args(["--ignored", "--exact", &format!("{module}::measure")])
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&child.stdout);
        assert!(child.status.success() && printed.contains("1 passed"), "{printed}");
    }
}
