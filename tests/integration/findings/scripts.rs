//! Malformed scripts.
#![cfg(feature = "script")]

use enhance::prelude::*;

fn syntax_error(text: &str) -> String {
    let error = Script::compile("a.rhai", text).unwrap_err();
    assert_eq!(error.problems()[0].kind(), ProblemKind::Syntax, "{error}");
    error.to_string()
}

#[test]
fn a_declaration_that_a_bracket_cuts_short_is_an_error() {
    for keyword in ["const", "let", "for", "catch", "fn", "fn g"] {
        assert!(syntax_error(&format!("fn f() {{ 1; 2; {keyword} }}")).starts_with("a.rhai:1:"));
    }
}

#[test]
fn a_syntax_error_names_no_function_of_the_librarys() {
    let text = syntax_error("let l = [1]; l[1remote]");
    assert!(text.contains("expected an operator") && !text.contains("enhance"), "{text}");
    assert!(!syntax_error("0.6.00.0").contains("enhance"));
}
