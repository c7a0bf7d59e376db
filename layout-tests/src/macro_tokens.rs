//! Finds paths and type declarations in the tokens of a macro, which syn leaves unparsed.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::ext::IdentExt;

use crate::modules::Mention;

/// Everything that looks like a path, at any depth.
pub fn paths(tokens: TokenStream) -> Vec<Mention> {
    let mut found = Vec::new();
    collect_paths(tokens, &[], &mut found);
    found
}

/// `prefix` is empty, except inside the braces of `use prefix::{a, b}`.
fn collect_paths(tokens: TokenStream, prefix: &[String], found: &mut Vec<Mention>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut position = 0;
    while let Some(token) = tokens.get(position) {
        let before = &tokens[..position];
        position += 1;
        let first = match token {
            TokenTree::Ident(ident) if can_start_path(before, ident) => ident,
            TokenTree::Group(group) => {
                collect_paths(group.stream(), &[], found);
                continue;
            }
            _ => continue,
        };

        let mut segments = prefix.to_vec();
        segments.push(first.unraw().to_string());
        while starts_with_separator(&tokens[position..]) {
            match tokens.get(position + 2) {
                Some(TokenTree::Ident(next)) => segments.push(next.unraw().to_string()),
                Some(TokenTree::Group(group)) => collect_paths(group.stream(), &segments, found),
                _ => break,
            }
            position += 3;
        }

        let after = &tokens[position..];
        let is_field_name = segments.len() == 1
            && after.first().is_some_and(|next| is_punct(next, ':'))
            && !starts_with_separator(after);
        if !is_field_name {
            found.push(Mention { segments, line: first.span().start().line });
        }
    }
}

fn can_start_path(before: &[TokenTree], ident: &Ident) -> bool {
    match before {
        // `$crate` is a path, and `$name` is a parameter of the macro.
        [.., last] if is_punct(last, '$') => ident == "crate",
        // The end of a range: `0..LIMIT`.
        [.., first, second] if is_punct(first, '.') && is_punct(second, '.') => true,
        // A field, a method or a lifetime.
        [.., last] if is_punct(last, '.') || is_punct(last, '\'') => false,
        // The kind of a parameter: `$name:path`.
        [.., dollar, _, colon] if is_punct(dollar, '$') && is_punct(colon, ':') => false,
        // The rest of a path that is unknown or external: `$name::new`, `::std::mem`.
        [.., _, _] => !starts_with_separator(&before[before.len() - 2..]),
        _ => true,
    }
}

/// Whether the tokens start with `::`.
fn starts_with_separator(tokens: &[TokenTree]) -> bool {
    let [TokenTree::Punct(first), second, ..] = tokens else { return false };
    first.as_char() == ':' && first.spacing() == Spacing::Joint && is_punct(second, ':')
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// The names that follow `struct`, `enum` or `trait` at the top level of a macro's input.
pub fn types_declared(tokens: TokenStream) -> Vec<Ident> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut names = Vec::new();
    for pair in tokens.windows(2) {
        if let [TokenTree::Ident(keyword), TokenTree::Ident(name)] = pair
            && (keyword == "struct" || keyword == "enum" || keyword == "trait")
        {
            names.push(name.clone());
        }
    }
    names
}

/// As [`types_declared`], for the output of each rule in a `macro_rules!`.
pub fn types_declared_in_rules(rules: TokenStream) -> Vec<Ident> {
    let mut names = Vec::new();
    for token in rules {
        if let TokenTree::Group(output) = token
            && output.delimiter() == Delimiter::Brace
        {
            names.extend(types_declared(output.stream()));
        }
    }
    names
}
