//! Hides the bodies of functions from syn, by swapping each for a placeholder such as
//! `{ __body0 }`.
//!
//! There are two reasons. A syntax error in one body would make the whole block fail to parse, and
//! the plugin would disappear. And if the block comes from a `macro_rules!`, rebuilding a body
//! loses the invisible parentheses around `$e`, which changes the meaning of `$e * 2`.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::ImplItemFn;

use crate::common::spans::group_at;
use crate::common::tokens::is_punct;

const PLACEHOLDER_PREFIX: &str = "__body";

/// The bodies that have been taken out of an impl block. A placeholder holds an index into them.
#[derive(Default)]
pub struct FunctionBodies(Vec<Group>);

impl FunctionBodies {
    /// Returns `item` with a placeholder for the body of each of its functions.
    pub fn take(&mut self, item: TokenStream) -> TokenStream {
        edit_members(item, |members| {
            let mut is_in_signature = false;
            for index in 0..members.len() {
                // In `fn f() -> Buffer<{ N + 1 }> { .. }`, the first braces are not the body.
                let next = members.get(index + 1);
                let is_const_argument = is_punct(next, '>') || is_punct(next, ',');
                match &mut members[index] {
                    TokenTree::Ident(keyword) if keyword == "fn" => is_in_signature = true,
                    TokenTree::Group(group)
                        if is_in_signature
                            && group.delimiter() == Delimiter::Brace
                            && !is_const_argument =>
                    {
                        self.swap_for_placeholder(group);
                        is_in_signature = false;
                    }
                    // That `fn` had no body, or was part of a type.
                    TokenTree::Punct(punct) if punct.as_char() == ';' => is_in_signature = false,
                    _ => {}
                }
            }
        })
    }

    /// Returns `item` with its original bodies.
    pub fn restore(&self, item: impl ToTokens) -> TokenStream {
        edit_members(item.into_token_stream(), |members| {
            for member in members {
                if let TokenTree::Group(group) = member
                    && let Some(original) = index_of(group.stream()).and_then(|at| self.0.get(at))
                {
                    *group = original.clone();
                }
            }
        })
    }

    /// The original body of `function`.
    pub fn of(&mut self, function: &ImplItemFn) -> Option<&mut Group> {
        self.0.get_mut(index_of(function.block.stmts.first()?.to_token_stream())?)
    }

    fn swap_for_placeholder(&mut self, body: &mut Group) {
        let name = format_ident!("{PLACEHOLDER_PREFIX}{}", self.0.len());
        let placeholder = Group::new(Delimiter::Brace, name.into_token_stream());
        self.0.push(std::mem::replace(body, placeholder));
    }
}

/// The index that a placeholder holds, or `None` if `content` is not that of a placeholder.
fn index_of(content: TokenStream) -> Option<usize> {
    let TokenTree::Ident(name) = content.into_iter().next()? else { return None };
    name.to_string().strip_prefix(PLACEHOLDER_PREFIX)?.parse().ok()
}

/// Edits the tokens between the braces at the end of `item`.
fn edit_members(item: TokenStream, edit: impl FnOnce(&mut [TokenTree])) -> TokenStream {
    let mut trees: Vec<_> = item.into_iter().collect();
    if let Some(TokenTree::Group(braces)) = trees.last_mut() {
        let mut members: Vec<_> = braces.stream().into_iter().collect();
        edit(&mut members);
        *braces = group_at(braces.delimiter(), braces.span(), members.into_iter().collect());
    }
    trees.into_iter().collect()
}
