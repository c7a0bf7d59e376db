use enhance::script::{Compiler, Limits};

use super::*;

/// On the smallest stack that Rust gives a thread by default.
fn limited(limits: Limits, text: &str) -> enhance::Result<Value> {
    let run = || outcome(Compiler::new().limits(limits).compile("build.rhai", text));
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(2 << 20)
            .spawn_scoped(scope, run)
            .unwrap()
            .join()
            .unwrap()
    })
}

#[test]
fn each_limit_can_be_set_and_is_named() {
    let new = Limits::new();
    for (limits, text, name) in [
        (new.max_size(8), "let a = 1 + 2", "max_size"),
        (new.max_operations(50), "for i in 0..100 { }", "max_operations"),
        (new.max_call_depth(2), "fn f(n) { if n > 0 { f(n - 1) } } f(4)", "max_call_depth"),
        (new.max_expression_depth(8), "let a = ((((((((1))))))))", "max_expression_depth"),
        (new.max_depth(2), "model { archive { compression { } } }", "max_depth"),
        (new.max_string_size(8), "let a = \"12345\"; a += a", "max_string_size"),
        (new.max_string_size(8), "model { archive.label = \"123456789\" }", "max_string_size"),
        (new.max_array_size(3), "let a = [1, 2, 3]; a.push(4)", "max_array_size"),
        (new.max_map_size(1), "let a = #{ a: 1 } + #{ b: 2 }", "max_map_size"),
        (new.max_stack(16), "let a = 1", "max_stack"),
    ] {
        limited(new, text).unwrap();
        assert_problem(&limited(limits, text).expect_err(text), ProblemKind::Limit, &[name]);
    }
}

#[test]
fn the_default_limits_stop_what_would_never_end() {
    let deep = |open: &str, close: &str| format!("{}1{}", open.repeat(5000), close.repeat(5000));
    for text in [
        "loop { }".to_owned(),
        "fn f() { f() } f()".to_owned(),
        format!("fn f() {{ {}f(){} }} f()", "[".repeat(15), "]".repeat(15)),
        "fn f(n) { [n].map(|n| f(n)) } try { f(1) } catch { }".to_owned(),
        "let s = \"x\"; loop { s += s }".to_owned(),
        "let s = \"\"; s.pad(500000, 'x'); s.replace(\"x\", s + \"\")".to_owned(),
        "let a = []; a.pad(1000000000000, 0)".to_owned(),
        "let a = []; loop { a = [a] }".to_owned(),
        "fn f() { loop { this = [this] } } let a = []; a.f()".to_owned(),
        "let f = || 1; loop { let g = f; f = || g }".to_owned(),
        format!("let a = {}", deep("(", ")")),
        format!("let a = {}", deep("`${", "}`")),
        format!("let a = {}", deep("|| ", "")),
        format!("let a = {}", deep("1 + ", "")),
        format!("let a = {}", deep("", ".abs()").replacen('1', "(1)", 1)),
        format!("let a = {}", deep("", "[0]").replacen('1', "b", 1)),
        in_archive(&format!("tags = {}", deep("[", "]"))),
        in_archive(&deep("a { ", "}")),
        in_archive(&deep("a.", "")),
    ] {
        let start: String = text.chars().take(60).collect();
        let error = limited(Limits::new(), &text).expect_err(&start);
        assert_eq!(error.problems()[0].kind(), ProblemKind::Limit, "{start}: {error}");
    }
}

#[test]
fn raised_depths_still_do_not_overflow_the_stack() {
    let limits = Limits::new().max_call_depth(usize::MAX).max_expression_depth(usize::MAX);
    for text in [
        "fn f() { f() } f()".to_owned(),
        format!("let a = {}1{}", "(".repeat(9000), ")".repeat(9000)),
    ] {
        assert_problem(&limited(limits, &text).unwrap_err(), ProblemKind::Limit, &["max_stack"]);
    }
}

#[test]
fn ordinary_recursion_fits() {
    let text =
        "fn sum(n) { if n == 0 { 0 } else { n + sum(n - 1) } } model { archive.retries = sum(15) }";
    assert_eq!(limited(Limits::new(), text).unwrap()["archive"]["retries"], 120);
}

#[test]
fn blocks_share_their_models_operations() {
    let text = |count| {
        format!(
            "model {{ tasks {{ for n in 0..{count} {{ `t${{n}}`(pack) {{ for i in 0..100 {{ }} }} }} }} }}"
        )
    };
    let limits = Limits::new().max_operations(1000);
    limited(limits, &text(2)).unwrap();
    assert_problem(
        &limited(limits, &text(20)).unwrap_err(),
        ProblemKind::Limit,
        &["1000 operations"],
    );
}

#[test]
fn a_mistake_in_a_loop_is_not_reported_without_end() {
    assert_eq!(failure(&in_archive("for n in 0..5000 { retries = -1 - n }")).problems().len(), 101);
}
