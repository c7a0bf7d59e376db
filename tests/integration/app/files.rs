use super::*;

#[test]
fn each_layer_overrides_those_below_it() {
    let mut machine = Machine::with("node");
    assert_eq!(machine.run("line-width"), "100\n");
    machine.write(USER_FILE, "line-width = 1\noffset = 7");
    assert_eq!(machine.run("line-width"), "1\n");
    machine.write("repo/Cargo.toml", "[package.metadata.tool]\nline-width = 2");
    machine.write("repo/src/Cargo.toml", "[package]\nname = 'inner'");
    assert_eq!(machine.run("line-width"), "2\n");
    machine.write("repo/tool.json", r#"{ "line-width": 3 }"#);
    assert_eq!(machine.run("line-width offset"), "3\n7\n");
    assert_eq!(machine.run("--no-config line-width offset"), "100\n0\n");
    machine.variables.push(("TOOL_LINE_WIDTH", "4"));
    assert_eq!(machine.run("line-width"), "4\n");
    assert_eq!(machine.run("-w 5 line-width"), "5\n");
}

#[test]
fn the_search_stops_at_the_repository_and_rejects_two_files_in_a_directory() {
    let machine = Machine::with("node");
    machine.write("tool.toml", "line-width = 1");
    assert_eq!(machine.run("config check"), "found no settings files\nno errors\n");
    machine.write(PROJECT_FILE, "");
    assert_eq!(machine.run("config check"), "read ../tool.toml\nno errors\n");
    assert_has(
        &machine.run("config files"),
        &["config.toml  # user, not found", "../tool.toml  # project, read"],
    );
    machine.write("repo/tool.json", "{}");
    assert_has(&machine.fail(1, "offset"), &["several", "tool.toml", "tool.json"]);
}

#[test]
fn config_replaces_the_projects_file_and_can_be_given_a_format() {
    let machine = Machine::with("node");
    machine.write(PROJECT_FILE, "offset = 1");
    machine.write("repo/src/rc", r#"{ "line-width": 2 }"#);
    assert_eq!(machine.run("--config rc --config-format json line-width offset"), "2\n0\n");
    assert_has(
        &machine.fail(1, "--config rc offset"),
        &["cannot tell the format", "--config-format"],
    );
    assert_has(&machine.fail(2, "--config-format ini offset"), &["no format `ini`"]);
    assert_has(&machine.fail(1, "--config gone.toml offset"), &["cannot read"]);
}

#[test]
fn layers_can_be_renamed_and_turned_off() {
    let mut machine = Machine::with("bare");
    machine.write(USER_FILE, "line-width = 1");
    machine.write(PROJECT_FILE, "line-width = 2");
    machine.write("repo/.toolrc.toml", "offset = 3");
    machine.variables.push(("TOOL_LINE_WIDTH", "4"));
    assert_eq!(machine.run("line-width offset"), "100\n3\n");
}

#[test]
fn the_project_files_directory_is_the_scope() {
    let machine = Machine::with("model");
    machine.write(PROJECT_FILE, "");
    let directory = machine.run("config get layout.project_dir");
    assert_eq!(PathBuf::from(directory.trim_end()), machine.path("repo"));
}

#[test]
fn a_config_option_among_the_tools_own_words_is_not_one() {
    let machine = Machine::with("model");
    machine.write(PROJECT_FILE, "max-jobs = 2");
    assert_eq!(machine.run("exec git --config gone.toml"), "2\n");
}

#[test]
#[cfg(feature = "docs")]
fn init_never_adds_a_second_file_to_a_directory() {
    let machine = Machine::with("node");
    assert_eq!(machine.run("config init --format json"), "created tool.json\n");
    assert_has(&machine.fail(1, "config init --format toml"), &["`tool.json` already exists"]);
}

#[test]
fn check_and_files_name_the_files_that_are_extended() {
    let machine = Machine::with("extending");
    machine.write("repo/base.toml", "offset = 1\n");
    machine.write(PROJECT_FILE, "extends = 'base.toml'\n");
    assert_has(&machine.run("config check"), &["read ../base.toml\nread ../tool.toml\n"]);
    assert_has(&machine.run("config files"), &["../base.toml", "extended by ../tool.toml"]);
}
