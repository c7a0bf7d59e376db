use super::*;

#[test]
fn set_and_unset_edit_the_nearest_file_and_a_bad_value_changes_nothing() {
    let mut machine = Machine::with("node");
    machine.write(PROJECT_FILE, "# Ours.\nline-width = 90  # agreed\n");
    assert_eq!(machine.run("config set line-width 80"), "set line-width in ../tool.toml\n");
    machine.run("config set offset -2");
    assert_eq!(machine.run("offset"), "-2\n");
    assert_eq!(machine.run("config unset offset"), "removed offset from ../tool.toml\n");

    machine.variables.push(("TOOL_LINE_WIDTH", "70"));
    assert_has(&machine.fail(1, "config set line-width 501"), &["500"]);
    assert_has(&machine.fail(1, "config set line-widht 5"), &["did you mean `line-width`?"]);
    assert_eq!(machine.read(PROJECT_FILE), "# Ours.\nline-width = 80  # agreed\n");
}

#[test]
fn set_creates_a_missing_file_or_uses_the_manifests_table() {
    let machine = Machine::with("node");
    machine.run("config set --user colour false");
    assert_eq!(machine.read(USER_FILE), "colour = false\n");

    machine.write("repo/Cargo.toml", "[package.metadata.tool]\noffset = 1\n");
    machine.run("config set offset 2");
    assert_eq!(machine.read("repo/Cargo.toml"), "[package.metadata.tool]\noffset = 2\n");
    machine.write("repo/Cargo.toml", "[package]\n");
    machine.run("config set exclude a,b");
    assert_eq!(machine.read("repo/src/tool.toml"), "exclude = [\"a\", \"b\"]\n");
    assert_has(&machine.fail(1, "--no-config config set offset 3"), &["no project's file"]);
}

#[test]
fn set_warns_of_a_higher_layer_and_of_a_secret_in_the_project() {
    let mut machine = Machine::with("node");
    machine.write(PROJECT_FILE, "line-width = 90\n");
    assert_has(&machine.fail(0, "config set line-width 80 --user"), &["overridden", "tool.toml:1"]);
    machine.variables.push(("TOOL_LINE_WIDTH", "70"));
    assert_has(&machine.fail(0, "config set line-width 80"), &["overridden", "TOOL_LINE_WIDTH"]);

    assert!(!machine.run("config set token hunter2 --user").contains("hunter2"));
    let warning = machine.fail(0, "config set token hunter2");
    assert!(warning.contains("is a secret") && !warning.contains("hunter2"), "{warning}");
}

#[test]
fn a_flattened_property_keeps_the_form_that_the_file_has() {
    let machine = Machine::with("model");
    machine.write(PROJECT_FILE, "");
    machine.run("config set run.max-jobs 2");
    machine.run("config set max-jobs 3");
    assert_eq!(machine.read(PROJECT_FILE), "max-jobs = 3\n");
    machine.write(PROJECT_FILE, "[run]\nmax-jobs = 2\n");
    machine.run("config set max-jobs 4");
    assert_has(&machine.fail(1, "config set max-jobs many"), &["many"]);
    assert_eq!(machine.read(PROJECT_FILE), "[run]\nmax-jobs = 4\n");
}

#[test]
fn only_the_users_file_takes_settings_of_a_plugin_that_is_not_applied() {
    let machine = Machine::with("model");
    machine.write(PROJECT_FILE, "");
    machine.run("config set --user spelling.language de");
    machine.run("config set --user output.words.language fr");
    assert_has(&machine.fail(1, "config set --user spelling.langauge de"), &["`language`"]);
    assert_has(&machine.fail(1, "config set spelling.language de"), &["spelling"]);
    machine.run("config set plugins spell");
    assert_eq!(machine.run("show spelling.language output.words.language"), "\"de\"\n\"fr\"\n");
    machine.run("config unset plugins");
}

#[test]
fn profiles_in_a_manifest_are_inside_its_table() {
    let machine = Machine::with("profiles");
    let cargos_own = "[profile.ci]\ninherits = 'release'\n";
    let manifest =
        |offset| format!("[package.metadata.tool.profile.ci]\noffset = {offset}\n{cargos_own}");
    machine.write("repo/Cargo.toml", &manifest(1));
    assert_eq!(machine.run("offset"), "1\n");
    machine.run("config set offset 2");
    assert_eq!(machine.read("repo/Cargo.toml"), manifest(2));
}

#[test]
fn set_warns_of_a_value_that_is_removed_and_of_a_secret_in_a_list() {
    let machine = Machine::with("node");
    machine.write(PROJECT_FILE, "'$remove' = { env = ['A'] }\n");
    assert_has(&machine.fail(0, "config set --user env.A 1"), &["overridden", "tool.toml:1"]);
    assert_has(&machine.fail(0, "conf set logins hunter2"), &["is a secret"]);
}

#[test]
fn an_edit_of_the_users_file_warns_if_it_breaks_the_project() {
    let machine = Machine::with("model");
    machine.write(USER_FILE, "plugins = ['spell']\n");
    machine.write(PROJECT_FILE, "spelling.language = 'de'\n");
    assert_has(&machine.fail(0, "config unset --user plugins"), &["spelling", "causes this"]);
}

#[test]
fn plugins_whose_flags_clash_can_be_taken_out() {
    let machine = Machine::with("rivals");
    machine.write(PROJECT_FILE, "plugins = ['spell', 'rival']\n");
    for command in ["exec", "config check"] {
        assert_has(&machine.fail(1, command), &["`--max-jobs` is both"]);
    }
    machine.fail(0, "config set plugins spell");
    assert_has(&machine.run("config get plugins"), &["spell"]);
    assert_has(&machine.run("config complete fish -- config set plugins r"), &["rival"]);
}
