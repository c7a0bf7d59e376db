use enhance::config::{Format, Limits};
use enhance::prelude::*;
use enhance::{Map, Value};
use tempfile::tempdir;

use super::fixtures::*;

#[track_caller]
fn assert_over_limit(source: Source) {
    let error = refuse::<Free>(source);
    assert_eq!(only(&error).kind(), ProblemKind::Limit, "{error}");
}

/// Every way to write `levels` tables or lists inside the outermost table.
fn nested(levels: usize) -> Vec<Source> {
    let lists = format!("{}{}", "[".repeat(levels), "]".repeat(levels));
    let keys = |count| vec!["a"; count].join(".");
    vec![
        Source::toml(format!("a = {lists}")),
        Source::toml(format!("a = {}1{}", "{a = ".repeat(levels), "}".repeat(levels))),
        Source::toml(format!("{} = 1", keys(levels + 1))),
        Source::toml(format!("[{}]", keys(levels))),
        Source::toml(format!("[[{}]]", keys(levels - 1))),
        Source::toml(format!("[{}]\n{} = []", keys(levels / 2), keys(levels - levels / 2))),
        Source::json(format!("{{\"a\": {lists}}}")),
        Source::yaml(format!("a: {lists}")),
        Source::yaml(format!("a:\n{}1", "- ".repeat(levels))),
        Source::yaml(format!("a: &x {}\nb: [*x]", &lists[1..lists.len() - 1])),
        Source::args([format!("{}=1", keys(levels + 1))]),
    ]
}

#[test]
fn nesting_stops_at_64_levels() {
    nested(64).into_iter().for_each(|source| drop(parse(source)));
    nested(65).into_iter().chain(nested(100_000)).for_each(assert_over_limit);
    nested(65)
        .into_iter()
        .for_each(|source| drop(parse(source.limits(Limits::new().max_depth(65)))));
}

#[test]
fn a_deep_value_is_refused_going_in_and_out() {
    let deep = |levels| {
        Map::from_iter([("a", (0..levels).fold(Value::from(1), |inner, _| [inner].into()))])
    };
    parse(Source::value(deep(64)));
    assert_over_limit(Source::value(deep(65)));
    assert_eq!(
        only(&Format::Json.write(&deep(600).into()).unwrap_err()).kind(),
        ProblemKind::Limit
    );
}

#[test]
fn size_is_limited_for_files_and_text() {
    let dir = tempdir().unwrap();
    let path = write(&dir, "a.toml", "a = 12");
    for source in [Source::file(&path), Source::toml("a = 12")] {
        assert_eq!(parse(source.clone().limits(Limits::new().max_size(6)))["a"], 12);
        assert_over_limit(source.limits(Limits::new().max_size(5)));
    }
    std::fs::File::create(&path).unwrap().set_len((64 << 20) + 1).unwrap();
    assert!(refuse::<Free>(Source::file(&path)).to_string().contains("64 MiB"));
}

#[cfg(unix)]
#[test]
fn an_endless_device_is_cut_off() {
    assert_over_limit(
        Source::file("/dev/zero").format(Format::Toml).limits(Limits::new().max_size(1000)),
    );
}

#[test]
fn aliases_have_a_budget() {
    let level =
        |n: usize| format!("l{n}: &l{n} [{}]\n", vec![format!("*l{}", n - 1); 9].join(", "));
    let laughs = |levels| format!("l0: &l0 lol\n{}", (1..=levels).map(level).collect::<String>());
    assert_over_limit(Source::yaml(laughs(30)));
    assert_eq!(parse(Source::yaml(laughs(2)))["l2"][8][8], "lol");
    assert_over_limit(Source::yaml(laughs(2)).limits(Limits::new().max_expansion(1000)));
}

#[test]
fn interpolation_has_a_budget() {
    let mut app = load::<App>([Source::toml(format!("name = '{}'", "x".repeat(1 << 20)))]);
    let source =
        Source::toml(format!("proxy = '{}'\ntags = ['${{name}}']", "${name}".repeat(1000)));
    assert_eq!(only(&app.load(source.interpolate()).unwrap_err()).kind(), ProblemKind::Limit);
}

#[test]
fn a_chain_of_files_is_bounded() {
    let dir = tempdir().unwrap();
    for level in 0..70 {
        write(&dir, &format!("{level}.toml"), format!("extends = '{}.toml'", level + 1));
    }
    assert_over_limit(Source::file(dir.path().join("0.toml")).allow_extends());
}

#[test]
fn ten_thousand_mistakes_are_all_reported() {
    let lines = |line: fn(usize) -> String| (0..10_000).map(line).collect::<String>();
    let sources = [
        Source::toml(lines(|n| format!("key{n} = 1\n"))),
        Source::toml(lines(|n| format!("key{n} = bare\n"))),
        Source::yaml(format!("jobs: 1\n{}", lines(|_| "jobs: 1\n".into()))),
        Source::json(format!("{{\"tags\": [{}]}}", lines(|_| "null,".into()))),
    ];
    for source in sources {
        let error = refuse::<App>(source);
        assert_eq!(error.problems().len(), 10_000);
        assert!(error.to_string().len() < 10_000 * 400);
    }
}
