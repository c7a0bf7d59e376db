use std::sync::{Arc, Mutex};

use enhance::script::Compiler;

use super::*;

fn compiler() -> Compiler {
    Compiler::new()
        .function("commit", || "abc")
        .function("join", |parts: Vec<String>, glue: Option<String>| {
            parts.join(glue.as_deref().unwrap_or("+"))
        })
        .function("keys_of", |table: Value| table.as_map().map(|map| map.len()))
        .function("port", |text: String| text.parse::<u16>())
        .function("nothing", |_: u8| {})
}

#[test]
fn host_functions_take_and_give_plain_values() {
    let text = in_archive(
        "label = join([commit(), \"d\"], null); retries = keys_of(#{ a: 1 }) + \"80\".port(); note = nothing(1)",
    );
    let value = &outcome(compiler().compile("build.rhai", text)).unwrap()["archive"];
    assert_eq!((&value["label"], &value["retries"]), (&"abc+d".into(), &81.into()));
}

#[test]
fn a_host_functions_failure_has_its_place_and_can_be_caught() {
    let run = |text: &str| outcome(compiler().compile("build.rhai", text));
    assert_problem(
        &run("let p = port(\"x\")").unwrap_err(),
        ProblemKind::Failed,
        &["build.rhai:1:9", "`port` failed: invalid digit"],
    );
    assert_problem(
        &run("nothing(256)").unwrap_err(),
        ProblemKind::Failed,
        &["argument 1 must be an integer from 0 to 255"],
    );
    assert_problem(&run("comit()").unwrap_err(), ProblemKind::UnknownName, &["`commit`?"]);
    let value =
        run("let p = 0; try { p = port(\"x\") } catch { p = 8 }\nmodel { archive.retries = p }")
            .unwrap();
    assert_eq!(value["archive"]["retries"], 8);
    assert_problem(
        &Compiler::new().function("if", || 1).compile("build.rhai", "").unwrap_err(),
        ProblemKind::Unsupported,
        &["`if`"],
    );
}

#[test]
fn printing_goes_to_the_host_and_the_top_level_runs_on_each_apply() {
    let lines = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&lines);
    let compiler = Compiler::new().on_print(move |line| sink.lock().unwrap().push(line.to_owned()));
    let script =
        compiler.compile("build.rhai", "debug(1); model { archive { print(\"block\") } }").unwrap();
    applied(&script).unwrap();
    applied(&script).unwrap().close_all().unwrap();
    assert_eq!(*lines.lock().unwrap(), ["1", "1", "block"]);
    assert_eq!(run("print(1); debug(2)")["archive"]["retries"], 3);
}

/// Rhai's default string type adds an `Add` impl to `String`, after which this does not compile.
#[test]
fn linking_rhai_leaves_a_hosts_string_addition_alone() {
    let (start, end) = (String::from("a"), String::from("b"));
    assert_eq!(start + &end, "ab");
}

#[test]
fn a_script_is_shared_between_threads() {
    let script = Script::compile(
        "build.rhai",
        "let n = 2; let twice = |x| x * n; model { archive.retries = twice.call(4) }",
    )
    .unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                assert_eq!(outcome(Ok(script.clone())).unwrap()["archive"]["retries"], 8)
            });
        }
    });
}
