//! How keys and values are read, and what is rejected.

use std::env::current_dir;
use std::fs;

use enhance::config::Editor;
use enhance::prelude::*;

use super::fixtures::{Server, SettingsFile, Tidy, assert_edits, rejection};

#[test]
fn the_type_decides_what_is_stored() {
    assert_edits(
        "toml",
        &[
            ("", "name=007", "name = \"007\"\n"),
            ("", "big=0x10", "big = 16\n"),
            ("", "ratio=2", "ratio = 2.0\n"),
            ("", "threads=8", "threads = 8\n"),
            ("", "threads=num-cpus", "threads = \"num-cpus\"\n"),
            ("tags = ['a']\n", "tags=a,b\\,c", "tags = ['a', \"b,c\"]\n"),
            ("", "timeout=90s", "timeout = \"90s\"\n"),
            ("timeout = '1s'\n", "timeout.period=2s", "timeout = '2s'\n"),
            (
                "timeout = '1s'\n",
                "timeout.retries=2",
                "timeout = { period = \"1s\", retries = 2 }\n",
            ),
            (
                "timeout.retries = 2\n",
                "timeout=1s",
                "timeout.retries = 2\ntimeout.period = \"1s\"\n",
            ),
            (
                "[store]\ntype = 'disk'\nsize = 1\n",
                "store=cloud",
                "[store]\ntype = 'cloud'\nsize = 1\n",
            ),
            ("store = 'disk'\n", "store.size=1", "store = { type = \"disk\", size = 1 }\n"),
        ],
    );
}

#[test]
fn a_bad_key_or_value_is_rejected_at_the_argument() {
    for (change, expected) in [
        ("line-width=wide", "argument line-width"),
        ("line-width=500", "from 1 to 200"),
        ("server.port=70000", "70000"),
        ("line-widht=1", "did you mean `line-width`"),
        ("line-widht", "did you mean `line-width`"),
        ("name.x=1", "name"),
        ("server=1", "server"),
        ("store.size=1", "`type`"),
        ("peer[3].port=1", "no element `[3]`"),
        ("a..b=1", "not a property path"),
    ] {
        let shown = rejection("toml", "fix = true\n", change);
        assert!(shown.contains(expected) && !shown.contains("skipped"), "{change}: {shown}");
    }
    assert!(!rejection("toml", "token = 'hunter2\n", "fix=true").contains("hunter2"));
    assert!(rejection("json", "{}", "ratio=inf").contains("ratio"));
}

#[test]
fn a_broken_file_can_be_fixed_one_key_at_a_time() {
    let file = SettingsFile::new("toml", "width = 'x'\nbig = -1\nnaem = 'n'\n");
    assert!(file.change("width=x").is_err());
    assert_eq!(file.change("width=1").unwrap().warnings().len(), 2);
    assert_eq!(file.change("naem").unwrap().warnings().len(), 1);
    assert!(file.change("big=1").unwrap().warnings().is_empty());
    assert_eq!(file.text(), "width = 1\nbig = 1\n");
    assert_edits("toml", &[("width = 1\nfix = true\nline-width = 2\n", "width", "fix = true\n")]);
}

#[test]
fn a_relative_path_starts_from_the_working_directory() {
    let file = SettingsFile::new("toml", "");
    for change in ["out=a/b", "include=c,/d,~/e", "report=r.xml"] {
        file.change(change).unwrap();
    }
    let tidy = file.load();
    assert_eq!(tidy.out, Some(current_dir().unwrap().join("a/b")));
    assert_eq!(tidy.include[0], current_dir().unwrap().join("c"));
    let text = file.text();
    assert!(text.starts_with("out = \"../") && text.contains("include = [\"../"), "{text}");
    assert!(text.ends_with("\"/d\", \"~/e\"]\nreport = \"r.xml\"\n"), "{text}");

    Editor::for_node::<Tidy>(Source::file(&file.path).relative_to_scope())
        .set("out", "./~")
        .unwrap();
    assert!(file.text().starts_with("out = \"./~\"\n"));
}

