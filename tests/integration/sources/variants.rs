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
