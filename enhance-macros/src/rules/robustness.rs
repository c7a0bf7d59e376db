//! `#[rules]` never panics, always emits its item, and knows the names that the model allows.

use super::paths::refuse_name;
use crate::robustness::{GENERICS, NAMES, RECEIVERS, TYPES, Writer};

const ROLES: &[&str] = &[
    "",
    "#[model]",
    "#[model(\"a-b\")]",
    "#[model(name = 1)]",
    "#[model = \"\"]",
    "#[defaults]",
    "#[mutate(a)]",
    "#[finalize] #[mutate]",
    "#[validate]",
    "#[setup]",
    "#[cfg_attr(x, cfg_attr(y, mutate), inline)]",
    "#[cfg_attr(x)] #[at(\"a\")]",
];
const PATHS: &[&str] =
    &["", "", "", "#[at]", "#[at(\"a.b[1]\")]", "#[at(\"a.\\\"é\\\\\")]", "#[at(a)]", "#[cfg(x)]"];
const SUBJECTS: &[&str] = &["", "s: &mut Dsl<A>,", "s: &mut ADsl<'a>,", "s: &A,", "s: &Closed<A>,"];

fn function(writer: &mut Writer) -> String {
    let input =
        |it: &mut Writer| format!("{} {}: {}", it.pick(PATHS), it.pick(NAMES), it.pick(TYPES));
    let receiver = if writer.below(5) == 0 { writer.pick(RECEIVERS) } else { "" };
    let generics = if writer.below(5) == 0 { writer.pick(GENERICS) } else { "" };
    let (role, name, subject) = (writer.pick(ROLES), writer.name(), writer.pick(SUBJECTS));
    let (inputs, returns) = (writer.some(", ", input), writer.pick(TYPES));
    format!("{role} fn {name}{generics}({receiver} {subject} {inputs}) -> {returns} {{}}")
}

#[test]
fn generated_blocks_expand_to_items() {
    for seed in 0..1500 {
        let mut writer = Writer(seed);
        let options =
            writer.pick(&["", "id = \"a\", cacheable", "id", "id = \"\"", "crate = a::b"]);
        let owner = writer.pick(&["Job", "Job", "a::Job<T>", "Tr for Job", "[u8]"]);
        let item = format!("impl {owner} {{ {} }}", writer.some(" ", function));
        let expansion = super::expand(options.parse().unwrap(), item.parse().unwrap());
        match syn::parse2::<syn::File>(expansion.clone()) {
            Ok(file) => assert!(matches!(file.items.first(), Some(syn::Item::Impl(_))), "{item}"),
            Err(error) => panic!("{error}\n#[rules({options})] {item}\n{expansion}"),
        }
    }
}

#[test]
fn names_are_ascii_words() {
    for name in ["foo", "fooBar", "Foo", "a", "_foo", "_", "foo_bar", "foo-bar", "foo-", "foo1"] {
        assert_eq!(refuse_name(name), None);
    }
    for name in [
        "-foo", "1foo", "123", "", "foo bar", " foo", "foo.bar", "foo$", "foo:bar", "foo/bar", "*",
        "café", "中", "<root>",
    ] {
        assert!(refuse_name(name).is_some(), "{name}");
    }
}
