//! Keeps the bodies of functions away from the parser. Parsed and printed again, `$e * 2` from a
//! `macro_rules!` caller would lose the grouping of `$e`, and a typo would hide the whole plugin.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};

/// The bodies that have been taken out of an impl block.
#[derive(Default)]
pub struct Bodies(Vec<Group>);

impl Bodies {
    /// `item`, with a placeholder for the body of each of its functions.
    pub fn take(&mut self, item: TokenStream) -> TokenStream {
        with_members(item, |members| {
            let mut is_in_function = false;
            for at in 0..members.len() {
                // Braces before one of these hold a const argument.
                let is_argument = matches!(members.get(at + 1), Some(TokenTree::Punct(next)) if ">,".contains(next.as_char()));
                match &mut members[at] {
                    TokenTree::Ident(word) if word == "fn" => is_in_function = true,
                    TokenTree::Group(body)
                        if is_in_function
                            && body.delimiter() == Delimiter::Brace
                            && !is_argument =>
                    {
                        let placeholder =
                            format_ident!("__body{}", self.0.len()).into_token_stream();
                        self.0.push(std::mem::replace(
                            body,
                            Group::new(Delimiter::Brace, placeholder),
                        ));
                        is_in_function = false;
                    }
                    TokenTree::Punct(end) if end.as_char() == ';' => is_in_function = false,
                    _ => {}
                }
            }
        })
    }

    /// `item`, with its bodies as they were written.
    pub fn restore(&self, item: impl ToTokens) -> TokenStream {
        let original = |placeholder: &Group| {
            let Some(TokenTree::Ident(name)) = placeholder.stream().into_iter().next() else {
                return None;
            };
            self.0.get(name.to_string().strip_prefix("__body")?.parse::<usize>().ok()?)
        };
        with_members(item.into_token_stream(), |members| {
            for member in members {
                if let TokenTree::Group(body) = member
                    && let Some(original) = original(body)
                {
                    *body = original.clone();
                }
            }
        })
    }
}

/// Edits the tokens between the braces that end `item`.
fn with_members(item: TokenStream, edit: impl FnOnce(&mut [TokenTree])) -> TokenStream {
    let mut trees: Vec<_> = item.into_iter().collect();
    if let Some(TokenTree::Group(braces)) = trees.last_mut() {
        let (mut members, span): (Vec<_>, _) =
            (braces.stream().into_iter().collect(), braces.span());
        edit(&mut members);
        *braces = Group::new(braces.delimiter(), members.into_iter().collect());
        braces.set_span(span);
    }
    trees.into_iter().collect()
}
