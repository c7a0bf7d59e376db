//! Infers the bounds for the impls of a generic type.
//!
//! We bound the type of each field, not each parameter. A field `opts: B::Opts` then needs only
//! `B::Opts: Field`, and `B` can be anything. There are two exceptions, both for recursion:
//!
//! - In `struct Tree<T> { children: Vec<(T, Tree<T>)> }`, the bound `Vec<(T, Tree<T>)>: Field`
//!   would make the trait solver loop. For such a field we bound the parameters: `T: Field`.
//! - A macro sees one type at a time, so it cannot detect two types that contain each other. Their
//!   author writes `T: Field` or `T: Blank`, which turns off the inference for `T`.

use std::iter::Peekable;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{Generics, WherePredicate};

use super::ast::{Body, Field, ManagedType, Payload};
use super::like_serde::SerdeDefault;
use crate::common::generics::{is_type_parameter, with_bounds};
use crate::common::spans::replace_self;
use crate::common::syntax::{first_argument_if_named, is_named};
use crate::common::tokens::{is_punct, mentions};

/// How a field gets its first value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InitialValue {
    /// Generated code creates a blank value, so the field's type must have one.
    Blank,
    /// From elsewhere: the owner's `Default`, or the value that is being written.
    Supplied,
}

/// The declared generics, plus the bounds under which the type is managed.
pub fn bounded_generics(managed: &ManagedType<'_>) -> Generics {
    let ManagedType { generics, self_type, options, .. } = managed;
    if generics.params.is_empty() {
        return generics.clone();
    }
    let mut bounds = vec![quote!(#self_type: __e::Send + __e::Sync + 'static)];
    if options.default.is_present() {
        bounds.push(quote!(#self_type: __e::Default));
    }
    match &managed.body {
        Body::Struct(fields) => {
            let has_default = options.default.is_present();
            let initial = if has_default { InitialValue::Supplied } else { InitialValue::Blank };
            for field in fields {
                if field.is_generic
                    && field.serde.default.as_ref().is_some_and(SerdeDefault::needs_trait)
                {
                    let ty = &field.ty;
                    bounds.push(quote!(#ty: __e::Default));
                }
                bounds.extend(field_bounds(managed, field, initial));
            }
        }
        Body::Newtype { field, .. } => {
            bounds.extend(field_bounds(managed, field, InitialValue::Supplied))
        }
        Body::Enum(variants) => {
            for variant in variants {
                let is_blank = variant.is_default || matches!(variant.payload, Payload::Named(_));
                let initial = if is_blank { InitialValue::Blank } else { InitialValue::Supplied };
                for field in variant.fields() {
                    bounds.extend(field_bounds(managed, field, initial));
                }
            }
        }
        Body::Converted { .. } => match &options.with {
            Some(converter) => {
                let converter = replace_self(converter, self_type);
                bounds.push(quote!(#converter: __e::Converter<Target = #self_type>));
            }
            None => bounds.push(quote!(#self_type: __e::Textual)),
        },
        Body::Choice(_) | Body::Unsupported => {}
    }
    with_bounds(generics, bounds)
}

fn field_bounds(
    managed: &ManagedType<'_>,
    field: &Field<'_>,
    initial: InitialValue,
) -> Vec<TokenStream> {
    let generics = &managed.generics;
    let ty = &field.ty;
    if !field.is_generic || field.options.with.is_some() {
        return Vec::new();
    }
    if field.options.skip.is_present() {
        return match initial {
            InitialValue::Blank => vec![quote!(#ty: __e::Default)],
            InitialValue::Supplied => Vec::new(),
        };
    }

    let mut parameters = generics.type_params().map(|parameter| &parameter.ident);
    if let Some(rest) = remove_owner(ty.clone(), &managed.ident) {
        let used = parameters.filter(|parameter| mentions(&rest, |ident| ident == *parameter));
        return used.map(|parameter| quote!(#parameter: __e::Field)).collect();
    }

    // A field of the bare type `T` cannot cause a loop, so it is always bounded.
    let is_bare_parameter =
        parameters.any(|parameter| is_named(field.written_type, &parameter.to_string()));
    let needs_inference =
        |ident: &Ident| is_type_parameter(generics, ident) && !has_explicit_bound(generics, ident);
    if !is_bare_parameter && !mentions(ty, needs_inference) {
        return Vec::new();
    }

    let required_trait = match initial {
        InitialValue::Blank => quote!(__e::Blank),
        InitialValue::Supplied => quote!(__e::Field),
    };
    if field.options.validate.is_none() {
        return vec![quote!(#ty: #required_trait)];
    }
    // Given `Vec<T>: Field` as a bound, the compiler no longer looks at the impl, and so does not
    // know `Final`, the type that the validator receives. The bound has to state it.
    let final_type = first_argument_if_named(field.written_type, "Property");
    let final_type = replace_self(final_type.unwrap_or(field.written_type), &managed.self_type);
    vec![quote!(#ty: #required_trait <Final = #final_type>)]
}

/// Whether the user wrote `parameter: Field` or `parameter: Blank`.
fn has_explicit_bound(generics: &Generics, parameter: &Ident) -> bool {
    let is_our_trait = |ident: &Ident| ident == "Field" || ident == "Blank";
    let is_in_declaration = generics
        .type_params()
        .any(|declared| declared.ident == *parameter && mentions(&declared.bounds, is_our_trait));
    let mut predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let is_in_where_clause = predicates.any(|predicate| match predicate {
        WherePredicate::Type(predicate) => {
            is_named(&predicate.bounded_ty, &parameter.to_string())
                && mentions(&predicate.bounds, is_our_trait)
        }
        _ => false,
    });
    is_in_declaration || is_in_where_clause
}

/// Removes each `Owner<..>` from a type, or returns `None` if there is none. With the owner `Tree`,
/// `Map<K, Tree<K, V>>` becomes `Map<K, >`. The result is only searched, so it need not be valid.
pub fn remove_owner(ty: TokenStream, owner: &Ident) -> Option<TokenStream> {
    let mut rest = Vec::new();
    let mut is_found = false;
    let mut trees = ty.into_iter().peekable();
    while let Some(tree) = trees.next() {
        match &tree {
            // After `::`, it is another module's type of the same name.
            TokenTree::Ident(ident) if ident == owner && !is_punct(rest.last(), ':') => {
                is_found = true;
                skip_generic_arguments(&mut trees);
            }
            TokenTree::Group(group) => match remove_owner(group.stream(), owner) {
                Some(content) => {
                    is_found = true;
                    rest.push(Group::new(group.delimiter(), content).into());
                }
                None => rest.push(tree),
            },
            _ => rest.push(tree),
        }
    }
    is_found.then(|| rest.into_iter().collect())
}

/// Skips a leading `<..>` or `::<..>`.
fn skip_generic_arguments(trees: &mut Peekable<impl Iterator<Item = TokenTree>>) {
    while is_punct(trees.peek(), ':') {
        trees.next();
    }
    let mut depth = 0_usize;
    while let Some(tree) = trees.next_if(|tree| depth > 0 || is_punct(tree, '<')) {
        if is_punct(&tree, '<') {
            depth += 1;
        } else if is_punct(&tree, '>') {
            depth -= 1;
        }
    }
}
