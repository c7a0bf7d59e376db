//! `#[rules]` never panics and always emits its item.

use super::generator::{GENERICS, Generator, NAMES, RECEIVERS, TYPES};
use crate::rules;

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

fn input(random: &mut Generator) -> String {
    format!("{} {}: {}", random.pick(PATHS), random.pick(NAMES), random.pick(TYPES))
}

fn function(random: &mut Generator) -> String {
    let receiver = if random.below(5) == 0 { random.pick(RECEIVERS) } else { "" };
    let generics = if random.below(5) == 0 { random.pick(GENERICS) } else { "" };
    let role = random.pick(ROLES);
    let name = random.name();
    let subject = random.pick(SUBJECTS);
    let inputs = random.some(", ", input);
    let returns = random.pick(TYPES);
    format!("{role} fn {name}{generics}({receiver} {subject} {inputs}) -> {returns} {{}}")
}

#[test]
fn generated_blocks_expand_to_items() {
    for seed in 0..1500 {
        let mut random = Generator(seed);
        let options =
            random.pick(&["", "id = \"a\", cacheable", "id", "id = \"\"", "crate = a::b"]);
        let owner = random.pick(&["Job", "Job", "a::Job<T>", "Tr for Job", "[u8]"]);
        let item = format!("impl {owner} {{ {} }}", random.some(" ", function));
        let expansion = rules::expand(options.parse().unwrap(), item.parse().unwrap());
        match syn::parse2::<syn::File>(expansion.clone()) {
            Ok(file) => assert!(matches!(file.items.first(), Some(syn::Item::Impl(_))), "{item}"),
            Err(error) => panic!("{error}\n#[rules({options})] {item}\n{expansion}"),
        }
    }
}
