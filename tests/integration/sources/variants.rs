//! Enums that several arguments, variables or files write to.

use enhance::prelude::*;

use super::targets::Layer::{Args, Env, Toml};
use super::targets::*;

#[derive(Clone, Managed)]
#[managed(tag = "kind")]
enum Store {
    #[managed(default)]
    Disk {
        retries: u8,
        depth: u8,
    },
    Cloud {
        retries: u8,
        region: String,
    },
}

#[derive(Managed)]
enum Output {
    #[managed(default)]
    Quiet,
    File {
        size: u8,
    },
    Socket {
        port: u16,
    },
}

#[derive(Managed)]
struct Job {
    store: Store,
}

#[derive(Managed)]
struct App {
    store: Store,
    spare: Option<Store>,
    lazy: Property<Store>,
    stores: Vec<Store>,
    named: std::collections::BTreeMap<String, Store>,
    jobs: ModelMap<Job>,
    output: Output,
}

const CLOUD: &str = r#"{ "kind": "cloud", "retries": 9, "region": "eu" }"#;

#[test]
fn the_order_of_a_tag_and_its_fields_does_not_matter() {
    for path in ["store", "spare", "lazy", "stores[0]", "jobs.a.store"] {
        let mut arguments =
            ["retries=9", "region=eu", "kind=cloud"].map(|rest| format!("{path}.{rest}"));
        for _ in 0..3 {
            arguments.rotate_left(1);
            let arguments = arguments.each_ref().map(String::as_str);
            assert_gives::<App>(&[Toml("jobs.a = {}"), Args(&arguments)], path, CLOUD);
        }
    }
    assert_gives::<App>(
        &[Args(&["store.retries=9", "store.region=eu", "store=cloud"])],
        "store",
        CLOUD,
    );
    let variables = Env(&[("STORE_RETRIES", "9"), ("STORE_KIND", "cloud"), ("STORE_REGION", "eu")]);
    assert_gives::<App>(&[variables], "store", CLOUD);
    for arguments in [["store.depth=1", "store.kind=cloud"], ["store.kind=cloud", "store.depth=1"]]
    {
        assert_rejects::<App>(&[Args(&arguments)], ProblemKind::UnknownName, "depth");
    }
}

#[test]
fn the_last_tag_among_arguments_wins() {
    let arguments = [
        "store.kind=disk",
        "store.depth=1",
        "store.retries=9",
        "store.kind=cloud",
        "store.region=eu",
    ];
    assert_gives::<App>(&[Args(&arguments)], "store", CLOUD);
}

#[test]
fn naming_the_current_variant_changes_nothing() {
    for path in ["store", "spare", "lazy"] {
        let file = format!("{path} = {{ kind = 'cloud', retries = 9, region = 'eu' }}");
        let variable = path.to_uppercase();
        for layer in [
            Toml(&format!("{path} = 'cloud'")),
            Toml(&format!("{path}.kind = 'cloud'")),
            Env(&[(&variable, "cloud")]),
            Args(&[&format!("{path}=cloud")]),
        ] {
            assert_gives::<App>(&[Toml(&file), layer], path, CLOUD);
        }
    }
    assert_gives::<App>(&[Args(&["output.file.size=3", "output=file"])], "output.file.size", "3");
    assert_gives::<App>(&[Toml("store.retries = 3"), Args(&["store=cloud"])], "store.retries", "0");
}

#[test]
fn variables_that_contradict_each_other_are_reported() {
    for variables in [
        [("OUTPUT_FILE_SIZE", "1"), ("OUTPUT_SOCKET_PORT", "2")],
        [("OUTPUT", "quiet"), ("OUTPUT_SOCKET_PORT", "2")],
        [("STORE", "disk"), ("STORE_KIND", "cloud")],
    ] {
        assert_rejects::<App>(&[Env(&variables)], ProblemKind::Duplicate, "cannot be both");
    }
    let agreeing = Env(&[("OUTPUT", "file"), ("OUTPUT_FILE_SIZE", "1")]);
    assert_gives::<App>(&[agreeing], "output.file.size", "1");
    let cleared = Env(&[("SPARE", ""), ("SPARE_RETRIES", "1")]);
    assert_warns::<App>(&[cleared], "spare.retries", "1", "cleared");
}

