//! `${path}` reads what the whole source merges into, on a node and inside an element.

use std::collections::BTreeMap;
use std::path::PathBuf;

use enhance::{Error, Value};

use super::*;

#[derive(Managed)]
struct Step {
    run: String,
    #[managed(secret)]
    token: String,
}

#[derive(Managed)]
struct Site {
    #[managed(default = "localhost", alias = "server")]
    host: String,
    name: String,
    url: String,
    port: u16,
    dir: Option<PathBuf>,
    tags: Vec<String>,
    #[managed(append)]
    extra: Vec<String>,
    steps: BTreeMap<String, Step>,
    jobs: ModelMap<Step>,
}

#[derive(Managed)]
struct Root {
    site: Site,
}

/// The value at `path` below `site`, which is the same on a node and on a model.
#[track_caller]
fn both(source: &Source, path: &str) -> Value {
    let path = format!("site.{path}");
    let mut root = node::<Root>();
    root.load(source).unwrap();
    let value = Closed::get(&root.close().unwrap(), &path).unwrap();
    assert_eq!(model(source).unwrap().value(&path).unwrap(), value);
    value
}

fn model(source: &Source) -> Result<Model, Error> {
    let mut model = Model::new(Scope::project("/srv"));
    model.create::<Site>("site", |_| {})?;
    model.load(source)?;
    model.close_all().map(|()| model)
}

fn site(text: &str) -> Source {
    expanding(&format!("[site]\n{text}"))
}

fn extending(base: &str, top: &str) -> (tempfile::TempDir, Source) {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("prod.toml"), format!("[site]\n{base}")).unwrap();
    let file = dir.path().join("app.toml");
    std::fs::write(&file, format!("extends = '${{env:STAGE}}.toml'\n[site]\n{top}")).unwrap();
    (dir, Source::file(file).allow_extends().interpolate().with_env([("STAGE", "prod")]))
}

#[test]
fn a_reference_sees_the_rest_of_its_file_in_any_order() {
    for (text, path, expected) in [
        ("host = 'prod'\nurl = 'https://${site.host}/'", "url", "https://prod/"),
        ("url = '${site.host}/'\nserver = '${site.name}.org'\nname = 'a'", "url", "a.org/"),
        ("url = '${site.tags[1]}'\ntags = ['a', '${site.tags[0]}b']", "url", "ab"),
        ("url = '${site.steps.a.run}'\nsteps.a.run = '${site.host}'", "url", "localhost"),
        ("jobs.a.run = '${site.name}'\nname = 'n'", "jobs.a.run", "n"),
        ("name = '${site.port}'\nport = 7", "name", "7"),
        ("url = '${env:ROUTE:-/u/{id}/p}'", "url", "/x"),
        ("url = '${env:NONE:-/u/{id}/p}!'", "url", "/u/{id}/p!"),
        ("url = '${env:NONE:-{}${env:SLOT}'", "url", "{81"),
    ] {
        assert_eq!(both(&site(text), path), expected, "{text}");
    }
}

#[test]
fn a_reference_sees_what_is_added_and_removed() {
    let arguments =
        ["site.url=${site.tags[0]}", "site.tags=localhost,b", "site.tags-=${site.host}"];
    assert_eq!(both(&Source::args(arguments).interpolate(), "url"), "b");
    let text = "url = '${site.tags[0]}'\n'$add' = { tags = ['${site.host}'] }";
    assert_eq!(both(&site(text), "url"), "localhost");
}

#[test]
fn pieces_make_a_number() {
    assert_eq!(both(&site("port = '80${env:SLOT}'"), "port"), 8081);
    assert_eq!(both(&site("port = '${site.name}'\nname = '9'"), "port"), 9);
}

#[test]
fn arguments_are_one_source() {
    let arguments = Source::args(["site.url=${site.host}", "site.host=late"]).interpolate();
    assert_eq!(both(&arguments, "url"), "late");
}

