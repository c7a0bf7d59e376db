//! Everyday mistakes, and what is said of them.

use std::collections::BTreeMap;

use super::*;

#[derive(Debug, PartialEq, Managed)]
#[managed(tag = "type")]
enum Store {
    #[managed(default)]
    Memory,
    Disk {
        dir: String,
    },
    Redis {
        #[managed(secret)]
        password: String,
        pool: u8,
    },
}

#[derive(Debug, PartialEq, Managed)]
enum Job {
    #[managed(default)]
    Idle,
    Wait(u8),
    Run {
        arguments: Vec<String>,
    },
}

#[derive(Debug, Managed)]
#[enhance(coerce)]
#[managed(validate = has_its_upstream)]
struct Service {
    #[managed(alias = "threads")]
    workers: u8,
    tags: Vec<String>,
    compression: Compression,
    store: Store,
    job: Job,
    #[managed(secret)]
    keys: BTreeMap<String, u8>,
    upstream: String,
}

fn has_its_upstream(service: &Service) -> Result<(), &'static str> {
    if service.upstream == "none" { Err("`upstream` names nothing") } else { Ok(()) }
}

#[test]
fn a_misspelt_variant_is_shown_even_where_a_variant_has_a_secret() {
    let mut service = node::<Service>();
    let outcome = service.load(Source::toml("store.type = 'tape'"));
    assert_mentions(&assert_fails(outcome, &["invalid-value store"]), &["\"tape\""]);
    let text = assert_fails(service.set("store", "rediss"), &["invalid-value store"]);
    assert_mentions(&text, &["did you mean `redis`?"]);
    assert!(!service.set("store", "hunter2").unwrap_err().to_string().contains("hunter2"));
}

#[test]
fn a_property_of_another_variant_names_that_variant() {
    let text = assert_fails(node::<Service>().set("store.dir", "x"), &["unknown-name store.dir"]);
    assert_mentions(&text, &["the `disk` variant has it", "`type`"]);
}

#[test]
fn a_field_of_a_variant_has_no_origin_until_it_is_written() {
    let service = loaded::<Service>("store = { type = 'redis', pool = 2 }");
    assert!(service.origin("store.pool").is_some());
    assert_eq!(service.origin("store.password"), None);
}

#[test]
fn set_methods_reach_into_an_externally_tagged_variant() {
    let mut service = loaded::<Service>("job.run.arguments = ['a']");
    service.call("job.arguments", ("b", "c")).unwrap();
    assert_eq!(service.job, Job::Run { arguments: vec!["a".into(), "b".into(), "c".into()] });
}

#[test]
fn the_keys_of_a_secret_map_stay_out_of_messages() {
    let error = node::<Service>().load(Source::toml("keys.HUNTER = 'x'")).unwrap_err();
    assert!(!error.to_string().contains("HUNTER"), "{error}");
    assert_eq!(error.problems()[0].path(), "keys.\"<secret>\"");
}

#[test]
fn a_validator_of_a_struct_points_at_the_property_that_it_names() {
    let mut service = loaded::<Service>("workers = 1\ntags = ['a']\nstore.type = 'memory'");
    service.load(Source::args(["upstream=none"])).unwrap();
    let error = service.finish().unwrap_err();
    let problem = &error.problems()[0];
    assert_eq!(problem.origin().unwrap().to_string(), "argument upstream");
    assert!(problem.notes()[0].starts_with("`upstream` was set"), "{error}");
    assert_eq!(problem.notes().len(), 4, "{error}");
}

#[test]
fn a_broken_list_in_an_argument_shows_the_forms() {
    let mut service = node::<Service>();
    for argument in [r#"tags=["a,b]"#, "tags+=['a' 'b']", r#"tags=["C:\Users"]"#] {
        let text = assert_fails(service.load(Source::args([argument])), &["invalid-value tags"]);
        assert_mentions(&text, &["`a,b`"]);
    }
    service.load(Source::args(["tags=[a-z],[0-9]"])).unwrap();
    assert_eq!(service.tags, ["[a-z]", "[0-9]"]);
}

