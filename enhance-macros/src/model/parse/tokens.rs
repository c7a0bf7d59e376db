//! Searches and splits slices of tokens.
//!
//! A function that tests one token also takes an `Option`, as from `tokens.first()`.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use syn::LitStr;

use crate::common::tokens::is_punct;

pub type Tokens<'t> = &'t [TokenTree];

/// The token trees of `stream`. A `macro_rules!` macro wraps fragments such as `$e:expr` in an
/// invisible group, which is removed if it holds a single token.
pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    let mut result = Vec::new();
    for tree in stream {
        if let Some(group) = as_group(&tree, Delimiter::None)
            && let [only] = trees(group.stream()).as_slice()
        {
            result.push(only.clone());
        } else {
            result.push(tree);
        }
    }
    result
}

pub fn stream(tokens: Tokens<'_>) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// Removes and returns the first `count` tokens, or as many as there are.
pub fn advance<'t>(tokens: &mut Tokens<'t>, count: usize) -> Tokens<'t> {
    let (taken, rest) = tokens.split_at(count.min(tokens.len()));
    *tokens = rest;
    taken
}

/// Whether `tree` is one of the identifiers or keywords in `words`.
pub fn is_word<'t>(tree: impl Into<Option<&'t TokenTree>>, words: &[&str]) -> bool {
    matches!(tree.into(), Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

pub fn is_keyword(ident: &Ident) -> bool {
    syn::parse2::<Ident>(TokenTree::from(ident.clone()).into()).is_err()
}

pub fn as_group<'t>(
    tree: impl Into<Option<&'t TokenTree>>,
    delimiter: Delimiter,
) -> Option<&'t Group> {
    match tree.into()? {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

pub fn is_group<'t>(tree: impl Into<Option<&'t TokenTree>>, delimiter: Delimiter) -> bool {
    as_group(tree, delimiter).is_some()
}

pub fn as_string(tree: &TokenTree) -> Option<LitStr> {
    let TokenTree::Literal(_) = tree else { return None };
    syn::parse2(tree.clone().into()).ok()
}

/// The operator at the start of `tokens`, or an empty string. Each character is one token.
pub fn leading_operator(tokens: Tokens<'_>) -> String {
    // `<<` and `>>` are left out, because they also occur in types such as `Vec<Vec<u8>>`.
    const MULTI_CHARACTER: &[&str] = &[
        "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "..", "..=", "+=", "-=", "*=", "/=",
        "%=", "^=", "&=", "|=",
    ];
    let mut operator = String::new();
    for tree in tokens {
        let TokenTree::Punct(punct) = tree else { break };
        let longer = format!("{operator}{}", punct.as_char());
        if !operator.is_empty() && !MULTI_CHARACTER.contains(&longer.as_str()) {
            break;
        }
        operator = longer;
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    operator
}

/// Whether `tokens` start with one of `operators`. `==` does not count as `=`.
pub fn starts_with_operator(tokens: Tokens<'_>, operators: &[&str]) -> bool {
    operators.contains(&leading_operator(tokens).as_str())
}

/// The length of the operator at the start of `tokens`, or 1 for any other token.
pub fn step_length(tokens: Tokens<'_>) -> usize {
    leading_operator(tokens).len().max(1)
}

/// The index of the first of `operators`, or else the length of `tokens`.
pub fn find_operator(tokens: Tokens<'_>, operators: &[&str]) -> usize {
    let mut index = 0;
    while index < tokens.len() && !starts_with_operator(&tokens[index..], operators) {
        index += step_length(&tokens[index..]);
    }
    index
}

/// The index of the first `{ .. }`, or else the length of `tokens`.
pub fn find_braces(tokens: Tokens<'_>) -> usize {
    tokens.iter().position(|tree| is_group(tree, Delimiter::Brace)).unwrap_or(tokens.len())
}

/// The index of the first `sign` that is not inside a type's `<..>`, or else the length of
/// `tokens`.
pub fn find_outside_angles(tokens: Tokens<'_>, sign: char) -> usize {
    let mut depth = 0_usize;
    let mut previous = None;
    for (index, tree) in tokens.iter().enumerate() {
        // The `>` in `->` closes nothing.
        if is_punct(tree, '>') && !is_punct(previous, '-') {
            depth = depth.saturating_sub(1);
        } else if is_punct(tree, '<') {
            depth += 1;
        }
        if depth == 0 && is_punct(tree, sign) {
            return index;
        }
        previous = Some(tree);
    }
    tokens.len()
}

/// Whether `tree` can end an operand. A `|` or a `<` after it is then a binary operator, as in
/// `a | b`, and does not start a closure or a path, as in `move |b| ..`.
pub fn ends_operand(tree: &TokenTree) -> bool {
    const BEFORE_OPERAND: &[&str] =
        &["move", "return", "break", "in", "if", "while", "match", "async", "else"];
    match tree {
        TokenTree::Punct(punct) => punct.as_char() == '?',
        _ => !is_word(tree, BEFORE_OPERAND),
    }
}

/// The length of the `|a, b|` at the start of `tokens`.
pub fn closure_parameters_length(tokens: Tokens<'_>) -> Option<usize> {
    if !is_punct(tokens.first(), '|') {
        return None;
    }
    let closing = (1..tokens.len()).find(|&index| is_punct(&tokens[index], '|'))?;
    Some(closing + 1)
}

/// The length of the `<A, B>` at the start of `tokens`.
fn angles_length(tokens: Tokens<'_>) -> Option<usize> {
    if !is_punct(tokens.first(), '<') {
        return None;
    }
    let closing = find_outside_angles(tokens, '>');
    (closing < tokens.len()).then_some(closing + 1)
}

/// The length of the first expression in a comma-separated list. The commas in `|a, b| ..` and in
/// `f::<A, B>()` do not end it.
pub fn expression_length(tokens: Tokens<'_>) -> usize {
    let mut index = 0;
    let mut follows_operand = false;
    while index < tokens.len() && !is_punct(&tokens[index], ',') {
        let rest = &tokens[index..];
        let is_shift = index > 0 && is_punct(&tokens[index - 1], '<') && is_punct(&rest[0], '<');
        if !follows_operand
            && !is_shift
            && let Some(length) = closure_parameters_length(rest).or_else(|| angles_length(rest))
        {
            index += length;
        } else {
            index += step_length(rest);
        }
        follows_operand = ends_operand(&rest[0]);
    }
    index
}

/// Splits a comma-separated list. `part_length` returns the length of the first part.
pub fn split_list(mut tokens: Tokens<'_>, part_length: fn(Tokens<'_>) -> usize) -> Vec<Tokens<'_>> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let length = part_length(tokens);
        parts.push(advance(&mut tokens, length));
        advance(&mut tokens, 1);
    }
    parts
}
