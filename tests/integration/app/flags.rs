use super::*;

#[test]
fn a_flag_that_is_not_given_writes_nothing() {
    let machine = Machine::with("node");
    machine.write(PROJECT_FILE, "line-width = 90\ncolour = false");
    assert_eq!(machine.run("line-width colour"), "90\nfalse\n");
    assert_eq!(machine.run("-w80 --colour --offset -3 line-width colour offset"), "80\ntrue\n-3\n");
    assert_eq!(machine.run("--colour --no-colour colour"), "false\n");
}

#[test]
fn flags_and_set_apply_in_the_order_given_on_both_sides_of_a_subcommand() {
    let machine = Machine::with("node");
    assert_eq!(machine.run("-w 1 --set line-width=2 line-width"), "2\n");
    assert_eq!(machine.run("--set line-width=2 --line-width=3 line-width"), "3\n");
    assert_eq!(machine.run("-w 1 config get line-width --set line-width=2"), "2\n");
    let machine = Machine::with("model");
    assert_eq!(machine.run("--set max-jobs=2 show --max-jobs 3 run.max-jobs"), "3\n");
    assert_eq!(machine.run("--max-jobs 3 show --set max-jobs=2 run.max-jobs"), "2\n");
}

#[test]
fn a_list_flag_repeats_and_a_map_flag_sets_one_entry() {
    let machine = Machine::with("node");
    machine.write(PROJECT_FILE, "exclude = ['old']\nenv.A = '1'");
    assert_eq!(machine.run("--exclude *.{c,h} --exclude b exclude"), "[\"*.{c,h}\", \"b\"]\n");
    assert_eq!(machine.run("--exclude= exclude"), "[]\n");
    assert_eq!(machine.run("--env B=x=y env.A env.B"), "\"1\"\n\"x=y\"\n");
    assert_has(&machine.fail(1, "--env B env"), &["--env", "KEY=VALUE"]);
}

#[test]
fn a_nested_flag_joins_its_path_and_resolves_in_the_working_directory() {
    let machine = Machine::with("node");
    machine.write(PROJECT_FILE, "");
    let expected = format!("{}\n", machine.path("repo/src").join("out").display());
    assert_eq!(machine.run("--report-file out config get report.file"), expected);
}

#[test]
fn errors_name_the_flag_as_typed() {
    let machine = Machine::with("node");
    assert_has(&machine.fail(1, "-w wide offset"), &["argument -w"]);
    assert_has(&machine.fail(1, "--line-width 501 offset"), &["argument --line-width", "500"]);
    assert_has(&machine.fail(2, "--line-widht 5 offset"), &["'--line-width'"]);
}

#[test]
fn help_names_the_flags_the_files_and_the_prefix() {
    let help = Machine::with("node").run("--help");
    assert_has(&help, &["-w, --line-width <NUMBER>", "The longest line", "--no-colour", "fancy"]);
    assert_has(&help, &["config.toml", "tool.toml", "package.metadata.tool", "TOOL_*"]);
    for arguments in ["config --help", "config help"] {
        let help = Machine::with("node").run(arguments);
        assert!(help.contains("describe") && !help.contains("Graphviz"), "{help}");
    }
    assert_has(&Machine::with("model").run("help config"), &["describe", "Graphviz"]);
}

#[test]
fn the_tools_own_arguments_are_required_only_for_its_own_work() {
    let machine = Machine::with("node");
    assert_has(&machine.fail(2, "--verbose"), &["<KEYS>"]);
    assert_has(&machine.fail(0, "--verbose config files"), &["`--verbose` has no effect"]);
    assert_has(&machine.fail(1, "help"), &["no property `help`"]);
}

#[test]
fn a_flag_may_have_the_name_of_an_option_of_config() {
    assert_eq!(
        Machine::with("node").run("--format fancy config get format --format json"),
        "\"fancy\"\n"
    );
}

#[test]
fn a_clash_with_the_hosts_names_is_an_error() {
    assert_has(
        &Machine::with("clashing").fail(1, "build"),
        &["`config` is both", "config_command"],
    );
    let errors = Machine::with("renamed").fail(1, "build");
    assert_has(&errors, &["`--config` is both", "config_option", "`-w` is both", "`line-width`"]);
}
