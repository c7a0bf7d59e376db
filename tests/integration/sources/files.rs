//! Files as editors really save them.

use enhance::config::Format;
use enhance::prelude::*;
use tempfile::tempdir;

use super::fixtures::*;

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for mark in ["", "\u{feff}"] {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = format!("{mark}{}", text.replace('\n', line_end));
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            forms.push(text.into_bytes());
        }
    }
    forms
}

#[test]
fn marks_encodings_line_ends_and_letter_case_change_nothing() {
    let dir = tempdir().unwrap();
    let files = [
        ("a.TOML", "jobs = 2\nname = '''\né\n😀'''\nverbose = true\n", (1, 5)),
        ("a.Json", "{\"jobs\": 2, // two\n\"name\": \"é\\n😀\",\n\"verbose\": true}\n", (2, 3)),
        ("a.YML", "jobs: 2\nname: |-\n  é\n  😀\nverbose: true\n", (1, 5)),
    ];
    for (name, text, (first_column, last_line)) in files {
        for bytes in saved_forms(text) {
            let app = load::<App>([Source::file(write(&dir, name, bytes))]);
            assert_eq!((app.jobs, &*app.name), (2, "é\n😀"));
            assert_eq!(app.origin("jobs").unwrap().column(), Some(first_column));
            assert_eq!(app.origin("verbose").unwrap().line(), Some(last_line));
        }
    }
}

#[test]
fn an_empty_file_is_an_empty_layer() {
    let dir = tempdir().unwrap();
    let files = [
        ("a.toml", ""),
        ("a.toml", "# todo"),
        ("a.json", ""),
        ("a.json", "// todo\n"),
        ("a.yaml", ""),
        ("a.yaml", "# todo"),
        ("a.yaml", "---\n"),
    ];
    for (name, text) in files {
        for bytes in saved_forms(text) {
            assert_eq!(load::<App>([Source::file(write(&dir, name, bytes))]).jobs, 1);
        }
    }
}

#[test]
fn other_encodings_name_the_file_the_line_and_the_cause() {
    let dir = tempdir().unwrap();
    let cases: [(&[u8], _, _); 5] = [
        (b"jobs = 1\r\nname = 'caf\xE9'", "a.toml:2:12", "Windows-1252"),
        (b"\xFF\xFE\0\0a\0\0\0", "a.toml:1:1", "UTF-32"),
        (b"\xFF\xFEa\0\n\0\0\xD8", "a.toml:2:1", "surrogate"),
        (b"\xFF\xFEa\0b", "a.toml:1:2", "middle of a character"),
        (b"jobs = 1\nname = 'long enough'\n\0\0\0\0", "a.toml:3:1", "NUL"),
    ];
    for (bytes, place, cause) in cases {
        let message = refuse::<App>(Source::file(write(&dir, "a.toml", bytes))).to_string();
        assert!(message.contains(place) && message.contains(cause), "{message}");
    }
}

#[test]
fn optional_forgives_only_a_missing_file() {
    let dir = tempdir().unwrap();
    let missing = Source::file(dir.path().join("missing.toml"));
    assert!(refuse::<App>(missing.clone()).to_string().contains("missing.toml"));
    assert_eq!(load::<App>([missing.optional()]).jobs, 1);
    refuse::<App>(Source::file(write(&dir, "broken.toml", "jobs =")).optional());
    assert!(refuse::<App>(Source::file(&dir).optional()).to_string().contains("directory"));
}

#[test]
fn an_unknown_extension_needs_a_format() {
    let dir = tempdir().unwrap();
    let source = Source::file(write(&dir, "apprc", "jobs: 4"));
    assert_eq!(only(&refuse::<App>(source.clone())).kind(), ProblemKind::Unsupported);
    assert_eq!(load::<App>([source.format("YML".parse::<Format>().unwrap())]).jobs, 4);
    assert!("tmol".parse::<Format>().unwrap_err().to_string().contains("`toml`"));
}

#[test]
fn paths_start_from_the_file_and_origins_name_it_as_given() {
    let dir = tempdir().unwrap();
    write(&dir, "site/app.toml", "cache_dir = 'img/l.svg'");
    let given = dir.path().join("site/../site/app.toml");
    let app = load::<App>([Source::file(&given)]);
    assert_eq!(app.cache_dir, Some(dir.path().join("site/img/l.svg")));
    assert_eq!(app.origin("cache_dir").unwrap().to_string(), format!("{}:1:1", given.display()));
}

#[test]
fn paths_in_text_start_from_the_scope_and_a_tilde_is_the_home_folder() {
    let app = load::<App>([Source::toml("cache_dir = 'c'")]);
    assert_eq!(app.cache_dir, Some(std::path::absolute("/srv/app/c").unwrap()));
    let app = load::<App>([Source::toml("cache_dir = '~/site'")]);
    assert_eq!(app.cache_dir, std::env::home_dir().map(|home| home.join("site")));
}

#[test]
fn characters_that_only_look_right_are_named() {
    let cases = [
        (Source::toml("jobs\u{a0}= 1"), "no-break space"),
        (Source::yaml("name: n\njobs:\u{a0}1\nbig: 2"), "no-break space"),
        (Source::toml("name = “n”"), "curly quotes"),
        (Source::json("{“name”: 1}"), "curly quotes"),
    ];
    for (source, cause) in cases {
        let message = refuse::<App>(source).to_string();
        assert!(message.contains(cause), "{message}");
    }
}
