use enhance::prelude::*;

use super::fixtures::*;

fn env<const N: usize>(pairs: [(&str, &str); N]) -> Source {
    Source::env_from("APP", pairs)
}

#[test]
fn names_are_matched_against_the_schema() {
    let app = load::<App>([env([
        ("APP_READ_CACHE_MAX_AGE", "5"),
        ("APP_SERVER__PORT", "7"),
        ("APPLE_JOBS", "9"),
    ])]);
    assert_eq!((app.read_cache.max_age, app.server.port, app.jobs), (5, 7, 1));
    assert_eq!(app.origin("server.port").unwrap().variable(), Some("APP_SERVER__PORT"));
    assert!(app.warnings().is_empty());
    assert_eq!(load::<App>([Source::env_from("APP_", [("APP_JOBS", "2")])]).jobs, 2);
}

#[test]
fn an_ambiguous_name_is_settled_with_a_double_underscore() {
    #[derive(Managed)]
    struct Read {
        cache_max_age: u32,
    }
    #[derive(Managed)]
    struct Both {
        read: Read,
        read_cache: Cache,
    }
    let error = refuse::<Both>(env([("APP_READ_CACHE_MAX_AGE", "1")]));
    assert_eq!(only(&error).kind(), ProblemKind::Ambiguous);
    assert!(error.to_string().contains("`__`"), "{error}");
    let both = load::<Both>([env([("APP_READ__CACHE_MAX_AGE", "1")])]);
    assert_eq!((both.read.cache_max_age, both.read_cache.max_age), (1, 0));
}

#[test]
fn the_type_decides_how_text_is_read() {
    for text in ["00420", "true", "x,y", ""] {
        assert_eq!(load::<App>([env([("APP_NAME", text)])]).name, text);
    }
    for (text, tags) in [("x,y", &["x", "y"][..]), ("x", &["x"]), ("", &[])] {
        assert_eq!(
            load::<App>([Source::toml("tags = ['old']"), env([("APP_TAGS", text)])]).tags,
            tags
        );
    }
}

#[test]
fn an_empty_variable_clears_an_option_and_is_no_number() {
    assert_eq!(
        load::<App>([Source::toml("cache_dir = 'c'"), env([("APP_CACHE_DIR", "")])]).cache_dir,
        None
    );
    let error = refuse::<App>(env([("APP_JOBS", "")]));
    assert_eq!(summary(error.problems()), ["invalid-value at environment variable APP_JOBS"]);
}

#[test]
fn list_elements_can_be_addressed_but_not_past_a_gap() {
    let mut app = load::<App>([
        Source::toml("[[peer]]\nport = 1\n[[peer]]\nport = 2\naddr = '::1'"),
        env([("APP_PEER_1_PORT", "7")]),
    ]);
    assert_eq!((app.peer[0].port, app.peer[1].port, app.peer[1].addr.is_some()), (1, 7, true));
    assert!(app.load(env([("APP_PEER_5_PORT", "7")])).is_err());
}

#[test]
fn elements_are_created_in_numeric_order() {
    let pairs = (0..12).rev().map(|n| (format!("APP_PEER_{n}_PORT"), n.to_string()));
    let app = load::<App>([Source::env_from("APP", pairs)]);
    assert!(app.peer.iter().map(|peer| peer.port).eq(0..12));
}

#[test]
fn a_variable_that_matches_nothing_warns_without_its_value() {
    let app = load::<App>([env([("APP_RELEASE_TAG", "hunter2")])]);
    assert_eq!(summary(app.warnings()), ["unknown-name at environment variable APP_RELEASE_TAG"]);
    assert!(!format!("{:?}", app.warnings()).contains("hunter2"));
}

#[test]
fn paths_start_from_the_working_directory() {
    let app = load::<App>([env([("APP_CACHE_DIR", "c")])]);
    assert_eq!(app.cache_dir, Some(std::env::current_dir().unwrap().join("c")));
}

#[test]
fn the_process_environment_is_read() {
    // Cargo sets this for every test that it runs.
    let app = load::<App>([Source::env("CARGO_PKG")]);
    assert_eq!(app.name, std::env::var("CARGO_PKG_NAME").unwrap_or_default());
}

#[cfg(unix)]
#[test]
fn bytes_that_are_not_utf8_suit_only_a_path() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let raw = OsStr::from_bytes(b"/caf\xE9");
    let app = load::<App>([Source::env_from(
        "APP",
        [(raw, raw), ("OTHER".as_ref(), raw), ("APP_CACHE_DIR".as_ref(), raw)],
    )]);
    assert_eq!(app.cache_dir.as_deref(), Some(raw.as_ref()));
    let error = refuse::<App>(Source::env_from("APP", [("APP_NAME", raw)]));
    assert_eq!(summary(error.problems()), ["invalid-value at environment variable APP_NAME"]);
}
