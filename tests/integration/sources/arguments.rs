use enhance::prelude::*;

use super::fixtures::*;

#[test]
fn arguments_set_and_add_in_order() {
    let arguments = [
        "jobs=2",
        "jobs=3",
        "tags=a,b",
        "tags+=c",
        "name=x=y+=z",
        "headers.\"a=b.c\"=v",
        "peer[0].port=9",
    ];
    let app = load::<App>([Source::args(arguments)]);
    assert_eq!(
        (app.jobs, &*app.name, &*app.headers["a=b.c"], app.peer[0].port),
        (3, "x=y+=z", "v", 9)
    );
    assert_eq!(app.tags, ["a", "b", "c"]);
    assert_eq!(app.origin("jobs").unwrap().to_string(), "argument jobs");
}

#[test]
fn an_argument_that_is_not_given_overrides_nothing() {
    let app = load::<App>([
        Source::env_from("APP", [("APP_JOBS", "6")]),
        Source::args(Vec::<String>::new()),
    ]);
    assert_eq!((app.jobs, app.origin("jobs").unwrap().variable()), (6, Some("APP_JOBS")));
}

#[test]
fn paths_start_from_the_working_directory() {
    let app = load::<App>([Source::args(["cache_dir=c"])]);
    assert_eq!(app.cache_dir, Some(std::env::current_dir().unwrap().join("c")));
}

#[test]
fn every_bad_argument_is_reported_and_none_applies() {
    let mut app = node::<App>();
    let error = app
        .load(Source::args(["name=n", "verbose", "=1", "a..b=1", "jobs=x", "jbos=1"]))
        .unwrap_err();
    let expected = [
        "syntax at argument verbose",
        "invalid-path at argument 3 of 6 that set a value",
        "invalid-path at argument a..b",
        "invalid-value at argument jobs",
        "unknown-name at argument jbos",
    ];
    assert_eq!(summary(error.problems()), expected);
    assert_eq!(app.name, "");
}

#[test]
fn a_secret_is_not_repeated() {
    let error = refuse::<Login>(Source::args(["token", "hunter2", "pin=hunter2", "tokn=hunter2"]));
    assert_eq!(error.problems().len(), 4);
    assert!(!enhance::render(&error).contains("hunter2"), "{error}");
}
