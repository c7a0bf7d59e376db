//! Exports, reports, the cache and generated docs.

use enhance::config::Format;
use enhance::prelude::*;

use super::fixtures::*;

const PROFILE: &str = "threads = 4\nspare = {}\ntimeout = '30s'\ndep = { url = 'u', branch = 'b' }\n\
                       deps = { a = '1', b = { version = '2' }, c = ['m'] }\ntags = 'x'\n\
                       pools = [1, 'num-cpus']\nsteps = '5s'\nretries.jitter = true\nenv.A = 'a'";

fn in_model() -> Source {
    Source::toml(format!("[profile]\n{PROFILE}"))
}

#[test]
fn an_export_loads_back_equal() {
    let profile = loaded::<Profile>([Source::toml(PROFILE)]);
    let export = profile.export().unwrap();
    assert_eq!(
        export["deps"].to_string(),
        r#"{ a = "1", b = { version = "2", features = [] }, c = ["m"] }"#
    );
    assert!(export.get("$replace").is_none());
    let of_model = model_with([in_model()]).export().unwrap();
    for format in [Format::Toml, Format::Json, Format::Yaml] {
        let text = |export| Source::text(format, format.write(export).unwrap());
        assert_eq!(*loaded::<Profile>([text(&export)]), *profile);
        assert_eq!(*model_with([text(&of_model)]).get::<Profile>("profile").unwrap(), *profile);
    }
}

#[test]
fn explain_lists_each_write() {
    let model =
        model_with([in_model(), Source::args(["profile.threads=num-cpus", "profile.timeout=1s"])]);
    let origins = |path: &str| -> Vec<String> {
        let explanation = model.explain(path).unwrap();
        let origins = explanation.writes().iter().filter_map(|write| write.origin());
        origins.map(ToString::to_string).filter(|origin| !origin.contains(".rs")).collect()
    };
    assert_eq!(origins("profile.threads"), ["<toml>:2:1", "argument profile.threads"]);
    assert_eq!(origins("profile.timeout.period"), ["<toml>:4:1", "argument profile.timeout"]);
    assert!(origins("profile.dep.branch")[0].starts_with("<toml>:5:"));
}

#[test]
fn secrets_stay_masked() {
    let text = "[profile]\nlogin = 'hunter2'\ndep = { url = 'u', token = 'hunter2' }";
    let model = model_with([Source::toml(text)]);
    let mut shown = format!("{} {}", model.export().unwrap(), model.report().unwrap());
    for path in ["profile.login", "profile.login.token", "profile.dep"] {
        shown += &model.explain(path).unwrap().to_string();
    }
    for wrong in
        ["login = ['hunter2']", "dep = { url = 1, token = 'hunter2' }", "dep.tokn = 'hunter2'"]
    {
        shown += &enhance::render(&loaded::<Profile>([]).load(Source::toml(wrong)).unwrap_err());
    }
    assert!(!shown.contains("hunter2"), "{shown}");
    assert_eq!(model.value("profile.login.token").unwrap(), "hunter2");
}

#[cfg(feature = "cache")]
#[test]
fn the_cache_restores_each_variant() {
    let directory = tempfile::tempdir().unwrap();
    let expected = loaded::<Profile>([Source::toml(PROFILE)]);
    for is_cached in [false, true] {
        let mut model = Model::new(Scope::project("/base"));
        model.cache(directory.path());
        model.apply(Profiles).unwrap();
        model.load(in_model()).unwrap();
        assert_eq!(*model.get::<Profile>("profile").unwrap(), *expected);
        let ran = model.profile().timings().iter().any(|timing| timing.element() == "profile");
        assert_eq!(ran, !is_cached);
    }
}

#[cfg(feature = "docs")]
mod docs {
    use enhance::Blank;
    use enhance::docs::Reference;
    use serde_json::{Value, json};

    use super::super::merging::Steps;
    use super::*;

    #[track_caller]
    fn agree<T: Managed + Blank>(good: Value, bad: Value) {
        let mut schemas = boon::Schemas::new();
        let mut compiler = boon::Compiler::new();
        let schema = serde_json::from_str(&Reference::of::<T>().json_schema()).unwrap();
        compiler.add_resource("urn:settings", schema).unwrap();
        let schema = compiler.compile("urn:settings", &mut schemas).unwrap();
        for (files, is_good) in [(good, true), (bad, false)] {
            for file in files.as_array().unwrap() {
                let loads = loaded::<T>([]).load(Source::json(file.to_string())).is_ok();
                assert_eq!(loads, is_good, "the loader, on {file}");
                assert_eq!(
                    schemas.validate(file, schema).is_ok(),
                    is_good,
                    "the schema, on {file}"
                );
            }
        }
    }

    #[test]
    fn the_json_schema_agrees_with_the_loader() {
        agree::<Profile>(
            json!([
                {"threads": 4}, {"threads": "num-cpus"}, {"spare": null}, {"timeout": "1s"},
                {"timeout": {"period": "1s"}}, {"timeout": null}, {"dep": "1"}, {"dep": ["a"]},
                {"deps": {"a": {"url": "u", "branch": null}}}, {"dep": {"version": "1"}},
                {"tags": "x"}, {"tags": ["x"]}, {"ports": 1}, {"ports": null}, {"steps": "1s"},
                {"steps": {"period": "1s"}}, {"steps": ["1s", {"period": "2s"}]},
            ]),
            json!([
                {"threads": "count"}, {"threads": -1}, {"threads": null}, {"threads": {"count": 1}},
                {"timeout": 1}, {"timeout": "soon"}, {"grace": null}, {"dep": 1}, {"dep": [1]},
                {"dep": {"url": "u", "version": "1"}}, {"dep": {"git": {"url": "u"}}},
                {"tags": 1}, {"tags": null}, {"ports": "1"}, {"pools": 1},
            ]),
        );
        agree::<Steps>(
            json!([{"steps": ["1s", {"name": "n"}, {"name": "n", "url": "u"}, {"version": "1"}]}]),
            json!([{"steps": [1]}, {"steps": [{"url": "u", "version": "1"}]}]),
        );
    }

    #[test]
    fn the_reference_shows_every_form() {
        let reference = Reference::of::<Profile>();
        let page = reference.markdown();
        for words in [
            "`\"num-cpus\"` or integer",
            "A value that is not a table sets `period`",
            "A single value is a list of one.",
            "A later table replaces this one",
            "dep.branch",
        ] {
            assert!(page.contains(words), "{words} is not in {page}");
        }
        assert!(!page.contains("dep.git"), "{page}");
        let starter = reference.template(Format::Toml);
        assert!(starter.contains("threads = 1") && !starter.contains("count = {"), "{starter}");
    }
}
