//! The statements that address the subject, typed and untyped.

use std::path::Path;

use super::*;

/// Runs the same statements in a typed and in an untyped block.
macro_rules! both_ways {
    ($($statements:tt)*) => {
        [archive(model! { archive: Archive { $($statements)* } }), archive(model! { archive { $($statements)* } })]
    };
}

#[test]
fn assignment_replaces_and_coerces() {
    for archive in both_ways! { retries = "5"; label = 7; sources = ["docs"]; r#type = "tar" } {
        assert_eq!((archive.retries, &*archive.label, &*archive.r#type), (5, "7", "tar"));
        assert_eq!(archive.sources, [Path::new("/srv/app/docs")]);
    }
}

#[test]
fn a_keyword_or_a_quoted_name_can_be_assigned() {
    for archive in both_ways! { type = "zip"; "label" = "quoted"; mirrors."eu.example" = "a"; tags = ["x"]; tags[0] = "y"; }
    {
        assert_eq!((&*archive.r#type, &*archive.label), ("zip", "quoted"));
        assert_eq!((&*archive.mirrors["eu.example"], &*archive.tags[0]), ("a", "y"));
    }
}

#[test]
fn set_methods_and_plus_add_to_collections() {
    for archive in
        both_ways! { tags("a"); tags("b", ["c", "d"], 5); tags += "e"; tags += ["f"]; retries(9); }
    {
        assert_eq!(archive.tags, ["a", "b", "c", "d", "5", "e", "f"]);
        assert_eq!(archive.retries, 9);
    }
}

#[test]
fn plus_on_a_scalar_is_refused() {
    for block in
        [model! { archive: Archive { retries += 1; } }, model! { archive { retries += 1; } }]
    {
        let error = failure(block);
        assert_eq!(error.problems()[0].path(), "archive.retries", "{error}");
    }
}

#[test]
fn several_values_for_a_scalar_are_refused() {
    for block in
        [model! { archive: Archive { retries(1, 2); } }, model! { archive { retries(1, 2); } }]
    {
        assert_mentions(&failure(block), &["`retries`", "2 values"]);
    }
}

#[test]
fn exposed_methods_take_their_arguments_together() {
    for archive in both_ways! { mirror("eu", "8080"); give_up(); } {
        assert_eq!((&*archive.mirrors["eu"], archive.retries), (":8080", 0));
    }
}

#[test]
fn a_trait_method_is_called_on_a_dyn_subject() {
    let model = with(model! { tasks.pack: dyn Task { relabel("step ", 2); } });
    assert_eq!(pack(&model, "tasks.pack").label, "step 2");
}

#[test]
fn blocks_and_dots_reach_nested_values() {
    for archive in both_ways! { compression { level = 9; filters("a", "b") } compression.filters += "c"; fallback.level = 2; }
    {
        assert_eq!(archive.compression.level, 9);
        assert_eq!(archive.compression.filters, ["a", "b", "c"]);
        assert_eq!(archive.fallback.as_ref().unwrap().level, 2);
    }
}

#[test]
fn an_empty_block_creates_an_optional_value() {
    for archive in both_ways! { label = "x"; fallback {} } {
        assert!(archive.fallback.is_some());
    }
}

#[test]
fn a_nested_block_may_have_a_type() {
    for archive in both_ways! { let name = "k"; signing: Signing { key = name; } } {
        assert_eq!(Closed::extension::<Signing>(&archive).unwrap().key, "k");
    }
}

#[test]
fn extras_and_extensions_are_reached_by_name() {
    for archive in both_ways! { ext { channel = "beta"; } ext.tier = 2; signing { key = "k"; hashes("a", "b"); hashes += "c"; } signing.key = "release"; }
    {
        assert_eq!(Closed::get(&archive, "channel").unwrap(), "beta");
        assert_eq!(Closed::get(&archive, "tier").unwrap(), 2);
        let signing = Closed::extension::<Signing>(&archive).unwrap();
        assert_eq!(signing.key, "release");
        assert_eq!(signing.hashes, ["a", "b", "c"]);
    }
}

#[test]
fn a_block_of_blocks_reaches_every_kind_of_part() {
    let model = with(model! {
        archive {
            ext { channel = "beta"; }
            signing { key = "k"; }
            mirrors { eu = "a"; }
            fallback { level = 4; }
        }
        archive.mirrors { us = "b"; }
        tasks { pack { env { CI = "1"; } ext { tier = 1; } } }
    });
    let archive = model.get::<Archive>("archive").unwrap();
    assert_eq!(Closed::get(&archive, "ext.channel").unwrap(), "beta");
    assert_eq!(Closed::get(&archive, "signing.key").unwrap(), "k");
    assert_eq!((archive.mirrors.len(), archive.fallback.as_ref().unwrap().level), (2, 4));
    assert_eq!(pack(&model, "tasks.pack").env["CI"], "1");
    assert_eq!(model.value("tasks.pack.tier").unwrap(), 1);
}

#[test]
fn empty_reset_and_convention_are_values() {
    for archive in both_ways! { sources = Empty; retries = 8; retries = Reset; label = "set"; label = Convention("weak"); }
    {
        assert_eq!((archive.sources.len(), archive.retries, &*archive.label), (0, 3, "set"));
    }
}

#[test]
fn a_typed_block_has_every_method_of_the_handle() {
    let archive = archive(model! {
        archive: Archive {
            retries(1).label("chained");
            set("compression.level", 3);
            ext().add("channel", "beta");
            fallback(|fallback| { fallback.level(7); });
            tags((1..3).map(|n| n.to_string()), ["z"].into_iter().collect::<Vec<_>>());
        }
    });
    assert_eq!((archive.retries, &*archive.label, archive.compression.level), (1, "chained", 3));
    assert_eq!(Closed::get(&archive, "channel").unwrap(), "beta");
    assert_eq!(archive.fallback.as_ref().unwrap().level, 7);
    assert_eq!(archive.tags, ["1", "2", "z"]);
}

#[test]
fn one_property_can_be_written_at_the_top_level() {
    let archive = archive(
        model! { archive.retries = 6; archive.compression.level = 2; archive.tags("a", "b"); },
    );
    assert_eq!((archive.retries, archive.compression.level, archive.tags.len()), (6, 2, 2));
}

#[test]
fn captured_variables_serve_several_blocks_and_many_models() {
    let (name, list) = (String::from("shared"), vec!["a".to_owned()]);
    let block = model! {
        archive: Archive { label = name; tags = list; tags(name, list[0]); }
        tasks.pack { label = name; notes = list; }
    };
    for _ in 0..3 {
        let mut model = host();
        model.apply(&block).unwrap();
        assert_eq!(model.get::<Archive>("archive").unwrap().tags, ["a", "shared", "a"]);
        assert_eq!(pack(&model, "tasks.pack").label, "shared");
    }
}

#[test]
fn a_block_runs_once_and_only_when_its_element_is_needed() {
    let log = Log::default();
    let seen = log.clone();
    let model = with(model! { archive { log.note("archive"); } project { log.note("project") } });
    assert!(seen.entries().is_empty());
    for _ in 0..2 {
        model.get::<Archive>("archive").unwrap();
    }
    assert_eq!(seen.entries(), ["archive"]);
}

#[test]
fn a_top_level_element_is_created() {
    let model = with(
        model! { extra { retries = 2; } extra(Archive) { retries = 1; label = "made"; } "with-dash"(Signing) {} },
    );
    let extra = model.get::<Archive>("extra").unwrap();
    assert_eq!((extra.retries, &*extra.label), (2, "made"));
    model.get::<Signing>("with-dash").unwrap();
}

#[test]
fn an_empty_invocation_adds_nothing() {
    assert_eq!(archive(model! {}).retries, 3);
}

#[test]
fn a_bare_none_clears_an_option_in_an_untyped_block() {
    let model = with(model! { archive { fallback { level = 1; } fallback = None; } });
    assert!(model.get::<Archive>("archive").unwrap().fallback.is_none());
}
