//! A `#[rules]` block, once it has been checked.

use proc_macro2::{Ident, Span, TokenStream};
use syn::{ItemImpl, LitStr};

use crate::common::CratePath;

pub struct Plugin<'a> {
    pub block: &'a ItemImpl,
    pub library: CratePath,
    pub id: Option<&'a LitStr>,
    pub is_cacheable: bool,
    pub functions: Vec<Function>,
}

/// A function in one of its roles.
pub struct Function {
    pub ident: Ident,
    /// The `cfg` and `allow` attributes that a call of it needs.
    pub carried: TokenStream,
    pub docs: TokenStream,
    /// Where a wrong return type is reported.
    pub output: Span,
    pub role: Role,
}

pub enum Role {
    Setup {
        takes_self: bool,
    },
    /// `#[model]` with a handle.
    Create {
        name: String,
        subject: Parameter,
        inputs: Vec<Parameter>,
    },
    /// `#[model]` with a return value.
    Produce {
        name: String,
        inputs: Vec<Parameter>,
    },
    /// `stage` is a variant of the library's `Stage`.
    Write {
        stage: Ident,
        subject: Parameter,
        inputs: Vec<Parameter>,
    },
    Validate {
        subject: Parameter,
        inputs: Vec<Parameter>,
    },
}

#[derive(Clone)]
pub struct Parameter {
    pub span: Span,
    /// Its `cfg` attributes.
    pub conditions: TokenStream,
    /// Each `#[at]`, with the `cfg` attributes under which it counts.
    pub paths: Vec<(TokenStream, LitStr)>,
    pub passing: Passing,
    /// The type, less the reference that `passing` stands for.
    pub ty: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// `&T` or `Closed<T>`, as traits decide.
    AsWritten,
    /// `&Closed<T>`.
    BorrowedHandle,
    /// `&mut T`.
    Mutable,
}
