//! Finds the end of a statement. As in a script, the `;` is optional.

use proc_macro2::{Delimiter, TokenTree};

use super::tokens::*;
use crate::common::tokens::is_punct;

/// The length of the first statement, without its `;`.
///
/// It also ends where a name, a string or an attribute follows a complete operand, as `b` does in
/// `a = 1 b = 2`. No Rust expression continues that way.
pub fn statement_length(tokens: Tokens<'_>) -> usize {
    let semicolon = find_operator(tokens, &[";"]);
    let is_boundary =
        |&index: &usize| starts_statement(&tokens[index]) && ends_with_operand(&tokens[..index]);
    (1..semicolon).find(is_boundary).unwrap_or(semicolon)
}

fn starts_statement(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Ident(_) => !is_word(tree, &["as", "else", "in"]),
        _ => is_punct(tree, '#') || as_string(tree).is_some(),
    }
}

fn ends_with_operand(tokens: Tokens<'_>) -> bool {
    match tokens {
        // A lifetime, an attribute, `&raw const a` and `extern "C" fn()` are prefixes.
        [.., quote, _] if is_punct(quote, '\'') => false,
        [.., hash, _] if is_punct(hash, '#') => false,
        [.., hash, bang, _] if is_punct(hash, '#') && is_punct(bang, '!') => false,
        [.., ampersand, raw] if is_punct(ampersand, '&') && is_word(raw, &["raw"]) => false,
        [.., keyword, _] if is_word(keyword, &["extern"]) => false,
        [.., last @ TokenTree::Ident(word)] => {
            !is_keyword(word) || is_word(last, &["true", "false", "self", "await"])
        }
        // A fragment of a `macro_rules!` may be a prefix too, such as `$vis`.
        [.., TokenTree::Group(group)] => group.delimiter() != Delimiter::None,
        [.., TokenTree::Literal(_)] => true,
        [.., last] => is_punct(last, '?'),
        [] => false,
    }
}
