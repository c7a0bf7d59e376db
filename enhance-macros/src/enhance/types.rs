//! `#[enhance(..)]` on a struct or an enum.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, DeriveInput, Meta};

use super::setters;
use crate::common::options::{Key, Options, Place};
use crate::common::{CRATE, CratePath, Errors};
use crate::managed::ast::{Body, Field, Input, properties};
use crate::managed::bounds::bounded;
use crate::managed::keys::{self, ALIAS, FLATTEN};

const SETTERS: Key = Key::flag("setters");
const SET_METHODS: Key = Key::flag("set_methods");
const ACTIONS: Key = Key::flag("actions");
const COERCE: Key = Key::flag("coerce");
const EXTENSIBLE: Key = Key::flag("extensible");

pub const ON_TYPE: Place = Place {
    noun: "`#[enhance]`",
    keys: &[SETTERS, SET_METHODS, ACTIONS, COERCE, EXTENSIBLE, CRATE],
    others: &[("`#[managed(..)]`", keys::ON_TYPE.keys)],
};

/// The conveniences of one type, with those that `coerce` implies.
pub struct Enhancements {
    pub setters: bool,
    pub set_methods: bool,
    pub actions: bool,
    pub coerce: bool,
    pub extensible: bool,
}

/// Re-emits the item under the hidden derive, which sees it after `cfg` has been applied.
pub fn hand_over(
    arguments: TokenStream,
    attributes: &[Attribute],
    item: &TokenStream,
) -> TokenStream {
    let options = Options::parse(arguments.clone(), &ON_TYPE, &mut Errors::default());
    let library = CratePath::of(&options).or_among(attributes);
    // Of several `#[enhance]` on one item, only the first adds the derive, and it reads them all.
    if attributes.iter().any(|attribute| attribute.path().is_ident("__enhance")) {
        return item.clone();
    }
    quote!(#[derive(#library::__private::Enhanced)] #[__enhance(#arguments)] #item)
}

pub fn expand_derive(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let item = errors.keep(syn::parse2::<DeriveInput>(input));
    let expansion = item.map(|item| {
        let options = options(&item.attrs, &mut errors);
        // `#[derive(Managed)]` reports the mistakes in `#[managed(..)]`.
        let input = Input::parse(&item, &mut Errors::default());
        expand(&input, options, &mut errors)
    });
    quote!(#errors #expansion)
}

/// The options of every `#[enhance]` on the item.
fn options(attributes: &[Attribute], errors: &mut Errors) -> Options {
    let mut options = Options::default();
    for attribute in attributes {
        if let Meta::List(list) = &attribute.meta
            && let Some(last) = list.path.segments.last()
            && (last.ident == "enhance" || last.ident == "__enhance")
        {
            options.read(list.tokens.clone(), &ON_TYPE, errors);
        }
    }
    options
}

fn expand(input: &Input<'_>, mut options: Options, errors: &mut Errors) -> TokenStream {
    let fields = match &input.body {
        Body::Record(fields) => Some(fields),
        Body::Unsupported => return TokenStream::new(),
        _ => {
            let why = "needs a handle, which only a struct with properties has; only `coerce` \
                       applies here";
            options.refuse(|key| key != COERCE && key != CRATE, why, errors);
            None
        }
    };
    // What a mistaken option meant is unknown, so no call is to fail for want of it.
    let is_in_doubt = !errors.is_empty();
    let coerce = options.has(COERCE) || is_in_doubt;
    let implied = |key| options.has(key) || (coerce && fields.is_some());
    let chosen = Enhancements {
        setters: implied(SETTERS),
        set_methods: implied(SET_METHODS),
        actions: implied(ACTIONS),
        coerce,
        extensible: options.has(EXTENSIBLE) || is_in_doubt,
    };
    let methods = fields.map(|fields| {
        if options.has(EXTENSIBLE) {
            check_reserved_names(fields, errors);
        }
        setters::expand(input, fields, &chosen, errors)
    });
    let record = record(input, &chosen);
    input.library.scoped(quote!(#record #methods))
}

/// Tells `#[derive(Managed)]` and the handle what was chosen.
fn record(input: &Input<'_>, chosen: &Enhancements) -> TokenStream {
    let Enhancements { setters, set_methods, actions, coerce, extensible } = chosen;
    let own = &input.own_type;
    let (parameters, _, where_clause) = input.generics.split_for_impl();
    let marker =
        extensible.then(|| quote!(impl #parameters __e::Extensible for #own #where_clause {}));
    let managed_clause = bounded(input).where_clause;
    quote! {
        impl #parameters #own #where_clause {
            #[doc(hidden)]
            pub const __ENHANCEMENTS: __e::Enhancements =
                __e::Enhancements::new([#setters, #set_methods, #actions, #coerce, #extensible]);
        }
        impl #parameters #own #managed_clause {
            const __IS_DERIVED: __e::bool = <#own as __e::Derived>::YES;
        }
        #marker
    }
}

fn check_reserved_names(fields: &[Field<'_>], errors: &mut Errors) {
    for field in properties(fields).filter(|field| !field.options.has(FLATTEN)) {
        let aliases = field.options.texts(ALIAS).map(|alias| (alias.value(), alias.span()));
        for (name, span) in aliases.chain([(field.name.text.clone(), field.name.span)]) {
            if name == "ext" || name == "extensions" {
                let message = format!(
                    "an extensible type keeps the name `{name}` for itself; rename the field, or \
                     give it another name with `#[managed(rename = \"..\")]`"
                );
                errors.push(syn::Error::new(span, message));
            }
        }
    }
}
