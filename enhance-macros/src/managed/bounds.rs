//! The bounds that a generic type's impls need.
//!
//! Each field's whole type is bounded, which asks no more than is needed: `B::Opts` says nothing of
//! `B`. A field that names its owner would send the compiler in circles, so there the parameters
//! are bounded instead. Types that name each other cannot be seen from here; their authors break
//! the circle by writing `T: Field` or `T: Blank`, which turns the inference off for `T`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{Generics, WherePredicate};

use super::ast::{Body, Field, Input, Payload};
use super::keys::{DEFAULT, SKIP, VALIDATE, WITH};
use crate::common::tokens::{mentions, spelled, transplant};

/// The declared generics, with the bounds under which the type is managed.
pub fn bounded(input: &Input<'_>) -> Generics {
    if input.generics.params.is_empty() {
        return input.generics.clone();
    }
    let own = &input.own_type;
    let mut bounds = vec![quote!(#own: __e::Send + __e::Sync + 'static)];
    let from_default = input.options.has(DEFAULT);
    if from_default {
        bounds.push(quote!(#own: __e::Default));
    }
    let mut bound_all = |fields: &[Field<'_>], starts_blank: bool| {
        bounds.extend(fields.iter().flat_map(|field| of_field(input, field, starts_blank)));
    };
    match &input.body {
        Body::Record(fields) => bound_all(fields, !from_default),
        Body::Newtype(field) => bound_all(std::slice::from_ref(field), false),
        Body::Enum(variants) => {
            for variant in variants {
                let is_record = matches!(variant.payload, Payload::Record(_));
                bound_all(variant.fields(), is_record || variant.is_default);
            }
        }
        Body::Converted(_) => bounds.push(match input.options.ty(WITH) {
            Some(converter) => {
                let converter = transplant(converter, own);
                quote!(#converter: __e::Converter<Target = #own>)
            }
            None => quote!(#own: __e::Textual),
        }),
        Body::Choice(_) | Body::Unsupported => {}
    }
    with_bounds(&input.generics, bounds)
}

/// `generics`, with more in its `where` clause.
pub fn with_bounds(generics: &Generics, bounds: impl IntoIterator<Item = TokenStream>) -> Generics {
    let mut generics = generics.clone();
    let parsed = bounds.into_iter().filter_map(|bound| syn::parse2::<WherePredicate>(bound).ok());
    generics.make_where_clause().predicates.extend(parsed);
    generics
}

fn of_field(input: &Input<'_>, field: &Field<'_>, starts_blank: bool) -> Vec<TokenStream> {
    let ty = &field.ty;
    if !field.is_generic || field.converter().is_some() {
        return Vec::new();
    }
    if field.options.has(SKIP) {
        return starts_blank.then(|| quote!(#ty: __e::Default)).into_iter().collect();
    }
    let parameters = || input.generics.type_params().map(|parameter| &parameter.ident);
    if let Some(rest) = without_owner(ty.clone(), &input.ident) {
        let used = parameters().filter(|parameter| mentions(&rest, |word| word == *parameter));
        return used.map(|parameter| quote!(#parameter: __e::Field)).collect();
    }
    let is_bare = parameters().any(|it| spelled(field.written_type, &it.to_string()).is_some());
    let is_inferred = |word: &Ident| {
        parameters().any(|it| it == word) && !is_bounded_by_hand(&input.generics, word)
    };
    if !is_bare && !mentions(ty, is_inferred) {
        return Vec::new();
    }
    // A bound hides the impl behind it, and with it the type that a validator receives.
    let validated = field.options.has(VALIDATE).then(|| {
        let lazy = spelled(field.written_type, "Property").and_then(|inner| inner.first().copied());
        let value = transplant(lazy.unwrap_or(field.written_type), &input.own_type);
        quote!(<Final = #value>)
    });
    let needed = if starts_blank { quote!(Blank) } else { quote!(Field) };
    vec![quote!(#ty: __e::#needed #validated)]
}

fn is_bounded_by_hand(generics: &Generics, parameter: &Ident) -> bool {
    let inline = generics.type_params().filter(|it| it.ident == *parameter).map(|it| &it.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let in_clause = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(it) => {
            spelled(&it.bounded_ty, &parameter.to_string()).map(|_| &it.bounds)
        }
        _ => None,
    });
    inline
        .chain(in_clause)
        .any(|bounds| mentions(bounds, |word| word == "Field" || word == "Blank"))
}

/// What is left of a type without each `Owner<..>` in it, or `None` if there is none.
pub fn without_owner(ty: TokenStream, owner: &Ident) -> Option<TokenStream> {
    let is = |tree: &TokenTree, sign| matches!(tree, TokenTree::Punct(it) if it.as_char() == sign);
    let (mut rest, mut found) = (Vec::new(), false);
    let mut trees = ty.into_iter().peekable();
    while let Some(tree) = trees.next() {
        match &tree {
            // After `::`, the name is that of some other module's type.
            TokenTree::Ident(word)
                if word == owner && !rest.last().is_some_and(|it| is(it, ':')) =>
            {
                found = true;
                while trees.next_if(|next| is(next, ':')).is_some() {}
                let mut depth = 0_usize;
                while let Some(next) = trees.next_if(|next| depth > 0 || is(next, '<')) {
                    depth = depth + usize::from(is(&next, '<')) - usize::from(is(&next, '>'));
                }
            }
            TokenTree::Group(group) => match without_owner(group.stream(), owner) {
                Some(inside) => {
                    found = true;
                    rest.push(Group::new(group.delimiter(), inside).into());
                }
                None => rest.push(tree),
            },
            _ => rest.push(tree),
        }
    }
    found.then(|| rest.into_iter().collect())
}
