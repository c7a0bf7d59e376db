use enhance::prelude::*;

use super::fixtures::*;

#[test]
fn comments_and_trailing_commas_are_allowed() {
    let text = "// top\n{ \"a\": [1, 2.50, /* two */ ], \"b\": {\"c\": null,}, \"d\": \"\\ud83d\\ude00\\/\" }";
    assert_eq!(
        parse(Source::json(text)).to_string(),
        "{ a = [1, 2.50], b = { c = null }, d = \"😀/\" }"
    );
}

#[test]
fn nothing_else_is_loose() {
    let values = [
        "[1 2]",
        "[,]",
        "[1,,]",
        "'a'",
        "a",
        "0x1",
        "+1",
        ".5",
        "5.",
        "01",
        "NaN",
        "-Infinity",
        "True",
        "\"\\x41\"",
        "\"\\ud800\"",
        "\"a\nb\"",
        "\"a\tb\"",
        "\u{a0}1",
        "",
        "[",
        "{",
        "\"",
        "/*",
        "1}{",
    ];
    let documents = values.map(|value| format!("{{\"key\": {value}}}"));
    let others = ["{a: 1}", "{\"a\" 1}", "{\"a\": 1 \"b\": 2}", "{,}", "{", "{} {}", "# note"];
    for text in documents.iter().map(String::as_str).chain(others) {
        assert_eq!(only(&refuse::<Free>(Source::json(text))).kind(), ProblemKind::Syntax, "{text}");
    }
}

#[test]
fn columns_count_characters() {
    let app = load::<App>([Source::json("{\n \"name\": \"é😀\", \"jobs\": 2}")]);
    assert_eq!(app.origin("jobs").unwrap().to_string(), "<json>:2:16");
}

#[test]
fn the_document_must_be_a_table() {
    assert!(refuse::<App>(Source::json("[1]")).to_string().contains("must be a table"));
}
