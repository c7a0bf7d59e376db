//! Every form of option in the module's documentation works with one row and one field.

use darling::FromMeta;
use darling::util::{Flag, Override, PreservedStrExpr};
use quote::ToTokens;
use syn::{ExprRange, LitChar, LitStr, Type};

use super::list::{Conflict, OptionList};
use super::table::{Key, Options, Place};
use crate::common::errors::Errors;
use crate::common::source_text::source_text;

#[derive(Default, FromMeta)]
struct SampleOptions {
    quiet: Flag,
    title: Option<LitStr>,
    #[darling(multiple)]
    label: Vec<LitStr>,
    start: Option<PreservedStrExpr>,
    codec: Option<Type>,
    letter: Option<LitChar>,
    within: Option<ExprRange>,
    switch: Option<Override<LitStr>>,
}

const QUIET: Key = Key::flag("quiet");
const LABEL: Key = Key::strings("label", "label = \"a\"");

impl Options for SampleOptions {
    const PLACE: Place = Place {
        noun: "a sample",
        keys: &[
            QUIET,
            Key::string("title", "title = \"a\""),
            LABEL,
            Key::expr("start", "start = 1"),
            Key::ty("codec", "codec = Hex"),
            Key::new("letter", "a character", "letter = 'a'"),
            Key::new("within", "a range", "within = 0..=9"),
            Key::new("switch", "no value, or a name in quotes", "switch = \"a\""),
        ],
        related: &[],
    };
}

/// The options in `source`, and the error messages.
fn parse(source: &str) -> (SampleOptions, Vec<String>) {
    let mut errors = Errors::default();
    let mut list = OptionList::from_tokens(source.parse().unwrap(), &mut errors);
    let conflict = Conflict { key: QUIET, excludes: &[LABEL], reason: "nothing is shown" };
    list.reject_conflicts(&[conflict], &mut errors);
    let options = list.parse(&mut errors);

    let calls: syn::File = syn::parse2(errors.into_token_stream()).unwrap();
    let messages = calls.items.iter().map(|item| match item {
        syn::Item::Macro(call) => call.mac.parse_body::<LitStr>().unwrap().value(),
        _ => panic!("expected `compile_error!`"),
    });
    (options, messages.collect())
}

#[test]
fn each_form_reaches_its_field() {
    let (options, messages) = parse(
        r#"title = "t", label = "a", label("b", "c"), start = "1 + 1", codec = Pair<A, B>,
           letter = 'w', within = 1.., switch = "name","#,
    );
    assert_eq!(messages, [""; 0]);
    assert!(!options.quiet.is_present());
    assert_eq!(options.title.unwrap().value(), "t");
    assert_eq!(options.label.iter().map(LitStr::value).collect::<Vec<_>>(), ["a", "b", "c"]);
    assert_eq!(source_text(options.start), r#""1 + 1""#);
    assert_eq!(source_text(options.codec), "Pair<A, B>");
    assert_eq!(options.letter.unwrap().value(), 'w');
    assert_eq!(source_text(options.within), "1..");
    assert_eq!(options.switch.unwrap().explicit().unwrap().value(), "name");
}

#[test]
fn a_value_can_be_optional_and_a_type_can_be_quoted() {
    let (options, messages) = parse(r#"switch, codec = "Pair<A, B>""#);
    assert_eq!(messages, [""; 0]);
    assert!(matches!(options.switch, Some(Override::Inherit)));
    assert_eq!(source_text(options.codec), "Pair<A, B>");
}

#[test]
fn a_wrong_value_gives_one_error_and_the_next_option_is_kept() {
    let cases = [
        ("quiet = true", "`quiet` takes no value; write it like `quiet`"),
        // darling's `Flag` would panic on this.
        ("quiet()", "`quiet` takes no value; write it like `quiet`"),
        ("title = Pair<A, B>", "`title` takes a string in quotes; write it like `title = \"a\"`"),
        ("label(\"a\", 1)", "`label` takes a string in quotes; write it like `label = \"a\"`"),
        ("start =", "`start` takes an expression; write it like `start = 1`"),
        ("codec = \"<\"", "`codec` takes a type; write it like `codec = Hex`"),
        ("within = 9", "`within` takes a range; write it like `within = 0..=9`"),
        (
            "switch = 1",
            "`switch` takes no value, or a name in quotes; write it like `switch = \"a\"`",
        ),
        ("letter = \"w\"", "`letter` takes a character; write it like `letter = 'a'`"),
    ];
    for (wrong, expected) in cases {
        let (options, messages) = parse(&format!("{wrong}, letter = 'x'"));
        assert_eq!(messages, [expected]);
        assert_eq!(options.letter.unwrap().value(), 'x', "{wrong}");
    }
}

#[test]
fn repeated_and_conflicting_options_are_dropped() {
    let (options, messages) = parse(r#"label("a", "b"), title = "first", title = "second", quiet"#);
    let expected = [
        "`title` is given twice; keep one",
        "`label` conflicts with `quiet`: nothing is shown; remove one of them",
    ];
    assert_eq!(messages, expected);
    assert!(options.quiet.is_present() && options.label.is_empty());
    assert_eq!(options.title.unwrap().value(), "first");
}
