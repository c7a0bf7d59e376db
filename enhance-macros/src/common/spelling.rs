//! Prints a type or an expression for docs. The compiler's own printing puts spaces around every
//! `<` and `::`, and changes between releases.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

/// `tokens`, spaced as they would be written.
pub fn spelling(tokens: impl ToTokens) -> String {
    let mut printer = Printer::default();
    printer.print(tokens.into_token_stream());
    printer.text.trim_end().to_owned()
}

#[derive(Default)]
struct Printer {
    text: String,
    /// Whether an operator here would be a binary one.
    follows_operand: bool,
}

impl Printer {
    fn print(&mut self, tokens: TokenStream) {
        let mut operator = String::new();
        for tree in tokens {
            if let TokenTree::Punct(punct) = &tree {
                operator.push(punct.as_char());
                if punct.spacing() == Spacing::Joint {
                    continue;
                }
            }
            self.operator(&std::mem::take(&mut operator));
            match tree {
                TokenTree::Punct(_) => {}
                TokenTree::Group(group) => self.group(group.delimiter(), group.stream()),
                word => self.word(&word.to_string()),
            }
        }
        self.operator(&operator);
    }

    fn word(&mut self, word: &str) {
        if self.follows_operand || (word == "as" && self.text.ends_with('>')) {
            self.text.push(' ');
        }
        self.text.push_str(word);
        self.follows_operand = true;
    }

    fn operator(&mut self, operator: &str) {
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

    fn group(&mut self, delimiter: Delimiter, inside: TokenStream) {
        let (open, close) = match delimiter {
            Delimiter::None => return self.print(inside),
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace if self.follows_operand => (" { ", " }"),
            Delimiter::Brace => ("{ ", " }"),
        };
        self.text.extend([open, &spelling(inside), close]);
        self.follows_operand = true;
    }
}
