//! Reads the tokens of `model!` into [`Code`].

mod addresses;
mod expressions;
mod inputs;
mod statements;
mod tokens;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::ast::{Code, Local, Piece};
use super::options::ModelOptions;
use crate::common::crate_path::CratePath;
use crate::common::errors::Errors;
use crate::common::options::OptionList;
use tokens::{Tokens, advance, bound_names, find, group, is_punct, is_word, stream, trees};

/// The path of the library, and the top-level statements.
pub fn invocation(input: TokenStream, errors: &mut Errors) -> (CratePath, Code) {
    let trees = trees(input);
    let mut tokens = trees.as_slice();
    let library = library(&mut tokens, errors);
    let mut parser = Parser { errors, scope: Vec::new(), used: Vec::new(), is_in_closure: false };
    (library, parser.top_level(tokens))
}

/// Reads `#![managed(crate = path)]` or `crate = path;`.
fn library(tokens: &mut Tokens<'_>, errors: &mut Errors) -> CratePath {
    let mut options = OptionList::<ModelOptions>::default();
    loop {
        if is_word(tokens.first(), &["crate"]) {
            let length = find(tokens, &[";", ","]);
            options.read(stream(advance(tokens, length)), errors);
            advance(tokens, 1);
        } else if is_punct(tokens.first(), '#')
            && is_punct(tokens.get(1), '!')
            && let Some(attribute) = group(tokens.get(2), Delimiter::Bracket)
        {
            match trees(attribute.stream()).as_slice() {
                [name, TokenTree::Group(list)] if is_word(Some(name), &["managed", "enhance"]) => {
                    options.read(list.stream(), errors);
                }
                _ => errors
                    .at(attribute, "the one attribute of `model!` is `#![managed(crate = path)]`"),
            }
            advance(tokens, 3);
        } else {
            return options.parse(errors).crate_path;
        }
    }
}

/// What becomes of the last expression of a `{ .. }`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// Nothing takes its value, so it can address the subject, or end the rule with an error.
    Statement,
    /// It is the value of a closure or of a larger expression, so it is Rust.
    Value,
}

struct Parser<'e> {
    errors: &'e mut Errors,
    /// The names that patterns bind here, innermost last.
    scope: Vec<Local>,
    /// The positions in `scope` of the names that have been mentioned.
    used: Vec<usize>,
    /// Whether `return` leaves something other than the rule.
    is_in_closure: bool,
}

impl Parser<'_> {
    fn position_of(&self, name: &str) -> Option<usize> {
        self.scope.iter().rposition(|local| local.ident.unraw() == name)
    }

    fn local(&self, ident: &Ident) -> Option<&Local> {
        self.scope.get(self.position_of(&ident.unraw().to_string())?)
    }

    fn mention(&mut self, name: &str) {
        self.used.extend(self.position_of(name));
    }

    fn bind(&mut self, pattern: Tokens<'_>) {
        let mut names = Vec::new();
        bound_names(pattern, false, &mut names);
        self.scope.extend(names.into_iter().map(|ident| Local { ident, input: None }));
    }

    /// Runs `read`, and then forgets the names that it bound.
    fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, was_in_closure) = (self.scope.len(), self.is_in_closure);
        let result = read(self);
        self.scope.truncate(depth);
        self.is_in_closure = was_in_closure;
        result
    }
}

/// Moves `count` tokens to `code` as they are.
fn copy<'t>(tokens: &mut Tokens<'t>, count: usize, code: &mut Code) -> Tokens<'t> {
    let taken = advance(tokens, count);
    code.extend(taken.iter().cloned().map(Piece::Token));
    taken
}

fn verbatim(tokens: TokenStream) -> impl Iterator<Item = Piece> {
    tokens.into_iter().map(Piece::Token)
}
