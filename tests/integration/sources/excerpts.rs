//! Excerpts of sources that may hold a secret.

use std::collections::BTreeMap;

use enhance::config::Format;
use enhance::prelude::*;
use enhance::{Error, render};

use super::fixtures::*;

#[derive(Managed)]
struct Vault {
    tries: u32,
    #[managed(secret)]
    token: String,
    #[managed(secret)]
    keys: BTreeMap<String, u32>,
}

/// The first excerpt, and what its carets stand under.
#[track_caller]
fn excerpt(error: &Error) -> (String, String) {
    let shown = render(error);
    let mut lines = shown.lines().skip_while(|line| !line.starts_with(char::is_numeric));
    let mut next = || lines.next().and_then(|line| line.split_once("| ")).map_or("", |it| it.1);
    let (line, carets) = (next(), next());
    let marked = line.chars().zip(carets.chars()).filter(|it| it.1 == '^').map(|it| it.0);
    (line.to_owned(), marked.collect())
}

#[test]
fn a_line_keeps_its_keys_and_punctuation() {
    let cases = [
        (Source::toml("timeout = 30s # soon"), "timeout = *** # ***", "***"),
        (Source::toml("user = 'a'\ntags = [\"a\", 'b',\n\n"), "tags = [\"***\", '***',", "["),
        (Source::toml("token = \"hunter2"), "token = \"***", ""),
        (Source::toml("[section\na = 1"), "[section", ""),
        (Source::toml("tries 5"), "tries ***", "***"),
        (Source::toml("tokn=\"hunter2\""), "tokn=\"***\"", "tokn=\"***\""),
        (Source::toml("tries = true # hunter2"), "tries = true # ***", "tries = true"),
        (Source::yaml("user: a\n  tries: 2"), "  tries: ***", ":"),
        (
            Source::json("{\"token\": \"é\" \"pin\": 1}"),
            "{\"token\": \"***\" \"pin\": ***}",
            "\"pin\"",
        ),
    ];
    let found = cases.clone().map(|(source, ..)| excerpt(&refuse::<Login>(source)));
    assert_eq!(found, cases.map(|(_, line, marked)| (line.to_owned(), marked.to_owned())));
}

#[test]
fn a_model_shows_a_broken_file_whole_if_its_elements_can_hold_no_secret() {
    let shown = |text: &str| {
        let mut model = Model::new(Scope::global());
        model.create::<Server>("server", |_| {}).unwrap();
        model.create::<Login>("login", |_| {}).unwrap();
        excerpt(&model.load(Source::toml(text)).and_then(|()| model.close_all()).unwrap_err()).0
    };
    assert_eq!(shown("[server]\nport = 80s"), "port = 80s");
    assert_eq!(shown("[server]\nport = 80s\n[login]"), "port = ***");
    assert_eq!(shown("[server]\n[logn]\ntoken = hunter2"), "token = ***");
    assert_eq!(shown("title=\"x\""), "title=\"***\"");
}

#[test]
fn no_cut_and_no_slip_of_a_document_shows_a_secret() {
    let documents = [
        (Format::Toml, "tries = 1 # QQ = QQ\ntoken = \"\"\"\nQQ = QQ\n[QQ]\n\"\"\"\n"),
        (Format::Toml, "token = '''\nQQ==\n'''\ntries = true\ntoken = \"QQ\\\"QQ, QQ=é\"\n"),
        (Format::Yaml, "token: |\n  QQ: QQ\n  QQ==\ntries: true # QQ: QQ\n"),
        (Format::Yaml, "token: \"QQ\n  QQ: QQ\"\ntries: true\n"),
        (Format::Yaml, "token: QQ\n  QQ: QQ\n"),
        (Format::Json, "{/* \n\"QQ\": QQ */ \"token\": \"QQ\", // QQ\n\"tries\": true}"),
    ];
    let mut leaks = Vec::new();
    for (format, text) in documents {
        for (at, c) in text.char_indices() {
            let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
            for broken in [before.to_owned(), format!("{before}\\q{c}{after}")] {
                let Err(error) = node::<Login>().load(Source::text(format, &broken)) else {
                    continue;
                };
                // A slip can make a key of any word, and then the message names it.
                if !error.to_string().contains('Q') && render(&error).contains('Q') {
                    leaks.push(format!("{broken}\n{}", render(&error)));
                }
            }
        }
    }
    assert!(leaks.is_empty(), "{}", leaks.join("\n\n"));
}

#[test]
fn a_secret_that_lacks_its_quotes_is_not_taken_for_keys() {
    let shown = render(&refuse::<Login>(Source::toml("token = Q@Q!,Q=Q\nQQ= Q\n[Q] Q")));
    assert!(shown.contains("1 | token = ***\n") && !shown.contains('Q'), "{shown}");
}

#[test]
fn the_keys_of_a_secret_map_are_blanked() {
    let texts = [
        "keys = { QQ = 1x }",
        "keys.QQ = 1x",
        "[keys]\nQQ = 1x",
        "keys = { QQ = 1, QQ = 2 }",
        "keys = { QQ = 'x' }",
        "keys.QQ = 'x'",
        "[keys]\nQQ = 'x'",
    ];
    for text in texts {
        let error = refuse::<Vault>(Source::toml(text));
        assert!(
            !excerpt(&error).0.contains('Q') && !render(&error).contains('Q'),
            "{}",
            render(&error)
        );
    }
    let beside = refuse::<Vault>(Source::json("{\"keys\": {\"QQ\": 1}, \"tries\": true}"));
    assert!(excerpt(&beside).0.ends_with("\"tries\": true}") && !render(&beside).contains('Q'));
}

#[test]
fn a_line_with_nothing_left_to_read_is_not_shown() {
    let shown = render(&refuse::<Login>(Source::toml("token = [\n  'a' 'b',\n]")));
    assert!(shown.contains("<toml>:2:") && !shown.contains("2 |"), "{shown}");
}

#[cfg(feature = "script")]
#[test]
fn a_script_keeps_its_names() {
    let shown = |text| excerpt(&Script::compile("a.rhai", text).unwrap_err()).0;
    assert_eq!(
        shown("model { login { token: \"QQ\" } } // QQ"),
        "model { login { token: \"***\" } } // ***"
    );
    assert_eq!(shown("/* a\nb */ let keys = #{ QQ: 1 } +;"), "****/ let keys = #{ ***: *** } +;");
    assert_eq!(shown("let a = `\nQQ = QQ`; let b = ;"), "***`; let b = ;");
}
