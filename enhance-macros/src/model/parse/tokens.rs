//! Questions about a run of tokens.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use syn::LitStr;

pub type Tokens<'t> = &'t [TokenTree];

/// The trees of `stream`, less the invisible group that another macro puts around a single one.
pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    let unwrap = |tree: TokenTree| match &tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            <[_; 1]>::try_from(trees(group.stream())).map_or(tree, |[only]| only)
        }
        _ => tree,
    };
    stream.into_iter().map(unwrap).collect()
}

pub fn stream(tokens: Tokens<'_>) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// Takes `count` tokens off the front, or as many as there are.
pub fn advance<'t>(tokens: &mut Tokens<'t>, count: usize) -> Tokens<'t> {
    let taken;
    (taken, *tokens) = tokens.split_at(count.min(tokens.len()));
    taken
}

pub fn is_punct(tree: Option<&TokenTree>, wanted: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

pub fn is_word(tree: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(tree, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

pub fn group(tree: Option<&TokenTree>, delimiter: Delimiter) -> Option<&Group> {
    match tree? {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

pub fn text(tree: &TokenTree) -> Option<LitStr> {
    let TokenTree::Literal(_) = tree else { return None };
    syn::parse2(tree.clone().into()).ok()
}

/// The operator that `tokens` start with, or nothing.
pub fn operator(tokens: Tokens<'_>) -> String {
    const LONG: &[&str] = &[
        "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "..", "..=", "+=", "-=", "*=", "/=",
        "%=", "^=", "&=", "|=",
    ];
    let mut operator = String::new();
    for tree in tokens {
        let TokenTree::Punct(punct) = tree else { break };
        let longer = format!("{operator}{}", punct.as_char());
        if !operator.is_empty() && !LONG.contains(&longer.as_str()) {
            break;
        }
        operator = longer;
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    operator
}

/// The position of the first operator among `wanted`, or the end.
pub fn find(tokens: Tokens<'_>, wanted: &[&str]) -> usize {
    let mut at = 0;
    while at < tokens.len() {
        let operator = operator(&tokens[at..]);
        if wanted.contains(&operator.as_str()) {
            break;
        }
        at += operator.len().max(1);
    }
    at
}

/// The position of the first `wanted` that is not between a type's `<` and `>`, or the end.
pub fn find_after_type(tokens: Tokens<'_>, wanted: char) -> usize {
    let mut depth = 0_usize;
    let is_end = |(at, tree): (usize, &TokenTree)| {
        let is_arrow = at > 0 && is_punct(tokens.get(at - 1), '-');
        depth += usize::from(is_punct(Some(tree), '<'));
        depth = depth.saturating_sub(usize::from(is_punct(Some(tree), '>') && !is_arrow));
        depth == 0 && is_punct(Some(tree), wanted)
    };
    tokens.iter().enumerate().position(is_end).unwrap_or(tokens.len())
}

pub fn is_keyword(ident: &Ident) -> bool {
    syn::parse2::<Ident>(TokenTree::from(ident.clone()).into()).is_err()
}

/// Whether an operator after `tree` would be a binary one.
pub fn ends_operand(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Punct(punct) => punct.as_char() == '?',
        word => !is_word(
            Some(word),
            &["move", "return", "break", "in", "if", "while", "match", "async", "else"],
        ),
    }
}

/// The length of a closure's `|..|`, or of a path's `<..>`, where an operand is expected. Their
/// commas separate no expressions.
pub fn enclosed(tokens: Tokens<'_>) -> Option<usize> {
    let length = match tokens.split_first()? {
        (first, rest) if is_punct(Some(first), '|') => {
            rest.iter().position(|it| is_punct(Some(it), '|'))? + 2
        }
        (first, _) if is_punct(Some(first), '<') => find_after_type(tokens, '>') + 1,
        _ => return None,
    };
    (length <= tokens.len()).then_some(length)
}

/// The length of the first expression in a list.
pub fn until_comma(tokens: Tokens<'_>) -> usize {
    let (mut at, mut follows_operand) = (0, false);
    while let Some(tree) = tokens.get(at).filter(|tree| !is_punct(Some(tree), ',')) {
        let is_shift = at > 0 && is_punct(tokens.get(at - 1), '<') && is_punct(Some(tree), '<');
        let enclosed = enclosed(&tokens[at..]).filter(|_| !follows_operand && !is_shift);
        at += enclosed.unwrap_or_else(|| operator(&tokens[at..]).len().max(1));
        follows_operand = ends_operand(tree);
    }
    at
}

/// The expressions of a list.
pub fn split_commas(mut tokens: Tokens<'_>) -> Vec<Tokens<'_>> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let length = until_comma(tokens);
        parts.push(advance(&mut tokens, length));
        advance(&mut tokens, 1);
    }
    parts
}

/// The names that a pattern, or a closure's list of them, binds. By convention, a name with a
/// capital is a constant or a variant.
pub fn bound_names(mut pattern: Tokens<'_>, is_struct: bool, names: &mut Vec<Ident>) {
    while let Some((first, rest)) = pattern.split_first() {
        let (own, next) = (operator(pattern), operator(rest));
        let length = match first {
            TokenTree::Group(group) => {
                bound_names(&trees(group.stream()), group.delimiter() == Delimiter::Brace, names);
                1
            }
            TokenTree::Ident(ident) => {
                let is_path = next == "::"
                    || next == "!"
                    || matches!(rest.first(), Some(TokenTree::Group(_)));
                let is_field = is_struct && next == ":";
                if !is_path
                    && !is_field
                    && !is_keyword(ident)
                    && !ident.to_string().starts_with(char::is_uppercase)
                {
                    names.push(ident.clone());
                }
                1
            }
            _ if own == ":" && !is_struct => find_after_type(pattern, ','),
            _ if own == "::" => 3,
            _ => own.len(),
        };
        advance(&mut pattern, length.max(1));
    }
}

/// The names that `{name}` and `{:width$}` may stand for in a format string.
pub fn formatted_names(format: &str) -> Vec<String> {
    let format = format.replace("{{", "");
    let placeholders = format.split('{').skip(1).filter_map(|rest| rest.split('}').next());
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_';
    let mut names = Vec::new();
    for placeholder in placeholders {
        let (name, style) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        names.push(name.trim().to_owned());
        let counts = style.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
        let counts = counts.filter_map(|part| part.rsplit(|c| !is_name_part(c)).next());
        names.extend(counts.map(|name| name.trim_start_matches('0').to_owned()));
    }
    names
}