#[test]
fn a_manifest_gets_a_table_beside_its_relatives() {
    let file = SettingsFile::new("toml", "[package]\nname = 'x'\n\n[dependencies]\n");
    let editor = Editor::for_node::<Tidy>(Source::file(&file.path).under("package.metadata.tidy"));
    editor.set("name", "y").unwrap();
    let expected =
        "[package]\nname = 'x'\n\n[package.metadata.tidy]\nname = \"y\"\n\n[dependencies]\n";
    assert_eq!(file.text(), expected);

    let editor = Editor::for_node::<Tidy>(Source::file(&file.path).under("package.name"));
    assert!(editor.set("fix", "true").is_err());
    assert_eq!(file.text(), expected);
}

#[test]
fn earlier_sources_and_extended_files_take_part_in_validation() {
    let file = SettingsFile::new("toml", "extends = 'base.toml'\n");
    let base = file.directory.path().join("base.toml");
    fs::write(&base, "store.type = 'cloud'\npeer = [{ port = 1 }]").unwrap();
    let editor = Editor::for_node::<Tidy>(Source::file(&file.path).allow_extends().interpolate());
    editor.set("big", "${env:UNSET_IN_TESTS:-4}").unwrap();
    editor.set("store.region", "eu").unwrap();
    assert!(editor.set("peer[0].host", "h").is_err());
    let expected =
        "extends = 'base.toml'\nbig = \"${env:UNSET_IN_TESTS:-4}\"\n\n[store]\nregion = \"eu\"\n";
    assert_eq!(file.text(), expected);
}

#[derive(Managed)]
struct Deploy {
    #[managed(required)]
    target: String,
    #[managed(alias = "tries", range = 0..=9)]
    retries: u8,
    #[managed(secret)]
    pin: u32,
}

#[test]
fn a_model_is_edited_through_its_elements_and_containers() {
    let file = SettingsFile::new("toml", "[deploy]\ntries = 1\n");
    let editor = Editor::for_model(Source::file(&file.path), |file| {
        let mut model = Model::new(Scope::global());
        model.create::<Deploy>("deploy", |_| {})?;
        model.create::<ModelMap<Server>>("servers", |_| {})?;
        model.load(file).map(|()| model)
    });
    assert_eq!(editor.set("deploy.tries", "2").unwrap().key(), "deploy.retries");
    assert!(editor.set("deploy.pin", "1234").unwrap().is_secret());
    assert!(!editor.set("servers.eu.host", "1").unwrap().is_secret());
    editor.set("servers.eu.port", "80").unwrap();
    let expected = "[deploy]\ntries = 2\npin = 1234\n\n[servers.eu]\nhost = \"1\"\nport = 80\n";
    assert_eq!(file.text(), expected);

    for (key, value) in [
        ("deploy.retries", "10"),
        ("deploy.pin", "hunter2"),
        ("deplyo.retries", "1"),
        ("servers.eu.port", "x"),
        ("servers.eu.prot", "1"),
        ("plugins", "unknown"),
    ] {
        let shown = enhance::render(&editor.set(key, value).expect_err(key)).to_string();
        assert!(!shown.contains("hunter2"), "{shown}");
    }
    assert!(editor.unset("deplyo.retries").is_err());
    assert_eq!(file.text(), expected);

    editor.set("deploy.target", "t").unwrap();
    assert_eq!(editor.unset("deploy.target").unwrap().warnings()[0].path(), "deploy.target");
}

#[test]
fn a_flattened_element_is_edited_where_the_file_has_it() {
    for (before, key, after) in [
        ("", "deploy.retries", "retries = 2\n"),
        ("tries = 1\n", "retries", "tries = 2\n"),
        ("tries = 1\n[deploy]\n", "deploy.retries", "tries = 2\n[deploy]\n"),
        ("[deploy]\ntries = 1\n", "retries", "[deploy]\ntries = 2\n"),
        ("", "target", "target = \"2\"\n"),
    ] {
        let file = SettingsFile::new("toml", before);
        let editor = Editor::for_model(Source::file(&file.path), |file| {
            let mut model = Model::new(Scope::global());
            model.create::<Deploy>("deploy", |_| {})?;
            model.flatten("deploy")?;
            model.load(file).map(|()| model)
        });
        editor.set(key, "2").unwrap();
        assert_eq!(file.text(), after);
        assert!(editor.set("retries", "10").is_err() && editor.set("retires", "1").is_err());
        assert!(editor.set("pin", "1").unwrap().is_secret());
    }
}
