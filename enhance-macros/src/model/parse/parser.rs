//! The state of the parser: which variables are in scope, and which of them have been used.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;

use super::tokens::{Tokens, advance};
use super::variables::bound_by_pattern;
use crate::common::errors::Errors;
use crate::model::ast::{Code, Local, Piece};

/// How the last expression of a `{ .. }` is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// Nothing uses its value, so it may configure the subject, or end the rule with an error.
    Statement,
    /// It is the value of a closure or of a larger expression, so it is plain Rust.
    Value,
}

pub struct Parser<'e> {
    pub errors: &'e mut Errors,
    /// The variables in scope, innermost last. `x = 1` assigns to a variable if `x` is here, and
    /// sets a property otherwise.
    pub scope: Vec<Local>,
    /// The index in `scope` of each use of a variable so far.
    uses: Vec<usize>,
    /// Whether a `return` here leaves a closure or an async block, and not the rule.
    pub is_in_closure: bool,
}

impl<'e> Parser<'e> {
    pub fn new(errors: &'e mut Errors) -> Self {
        Self { errors, scope: Vec::new(), uses: Vec::new(), is_in_closure: false }
    }

    fn index_in_scope(&self, name: &str) -> Option<usize> {
        self.scope.iter().rposition(|local| local.ident.unraw() == name)
    }

    pub fn local(&self, ident: &Ident) -> Option<&Local> {
        self.scope.get(self.index_in_scope(&ident.unraw().to_string())?)
    }

    /// Records a use of `name`, if it is a variable in scope.
    pub fn record_use(&mut self, name: &str) {
        self.uses.extend(self.index_in_scope(name));
    }

    /// Brings the variables of `pattern` into scope.
    pub fn bind(&mut self, pattern: Tokens<'_>) {
        for ident in bound_by_pattern(pattern) {
            self.scope.push(Local { ident, input: None });
        }
    }

    /// Runs `read`, and then restores `scope` and `is_in_closure`.
    pub fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer_length = self.scope.len();
        let was_in_closure = self.is_in_closure;
        let result = read(self);
        self.scope.truncate(outer_length);
        self.is_in_closure = was_in_closure;
        result
    }

    /// Like [`Self::scoped`], and also returns the outer variables that the code used.
    pub fn capturing(&mut self, read: impl FnOnce(&mut Self) -> Code) -> (Code, Vec<Local>) {
        let first_use = self.uses.len();
        let code = self.scoped(read);
        let mut captures = Vec::new();
        for (index, local) in self.scope.iter().enumerate() {
            if self.uses[first_use..].contains(&index) {
                captures.push(local.clone());
            }
        }
        (code, captures)
    }
}

/// Moves `count` tokens to `code` unchanged, and returns them.
pub fn copy<'t>(tokens: &mut Tokens<'t>, count: usize, code: &mut Code) -> Tokens<'t> {
    let taken = advance(tokens, count);
    code.extend(taken.iter().cloned().map(Piece::Token));
    taken
}

/// `tokens` as code that is emitted unchanged.
pub fn verbatim(tokens: TokenStream) -> Code {
    tokens.into_iter().map(Piece::Token).collect()
}
