use super::*;

#[test]
fn a_block_reports_every_problem_with_its_line() {
    let mut archive = node::<Archive>();
    let before = line!();
    let result = archive.configure(|a| {
        a.retries("many");
        a.format("zip");
        a.compression(|c| _ = c.level("300"));
    });
    let error = result.unwrap_err();
    let lines: Vec<_> =
        error.problems().iter().map(|problem| problem.origin().unwrap().line()).collect();
    assert_eq!(lines, [2, 3, 4].map(|offset| Some(before + offset)));
    let expected =
        ["invalid-value retries", "invalid-value format", "invalid-value compression.level"];
    assert_eq!(summary(error.problems()), expected);
    assert_eq!(format!("{error:?}"), error.to_string());
    assert_mentions(&error.to_string(), &["3 problems", file!(), "`tar` or `tar-gz`"]);
}

#[test]
fn a_file_reports_every_problem_in_its_order() {
    let toml = "retrys = 1\nformat = 7\n[compression]\nlevel = 300\n[servre]\nport = 1";
    let expected = [
        "unknown-name retrys",
        "invalid-value format",
        "invalid-value compression.level",
        "unknown-name servre",
    ];
    let text = assert_fails(node::<Archive>().load(Source::toml(toml)), &expected);
    assert_mentions(&text, &[":1:1", "did you mean `retries`?", ":4:1"]);
}

#[test]
fn a_refusal_names_the_type_that_owns_the_property() {
    let text = assert_fails(
        node::<Archive>().set("compression.level", 1.5),
        &["invalid-value compression.level"],
    );
    assert_mentions(&text, &["Compression", "level", "1.5", "a float", "an integer from 0 to 255"]);
    assert!(!text.contains("::") && !text.contains("Dsl"), "{text}");
}

#[test]
fn a_name_that_is_near_nothing_gets_the_list_of_names() {
    let text = assert_fails(node::<Compression>().get("colour"), &["unknown-name colour"]);
    assert_mentions(&text, &["Compression", "`level` and `threads`"]);
}

#[test]
fn a_scalar_in_place_of_a_table_and_the_reverse_are_refused() {
    let result = node::<Archive>().load(Source::toml("compression = 9\nretries = { a = 1 }"));
    let text = assert_fails(result, &["invalid-value compression", "invalid-value retries"]);
    assert_mentions(&text, &["a table of Compression properties", "{ a = 1 }"]);
}

#[test]
fn rendering_adds_the_line_from_the_file() {
    let error =
        node::<Archive>().load(Source::toml("format = 'tar'\nretries = 'many'")).unwrap_err();
    assert_mentions(&enhance::render(&error), &["retries = 'many'", "^^^"]);
}

#[test]
fn a_long_or_unprintable_value_cannot_flood_or_drive_a_terminal() {
    let mut archive = node::<Archive>();
    let long = archive.set("retries", "x".repeat(100_000)).unwrap_err().to_string();
    assert!(long.len() < 1_000, "{} bytes", long.len());
    assert!(!archive.set("\u{1b}[2J", 1).unwrap_err().to_string().contains('\u{1b}'));
    assert!(!archive.set("format", "\u{1b}[2J").unwrap_err().to_string().contains('\u{1b}'));
}

#[test]
fn unknown_keys_can_be_warnings() {
    let mut archive = node::<Archive>();
    archive.load(Source::toml("retrys = 1\nformat = 'tar-gz'").warn_on_unknown_keys()).unwrap();
    assert_eq!(summary(archive.warnings()), ["unknown-name retrys"]);
    assert_eq!((archive.retries, &archive.format), (3, &Packing::TarGz));
}
