//! Every shape of setting, in every place, through every way in and every way out.
#![cfg(all(feature = "full", unix))]

mod cases;
mod types;
mod ways;

use std::collections::BTreeMap;
use std::error::Error;

use enhance::Problem;
use enhance::config::Format;
use enhance::docs::Reference;
use enhance::prelude::*;
use serde_json::{Value, json};

use self::cases::*;
use self::types::*;
use self::ways::*;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err(format!($($message)*).into());
        }
    };
}

/// The combinations that failed, by case, so that one run shows how far a fault reaches.
#[derive(Default)]
struct Failures(BTreeMap<String, Vec<(String, String)>>);

impl Failures {
    /// Runs `test` on a new node and on a new model, for each place.
    fn everywhere(&mut self, case: &str, way: &str, test: &dyn Fn(Host, &str) -> Outcome) {
        for place in PLACES {
            for is_model in [false, true] {
                if let Err(error) = test(Host::new(is_model), place) {
                    let combination = format!("{way}/{}{place}", Host::new(is_model).root());
                    let failed = self.0.entry(case.to_owned()).or_default();
                    failed.push((combination, error.to_string()));
                }
            }
        }
    }

    #[track_caller]
    fn assert_none(self) {
        let mut report = String::new();
        for (case, failed) in self.0 {
            let combinations = Vec::from_iter(failed.iter().map(|(name, _)| name.as_str()));
            report += &format!("\n{case}: {}\n  in {}\n", failed[0].1, combinations.join(" "));
        }
        assert!(report.is_empty(), "{report}");
    }
}

fn holds(host: &Host, path: &str, expected: &Value) -> Outcome {
    let found = host.get(path)?;
    ensure!(found == *expected, "`{path}` is {found}, and not {expected}");
    Ok(())
}

/// Loads each export back through `format`, and returns the warnings.
fn reloads(host: &Host, format: Format, path: &str, expected: &Value) -> Outcome<Vec<Problem>> {
    let mut warnings = Vec::new();
    let has_secret = expected.to_string().contains(SECRET);
    for (position, export) in host.exports()?.iter().enumerate() {
        if position > 0 && has_secret {
            ensure!(!export.to_string().contains(SECRET), "a secret is in {export}");
            continue;
        }
        let text = format.write(export)?;
        let mut copy = Host::new(host.is_model());
        copy.load(Source::text(format, &text))?;
        holds(&copy, path, expected).map_err(|error| format!("{error}, from\n{text}"))?;
        warnings.extend(copy.warnings());
    }
    Ok(warnings)
}

fn names(way: Way, text: &str) -> bool {
    way.origin().iter().any(|origin| text.contains(origin))
}

fn check_accepted(mut host: Host, way: Way, place: &str, case: &Case) -> Outcome {
    let path = format!("{place}{}", case.key);
    host.write(way, place, &case.given)?;
    holds(&host, &path, &case.expected)?;
    // A write to one key of a struct gives an origin to that key only.
    let written = if case.key == "retries" { format!("{path}.jitter") } else { path.clone() };
    let origin = host.origin(&written).map(|origin| origin.to_string()).unwrap_or_default();
    ensure!(names(way, &origin), "the origin is `{origin}`");
    let account = host.account_of(&path)?;
    ensure!(names(way, &account) && !account.contains(SECRET), "the account is\n{account}");
    let warnings = host.warnings();
    let is_warned = match (&warnings[..], case.old_name) {
        ([warning], Some(old_name)) => warning.message().to_lowercase().contains(old_name),
        (warnings, old_name) => warnings.is_empty() && old_name.is_none(),
    };
    ensure!(is_warned, "the warnings are {warnings:?}");
    if let Way::File(format) = way {
        let warnings = reloads(&host, format, &path, &case.expected)?;
        ensure!(warnings.is_empty(), "an export warns: {warnings:?}");
    }
    Ok(host.finish()?)
}

#[test]
fn every_way_in_gives_the_same_value_and_every_way_out_keeps_it() {
    let mut failures = Failures::default();
    for case in accepted() {
        for way in WAYS {
            failures.everywhere(&case.given.to_string(), &format!("{way:?}"), &|host, place| {
                check_accepted(host, way, place, &case)
            });
        }
    }
    failures.assert_none();
}

