//! Prints a type or an expression for docs. The compiler's own printing puts spaces around every
//! `<` and `::`, and changes between releases.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

/// `tokens` with the spacing that a person would write, such as `Vec<u8>` or `60 * 60`.
pub fn source_text(tokens: impl ToTokens) -> String {
    let mut printer = Printer::default();
    printer.print(tokens.into_token_stream());
    printer.text.trim_end().to_owned()
}

#[derive(Default)]
struct Printer {
    text: String,
    /// Whether an operator here is binary, like the `-` in `a - b`, and so has spaces around it.
    follows_operand: bool,
}

impl Printer {
    fn print(&mut self, tokens: TokenStream) {
        // An operator such as `->` arrives one character at a time.
        let mut operator = String::new();
        for tree in tokens {
            if let TokenTree::Punct(punct) = &tree {
                operator.push(punct.as_char());
                if punct.spacing() == Spacing::Joint {
                    continue;
                }
            }
            self.print_operator(&std::mem::take(&mut operator));
            match tree {
                TokenTree::Punct(_) => {}
                TokenTree::Group(group) => self.print_group(group.delimiter(), group.stream()),
                word => self.print_word(&word.to_string()),
            }
        }
        self.print_operator(&operator);
    }

    fn print_word(&mut self, word: &str) {
        // `>` does not count as an operand, but `<Vec<u8> as Trait>` needs the space.
        if self.follows_operand || (word == "as" && self.text.ends_with('>')) {
            self.text.push(' ');
        }
        self.text.push_str(word);
        self.follows_operand = true;
    }

    fn print_operator(&mut self, operator: &str) {
        const BINARY: &[&str] =
            &["+", "-", "*", "/", "%", "<<", "&&", "||", "=", "==", "!=", "<=", ">=", "->", "=>"];
        if operator.is_empty() {
            return;
        }
        let is_binary = self.follows_operand && BINARY.contains(&operator);
        if is_binary {
            self.text.push(' ');
        }
        self.text.push_str(operator);
        if is_binary || operator == ":" || operator.ends_with([',', ';']) {
            self.text.push(' ');
        }
        self.follows_operand = false;
    }

    fn print_group(&mut self, delimiter: Delimiter, inside: TokenStream) {
        let (open, close) = match delimiter {
            Delimiter::None => return self.print(inside),
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace if self.follows_operand => (" { ", " }"),
            Delimiter::Brace => ("{ ", " }"),
        };
        self.text.extend([open, &source_text(inside), close]);
        self.follows_operand = true;
    }
}
