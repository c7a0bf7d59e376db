//! Small pieces of generated code that several kinds of statement share.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::common::spans::{origin_at, projection};
use crate::model::ast::Segment;

/// The variable that holds the subject: a handle, or a `ByName`.
pub fn dsl_variable() -> Ident {
    private_variable("__dsl")
}

/// The variable that holds the library's `Run`: the number of the running block, and its inputs.
pub fn run_variable() -> Ident {
    private_variable("__run")
}

/// A variable that the user's code can neither see nor shadow.
pub fn private_variable(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The type of a block. However often it is emitted, an unmanaged type gives one error.
pub fn block_type(ty: impl ToTokens) -> TokenStream {
    let ty = ty.into_token_stream();
    projection(&ty, &quote!(#ty as __m::BlockType<_>), "Checked")
}

/// Runs `statements`, then evaluates to success. Without the `if`, a body that ends with `return`
/// would cause an "unreachable code" warning.
pub fn then_done(statements: &TokenStream) -> TokenStream {
    quote!(if true { #statements } __m::DONE)
}

/// What happens when a nested block returns an error.
#[derive(Clone, Copy)]
pub enum OnError {
    /// The enclosing block returns it too.
    Return,
    /// It is reported, and the rule fails after it has run to its end. This is for a block inside a
    /// Rust closure, from which `?` cannot leave the rule.
    Report,
}

impl OnError {
    /// Statements that handle `outcome`, the result of the block at `span`.
    pub fn handle(self, outcome: &TokenStream, span: Span) -> TokenStream {
        match self {
            Self::Return => quote!(#outcome?;),
            Self::Report => {
                let dsl = dsl_variable();
                let origin = origin_at(span);
                quote!(let __ran = #outcome; __m::at(#dsl, []).report(__ran, #origin);)
            }
        }
    }
}

/// An array of the library's `Segment`s.
pub fn segments(path: &[Segment]) -> TokenStream {
    let segments = path.iter().map(|segment| {
        if let Segment::Index(index, _) = segment {
            return quote!(__m::Segment::Index(#index));
        }
        let key = segment.key();
        quote!(__m::key(#key))
    });
    quote!([#(#segments),*])
}

/// An expression for the `ByName` of the value at `path` in the subject.
pub fn value_at(path: &[Segment]) -> TokenStream {
    let dsl = dsl_variable();
    let path = segments(path);
    quote!(__m::at(#dsl, #path))
}
