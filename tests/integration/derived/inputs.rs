//! `$(..)` and `${..}` keep producers and secrecy, and warn of unstable properties.
#![allow(deprecated)]

use std::path::PathBuf;

use super::*;

#[derive(Managed)]
#[enhance(coerce)]
struct Job {
    dir: Property<PathBuf>,
    dirs: Property<Vec<PathBuf>>,
    header: Property<String>,
    plain: String,
    #[managed(secret)]
    token: String,
    #[deprecated = "use `plain`"]
    old: String,
    #[managed(incubating)]
    fresh: String,
}

fn jobs() -> Model {
    let mut model = Model::new(Scope::project("/srv"));
    let configure = |job: &mut Dsl<Job>| {
        job.dir(Provider::of(PathBuf::from("out")).built_by("a")).token("hunter2");
    };
    model.create::<Job>("a", configure).unwrap();
    model.create::<Job>("b", |_| {}).unwrap();
    model.create::<Job>("c", |_| {}).unwrap();
    model
}

fn in_each_language(block: enhance::Block, body: &str, toml: &str) -> [Model; 3] {
    let mut models = [jobs(), jobs(), jobs()];
    models[0].apply(block).unwrap();
    models[1].apply(script(body)).unwrap();
    models[2].load(expanding(toml)).unwrap();
    models
}

#[test]
fn a_copy_keeps_its_producers() {
    for model in in_each_language(
        model! { b: Job { dir = $("a.dir"); } c { dirs = $("b.dir"); } },
        r#"b { dir = $("a.dir") } c { dirs += $("b.dir") }"#,
        "b.dir = '${a.dir}'\nc.dirs = ['${b.dir}']",
    ) {
        let copy = model.get::<Job>("b").unwrap();
        assert_eq!(Closed::producers(&copy), ["a"]);
        assert_eq!(copy.dir.get().unwrap(), model.get::<Job>("a").unwrap().dir.get().unwrap());
        assert_eq!(copy.dir.map(|dir| dir.join("x")).producers(), ["a"]);
        assert_eq!(Closed::producers(&model.get::<Job>("c").unwrap()), ["a"]);
    }
}