#[test]
fn extended_files_are_merged_first_and_only_winners_are_expanded() {
    let (dir, source) = extending(
        "url = '${site.host}/'\nhost = 'base'\nname = '${nowhere.x}${env:NONE}'\n\
         extra = ['${site.port}']\ndir = 'out'\njobs.a.run = '${site.jobs.a.nothing}'",
        "host = 'top'\nname = '${site.dir}'\nextra = ['z']\ntags = '${site.extra}'\nport = 1\n\
         jobs.a.run = 'make'",
    );
    assert_eq!(both(&source, "url"), "top/");
    assert_eq!(both(&source, "tags").to_string(), r#"["1", "z"]"#);
    assert_eq!(both(&source, "name").to_string(), dir.path().join("out").display().to_string());
}

#[test]
fn a_loop_reads_the_earlier_layer_on_a_node_and_fails_on_a_model() {
    let swap = site("host = '${site.name}'\nname = '${site.host}'\nurl = '${site.name}!'");
    let mut root = node::<Root>();
    root.set("site.name", "n").unwrap();
    root.load(&swap).unwrap();
    assert_eq!(
        [&root.site.host, &root.site.name, &root.site.url],
        ["n", "localhost", "localhost!"]
    );
    assert_eq!(model(&swap).unwrap_err().problems()[0].kind(), ProblemKind::Cycle);

    let (_dir, source) = extending("url = '${site.host}/a'", "url = '${site.url}/b'\nhost = 'top'");
    root.load(source).unwrap();
    assert_eq!(root.site.url, "top/a/b");
}

#[test]
fn a_sibling_can_be_copied() {
    assert_eq!(
        both(&site("steps.b = '${site.steps.a}'\nsteps.a.run = 'make'"), "steps.b.run"),
        "make"
    );
    let source = site("steps.a = { run = 'make', token = 'hunter2' }\nsteps.b = '${site.steps.a}'");
    assert_eq!(both(&source, "steps.b.token"), "hunter2");
    assert_eq!(model(&source).unwrap().export().unwrap()["site"]["steps"]["b"]["run"], "make");
}

#[test]
fn an_element_of_a_container_is_copied_on_a_node_too() {
    let source = site("jobs.a.run = 'make'\njobs.b = '${site.jobs.a}'\njobs.a.token = 'hunter2'");
    assert_eq!(both(&source, "jobs.b.run"), "make");
    assert_eq!(both(&source, "jobs.b.token"), "hunter2");
}

#[test]
fn a_variable_written_as_in_a_shell_is_pointed_to_the_env_form() {
    let source = site("url = '${DATA:-/srv}'");
    assert_has(node::<Root>().load(&source).unwrap_err(), &["`${env:DATA:-/srv}`"]);
    assert_has(model(&source).unwrap_err(), &["`${env:DATA:-/srv}`"]);
    let source = site("url = '${HOME}/x'");
    assert_has(node::<Root>().load(&source).unwrap_err(), &["`${env:HOME}`"]);
    let closed = model(&source).and_then(|model| model.close_all());
    assert_has(closed.unwrap_err(), &["`${env:HOME}`"]);
    let in_secret = site("steps.a.token = 'x${HUNTER:-y}'");
    assert_lacks(enhance::render(&node::<Root>().load(in_secret).unwrap_err()), "HUNTER");
}

#[test]
fn a_long_chain_needs_no_stack() {
    let link =
        |number: usize| format!("steps.s{number}.run = '${{site.steps.s{}.run}}'\n", number + 1);
    let text = (0..3000).map(link).collect::<String>() + "steps.s3000.run = 'end'";
    assert_eq!(both(&site(&text), "steps.s0.run"), "end");
}

#[test]
fn a_typo_in_an_element_name_is_blamed_on_the_element_that_has_it() {
    let mut model = Model::new(Scope::project("/srv"));
    model.create::<Site>("site", |_| {}).unwrap();
    model.load(site("jobs.a.run = '${site.jobs.zz.run}'\njobs.b.run = 'make'")).unwrap();
    let error = model.close_all().unwrap_err();
    assert_has(enhance::render(&error), &["has no element `zz`", "is in `site.jobs.a`"]);
    assert_has(&model.warnings()[0], &["because of a wrong path into `site`"]);
}

#[test]
fn a_backslash_after_a_reference_in_a_path_warns() {
    #[derive(Managed)]
    struct Places {
        home: String,
        out: std::path::PathBuf,
    }
    let mut places = node::<Places>();
    places
        .load(expanding(
            r#"home = "/h"
out = "${home}\temp""#,
        ))
        .unwrap();
    assert_has(&places.warnings()[0], &["backslash"]);
}

#[test]
fn a_reference_reads_a_flattened_key_as_the_file_writes_it() {
    #[derive(Managed)]
    struct Run {
        name: String,
        note: String,
    }
    let mut model = Model::new(Scope::global());
    model.create::<Run>("run", |_| {}).unwrap();
    model.create::<Run>("other", |_| {}).unwrap();
    model.flatten("run").unwrap();
    let text = "name = 'a'\nnote = '${ name }, $${name}, ${run.name}'\nother.note = '${note}'";
    model.load(expanding(text)).unwrap();
    assert_eq!(model.value("other.note").unwrap(), "a, ${name}, a");
}
