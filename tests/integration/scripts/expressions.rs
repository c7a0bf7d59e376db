//! What expressions give, above all where Rhai by itself would hang or be quietly wrong.

use super::*;

#[track_caller]
fn assert_gives(cases: &[(&str, &str)]) {
    for (code, expected) in cases {
        let value = archive(&format!("let result = {{ {code} }}; label = `${{result}}`"));
        assert_eq!(value["label"], *expected, "{code}");
    }
}

#[track_caller]
fn assert_fails(cases: &[(&str, &str)]) {
    for (code, part) in cases {
        assert_problem(&failure(code), ProblemKind::Failed, &["build.rhai:1:", part]);
    }
}

#[test]
fn metering_changes_no_result() {
    assert_gives(&[
        ("let a = [1]; push(a, 2); a.push(3); a += 4; a[0] += 4; a", "[5, 2, 3, 4]"),
        ("let m = #{ a: [#{ b: 1 }] }; m.a[0].b = 2; m[\"a\"][0].b + m.a.len", "3"),
        ("let m = (); m?.a.b ?? m?[0] ?? 1", "1"),
        (
            "let l = [1]; let x = 1; [x in l, x !in l, x in l && 2 in l, !(x in l)]",
            "[true, false, false, false]",
        ),
        ("let a = 1; let b = 2; a | b | 4", "7"),
        ("let m = #{}; m == #{} || false", "true"),
        ("let n = 0; for (x, i) in [5, 6] { n += x * i } if n > 0 { } [n, n]", "[6, 6]"),
        ("let add = |a| |b| a + b; add.call(1).call(2)", "3"),
        ("let f = |a, b| if a > b { a } else { b }; f.curry(4).call(3)", "4"),
        ("let o = #{ n: 1, up: || this.n += 1 }; o.up(); o.n", "2"),
        ("let n = 0; [1, 2].for_each(|| n += this); n", "3"),
        ("switch [1] { [0] | [1] => \"a\", #{ b: [1] } => \"b\", _ => \"c\" }", "a"),
        ("let r = 0; try { throw [1] } catch (e) { r = e[0] } r", "1"),
        ("const S = \"abc\"; S[1..3].to_upper() + S[0] + S.len", "BCa3"),
        ("let s = \"a-b\"; s -= '-'; s.replace(\"a\", \"xy\"); s.pad(5, \"!\"); s", "xyb!!"),
        (
            "const L = [3, 4, 5]; [L.filter(|x, i| i > 0), L.find(|x| x > 3), L.find(|x| x > 5)]",
            "[[4, 5], 4, ()]",
        ),
        ("#{ a: 1, b: 2 }.filter(|k, v| v > 1)", "#{\"b\": 2}"),
        ("let x = 2; -x ** 2 + -1.5 * -x", "7.0"),
        ("let x = 1; x += 0.5; x", "1.5"),
    ]);
    let error = failure("const L = [1]; L.push(2)");
    assert_problem(&error, ProblemKind::ReadOnly, &["build.rhai:1:18", "`push`"]);
}

#[test]
fn index_of_takes_text_for_a_value_and_never_for_a_function() {
    assert_gives(&[
        (r#"["", "is_empty"].index_of("is_empty")"#, "1"),
        (
            r#"const L = ["a", 1, "a"]; [L.index_of("a", 1), L.index_of("a", -1), L.index_of("b")]"#,
            "[2, 2, -1]",
        ),
    ]);
}

#[test]
fn padding_with_nothing_is_an_error() {
    assert_fails(&[("let s = \"a\"; s.pad(100, \"\")", "empty text")]);
}

#[test]
fn sorting_is_stable_and_takes_any_kind_of_comparer() {
    assert_gives(&[
        (
            "let l = [\"bb\", \"c\", \"aa\", \"d\"]; l.sort(|a, b| a.len - b.len); l.reduce(|s, x| s + x)",
            "cdbbaa",
        ),
        ("let l = [2.5, 0.5, 1.0]; l.sort(|a, b| a - b); l", "[0.5, 1.0, 2.5]"),
        ("const L = [1, 3, 2]; L.order(|a, b| a > b)", "[3, 2, 1]"),
        ("let l = [1, 2, 4, 5]; l.dedup(|a, b| b == a + 1); l", "[1, 4]"),
        ("let l = []; for i in 0..99 { l += i } l.sort(|a, b| (a * 7 + b) % 3 - 1); l.len", "99"),
    ]);
}

#[test]
fn an_error_in_a_callback_is_never_lost() {
    for call in ["sort", "sort_by", "order", "order_by", "dedup", "filter", "find", "map"] {
        assert_fails(&[(&format!("[1, 2].{call}(|a, b| throw \"no\")"), ": no")]);
    }
    assert_fails(&[
        ("[\"3\", \"x\"].sort(|a, b| parse_int(a) - parse_int(b))", "parsing integer"),
        ("fn no(a, b) { throw \"no\" } [1, 2].sort(\"no\")", ": no"),
        ("fn no(a, b) { throw \"no\" } [1, 2].dedup(\"no\")", ": no"),
        ("[1, 2].sort(|a, b| \"less\")", "a number or a boolean"),
        ("[1, 2].dedup(|a, b| 0)", "a boolean"),
        ("[1.0, 0.0 / 0.0].sort()", "NaN"),
    ]);
}

#[test]
fn a_closure_that_uses_its_own_list_is_told_to_use_a_copy() {
    assert_fails(&[("let l = [1]; l.map(|x| x + l.len)", "`let copy = list; copy.map(..)`")]);
    assert_gives(&[("let l = [1]; let copy = l; copy.map(|x| x + l.len)", "[2]")]);
}

#[test]
fn arithmetic_is_exact_or_fails() {
    assert_gives(&[
        (
            "[1 << 62, -1 << 63, 0 << 99, -8 >> 99]",
            "[4611686018427387904, -9223372036854775808, 0, -1]",
        ),
        (
            "[1e-20 == 0.0, 1e-20 > 0, 0 < 1e-20, 1 == 1.0, 0.0 in [1e-20]]",
            "[false, true, true, true, false]",
        ),
        ("(-2.9).to_int()", "-2"),
    ]);
    assert_fails(&[
        ("1 << 64", "overflow"),
        ("1 << 63", "overflow"),
        ("let n = 3; n <<= 62", "overflow"),
        ("1 >> -64", "negative"),
        ("(0.0 / 0.0).to_int()", "NaN"),
        ("(2.0 ** 63).to_int()", "overflow"),
    ]);
}

#[test]
fn a_function_reads_the_constants_of_the_top_level() {
    let value = run("const K = [4]; fn f() { global::K[0] } let z = f()
        model { archive { retries = f() + z } }
        const K = [9]; model { archive.size = [1].map(|n| n + global::K[0])[0] }");
    assert_eq!((&value["archive"]["retries"], &value["archive"]["size"]), (&8.into(), &10.into()));
    for text in ["let K = 1; global::K", "if true { const K = 1; global::K }"] {
        assert_problem(&failure(text), ProblemKind::UnknownName, &["`global::K`", "`const`"]);
    }
    assert_problem(&failure("const K = []; global::K.push(1)"), ProblemKind::ReadOnly, &["push"]);
}
