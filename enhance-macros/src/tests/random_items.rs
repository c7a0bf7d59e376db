//! The derive and `#[enhance]` never panic, and always emit items, whatever they are put on.

use proc_macro2::TokenStream;

use super::generator::{GENERICS, Generator, NAMES, RECEIVERS, TYPES};
use crate::{enhance, managed};

const OPTIONS: &[&str] = &[
    "default",
    "default = -7",
    "default = f::<A, B>(1)",
    "default =",
    "required",
    "rename = \"\"",
    "rename = \"a\"",
    "rename = 3",
    "alias(\"a\", \"b\")",
    "alias(1)",
    "rename_all = \"camelCase\"",
    "rename_all = \"no\"",
    "read_only",
    "skip",
    "flatten",
    "append",
    "secret = true",
    "validate = |a, b| a",
    "validate = || 1",
    "validate = a::b",
    "internal",
    "incubating",
    "name",
    "with = C<A, B>",
    "with = \"<\"",
    "from_str",
    "tag = \"a\"",
    "retired(\"a\")",
    "crate = a::b",
    "crate = 1",
    "coerce",
    "setters",
    "actions",
    "extensible",
    "coer",
    "\"text\"",
    "a::b",
    "",
];
const ATTRIBUTES: &[&str] = &[
    "#[managed]",
    "#[managed = 1]",
    "#[default]",
    "#[deprecated]",
    "#[deprecated(note = 1)]",
    "#[doc = \"```\"]",
    "#[doc = m!()]",
    "#[doc(hidden)]",
    "#[cfg(x)]",
];

fn options(random: &mut Generator) -> String {
    random.some(", ", |random| random.pick(OPTIONS).to_owned())
}

fn attributes(random: &mut Generator) -> String {
    match random.below(4) {
        0 => random.some(" ", |random| random.pick(ATTRIBUTES).to_owned()),
        1 => String::new(),
        _ => format!("#[managed({})]", options(random)),
    }
}

fn named_field(random: &mut Generator) -> String {
    format!("{} {}: {}", attributes(random), random.name(), random.pick(TYPES))
}

fn unnamed_field(random: &mut Generator) -> String {
    format!("{} {}", attributes(random), random.pick(TYPES))
}

fn fields(random: &mut Generator) -> String {
    match random.below(4) {
        0 => String::new(),
        1 => format!("({})", random.some(", ", unnamed_field)),
        _ => format!("{{ {} }}", random.some(", ", named_field)),
    }
}

fn variant(random: &mut Generator) -> String {
    format!("{} {} {}", attributes(random), random.name(), fields(random))
}

fn parameter(random: &mut Generator) -> String {
    format!("{}: {}", random.pick(NAMES), random.pick(TYPES))
}

fn method(random: &mut Generator, visibility: &str) -> String {
    let parameters = random.some(", ", parameter);
    let attributes = attributes(random);
    let name = random.name();
    let receiver = random.pick(RECEIVERS);
    let kind = random.pick(&["", "", "", "async"]);
    let returns = random.pick(TYPES);
    format!("{attributes} {visibility} {kind} fn {name}({receiver} {parameters}) -> {returns} {{}}")
}

fn item(random: &mut Generator) -> String {
    let attributes = attributes(random);
    let name = random.name();
    let generics = random.pick(GENERICS);
    let item = match random.below(7) {
        0 | 1 => format!("enum {name}{generics} {{ {} }}", random.some(", ", variant)),
        2 => {
            let owner = random.pick(&["Job", "a::Job<T>", "Tr for Job", "[u8]", "<T as Tr>::X"]);
            let methods = random.some(" ", |random| method(random, "pub"));
            format!("impl{generics} {owner} {{ {methods} }}")
        }
        3 => {
            let methods = random.some(" ", |random| method(random, ""));
            format!("trait {name}{generics} {{ {methods} }}")
        }
        _ => {
            let fields = fields(random);
            let end = if fields.ends_with('}') { "" } else { ";" };
            format!("struct {name}{generics} {fields}{end}")
        }
    };
    format!("{attributes} {item}")
}

#[test]
fn generated_items_expand_to_items() {
    let tokens = |source: &str| source.parse::<TokenStream>().unwrap();
    for seed in 0..1500 {
        let mut random = Generator(seed);
        let options = options(&mut random);
        let item = item(&mut random);
        let for_derive = format!("#[__enhance(coerce, {options})] {item}");
        let expansions = [
            managed::expand(tokens(&item)),
            enhance::expand(tokens(&options), tokens(&item)),
            enhance::types::expand_derive(tokens(&for_derive)),
        ];
        for expansion in expansions {
            if let Err(error) = syn::parse2::<syn::File>(expansion.clone()) {
                panic!("{error}\n#[enhance({options})] {item}\n{expansion}");
            }
        }
    }
}
