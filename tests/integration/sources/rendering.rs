use enhance::config::Format;
use enhance::prelude::*;
use enhance::{render, render_warnings};

use super::fixtures::*;

#[test]
fn an_error_shows_its_kind_its_place_and_its_line() {
    let error =
        refuse::<App>(Source::toml("name = 'n'\njbos = 2 # two\nverbose = true").named("app.toml"));
    let shown = render(&error);
    let excerpt: Vec<_> = shown.lines().skip(1).map(str::trim_end).collect();
    assert!(shown.starts_with("error[unknown-name]: "), "{shown}");
    let expected = [
        " --> app.toml:2:1",
        "  |",
        "2 | jbos = 2 # two",
        "  | ^^^^^^^^",
        "  = help: did you mean `jobs`?",
    ];
    assert_eq!(excerpt, expected, "{shown}");
}

#[test]
fn warnings_and_origins_without_text_render_too() {
    let app = load::<App>([Source::env_from("APP", [("APP_NOPE", "1")])]);
    let shown = render_warnings(app.warnings());
    assert!(
        shown.starts_with("warning[unknown-name]")
            && shown.contains("environment variable APP_NOPE"),
        "{shown}"
    );
    assert_eq!(render_warnings(&[]), "");
}

#[test]
fn long_lines_are_clipped_and_control_characters_escaped() {
    let padding = "é".repeat(5000);
    let shown = render(&refuse::<App>(Source::json(format!(
        "{{\"name\": \"{padding}\", \"jobs\": true, \"proxy\": \"{padding}\"}}"
    ))));
    assert!(
        shown.len() < 1000 && shown.contains("\"jobs\": true") && shown.contains("<json>:1:5014"),
        "{shown}"
    );
    let shown = render(&refuse::<App>(Source::toml("jobs = \u{1b}[2J").named("\u{1b}a")));
    assert!(!shown.contains('\u{1b}'), "{shown:?}");
}

#[test]
fn every_cut_of_a_document_renders() {
    let documents = [
        (Format::Toml, "name = \"é😀\"\n\n[server]\n\tport = [1, { a = 'é' }]\n"),
        (Format::Json, "{\"name\": \"é😀\",\n\n\t\"server\": {\"port\": [1, \"\\u00e9\"]}}\n"),
        (Format::Yaml, "name: \"é😀\"\n\nserver: &a\n  port: [1, {é: *a}]\n"),
    ];
    for (format, text) in documents {
        for (cut, _) in text.char_indices() {
            for part in [&text[..cut], &text[cut..]] {
                let errors = [
                    node::<App>().load(Source::text(format, part)).err(),
                    node::<Login>().load(Source::text(format, part)).err(),
                ];
                assert!(
                    errors.iter().flatten().all(|error| render(error).starts_with("error[")),
                    "{part}"
                );
            }
        }
    }
}

#[test]
fn secrets_reach_no_message() {
    #[derive(Managed)]
    struct Outer {
        count: u32,
        logins: Vec<Login>,
    }
    let sources = [
        Source::toml("token = \"hunter2"),
        Source::toml("token = hunter2"),
        Source::toml("token = ['hunter2']"),
        Source::toml("token = 'hunter2'\ntries = true"),
        Source::toml("token = 'hunter2'\ntoken = 'hunter2'"),
        Source::toml("tokn = 'hunter2'"),
        Source::toml("tries = true # was hunter2"),
        Source::json("{\"token\": \"hunter2\", \"tries\": true, \"pin\": \"hunter2\"}"),
        Source::json("{\"token\": hunter2 }"),
        Source::yaml("token: *hunter2"),
        Source::yaml("token: !hunter2 x"),
        Source::yaml("token: \"hunter2\ntries: 1"),
        Source::yaml("token:hunter2"),
        Source::env_from("APP", [("APP_PIN", "hunter2")]),
    ];
    let nested =
        [Source::toml("logns = [{ token = 'hunter2' }]"), Source::yaml("logins:\n- pin: hunter2")];
    for error in sources.map(refuse::<Login>).into_iter().chain(nested.map(refuse::<Outer>)) {
        let all = format!("{error} {error:?} {}", render(&error));
        assert!(!all.contains("hunter2") && error.problems()[0].origin().is_some(), "{all}");
    }
}

#[test]
fn beside_a_secret_only_the_entry_at_fault_keeps_its_value() {
    let shown = render(&refuse::<Login>(Source::json(
        "{\"token\": \"hunter2\", \"tries\": true, \"pin\": []}",
    )));
    assert!(
        shown.contains(r#"1 | {"***": "***", "tries": true, "***": []}"#)
            && shown.contains(r#"1 | {"***": "***", "***": ***, "pin": []}"#),
        "{shown}"
    );
    assert!(shown.contains("<json>:1:22"), "{shown}");
}

#[test]
fn the_mark_is_under_its_entry_and_later_lines_under_their_first() {
    let text = format!("{}ext = {{ '日本' = 1 }}\n{}jobs = 'é日'", "\n".repeat(9), " ".repeat(40));
    let error = refuse::<App>(Source::toml(text));
    let problem = error.problems().last().unwrap().clone();
    let problem = Problem::new(ProblemKind::Failed, "one\ntwo")
        .with_origin(problem.origin().cloned())
        .with_note("a\nb")
        .with_help("c");
    let expected = [
        "warning[failed]: one",
        "                 two",
        "  --> <toml>:11:41",
        "   |",
        "11 | ...                   jobs = 'é日'",
        "   |                       ^^^^^^^^^^^^",
        "   = note: a",
        "           b",
        "   = help: c",
    ];
    assert_eq!(enhance::render_warnings(&[problem]), expected.join("\n"));
}

#[test]
fn the_rest_of_a_secret_after_a_comma_is_not_shown_as_a_key() {
    #[derive(Managed)]
    struct Login {
        #[managed(secret)]
        token: String,
    }
    #[derive(Managed)]
    struct Client {
        login: Login,
    }
    let mut client = Node::<Client>::new(Scope::global());
    let error = client.load(Source::yaml("login: {token: hunter2,swordfish}")).unwrap_err();
    let shown = format!("{} {error} {error:?}", render(&error));
    assert!(shown.contains("put quotes around") && shown.contains(":1:24"), "{shown}");
    assert!(!shown.contains("hunter2") && !shown.contains("swordfish"), "{shown}");
}
