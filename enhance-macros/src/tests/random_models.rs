//! `model!` terminates without a panic on any tokens.

use proc_macro2::TokenStream;

use super::generator::Generator;
use crate::model;

const WORDS: &str = r#"a b x ext all after_each r#type type _ self crate Ok Err Pack ModelMap<T> dyn
    let mut if else for in while loop match return break move async unsafe const fn use pub
    macro_rules model format = += == => -> ; ; ; , . .. : :: | || & && * < > << ? ! # $ $ 'a 0 1.5
    "a.b" "" "{x:w$}" b"x" [0] () {} $() $("a") $(T) $("a",T) #[cfg(x)] x=1; a(T){} a:T{} |x|"#;

fn random_tokens(random: &mut Generator, depth: usize) -> String {
    let words: Vec<_> = WORDS.split_whitespace().collect();
    let mut text = String::new();
    for _ in 0..random.below(9) {
        let part = match random.below(if depth == 0 { 1 } else { 10 }) {
            1 | 2 => format!("{{ {} }}", random_tokens(random, depth - 1)),
            3 => format!("( {} )", random_tokens(random, depth - 1)),
            4 => format!("a {{ {} }}", random_tokens(random, depth - 1)),
            _ => random.pick(&words).to_owned(),
        };
        text.extend([&part, " "]);
    }
    text
}

#[test]
fn any_tokens_expand_to_one_block() {
    for seed in 0..3000 {
        let mut random = Generator(seed);
        let head = random.pick(&["", "a", "a: T", "a(T)", "a: ModelMap<T>", "a.ext", "a.all"]);
        let body = random_tokens(&mut random, 2);
        let text = if head.is_empty() { body } else { format!("{head} {{ {body} }}") };
        let input: TokenStream = text.parse().unwrap();
        let expansion = std::panic::catch_unwind(|| model::expand(text.parse().unwrap()));
        assert_eq!(expansion.map(|tokens| tokens.into_iter().count()).ok(), Some(1), "{input}");
    }
}

#[test]
fn a_broken_statement_hides_no_other_mistake() {
    let expansion =
        model::expand(r#"a { x = $(""); y = ; z($(1)); } let b = 1; "1c" {}"#.parse().unwrap());
    assert_eq!(expansion.to_string().matches("compile_error").count(), 5);
}
