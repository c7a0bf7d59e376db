//! Finds the names of variables in patterns and in format strings.

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::tokens::{Tokens, advance, find_outside_angles, is_keyword, leading_operator, trees};

/// The variables that a pattern or a closure's parameter list binds. For
/// `Job { id, tags: [a, ..] }` they are `id` and `a`.
pub fn bound_by_pattern(pattern: Tokens<'_>) -> Vec<Ident> {
    let mut names = Vec::new();
    collect_bound(pattern, Delimiter::None, &mut names);
    names
}

/// `delimiter` is that of the group around `pattern`.
fn collect_bound(mut pattern: Tokens<'_>, delimiter: Delimiter, names: &mut Vec<Ident>) {
    // In a struct pattern, `a: b` is a field and its pattern. Elsewhere `b` is a type.
    let is_in_struct = delimiter == Delimiter::Brace;
    while let Some((first, rest)) = pattern.split_first() {
        let length = match first {
            TokenTree::Group(group) => {
                collect_bound(&trees(group.stream()), group.delimiter(), names);
                1
            }
            TokenTree::Ident(ident) => {
                let next = leading_operator(rest);
                let has_arguments = matches!(rest.first(), Some(TokenTree::Group(_)));
                let is_path = next == "::" || next == "!" || has_arguments;
                let is_field = is_in_struct && next == ":";
                if !is_path && !is_field && can_be_variable(ident) {
                    names.push(ident.clone());
                }
                1
            }
            _ => match leading_operator(pattern).as_str() {
                ":" if !is_in_struct => find_outside_angles(pattern, ','),
                // Two colons and the next segment of the path.
                "::" => 3,
                operator => operator.len(),
            },
        };
        advance(&mut pattern, length.max(1));
    }
}

/// A macro cannot resolve names, so this relies on convention: a name that starts with a capital
/// letter is a constant or a variant.
pub fn can_be_variable(ident: &Ident) -> bool {
    !is_keyword(ident) && !ident.to_string().starts_with(char::is_uppercase)
}

/// The names that a format string may capture. For `"{name:>width$}"` they are `name` and `width`.
/// The result can also hold strings that are not names, such as `""` for `{}`.
pub fn used_by_format_string(format: &str) -> Vec<String> {
    let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
    let mut names = Vec::new();
    for after_brace in format.replace("{{", "").split('{').skip(1) {
        let placeholder = after_brace.split('}').next().unwrap_or_default();
        let (name, spec) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        names.push(name.trim().to_owned());
        // A width or a precision is the word before a `$`. A leading `0` is the padding flag.
        for (dollar, _) in spec.match_indices('$') {
            let word = spec[..dollar].rsplit(is_separator).next().unwrap_or_default();
            names.push(word.trim_start_matches('0').to_owned());
        }
    }
    names
}
