//! How generated code finds the library.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Meta, Path};

use super::Errors;
use super::options::{Form, Key, Options, Place};

/// The option that every macro takes.
pub const CRATE: Key = Key::new("crate", Form::Path, "crate = host::enhance");

/// The path of the library: `::enhance`, unless `crate = path` says otherwise.
#[derive(Clone)]
pub struct CratePath(Option<Path>);

impl CratePath {
    pub fn of(options: &Options) -> Self {
        Self(options.path(CRATE).cloned())
    }

    /// Falls back on what any of our attributes on the item says, so that it is said only once.
    pub fn or_among(self, attributes: &[Attribute]) -> Self {
        const ANYWHERE: Place = Place { noun: "", keys: &[CRATE], others: &[] };
        let said_by = |attribute: &Attribute| {
            let Meta::List(list) = &attribute.meta else { return None };
            let name = &list.path.segments.last()?.ident;
            ["managed", "enhance", "__enhance"].iter().find(|ours| name == ours)?;
            Self::of(&Options::parse(list.tokens.clone(), &ANYWHERE, &mut Errors::default())).0
        };
        Self(self.0.or_else(|| attributes.iter().find_map(said_by)))
    }

    /// The module that holds everything that generated code names.
    pub fn support(&self) -> TokenStream {
        quote!(#self::__private::support)
    }

    /// Wraps `items` so that they leave no names behind, and know that module as `__e`.
    pub fn scoped(&self, items: TokenStream) -> TokenStream {
        let support = self.support();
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
