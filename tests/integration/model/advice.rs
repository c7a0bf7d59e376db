//! What a user is told of a name that is not there.

use enhance::prelude::*;

use super::{
    Archive, Compression, Site, Step, assert_fails, assert_says, scope, with_archive, with_site,
};

struct Feed;

#[rules(id = "feed")]
impl Feed {
    #[model]
    fn feed(_: &mut Dsl<Compression>) {}
}

struct Search;

#[rules(id = "search")]
impl Search {}

fn loaded(source: Source) -> Model {
    let mut model = with_site();
    model.register_plugin(Search).unwrap();
    model.register_plugin(Feed).unwrap();
    model.load(source).unwrap();
    model
}

#[test]
fn an_unknown_name_points_to_the_plugins_that_are_not_applied() {
    let named = ["the plugin `feed` is not applied", "plugins = [\"feed\"]", "`search`"];
    for toml in ["[site.feed]", "[feed]", "tasks.f.type = 'feed'"] {
        assert_says(loaded(Source::toml(toml)).close_all().unwrap_err(), &named);
    }
    let unnamed = loaded(Source::toml("site.atom = 1")).close_all().unwrap_err();
    assert_says(unnamed, &["not applied: `search` or `feed`"]);
    let typo = loaded(Source::toml("site.titel = 'x'")).close_all().unwrap_err();
    assert!(!typo.to_string().contains("plugin"), "{typo}");

    let model = loaded(Source::env_from("APP", [("APP_FEED_LEVEL", "1")]));
    model.close_all().unwrap();
    assert_says(&model.warnings()[0], &named);
}

#[test]
fn a_problem_that_suggests_a_name_does_not_point_to_plugins() {
    for variable in ["APP_SITE_TITEL", "APP_SIET_TITLE"] {
        let model = loaded(Source::env_from("APP", [(variable, "x")]));
        model.close_all().unwrap();
        let warning = &model.warnings()[0];
        assert_says(warning, &["did you mean"]);
        assert!(!warning.to_string().contains("plugin"), "{warning}");
    }
    let misplaced = loaded(Source::toml("title = 'x'")).close_all().unwrap_err();
    assert_says(&misplaced, &["did you mean `site.title`?"]);
    assert!(!misplaced.to_string().contains("plugin"), "{misplaced}");
}

#[test]
fn a_variable_applies_plugins() {
    let model =
        loaded(Source::env_from("APP", [("APP_PLUGINS", "feed, search"), ("APP_FEED_LEVEL", "1")]));
    assert!(model.has_plugin("search"));
    assert_eq!(model.get::<Compression>("feed").unwrap().level, 1);
}

#[test]
fn a_missing_or_misplaced_element_gets_a_pointer() {
    for (source, words) in [
        (
            Source::toml("[tasks.up]"),
            "`type = \"..\"` in its table, or `up(type) { }` in a script; the types are `sign`",
        ),
        (Source::args(["tasks.up.key=1"]), "to create it, set `tasks.up.type`"),
        (Source::args(["site.steps.c.count=1"]), "write the table `site.steps.c`"),
        (Source::toml("title = 'x'"), "did you mean `site.title`?"),
        (Source::toml("site.steps.a.after = 'b'"), "did you mean `site.steps.b`?"),
    ] {
        assert_fails(loaded(source).close_all(), ProblemKind::Unbound, &[words]);
    }
}

#[test]
fn an_ambiguous_input_of_a_block_is_mended_in_its_own_syntax() {
    let mut model = with_archive();
    model.apply(model! { other(Archive) {} x(Step) { count = $(Archive).retries; } }).unwrap();
    assert_fails(model.check(), ProblemKind::Ambiguous, &["`$(\"path\", Archive)`"]);
}

#[test]
fn defaults_for_an_extension_of_the_creator_come_too_early() {
    struct Early;

    #[rules]
    impl Early {
        #[model]
        fn archive(archive: &mut Dsl<Archive>) {
            archive.extensions().create::<Compression>("zip", |_| {});
        }

        #[defaults]
        fn level(#[at("archive.zip")] _zip: &mut Dsl<Compression>) {}
    }

    let mut model = Model::new(scope());
    model.apply(Early).unwrap();
    assert_says(model.close_all().unwrap_err(), &["does not exist yet at the step `defaults`"]);
}

#[test]
fn a_stray_table_does_not_hide_the_other_mistakes() {
    let mut model = loaded(Source::toml("[feed]\n[site]\ntitel = 'x'\n[tasks.pack]\nlable = 'y'"));
    model.apply(model! { copy(Step) { trace += &$(Site).title; } }).unwrap();
    let error = model.close_all().unwrap_err();
    let paths: Vec<_> = error.problems().iter().map(Problem::path).collect();
    assert_eq!(paths, ["feed", "site.titel", "tasks.pack.lable"]);
    assert_says(&model.warnings()[0], &["`copy` could not be checked, because `site` failed"]);
    #[cfg(feature = "parallel")]
    assert_eq!(model.close_all_parallel().unwrap_err(), error);
}

#[test]
fn nothing_is_read_until_a_stray_table_is_mended() {
    let mut model = loaded(Source::toml("feed.level = 2\nsite.title = 'x'"));
    assert_fails(model.close_all(), ProblemKind::Unbound, &["`feed`"]);
    assert_fails(model.get::<Site>("site"), ProblemKind::Unbound, &["`feed`"]);
    model.apply_id("feed").unwrap();
    assert_eq!(model.get::<Compression>("feed").unwrap().level, 2);
    assert_eq!(model.get::<Site>("site").unwrap().title, "x");
}
