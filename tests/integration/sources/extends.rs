use enhance::prelude::*;
use tempfile::tempdir;

use super::fixtures::*;

#[test]
fn bases_load_first_and_keep_their_own_folders() {
    let dir = tempdir().unwrap();
    write(&dir, "shared/a.yaml", "jobs: 2\nname: a\ncache_dir: cache");
    write(&dir, "shared/b.json", "{\"jobs\": 3, \"name\": \"b\"}");
    let top = write(
        &dir,
        "app/app.toml",
        "name = 'top'\nextends = ['../shared/a.yaml', '../shared/b.json']",
    );
    let app = load::<App>([Source::file(top).allow_extends()]);
    assert_eq!((app.jobs, &*app.name), (3, "top"));
    assert_eq!(app.cache_dir, Some(dir.path().join("shared/cache")));
    assert_eq!(app.origin("jobs").unwrap().file(), Some(&*dir.path().join("shared/b.json")));
}

#[test]
fn the_key_means_nothing_unless_the_host_allows_it() {
    assert_eq!(
        only(&refuse::<App>(Source::toml("extends = ['a.toml']"))).kind(),
        ProblemKind::UnknownName
    );
}

#[test]
fn a_loop_is_an_error_that_lists_its_files() {
    let dir = tempdir().unwrap();
    write(&dir, "b.toml", "\nextends = './a.toml'");
    let error =
        refuse::<App>(Source::file(write(&dir, "a.toml", "extends = 'b.toml'")).allow_extends());
    let problem = only(&error);
    assert_eq!((problem.kind(), problem.origin().unwrap().line()), (ProblemKind::Cycle, Some(2)));
    assert_eq!(problem.message().matches(".toml").count(), 3, "{error}");
}

#[test]
fn a_file_that_is_reached_twice_applies_once() {
    let dir = tempdir().unwrap();
    write(&dir, "0.toml", "plugins = ['base']");
    for level in 1..=40 {
        write(
            &dir,
            &format!("{level}.toml"),
            format!("extends = ['{0}.toml', '{0}.toml']", level - 1),
        );
    }
    assert_eq!(
        load::<App>([Source::file(dir.path().join("40.toml")).allow_extends()]).plugins,
        ["base"]
    );
}

#[test]
fn a_bad_base_is_reported_where_it_is_named() {
    let dir = tempdir().unwrap();
    let top = write(&dir, "a.toml", "extends = [\n  'missing.toml',\n  7,\n]");
    let error = refuse::<App>(Source::file(top).named("a.toml").optional().allow_extends());
    assert_eq!(summary(error.problems()), ["io at a.toml:2:3", "invalid-value at a.toml:3:3"]);
}

#[test]
fn text_finds_its_bases_in_the_scope() {
    let dir = tempdir().unwrap();
    write(&dir, "base.toml", "jobs = 5");
    let source = Source::yaml("extends: base.toml").allow_extends();
    let mut app = Node::<App>::new(Scope::project(&dir));
    app.load(&source).unwrap();
    assert_eq!(app.jobs, 5);
    let error = Node::<App>::new(Scope::global()).load(&source).unwrap_err();
    assert_eq!(summary(error.problems()), ["invalid-value at <yaml>:1:1"]);
}
