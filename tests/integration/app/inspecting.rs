use super::*;

fn configured() -> Machine {
    let machine = Machine::with("node");
    machine.write(PROJECT_FILE, "line-width = 90\ntoken = 'hunter2'");
    machine
}

#[test]
fn list_gives_keys_values_and_origins() {
    let machine = configured();
    assert_eq!(
        machine.run("config list --changed --no-colour"),
        "line-width = 90  # ../tool.toml:1:1\n\
         colour = false  # argument --no-colour\n\
         token = <secret>  # ../tool.toml:2:1\n"
    );
    assert_has(&machine.run("config list"), &["offset = 0  # default", "report.file is not set"]);
    let document: serde_json::Value =
        serde_json::from_str(&machine.run("config list --format json")).unwrap();
    assert_eq!(document["settings"][0]["value"], 90);
}

#[test]
fn get_gives_one_bare_value() {
    let machine = configured();
    assert_eq!(machine.run("config get format"), "plain\n");
    assert_eq!(machine.run("config get token"), "<secret>\n");
    assert_has(&machine.fail(1, "config get report.file"), &["is not set"]);
    for command in ["get", "describe", "explain"] {
        let errors = machine.fail(1, &format!("config {command} line-widht"));
        assert_has(&errors, &["no setting `line-widht`", "did you mean `line-width`?"]);
    }
}

#[test]
fn explain_shows_every_write_to_a_lone_node() {
    let mut machine = configured();
    machine.variables.push(("TOOL_LINE_WIDTH", "80"));
    assert_eq!(
        machine.run("config explain line-width -w 70"),
        "line-width = 70
  line-width = 100  # default, overridden
  line-width = 90  # ../tool.toml:1:1, overridden
  line-width = 80  # environment variable TOOL_LINE_WIDTH, overridden
  line-width = 70  # argument -w, wins
"
    );
    for command in ["explain", "describe"] {
        assert!(!machine.run(&format!("config {command} token")).contains("hunter2"));
    }
}

#[test]
fn describe_gives_all_that_a_user_needs_and_works_with_a_broken_file() {
    let machine = configured();
    assert_eq!(
        machine.run("config describe line-width"),
        "line-width
  The longest line allowed, in columns. Tabs count as one column, whatever an editor shows.

  Type: an integer from 1 to 500
  Default: 100
  Current: 90  # ../tool.toml:1:1
  Flag: -w, --line-width
  Environment variable: TOOL_LINE_WIDTH
"
    );
    assert_has(
        &machine.run("config describe report"),
        &["Where results go", "report.file", "The file to"],
    );
    machine.write(PROJECT_FILE, "line-width = ");
    let ended = machine.spawn("config describe line-width");
    assert!(ended.code == 0 && ended.output.contains("Default: 100"), "{ended:?}");
    assert_has(&machine.fail(1, "config get line-width"), &["tool.toml:1"]);
}

#[test]
fn output_fits_the_terminal() {
    let mut machine = configured();
    machine.variables.push(("COLUMNS", "30"));
    for command in ["list", "describe", "describe line-width", "explain exclude", "files"] {
        let output = machine.run(&format!("--exclude {} config {command}", "x".repeat(70)));
        assert!(output.lines().all(|line| line.chars().count() <= 30), "{output}");
    }
}