#[test]
fn overriding_a_copy_removes_its_producers_and_its_secrecy() {
    let mut model = jobs();
    model.apply(script(r#"b { dir = $("a.dir"); plain = $("a.token") }"#)).unwrap();
    model.load(Source::args(["b.dir=/x", "b.plain=open"])).unwrap();
    assert!(Closed::producers(&model.get::<Job>("b").unwrap()).is_empty());
    assert_eq!(model.export().unwrap()["b"]["plain"], "open");
    assert_lacks(model.explain("b.plain").unwrap(), "hunter2");
}

#[test]
fn a_copy_keeps_its_secrecy() {
    for model in in_each_language(
        model! { b: Job { header($("a.token")); } },
        r#"b { header = $("a").token }"#,
        "b.header = '${a.token}'",
    ) {
        assert_eq!(model.value("b.header").unwrap(), "hunter2");
        assert_eq!(model.export().unwrap()["b"].get("header"), None);
        assert_lacks(model.report().unwrap(), "hunter2");
    }
}

#[test]
fn a_node_keeps_both_through_interpolation() {
    let mut job = node::<Job>();
    job.set("dir", Provider::of(PathBuf::from("out")).built_by("a")).unwrap();
    job.load(expanding("token = 'hunter2'\nheader = 'Bearer ${token}'\ndirs = ['${dir}/x']"))
        .unwrap();
    assert_eq!(job.dirs.producers(), ["a"]);
    assert_eq!(job.header.get().unwrap(), "Bearer hunter2");
    assert_lacks(job.report(), "hunter2");
    assert_has(job.load(expanding("plain = '${header}'")).unwrap_err(), &["holds a secret"]);
}

fn warnings(model: &Model) -> Vec<(ProblemKind, String)> {
    model.close_all().unwrap();
    model.warnings().iter().map(|warning| (warning.kind(), warning.path().to_owned())).collect()
}

#[test]
fn reading_an_unstable_property_warns() {
    struct Reader;
    #[rules]
    impl Reader {
        #[mutate]
        fn read(
            #[at("b")] _: &mut Dsl<Job>,
            #[at("a.old")] _: &String,
            #[at("a.fresh")] _: &String,
        ) {
        }
    }

    let mut with_rules = jobs();
    with_rules.apply(Reader).unwrap();
    let models = in_each_language(
        model! { b { plain = $("a.old"); header = $("a.fresh"); } },
        r#"b { plain = $("a.old"); header = $("a.fresh") }"#,
        "b.plain = '${a.old}'\nb.header = 'x${a.fresh}'",
    );
    let expected = [(ProblemKind::Deprecated, "a.old"), (ProblemKind::Incubating, "a.fresh")];
    for model in models.iter().chain([&with_rules]) {
        let found = warnings(model);
        assert_eq!(found.len(), 2, "{found:?}");
        assert!(expected.iter().all(|(kind, path)| found.contains(&(*kind, (*path).to_owned()))));
    }

    let mut own = jobs();
    own.load(expanding("b.plain = '${b.old}'")).unwrap();
    assert_eq!(warnings(&own), [(ProblemKind::Deprecated, "b.old".to_owned())]);
    let mut job = node::<Job>();
    job.load(expanding("plain = '${old}'")).unwrap();
    assert_eq!(job.warnings().len(), 1);
    assert_has(&job.warnings()[0], &["<toml>:1:1", "`old` of Job is deprecated: use `plain`"]);
}

#[test]
fn a_typed_copy_keeps_its_secrecy() {
    for block in [
        model! { b: Job { plain = $("a.token", String); header = "open"; } },
        model! { b: Job { plain($("a.token", String)); header = "open"; } },
        model! { b { plain = $("a.token", String); header = $("a.plain", String); } },
        model! { b { plain($("a.token", String)); header = "open"; } },
    ] {
        let mut model = jobs();
        model.apply(block).unwrap();
        assert_eq!(model.value("b.plain").unwrap(), "hunter2");
        let exported = model.export().unwrap();
        assert_eq!(exported["b"].get("plain"), None);
        assert!(exported["b"].get("header").is_some());
        assert_lacks(model.report().unwrap(), "hunter2");
        assert_lacks(model.explain("b.plain").unwrap(), "hunter2");
    }
}

#[derive(Managed)]
#[enhance(set_methods)]
struct Server {
    headers: std::collections::BTreeMap<String, String>,
    lazy: Property<std::collections::BTreeMap<String, String>>,
    nested: std::collections::BTreeMap<String, Vec<String>>,
    jobs: ModelMap<Job>,
    names: Vec<String>,
    free: enhance::Value,
}

#[derive(Clone, Managed)]
struct Vault {
    user: String,
    #[managed(secret, default = 987_654)]
    pin: u32,
    #[managed(secret, default = "HUNTER2")]
    word: String,
    #[managed(secret, default = [("hunter2", "v")])]
    table: std::collections::BTreeMap<String, String>,
}

#[track_caller]
fn assert_no_secret_in(model: &Model) {
    let shown = [
        model.report().unwrap().to_string(),
        model.export().unwrap().to_string(),
        model.export_overrides().unwrap().to_string(),
        model.explain("server").unwrap().to_string(),
    ];
    for text in shown {
        assert_lacks(text.to_lowercase(), "hunter2");
        assert_lacks(text, "98765");
    }
}

#[test]
fn a_typed_secret_stays_secret_in_every_kind_of_statement() {
    for block in [
        model! { server { names("x", $("a.token", String)); } },
        model! { server { names($("a.token", String), { #[cfg(any())] let _unused = $("b"); let name = "x"; name.trim() }); } },
        model! { server { names -= $("a.token", String); } },
        model! { server { headers -= $("a.token", String); } },
        model! { server { free = $("vault", Vault); } },
    ] {
        let mut model = server_after("");
        model.apply(block).unwrap();
        assert_no_secret_in(&model);
    }
}

#[test]
fn what_a_script_computes_from_the_secret_in_a_table_is_secret() {
    for body in [
        r#"free = $("vault").word.to_lower()"#,
        r#"free = $("vault")["pin"] + 1"#,
        r#"let vault = $("vault"); free = vault.pin + 1"#,
        r#"headers[$("vault").word.to_lower()] = "v""#,
        r#"for key in $("vault.table").keys() { headers[key] = "v" }"#,
    ] {
        assert_no_secret_in(&server_after(body));
    }
    let public = server_after(r#"free = $("vault").user + "open""#);
    assert_has(public.report().unwrap(), &["open"]);
}

fn server_after(body: &str) -> Model {
    let mut model = jobs();
    model.create::<Server>("server", |_| {}).unwrap();
    model.create::<Vault>("vault", |_| {}).unwrap();
    model.apply(script(&format!("server {{ {body} }}"))).unwrap();
    model
}

#[test]
fn a_key_that_a_script_makes_from_a_secret_is_secret() {
    for (map, body) in [
        ("headers", r#"headers[$("a.token")] = "v""#),
        ("headers", r#"headers[$("a").token] = "v"; headers.other = "w""#),
        ("headers", r#"let key = $("a.token"); headers[`x-${key}`] = "v""#),
        ("lazy", r#"lazy[$("a.token")] = "v""#),
        ("nested", r#"nested[$("a.token")] += "v""#),
    ] {
        let model = server_after(body);
        let path = format!("server.{map}");
        assert_has(model.value(&path).unwrap(), &["hunter2"]);
        assert_lacks(model.report().unwrap(), "hunter2");
        assert_lacks(model.export().unwrap(), "hunter2");
        assert_lacks(model.explain(&path).unwrap(), "hunter2");
        assert_lacks(model.explain("server").unwrap(), "hunter2");
    }
}

#[test]
fn a_script_cannot_name_an_element_after_a_secret() {
    for body in [
        r#"jobs { `${$("a.token")}`() {} }"#,
        r#"jobs[$("a.token")].plain = "v""#,
        r#"jobs -= $("a.token")"#,
        r#"jobs { order $("a.token"), "b" }"#,
    ] {
        let error = server_after(body).close_all().unwrap_err();
        assert_has(&error, &["this name is made from a secret"]);
        assert_lacks(enhance::render(&error), "hunter2");
    }
}
