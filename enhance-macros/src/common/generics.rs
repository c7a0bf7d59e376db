//! Edits generic parameters and `where` clauses.

use proc_macro2::{Ident, TokenStream};
use syn::{Generics, WherePredicate};

use super::spans::replace_self;

/// Whether `ident` is one of the type parameters.
pub fn is_type_parameter(generics: &Generics, ident: &Ident) -> bool {
    generics.type_params().any(|parameter| parameter.ident == *ident)
}

/// A copy of `generics` with `bounds` added to its `where` clause.
pub fn with_bounds(generics: &Generics, bounds: impl IntoIterator<Item = TokenStream>) -> Generics {
    let mut generics = generics.clone();
    let predicates =
        bounds.into_iter().filter_map(|bound| syn::parse2::<WherePredicate>(bound).ok());
    generics.make_where_clause().predicates.extend(predicates);
    generics
}

/// [`replace_self`] for generics, whose bounds may mention `Self`.
pub fn replace_self_in_generics(generics: &Generics, self_type: &TokenStream) -> Generics {
    let Ok(mut copy) = syn::parse2::<Generics>(replace_self(generics, self_type)) else {
        return generics.clone();
    };
    // The tokens of `Generics` do not include its `where` clause.
    copy.where_clause = syn::parse2(replace_self(&generics.where_clause, self_type)).ok();
    copy
}
