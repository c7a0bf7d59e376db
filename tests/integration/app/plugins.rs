use super::*;

#[test]
fn a_plugin_has_flags_once_anything_applies_it() {
    let mut machine = Machine::with("model");
    let line = "show --spelling-language de --output-words-language fr spelling.language output.words.language";
    assert_has(&machine.fail(2, line), &["belongs to the plugin 'spell'"]);
    assert!(!machine.run("--help").contains("--spelling-language"));
    let expected = "\"de\"\n\"fr\"\n";
    assert_eq!(machine.run(&format!("{line} --set plugins+=spell")), expected);

    machine.write("repo/src/other.toml", "plugins = ['spell']");
    assert_eq!(machine.run(&format!("{line} --config other.toml")), expected);
    machine.write(PROJECT_FILE, "plugins = ['spell'");
    assert_has(&machine.fail(1, line), &["tool.toml:1"]);
    machine.write(PROJECT_FILE, "plugins = ['spell']");
    assert_eq!(machine.run(line), expected);
    assert_has(&machine.run("--help"), &["--spelling-language", "--output-words-language"]);

    machine.variables.push(("TOOL_PLUGINS", "spell"));
    assert_eq!(machine.run(&format!("{line} --no-config")), expected);
}

#[test]
fn a_normal_run_executes_only_the_rules_that_it_needs() {
    let mut machine = Machine::with("model");
    machine.variables.push(("TRACE_RULES", "1"));
    machine.write(USER_FILE, "spelling.language = 'de'\noutput.quiet = true");
    assert_eq!(machine.run("show --max-jobs 2 run.max-jobs"), "2\n");
    machine.write(PROJECT_FILE, "plugins = ['spell']");
    assert_eq!(machine.run("show --spelling-language fr spelling.language"), "\"fr\"\n");
    assert_eq!(machine.run("show output.quiet"), "creating output\ntrue\n");
}

#[test]
fn the_users_tables_for_an_unapplied_plugin_are_checked_and_otherwise_ignored() {
    let machine = Machine::with("model");
    machine.write(
        USER_FILE,
        "spelling.language = 'de'\n[output]\nquiet = true\nwords.language = 'fr'",
    );
    assert_eq!(machine.run("show output.quiet"), "true\n");
    assert_has(&machine.run("config check"), &["no errors"]);
    assert_eq!(machine.run("config get spelling.language --set plugins=spell"), "de\n");

    for table in ["spelling", "output.words"] {
        machine.write(USER_FILE, &format!("[{table}]\nlangauge = 'de'"));
        assert_eq!(machine.run("show output.quiet"), "false\n");
        assert_has(
            &machine.fail(1, "config check"),
            &["config.toml:2", "did you mean `language`?"],
        );
    }
    machine.write(USER_FILE, "[speling]");
    assert_has(&machine.fail(1, "show output.quiet"), &["speling"]);
    machine.write(USER_FILE, "");
    machine.write(PROJECT_FILE, "[spelling]");
    assert_has(&machine.fail(1, "show output.quiet"), &["not applied"]);
}

#[test]
fn a_flattened_element_takes_top_level_keys_from_every_source() {
    let mut machine = Machine::with("model");
    machine.write(USER_FILE, "run.tags = ['a']");
    machine.write(PROJECT_FILE, "max-jobs = 2\n'$add'.tags = ['b']\n[output]\nquiet = true");
    assert_eq!(
        machine.run("show run.max-jobs run.tags --set tags+=c"),
        "2\n[\"a\", \"b\", \"c\"]\n"
    );
    machine.variables.push(("TOOL_MAX_JOBS", "3"));
    assert_has(
        &machine.run("config list"),
        &["max-jobs = 3  # environment variable TOOL_MAX_JOBS"],
    );
    assert_eq!(machine.run("config get run.max-jobs"), machine.run("config get max-jobs"));
    assert_has(&machine.run("config describe max-jobs"), &["--max-jobs", "TOOL_MAX_JOBS"]);
    machine.write(PROJECT_FILE, "max-jbos = 2\ntags = []");
    assert_has(&machine.fail(1, "show run.tags"), &["tool.toml:1", "did you mean `max-jobs`?"]);
}

#[test]
fn flattening_rejects_what_would_be_ambiguous() {
    use enhance::prelude::*;

    #[derive(Managed)]
    struct Pool {
        jobs: u32,
    }

    let mut model = Model::new(Scope::global());
    assert_has(&model.flatten("first").unwrap_err().to_string(), &["no rule so far creates it"]);
    model.create::<Pool>("first", |_| {}).unwrap();
    model.create::<Pool>("second", |_| {}).unwrap();
    model.flatten("first").unwrap();
    assert_has(&model.flatten("second").unwrap_err().to_string(), &["already has `jobs`"]);
}

#[test]
fn config_shows_a_model_without_rust_names() {
    let machine = Machine::with("model");
    assert_eq!(
        machine.run("config plugins"),
        "base  # applied\nspell  # not applied\n    Checks spelling.\n"
    );
    for command in ["list", "describe", "describe max-jobs", "explain max-jobs"] {
        let output = machine.run(&format!("config {command}"));
        assert!(!output.contains("u32") && !output.contains(".rs"), "{output}");
    }
    assert_has(&machine.run("config model max-jobs"), &["u32"]);
    assert_has(&machine.fail(1, "config get max-jbos"), &["did you mean `max-jobs`?"]);
}