#[test]
fn a_field_that_is_named_like_the_tag_is_reported_as_such() {
    #[derive(Managed)]
    struct Engine {
        kind: String,
    }
    #[derive(Managed)]
    #[managed(tag = "kind")]
    enum Drive {
        #[managed(default)]
        Pedals,
        Motor(Engine),
    }
    #[derive(Managed)]
    struct Bike {
        drive: Drive,
    }
    let words = "both the enum's tag and a key of Engine";
    assert_rejects::<Bike>(&[Toml("drive.kind = 'motor'")], ProblemKind::Duplicate, words);
}

#[cfg(feature = "script")]
fn after_script(body: &str) -> Result<Model, enhance::Error> {
    let mut model = model_of::<App>();
    model.apply(Script::compile("build.rhai", format!("model {{ app {{ {body} }} }}"))?)?;
    model.close_all().map(|()| model)
}

#[cfg(feature = "script")]
#[test]
fn a_script_may_set_the_tag_after_the_fields() {
    let cloud = super::fixtures::parse(Source::json(CLOUD));
    for path in ["store", "spare", "lazy", "stores[0]"] {
        for body in [
            r#"@.retries = 9; @.region = "eu"; @.kind = "cloud""#,
            r#"@ { region = "eu"; retries = 1; retries = 9 }; if true { @.kind = "cl" + "oud" }"#,
            r#"@ { retries 9; region("eu"); kind "cloud" }"#,
            r#"@ { region = "us"; region = "eu"; retries = 9; kind = "cloud" }"#,
            r#"let region = "eu"; @.region = region; @.retries = 9; @.kind = "cloud""#,
            r#"@.retries = 9; @ = "cloud"; @.region = "eu""#,
            r#"@ = #{ retries: 9 }; @.kind = "cloud"; @.region = "eu""#,
            r#"@.kind = "disk"; @.retries = 9; @.depth = 2; @.kind = "cloud"; @.region = "eu""#,
        ] {
            let body = format!(r#"stores = ["disk"]; {}"#, body.replace('@', path));
            let model = after_script(&body).unwrap_or_else(|error| panic!("{body}: {error}"));
            assert_eq!(model.value(&format!("app.{path}")).unwrap(), cloud, "{body}");
        }
    }
}

#[cfg(feature = "script")]
#[test]
fn a_late_tag_in_a_script_keeps_real_mistakes_and_replacements() {
    let error = after_script(r#"store.regoin = "eu"; store.kind = "cloud""#).unwrap_err();
    assert_eq!(error.problems().len(), 1, "{error}");
    assert_eq!(error.problems()[0].suggestions(), ["region"]);

    let replaced = r#"store.retries = 9; store = #{ kind: "cloud" }; store.kind = "disk""#;
    assert_eq!(after_script(replaced).unwrap().value("app.store.retries").unwrap(), 0);
}

#[cfg(feature = "script")]
#[test]
fn a_late_tag_reaches_the_other_blocks_of_its_script_and_of_no_other() {
    let retries = |scripts: &[&str], path: &str| {
        let mut model = model_of::<App>();
        for text in scripts {
            model
                .apply(Script::compile("build.rhai", format!("model {{ {text} }}")).unwrap())
                .unwrap();
        }
        model.value(&format!("app.{path}.retries")).unwrap()
    };
    assert_eq!(retries(&[r#"app.store.retries = 9; app.store.kind = "cloud""#], "store"), 9);
    let merged = r#"app { store.retries = 9; store = #{ depth: 1 }; store.kind = "cloud" }"#;
    assert_eq!(retries(&[merged], "store"), 9);
    let again = r#"app { named.x.kind = "cloud"; named = #{}; named.x.retries = 9; named.x.kind = "cloud" }"#;
    assert_eq!(retries(&[again], "named.x"), 9);
    assert_eq!(retries(&["app.store.retries = 9", r#"app.store.kind = "cloud""#], "store"), 0);
    let in_element = r#"app.jobs { a() {}; a.store.retries = 9; a.store.kind = "cloud" }"#;
    assert_eq!(retries(&[in_element], "jobs.a.store"), 9);
    for kind in ["disk", "cloud"] {
        let removed =
            format!(r#"app {{ named.x.retries = 9; named -= "x"; named.x.kind = "{kind}" }}"#);
        assert_eq!(retries(&[&removed], "named.x"), 0);
    }
}

#[cfg(feature = "script")]
#[test]
fn a_late_tag_warns_of_a_field_that_its_variant_lacks() {
    let warnings = after_script(r#"store.depth = 2; store.kind = "cloud""#).unwrap().warnings();
    assert_eq!(
        warnings.iter().map(|warning| warning.path()).collect::<Vec<_>>(),
        ["app.store.depth"]
    );
    let overridden = r#"store.kind = "disk"; store.depth = 2; store.kind = "cloud""#;
    assert!(after_script(overridden).unwrap().warnings().is_empty());
}

#[cfg(feature = "script")]
#[test]
fn a_late_tag_keeps_an_inner_enum_and_hides_a_field_that_it_makes_secret() {
    #[derive(Managed)]
    #[managed(tag = "via")]
    enum Route {
        #[managed(default)]
        Direct { store: Store, key: String },
        Proxy {
            store: Store,
            #[managed(secret)]
            key: String,
        },
    }
    #[derive(Managed)]
    struct Client {
        route: Route,
    }
    for store in [
        r#"store { retries = 9; region = "eu"; kind = "cloud" }"#,
        r#"store = #{ retries: 9, region: "eu", kind: "cloud" }"#,
    ] {
        let text =
            format!(r#"model {{ app.route {{ key = "hunter2"; {store}; via = "proxy" }} }}"#);
        let mut model = model_of::<Client>();
        model.apply(Script::compile("build.rhai", text).unwrap()).unwrap();
        let cloud = super::fixtures::parse(Source::json(CLOUD));
        assert_eq!(model.value("app.route.store").unwrap(), cloud, "{store}");
        assert_eq!(model.value("app.route.key").unwrap(), "hunter2");
        for path in ["app", "app.route", "app.route.key"] {
            let explanation = model.explain(path).unwrap().to_string();
            assert!(!explanation.contains("hunter2"), "{explanation}");
        }
    }
}

#[test]
fn a_block_may_set_the_tag_after_the_fields() {
    for block in [
        model! { app { store { retries = 9; region = "eu"; kind = "cloud"; } } },
        model! { app { store.region = "eu"; store.retries = 9; store.kind = "cloud"; } },
        model! { app.store.retries = 9; app.store.kind = "cloud"; app.store.region = "eu"; },
    ] {
        let mut model = model_of::<App>();
        model.apply(block).unwrap();
        assert_eq!(model.value("app.store").unwrap(), super::fixtures::parse(Source::json(CLOUD)));
    }
}

#[test]
fn a_variable_for_a_whole_value_contradicts_one_for_its_part() {
    #[derive(Managed)]
    #[managed(shorthand = "port")]
    struct Peer {
        port: u16,
        host: String,
    }
    #[derive(Managed)]
    #[managed(untagged)]
    enum Threads {
        #[managed(default)]
        Auto,
        Count(u8),
        Pool {
            size: u8,
        },
    }
    #[derive(Managed)]
    struct Tool {
        peer: Peer,
        threads: Threads,
    }
    for variables in
        [[("PEER", "5"), ("PEER_PORT", "1")], [("THREADS", "5"), ("THREADS_SIZE", "1")]]
    {
        assert_rejects::<Tool>(&[Env(&variables)], ProblemKind::Duplicate, "is set twice");
    }
    let agreeing = Env(&[("PEER", "5"), ("PEER_HOST", "h")]);
    assert_gives::<Tool>(&[agreeing], "peer", r#"{ "port": 5, "host": "h" }"#);
}

#[test]
fn each_of_many_enums_finds_its_own_tag() {
    #[derive(Managed)]
    struct Stores {
        stores: std::collections::BTreeMap<String, Store>,
    }
    let arguments: Vec<_> = ["retries=9", "region=eu", "kind=cloud"]
        .iter()
        .flat_map(|rest| (0..2000).map(move |number| format!("stores.s{number}.{rest}")))
        .collect();
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    assert_gives::<Stores>(&[Args(&arguments)], "stores.s1234", CLOUD);
}
