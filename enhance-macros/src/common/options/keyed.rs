//! An option's value, with the span of the option's name.

use darling::FromMeta;
use proc_macro2::Span;
use syn::Meta;
use syn::spanned::Spanned;

/// In `default = 3`, the value `3` and the span of `default`. darling's `SpannedValue` keeps the
/// span of the value instead.
pub struct Keyed<T> {
    pub key_span: Span,
    pub value: T,
}

impl<T: FromMeta> FromMeta for Keyed<T> {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        Ok(Self { key_span: meta.path().span(), value: T::from_meta(meta)? })
    }
}
