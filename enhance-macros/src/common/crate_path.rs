//! The path by which generated code names the library.

use darling::FromMeta;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Meta, Path};

use super::errors::Errors;
use super::options::{Key, OptionList, Options, Place};

/// The option that every macro takes.
pub const CRATE: Key = Key::new("crate", "a path", "crate = host::enhance");

/// The path of the library: the value of `crate = path`, or else `::enhance`.
#[derive(Clone, Default)]
pub struct CratePath(Option<Path>);

impl FromMeta for CratePath {
    fn from_none() -> Option<Self> {
        Some(Self::default())
    }

    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        Ok(Self(Some(Path::from_meta(meta)?)))
    }
}

impl CratePath {
    /// If no path was given, looks for one in the item's other attributes. A type with both
    /// `#[managed]` and `#[enhance]` then needs `crate = path` in only one of them.
    pub fn or_from_attributes(&self, attributes: &[Attribute]) -> Self {
        match &self.0 {
            Some(_) => self.clone(),
            None => Self(attributes.iter().find_map(path_in_attribute)),
        }
    }

    /// The module that exports everything that the derive and `#[enhance]` refer to.
    pub fn support_module(&self) -> TokenStream {
        quote!(#self::__private::support)
    }

    /// Puts `items` in an anonymous constant, where the support module is imported as `__e`. The
    /// import does not leak into the user's module.
    pub fn with_support_in_scope(&self, items: TokenStream) -> TokenStream {
        let support = self.support_module();
        quote!(const _: () = { use #support as __e; #items };)
    }
}

impl ToTokens for CratePath {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match &self.0 {
            Some(path) => path.to_tokens(tokens),
            None => tokens.extend(quote!(::enhance)),
        }
    }
}

/// Picks `crate` out of an attribute that belongs to another of our macros.
#[derive(Default, FromMeta)]
struct CrateOnlyOptions {
    #[darling(rename = "crate")]
    crate_path: CratePath,
}

impl Options for CrateOnlyOptions {
    const PLACE: Place = Place { noun: "this attribute", keys: &[CRATE], related: &[] };
}

fn path_in_attribute(attribute: &Attribute) -> Option<Path> {
    let Meta::List(list) = &attribute.meta else { return None };
    let name = &list.path.segments.last()?.ident;
    if name != "managed" && name != "enhance" && name != "__enhance" {
        return None;
    }
    // The macro that owns the attribute reports its errors.
    let ignored = &mut Errors::default();
    let options: CrateOnlyOptions =
        OptionList::from_tokens(list.tokens.clone(), ignored).parse(ignored);
    options.crate_path.0
}