#[test]
fn every_way_in_gives_the_same_error_at_its_own_origin() {
    let mut failures = Failures::default();
    for (given, words) in rejected() {
        for way in WAYS {
            failures.everywhere(&given.to_string(), &format!("{way:?}"), &|mut host, place| {
                let result = host.write(way, place, &given).and_then(|()| host.finish());
                let error = result.err().ok_or("accepted")?;
                let shown = enhance::render(&error);
                let origin = error.problems()[0].origin().map(ToString::to_string);
                ensure!(names(way, &origin.unwrap_or_default()), "a wrong origin in\n{shown}");
                ensure!(shown.contains(words) && !shown.contains(SECRET), "the error is\n{shown}");
                Ok(())
            });
        }
    }
    failures.assert_none();
}

#[test]
fn later_sources_edit_what_a_file_set() {
    let file = json!({
        "timeout": timeout("1h", Some(3)), "timeout_lazily": timeout("1h", Some(3)),
        "package": ["../a", "b"], "package_lazily": ["../a", "b"], "tags": "x",
        "packages": {"a": {"url": "uu"}, "b": ["c", "d"]}, "pools": [1, "num-cpus"],
        "peers": ["::1", "::2"], "services": {"web": 1}, "retries": {"count": 5},
        "junit": {"outFile": "../j"},
    });
    // An argument, or an environment variable that a property names; a path; its value afterwards.
    let edits = [
        ("timeout=2s", "timeout", timeout("2s", Some(3))),
        ("timeout_lazily=2s", "timeout_lazily", timeout("2s", Some(3))),
        ("retries.jitter=yes", "retries", json!({"count": 5, "jitter": true})),
        ("package-=../a", "package", json!(["b"])),
        ("package+=./c", "package", json!(["../a", "b", "./c"])),
        ("package_lazily-=b", "package_lazily", json!(["../a"])),
        ("package_lazily+=./c", "package_lazily", json!(["../a", "b", "./c"])),
        ("packages.b-=c", "packages.b", json!(["d"])),
        ("packages-=a", "packages", json!({"b": ["c", "d"]})),
        ("pools-=num-cpus", "pools", json!([1])),
        ("pools=[2, 3]", "pools", json!([2, 3])),
        ("peers-=0::2", "peers", json!(["::1"])),
        ("services-=web", "services", json!({})),
        ("tags-=x", "tags", json!([])),
        ("package=", "package", json!(null)),
        ("JOBS=8", "threads", json!(8)),
        ("TIMEOUT=2s", "timeout", timeout("2s", Some(3))),
        ("KILL_AFTER=7", "timeout_lazily", timeout("1h", Some(7))),
        ("GIT_BRANCH=main", "packages.a", git("uu", Some("main"), None)),
        ("TAGS=y, z", "tags", json!(["y", "z"])),
        ("REPORT=~/r", "report", json!("~/r")),
        ("ADDRESS=::6", "address", json!("::6")),
        ("PORT=8", "port", json!(8)),
    ];
    let mut failures = Failures::default();
    for (edit, key, expected) in edits {
        failures.everywhere(edit, "", &|mut host, place| {
            // A named variable reaches each `Shapes`, and a `terminate-after` needs its `period`.
            let places = if edit.starts_with("KILL_AFTER") { &PLACES[..] } else { &[place] };
            for place in places {
                host.write(Way::File(Format::Toml), place, &file)?;
            }
            let source = match edit.split_once('=') {
                Some(variable) if edit.starts_with(char::is_uppercase) => {
                    Source::env_from("APP", [variable])
                }
                _ => Source::args([format!("{}{place}{edit}", host.root())]),
            };
            host.load(source)?;
            holds(&host, &format!("{place}{key}"), &expected)?;
            reloads(&host, Format::Json, &format!("{place}{key}"), &expected)?;
            Ok(host.finish()?)
        });
    }
    failures.assert_none();
}

#[track_caller]
fn assert_has_short_forms(host: &Host, place: &str) {
    for case in short_forms() {
        holds(host, &format!("{place}{}", case.key), &case.expected).unwrap();
    }
}

