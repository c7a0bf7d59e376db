//! What problems cost stays in proportion to the input.

use std::fmt::Write;

use enhance::prelude::*;
use enhance::{Error, render, render_warnings};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::tool::*;

/// YAML in which a table of `keys` wrong entries is under a name of `length` letters, and is
/// aliased `copies` times.
fn wrong_tables(length: usize, keys: usize, copies: usize, entry: &str) -> String {
    let mut text = format!("tool:\n  pools:\n    ? {}\n    : &all {{", "k".repeat(length));
    for key in 0..keys {
        text += &entry.replace('N', &key.to_string());
    }
    text += "}\n";
    for copy in 0..copies {
        writeln!(text, "    p{copy}: *all").unwrap();
    }
    text
}

/// The bytes of text that `problems` keep in memory.
fn retained(problems: &[Problem]) -> usize {
    problems.iter().map(|problem| problem.to_string().len() + problem.path().len()).sum()
}

#[track_caller]
fn assert_ends_with_more(error: &Error, total: usize) {
    assert!(error.problems().len() <= 10_000);
    for shown in [error.to_string(), render(error)] {
        assert!(shown.len() < 100_000, "{} bytes", shown.len());
        assert_eq!(shown.lines().last().unwrap(), format!("and {} more", total - 100));
    }
}

#[test]
fn a_long_key_is_shortened_and_the_problems_under_it_are_capped() {
    for loaded in on_both(&[Source::yaml(wrong_tables(100_000, 12_000, 0, "uN: 1,"))]) {
        let error = loaded.unwrap_err();
        assert_ends_with_more(&error, 12_000);
        assert_eq!(error.problems()[9_999].message(), "and 2001 more");
        assert!(retained(&error.problems()[..1]) < 500);
    }
}

#[test]
fn an_aliased_table_of_unknown_keys_is_capped() {
    let source = Source::yaml(wrong_tables(1, 300, 99, "uN: 1,"));
    for loaded in on_both(std::slice::from_ref(&source)) {
        assert_ends_with_more(&loaded.unwrap_err(), 30_000);
    }
    for loaded in on_both(&[source.warn_on_unknown_keys()]) {
        let warnings = loaded.unwrap().warnings;
        assert_eq!(warnings.len(), 10_000);
        assert!(render_warnings(&warnings).ends_with("and 29900 more"));
    }
}

#[test]
fn the_elements_of_a_model_share_the_cap_and_each_still_has_a_cause() {
    let mut model = Model::new(Scope::global());
    model.create::<ModelMap<Db>>("pools", |_| {}).unwrap();
    let text = wrong_tables(1, 300, 99, "uN: 1,").replace("tool:\n", "");
    model.load(Source::yaml(text)).unwrap();
    assert_ends_with_more(&model.close_all().unwrap_err(), 30_000);
    let last = model.get::<Db>("pools.p98").err().unwrap();
    assert_eq!(last.problems()[0].kind(), ProblemKind::UnknownName);
}

#[test]
fn many_errors_on_one_line_render_briefly() {
    let entries: Vec<_> = (0..10_000).map(|number| format!("u{number} = 1")).collect();
    for loaded in on_both(&[Source::toml(format!("tool.db = {{ {} }}", entries.join(", ")))]) {
        assert_ends_with_more(&loaded.unwrap_err(), 10_000);
    }
}

#[test]
fn unknown_elements_past_the_cap_are_counted() {
    let text: String = (0..10_500).map(|number| format!("u{number} = 1\n")).collect();
    assert_ends_with_more(&on_model(&[Source::toml(text)]).unwrap_err(), 10_500);
}

#[test]
fn syntax_errors_are_capped() {
    let unquoted: String = (0..11_000).map(|line| format!("a{line} = b\n")).collect();
    for source in [Source::toml(unquoted), Source::yaml("a: 1\n".repeat(11_001))] {
        assert_ends_with_more(&on_node(&[source]).unwrap_err(), 11_000);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn output_and_memory_are_proportional_when_every_key_is_wrong(
        length in prop_oneof![1..50_usize, 1_000..20_000_usize],
        keys in 1..150_usize,
        copies in 0..3_usize,
        entry in proptest::sample::select(&["uN: 1,", "uN: [a, b],", "ttl: x, uN: {},", "? uN,"][..]),
    ) {
        let text = wrong_tables(length, keys, copies, entry);
        // The length of the long name is left out: it must not multiply anything.
        let size = (text.len() - length) * (copies + 1);
        for loaded in on_both(&[Source::yaml(&text)]) {
            let error = loaded.unwrap_err();
            prop_assert!(retained(error.problems()) < 100 * size);
            prop_assert!(render(&error).len() < (150 * size).min(100_000));
        }
    }
}
