use super::*;

const EXAMPLE: &str = r#"apply("archive");
let release = true;
fn file_name(version) { `app-${version}.tar.gz` }

model {
    archive {
        output_dir = "out"
        sources "src", "README.md"
        compression { level = if release { 9 } else { 1 } }
        for extra in ["LICENSE", "NOTICE"] { sources extra }
        ext { channel = "beta" }
    }
    tasks {
        docs(pack) { label = file_name($("project").version) }
        after_each { enabled = true }
    }
}
"#;

#[test]
fn one_script_configures_a_thousand_models_each_in_its_own_scope() {
    let script = Script::compile("build.rhai", EXAMPLE).unwrap();
    for number in 0..1000 {
        let dir = format!("/srv/app{number}");
        let mut model = bare_model(&dir);
        model.apply(&script).unwrap();
        let archive: Closed<Archive> = model.get("archive").unwrap();
        let within = |name| Scope::project(&dir).dir().unwrap().join(name);
        assert_eq!(archive.output_dir, within("out"));
        assert_eq!(archive.sources, ["src", "README.md", "LICENSE", "NOTICE"].map(within));
        assert_eq!(archive.compression.level, 9);
        let docs: Closed<Pack> = model.get("tasks.docs").unwrap();
        assert_eq!((&*docs.label, docs.enabled), ("app-1.2.0.tar.gz", true));
    }
}

#[test]
fn every_write_has_its_line_and_column() {
    let model = applied(&Script::compile("build.rhai", EXAMPLE).unwrap()).unwrap();
    let archive: Closed<Archive> = model.get("archive").unwrap();
    for (path, place) in
        [("output_dir", "7:9"), ("compression.level", "9:23"), ("channel", "11:15")]
    {
        assert_eq!(
            Closed::origin(&archive, path).unwrap().to_string(),
            format!("build.rhai:{place}")
        );
    }
    let explanation = model.explain("archive.sources").unwrap().to_string();
    assert!(
        explanation.contains("build.rhai:8:9") && explanation.contains("build.rhai:10:46"),
        "{explanation}"
    );
}

#[test]
fn statements_end_with_a_line_a_semicolon_or_a_brace() {
    let value = archive(
        "retries = 1 +\n 2 * 3; label = \"a\"\n .to_upper() // why\ncompression\n{ level = 2 } tags \"a\",\n\"b\" /* x /* y */ */",
    );
    assert_eq!((&value["retries"], &value["label"]), (&7.into(), &"A".into()));
    assert_eq!(value["compression"]["level"], 2);
    assert_eq!(value["tags"], Value::from(["a", "b"]));
}

#[test]
fn names_can_be_dotted_quoted_dashed_and_computed() {
    let value = archive(
        r#"compression.level = 4
        output-dir = "/out"
        env."A.B" = "1"
        for key in ["x", "y"] { env[key] = key; env.`${key}_2` = "2" }
        peers = [#{ level: 1 }]
        peers[0].level = 5"#,
    );
    assert_eq!(value["compression"]["level"], 4);
    assert!(value["output_dir"].as_path().unwrap().ends_with("out"));
    assert_eq!(
        value["env"].to_string(),
        r#"{ "A.B" = "1", x = "x", x_2 = "2", y = "y", y_2 = "2" }"#
    );
    assert_eq!(value["peers"][0]["level"], 5);
}

#[test]
fn methods_extras_extensions_and_lazy_properties_are_reachable() {
    let value = archive(
        "include \"a\", 7\nnever_retry()\next { channel = \"beta\" }\nchannel = \"rc\"\nbackup { level 3 }\ntitle = \"T\"",
    );
    assert_eq!((&value["tags"][0], &value["retries"]), (&"7".into(), &0.into()));
    assert!(value["sources"][0].as_path().unwrap().ends_with("app/a"));
    assert_eq!((&value["ext"]["channel"], &value["backup"]["level"]), (&"rc".into(), &3.into()));
    assert_eq!(value["title"], "T");
}

#[test]
fn branches_and_loops_run_as_in_rhai() {
    let value = archive(
        r#"let n = 0
        while true { n += 1; if n == 2 { continue } else if n > 3 { break } else { tags n } }
        for (c, i) in "ab" { tags `${i}${c}` }
        for i in range(10, 0, -5) { tags i }
        for _ in 0..=1 { tags "-" }
        let list = []
        list.push(n)
        label = switch list[0] { 4 => "four", _ => "other" }
        return
        label = "late""#,
    );
    assert_eq!(value["tags"], Value::from(["1", "3", "0a", "1b", "10", "5", "-", "-"]));
    assert_eq!(value["label"], "four");
}

#[test]
fn a_block_sees_variables_as_they_were_where_it_stands() {
    let value = run(
        "let n = 1\nfor i in 0..2 { model { archive.tags n + i } }\nn = 50\nif n > 99 { model { archive.retries = 0 } }",
    );
    assert_eq!(value["archive"]["tags"], Value::from(["1", "2"]));
    assert_eq!(value["archive"]["retries"], 3);
}

#[test]
fn null_empty_reset_and_convention_mean_what_they_do_in_rust() {
    let value = archive(
        "note = \"x\"; note = null; tags \"a\"; tags = Empty; retries = 9; retries = Reset\nlabel = \"set\"; label = Convention(\"weak\")",
    );
    assert!(value["note"].is_null());
    assert_eq!(value["tags"], Value::List(Vec::new()));
    assert_eq!((&value["retries"], &value["label"]), (&3.into(), &"set".into()));
}

#[test]
fn literals_keep_their_order_size_and_text() {
    let value = archive(
        "ext.table = #{ z: \"}\", a: #\"\\\"\"#, m: `a``${\"}\"}\\${b}` }\nsize = 18446744073709551615\nlabel = \"a\\\n         b\"",
    );
    assert_eq!(value["ext"]["table"].to_string(), r#"{ z = "}", a = "\\\"", m = "a`}${b}" }"#);
    assert_eq!((&value["size"], &value["label"]), (&u64::MAX.into(), &"ab".into()));
}

#[test]
fn an_empty_block_creates_an_optional_struct() {
    assert_eq!(archive("signing { }")["signing"]["key"], "");
}