#[test]
fn a_position_after_a_dot_is_shown_in_brackets() {
    let error = loaded::<Service>("tags = ['a']").set("tags.0", "b").unwrap_err();
    assert_eq!(error.problems()[0].help(), Some("write `[0]`, with no dot"));
}

#[test]
fn a_variable_that_matches_nothing_suggests_whole_names() {
    let help = |name: &str| {
        let mut service = node::<Service>();
        service.load(Source::env_from("APP", [(name, "1")])).unwrap();
        service.warnings()[0].help().unwrap().to_owned()
    };
    assert_eq!(help("APP_WORKRES"), "did you mean `APP_WORKERS`?");
    assert_eq!(
        help("APP_COMPRESSION"),
        "it names a table; set `APP_COMPRESSION_LEVEL` or `APP_COMPRESSION_THREADS`"
    );
}

#[test]
fn two_variables_for_one_property_are_refused() {
    let variables = Source::env_from("APP", [("APP_THREADS", "2"), ("APP_WORKERS", "1")]);
    let text = assert_fails(node::<Service>().load(variables), &["duplicate workers"]);
    assert_mentions(&text, &["APP_THREADS", "APP_WORKERS"]);
}

#[test]
fn a_failed_file_operation_converts_to_an_error() {
    let open = || -> Result<_> { Ok(std::fs::File::open("")?) };
    assert_fails(open(), &["io "]);
}

#[test]
fn an_argument_holds_only_what_it_set() {
    struct Late;

    #[rules]
    impl Late {
        #[finalize]
        fn last_word(archive: &mut Dsl<Archive>) {
            archive.set_compression(Compression { level: 1, threads: Some(1) });
            archive.ext().add("channel", "rule");
        }
    }

    let mut model = Model::new(Scope::project("/app"));
    model.create::<Archive>("archive", |_| {}).unwrap();
    model.apply(Late).unwrap();
    model.load(Source::args(["archive.compression.level=9", "archive.ext.channel=mine"])).unwrap();
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!(archive.compression, Compression { level: 9, threads: Some(1) });
    assert_eq!(Closed::get(&archive, "channel").unwrap(), "mine");
}

#[test]
fn one_of_many_extra_properties_is_found_by_a_loose_name() {
    let keys: String = (0..100).map(|n| format!("ext.extra_{n} = {n}\n")).collect();
    let mut archive = loaded::<Archive>(&keys);
    assert_eq!(archive.get("Extra-42").unwrap(), 42);
    assert!(archive.load(Source::toml("ext.late_one = 1\nretries = 'x'")).is_err());
    assert_fails(archive.get("lateOne"), &["unknown-name lateOne"]);
}

#[test]
fn a_reference_inside_a_property_is_refused_on_finishing() {
    #[derive(Debug, Managed)]
    struct Linked {
        target: Property<ModelRef<Archive>>,
    }

    assert_fails(loaded::<Linked>("target = 'archive'").finish(), &["unsupported target"]);
}

#[test]
fn a_secret_inside_another_leaves_nothing_of_either() {
    #[derive(Debug, Managed)]
    #[managed(validate = |it: &Login| Err(format!("0 logins as {} with {}", it.user, it.password)))]
    struct Login {
        #[managed(secret)]
        pin: u32,
        #[managed(secret)]
        user: String,
        #[managed(secret)]
        password: String,
    }

    let error = loaded::<Login>("user = 'admin'\npassword = 'x0-admin-y'").finish().unwrap_err();
    assert_eq!(
        error.problems()[0].message(),
        "Login is not valid: 0 logins as <secret> with <secret>"
    );
}

#[test]
fn the_keys_of_a_secret_map_stay_out_of_what_finishing_finds() {
    #[derive(Debug, Managed)]
    struct Key {
        file: PathBuf,
    }

    #[derive(Debug, Managed)]
    struct Vault {
        #[managed(secret)]
        keys: BTreeMap<String, Key>,
    }

    let outcome = loaded::<Vault>("keys.HUNTER = {}").finish();
    assert!(!assert_fails(outcome, &["missing keys.\"<secret>\".file"]).contains("HUNTER"));
}
