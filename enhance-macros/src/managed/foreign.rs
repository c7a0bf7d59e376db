//! Looks inside a field's type, for the options that apply to its innermost values.

use quote::quote;
use syn::{GenericArgument, PathArguments, Type};

use super::options::FieldOptions;
use crate::common::syntax::{bare_type, is_named};

const PATHLESS_TYPES: &[&str] = &[
    "String", "Duration", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize",
    "u8", "u16", "u32", "u64", "u128", "usize",
];

/// Rewrites `from_str` and `serde` as `with`, so that the expansion has one case for all three.
pub fn name_reader(options: &mut FieldOptions, ty: &Type) {
    if options.from_str.is_present() {
        options.with = Some(Type::Verbatim(quote!(__e::ByText)));
    } else if options.serde.is_present() {
        let inner = innermost(ty);
        options.with = Some(Type::Verbatim(quote!(__e::BySerde<#inner>)));
    }
}

/// Whether the spelling of `ty` shows that there is no path in it.
pub fn has_no_paths(ty: &Type) -> bool {
    PATHLESS_TYPES.iter().any(|name| is_named(innermost(ty), name))
}

/// The `T` of `Option<Vec<T>>` or of `HashMap<K, T>`. serde can read a collection as well as its
/// elements, so no trait can find this type.
pub fn innermost(ty: &Type) -> &Type {
    let Type::Path(path) = bare_type(ty) else { return ty };
    let Some(last) = path.path.segments.last() else { return ty };
    let PathArguments::AngleBracketed(list) = &last.arguments else { return ty };
    let position = match last.ident.to_string().as_str() {
        "Option" | "Property" | "Vec" | "BTreeSet" | "HashSet" | "IndexSet" => 0,
        "BTreeMap" | "HashMap" | "IndexMap" => 1,
        _ => return ty,
    };
    match list.args.iter().nth(position) {
        Some(GenericArgument::Type(inner)) => innermost(inner),
        _ => ty,
    }
}