#[test]
fn typed_setters() {
    let ip = |text: &str| text.parse::<std::net::IpAddr>().unwrap();
    let port = |number| serde_json::from_value::<Port>(json!(number)).unwrap();
    let mut node = Node::<Places>::new(Scope::project("/base"));
    let configured = node.configure(|places| {
        places.optional(|shapes| {
            shapes.set_threads(4).set_timeout("30s").set_package(["../a", "b/"]);
            shapes.set_login("hunter2!").set_tags("x").set_report("./r.xml");
            shapes.set_retries(Retries { count: 1, jitter: true });
            shapes.set_address(ip("10.0.0.1")).set_port(port(80)).set_peers(ip("::2"));
            shapes.set_home("https://a.test".parse::<url::Url>().unwrap()).set_label("4");
            shapes.set_junit(Junit { out_file: "../j".into(), depth: 0 });
            shapes.set_directory(Directory("../d".into()));
            shapes.pools(1).pools("num-cpus").limits(("a", "5s")).services(("web", port(443)));
            shapes.packages(("a", Package::Port(port(80)))).packages(("b", "::3"));
            shapes
                .set_threads_lazily(4)
                .set_timeout_lazily("30s")
                .set_package_lazily(["../a", "b/"]);
            shapes.set_address_lazily(ip("::4"));
        });
    });
    configured.unwrap();
    assert_has_short_forms(&Host::Node(Box::new(node)), "optional.");
}

#[test]
fn a_block() {
    let block = model! {
        root.map.key {
            threads = 4; timeout = "30s"; package = ["../a", "b/"]; login = "hunter2!";
            retries.jitter = true; tags = "x"; report = "./r.xml"; address = "10.0.0.1";
            port = 80; peers = "::2"; home = "https://a.test"; label = "4";
            junit.outFile = "../j"; directory = "../d";
            pools += 1; pools += 2; pools -= 2; pools += "num-cpus";
            limits.a = "5s"; packages.a = 80; packages.b = "::3"; services.web = 443;
            threads_lazily = 4; timeout_lazily = "30s"; package_lazily = ["../a", "b/"];
            address_lazily = "::4";
        }
    };
    let mut host = Host::new(true);
    let Host::Model(model) = &mut host else { unreachable!() };
    model.apply(block).unwrap();
    assert_has_short_forms(&host, "map.key.");
}

#[test]
fn the_cache_restores_every_shape() {
    let directory = tempfile::tempdir().unwrap();
    let mut failures = Failures::default();
    // A value with a secret is never cached.
    for case in accepted().iter().filter(|case| !case.given.to_string().contains(SECRET)) {
        failures.everywhere(&case.given.to_string(), "", &|host, place| {
            for is_cached in [false, true].into_iter().filter(|_| host.is_model()) {
                let mut host = Host::new(true);
                let Host::Model(model) = &mut host else { unreachable!() };
                model.cache(directory.path());
                host.write(Way::File(Format::Json), place, &case.given)?;
                holds(&host, &format!("{place}{}", case.key), &case.expected)?;
                ensure!(host.warnings().len() == case.old_name.iter().len(), "other warnings");
                let Host::Model(model) = &host else { unreachable!() };
                let ran = model.profile().timings().iter().any(|timing| timing.element() == "root");
                ensure!(ran != is_cached, "the rules ran: {ran}");
            }
            Ok(())
        });
    }
    failures.assert_none();
}

#[test]
fn the_generated_docs_agree_with_the_loader() {
    let reference = Reference::of::<Places>();
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    let schema = serde_json::from_str(&reference.json_schema()).unwrap();
    compiler.add_resource("urn:places", schema).unwrap();
    let schema = compiler.compile("urn:places", &mut schemas).unwrap();
    // JSON Schema cannot compare durations or run a foreign parser, and a later source may supply
    // a required key. `Package::Port` is opaque, so to the schema any table may be one.
    let beyond_schema =
        ["from 1s to 1h", "invalid IP address", "nonzero", "package.url", "at least 2 characters"];
    let good = accepted().into_iter().map(|case| (case.given, true));
    let bad = rejected().into_iter().filter(|(_, words)| !beyond_schema.contains(words));
    let mut failures = Failures::default();
    for (given, is_valid) in good.chain(bad.map(|(given, _)| (given, false))) {
        failures.everywhere(&given.to_string(), "", &|_, place| {
            let is_accepted = schemas.validate(&placed(place, &given), schema).is_ok();
            ensure!(is_accepted == is_valid, "the schema accepts it: {is_accepted}");
            Ok(())
        });
    }
    failures.assert_none();

    let page = reference.markdown();
    let keys = short_forms().into_iter().map(|case| case.key);
    let facts =
        ["1 to 64", "1s to 1h", "at least 2 characters", "GIT_BRANCH", "KILL_AFTER", "repo"];
    for words in keys.chain(facts) {
        assert!(page.contains(words), "`{words}` is not in\n{page}");
    }
    for format in [Format::Toml, Format::Json, Format::Yaml] {
        let mut host = Host::new(false);
        host.load(Source::text(format, reference.template(format))).unwrap();
        host.finish().unwrap();
    }
}
