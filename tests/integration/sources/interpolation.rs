use enhance::prelude::*;

use super::fixtures::*;

fn expanding(text: &str) -> Source {
    Source::toml(text).interpolate().with_env([
        ("PORT", "8080"),
        ("EMPTY", ""),
        ("TRICK", "${name}"),
    ])
}

#[test]
fn text_stays_text_unless_asked() {
    assert_eq!(load::<App>([Source::toml("name = '${jobs} $${x}'")]).name, "${jobs} $${x}");
}

#[test]
fn a_path_reads_the_value_after_the_source_is_merged() {
    let text = "jobs = 5\nname = '${server.host}:${jobs} $${jobs} $5'\nread_cache.max_age = '${jobs}'\nplugins = '${tags}'";
    let app = load::<App>([Source::toml("tags = ['t']"), expanding(text)]);
    assert_eq!((&*app.name, app.read_cache.max_age), ("localhost:5 ${jobs} $5", 5));
    assert_eq!(app.plugins, ["t"]);
    assert_eq!(app.origin("name").unwrap().to_string(), "<toml>:2:1");
}

#[test]
fn variables_have_fallbacks_and_are_parsed_by_the_type() {
    let text = "server.port = '${env:PORT}'\njobs = '${env:NONE:-4}'\ntags = ['${env:EMPTY:-a}', '<${env:EMPTY}>', '${env:TRICK}']";
    let app = load::<App>([expanding(text)]);
    assert_eq!((app.server.port, app.jobs), (8080, 4));
    assert_eq!(app.tags, ["a", "<>", "${name}"]);
}

#[test]
fn arguments_can_be_interpolated_too() {
    assert_eq!(load::<App>([Source::args(["tags+=j${jobs}"]).interpolate()]).tags, ["j1"]);
}

#[test]
fn each_bad_reference_gives_one_problem() {
    let text =
        "name = '${jbos}'\njobs = '${env:NONE}'\nproxy = '${open'\ntags = ['a ${server}', '${}']";
    let error = refuse::<App>(expanding(text));
    let expected = [
        "unknown-name at <toml>:1:1",
        "missing at <toml>:2:1",
        "syntax at <toml>:3:1",
        "invalid-value at <toml>:4:9",
        "invalid-path at <toml>:4:24",
    ];
    assert_eq!(summary(error.problems()), expected);
    assert!(error.to_string().contains("`jobs`"), "{error}");
}

#[test]
fn a_secret_goes_only_to_another_secret() {
    let mut login =
        load::<Login>([Source::toml("token = 'hunter2'"), expanding("header = 'Bearer ${token}'")]);
    assert_eq!(login.header, "Bearer hunter2");
    for text in [
        "user = '${token}'",
        "tries = 'x${token}'",
        "pin = '${token}'",
        "token = 'a${hunter2}'",
        "token = 'a${env:hunter2}'",
    ] {
        let error = login.load(expanding(text)).unwrap_err();
        assert!(!enhance::render(&error).contains("hunter2"), "{error}");
    }
}
