use enhance::script::{Compiler, Limits};

use super::*;

/// On a stack of the size that the main thread has on Windows.
fn limited(limits: Limits, text: &str) -> enhance::Result<Value> {
    let run = || outcome(Compiler::new().limits(limits).compile("build.rhai", text));
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(1 << 20)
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
fn recursion_in_a_block_or_under_a_raised_limit_does_not_overflow_the_stack() {
    let text = "fn f() { f() } model { archive.retries = f() }";
    for stack in [1 << 20, 8 << 20] {
        let limits = Limits::new().max_call_depth(usize::MAX).max_stack(stack);
        assert_problem(&limited(limits, text).unwrap_err(), ProblemKind::Limit, &["max_stack"]);
    }
}

#[test]
fn byte_arrays_and_characters_count_for_their_size() {
    let large = r#"let s = ""; s.pad(1000000, "a"); let l = [];"#;
    for (text, limit) in [
        (r#"let b = "ab".to_blob(); for i in 0..40 { b += b }"#, "max_string_size"),
        (r#"let b = "ab".to_blob(); loop { b = b + b }"#, "max_string_size"),
        ("let b = s.to_blob(); loop { b += s }", "max_string_size"),
        ("let b = s.to_blob(); loop { let c = b }", "max_operations"),
        ("loop { l.push(s.to_blob()) }", "max_string_size"),
        ("loop { l.push(s.chars()) }", "max_string_size"),
        ("let c = s.chars; loop { l.push(c) }", "max_string_size"),
        ("fn f(s) { for a in s { for b in s { f(s) } } } f(s)", "max_"),
    ] {
        assert_problem(&failure(&format!("{large} {text}")), ProblemKind::Limit, &[limit]);
    }
}

#[test]
fn characters_and_ranges_can_be_iterated() {
    for (items, expected) in [
        ("s", "aébc"),
        ("s.chars", "aébc"),
        ("s.chars()", "aébc"),
        ("s.chars(2)", "bc"),
        ("s.chars(9)", ""),
        ("s.chars(-3)", "ébc"),
        ("s.chars(-9, 2)", "aé"),
        ("s.chars(1, -1)", ""),
        ("s.chars(1..3)", "éb"),
        ("s.chars(-1..=1)", "aé"),
        ("\"ab\".to_blob()", "9798"),
        ("range(0, 5, 2)", "024"),
        ("range(0.5, 2.0, 1.0)", "0.51.5"),
        ("bits(1, 0, 2)", "truefalse"),
    ] {
        let text = format!(
            r#"let s = "aébc"; let all = ""; for item in {items} {{ all += item }}; label = all"#
        );
        assert_eq!(archive(&text)["label"], expected, "{items}");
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
