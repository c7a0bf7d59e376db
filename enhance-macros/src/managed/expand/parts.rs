//! The pieces of the expansion that differ between structs, enums and converted types.

use proc_macro2::TokenStream;
use quote::quote;

pub struct TypeParts {
    /// An expression for the schema's `Shape`.
    pub shape: TokenStream,
    /// The type for `Field::Role`, which decides what the setters of such a property accept.
    pub role: TokenStream,
    pub blank: BlankValue,
    /// Additional methods for the impl of `Argument`.
    pub argument_methods: TokenStream,
    /// Additional impls.
    pub impls: TokenStream,
}

impl TypeParts {
    pub fn new(shape: TokenStream, role: TokenStream, blank: BlankValue) -> Self {
        Self { shape, role, blank, argument_methods: TokenStream::new(), impls: TokenStream::new() }
    }

    /// For a type whose setters accept the type itself or a string.
    pub fn scalar(shape: TokenStream, blank: BlankValue) -> Self {
        Self::new(shape, quote!(__e::Scalar<Self, __e::AlwaysText>), blank)
    }
}

/// The *blank* value of a type: what a property of that type holds until it is set.
pub struct BlankValue {
    pub expr: TokenStream,
    /// A `where` predicate that must hold for the type to have a blank value.
    pub condition: Option<TokenStream>,
}

impl BlankValue {
    pub fn always(expr: TokenStream) -> Self {
        Self { expr, condition: None }
    }

    pub fn only_if(condition: &TokenStream, expr: TokenStream) -> Self {
        // A false bound without generics, such as `where Url: Default`, is a compile error. With an
        // unused `for<>` in front it is allowed, and the impl just does not apply.
        Self { expr, condition: Some(quote!(for<'__any> #condition)) }
    }

    /// For code that never runs, because an error has been reported.
    pub fn unreachable() -> Self {
        Self::always(quote!(__e::mismatch()))
    }
}
