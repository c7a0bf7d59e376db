//! Work on large values counts for its size, and ordinary scripts stay well within the limits.

use enhance::script::{Compiler, Limits};

use super::*;

const LARGE: &str = r#"let s = ""; s.pad(100000, "a"); let l = []; l.pad(3000, 0); const L = l
    let m = #{}; for i in 0..500 { m[`k${i}`] = i } const M = m; let nest = #{ a: [l] }"#;

/// Runs `statement` so few times that only its size can use up the operations.
fn repeated(statement: &str) -> enhance::Result<Value> {
    let text = format!("fn ignore(x) {{ }}\n{LARGE}\nfor i in 0..1000 {{ {statement} }}");
    outcome(Compiler::new().limits(Limits::new().max_operations(40_000)).compile("a.rhai", text))
}

#[test]
fn each_copy_and_each_pass_is_paid_for() {
    for statement in [
        "let b = l",
        "let b = nest.a[0]",
        "let b = nest.a.get(0).len()",
        "let b = nest.a.filter(|| true).len()",
        "let b = nest.a.find(|| true).len()",
        "nest.a.map(|x| 1)",
        "nest.call(|| this)",
        "ignore(l)",
        "len(L)",
        "push(L, 1)",
        "type_of(L)",
        "\"k\" in M",
        "let b = global::L",
        "let n = s.to_upper()",
        "let n = s.len()",
        "let n = s == s",
        "let n = `${s}`",
        "s -= 'b'",
        "s += 1",
        "s[0] = 'b'; s[1] = 'b'",
        "print(s)",
        "l.reverse()",
        "m.keys()",
        "[].pad(3000, 0)",
        "\"\".pad(100000, 'a')",
        "model { archive { size = l[0] } }",
        &format!("ignore([{}])", "0,".repeat(3000)),
        &format!("let b = #{{ {}: 1 }}", "k".repeat(50_000)),
    ] {
        let error = repeated(statement).expect_err(statement);
        assert!(error.to_string().contains("max_operations"), "{statement}: {error}");
    }
}

#[test]
fn work_on_a_part_costs_only_that_part() {
    for statement in [
        "l.push(i)",
        "push(l, i)",
        "let n = l.len() + L.len",
        "let n = \"k\" in m",
        "let n = M.contains(\"k\")",
        "let n = m.k7 + M[\"k8\"]",
        "nest.a.push(1)",
        "s += \"b\"",
    ] {
        repeated(statement).expect(statement);
    }
}

#[test]
fn a_value_that_grows_in_place_meets_its_limit() {
    let large = r#"let s = ""; s.pad(1000000, "a"); let l = []; l.pad(3000, 0); let m = #{}"#;
    for (text, limit) in [
        ("for i in 0..3000 { l[i] = s + i }", "max_string_size"),
        ("for i in 0..3000 { m[`k${i}`] = s + i }", "max_string_size"),
        ("let z = l.map(|x| s + x)", "max_operations"),
        ("s = \"\"; for i in 0..20000 { m[`k${i}`] = i }", "max_map_size"),
        ("loop { l += [1] }", "max_array_size"),
        ("l.pad(9000, l)", "max_operations"),
        ("let t = `${s}${s}`", "max_string_size"),
    ] {
        assert_problem(&failure(&format!("{large}\n{text}")), ProblemKind::Limit, &[limit]);
    }
}

#[test]
fn the_largest_values_can_be_built_in_a_loop() {
    let value = archive(
        r#"let l = []; let m = #{}; let text = ""; let sum = 0
        for i in 0..10000 { l.push(i); if `k${i}` !in m { m[`k${i}`] = i } text += "line\n" }
        for i in 0..l.len() { sum += l[i] }
        size = sum + m.len() + text.len() + l.map(|x| x).len"#,
    );
    assert_eq!(value["size"], 49_995_000 + 70_000);
}

#[test]
fn an_input_may_be_larger_than_the_limits() {
    let text = "model { archive.tags = [1, 2]; archive.tags 3, 4; project { let a = $(\"archive\"); jobs = a.tags.len() } }";
    let script = Compiler::new().limits(Limits::new().max_array_size(3)).compile("a.rhai", text);
    assert_eq!(outcome(script).unwrap()["project"]["jobs"], 4);
}

#[test]
fn a_long_chain_of_closures_is_freed() {
    let text = "fn grow(set) { loop { let next = 0; set.call(|| next); set = |v| next = v; } }
        let head = 0; grow(|v| head = v)";
    assert_problem(&failure(text), ProblemKind::Limit, &["max_operations"]);
}

#[test]
fn a_script_cannot_replace_the_meter() {
    assert_problem(&failure("fn enhance__value(x) { x }"), ProblemKind::Syntax, &["reserved"]);
}
