//! Reads `#[managed(..)]` on a type, a variant or a field. An option that conflicts with another,
//! or that has no effect where it is written, is reported and dropped.

use syn::{Data, DeriveInput, Expr, ExprLit, Fields, Lit};

use super::facts;
use super::foreign::{has_no_paths, name_reader};
use super::options::{
    ALIAS, APPEND, DEFAULT_DOC, DEFAULT_VALUE, ENV, EXAMPLE, FIELD_KEYS, FLAG, FLATTEN, FROM_STR,
    FieldOptions, INTERNAL, LENGTH, NAME, ONE_OR_MANY, RANGE, READ_ONLY, RENAME, RENAME_ALL,
    RENAMED_FROM, REPLACE, REQUIRED, RETIRED, SECRET, SERDE, SHORT, SHORTHAND, SKIP, TAG,
    TypeOptions, UNTAGGED, VALIDATE, VERBATIM, VariantOptions, WITH,
};
use crate::common::errors::Errors;
use crate::common::options::{Conflict, OptionList, Options};
use crate::common::syntax::is_named;

const TYPE_CONFLICTS: &[Conflict] = &[
    Conflict {
        key: FROM_STR,
        excludes: &[WITH, TAG, UNTAGGED, SHORTHAND, REPLACE, RENAME_ALL, RETIRED],
        reason: "the type is converted as a whole",
    },
    Conflict {
        key: WITH,
        excludes: &[TAG, UNTAGGED, SHORTHAND, REPLACE, RENAME_ALL, RETIRED],
        reason: "the type is converted as a whole",
    },
    Conflict { key: TAG, excludes: &[UNTAGGED], reason: "the tag selects the variant" },
];

const FIELD_CONFLICTS: &[Conflict] = &[
    Conflict { key: SKIP, excludes: FIELD_KEYS, reason: "a skipped field is not a property" },
    Conflict {
        key: DEFAULT_VALUE,
        excludes: &[REQUIRED],
        reason: "a required property must be set, so its default is unused",
    },
    Conflict {
        key: FLATTEN,
        excludes: &[RENAME, ALIAS, WITH, FROM_STR, SERDE, APPEND, REPLACE, ONE_OR_MANY],
        reason: "a flattened field has no key of its own",
    },
    Conflict {
        key: FLATTEN,
        excludes: &[RENAMED_FROM, RANGE, LENGTH, ENV, EXAMPLE, DEFAULT_DOC, FLAG, SHORT],
        reason: "a flattened field has no key of its own",
    },
    Conflict {
        key: REQUIRED,
        excludes: &[DEFAULT_DOC],
        reason: "a required property has no default",
    },
    Conflict {
        key: INTERNAL,
        excludes: &[RENAMED_FROM, ENV, FLAG, SHORT],
        reason: "only Rust code can set an internal property",
    },
    Conflict {
        key: READ_ONLY,
        excludes: &[ENV, FLAG, SHORT],
        reason: "the property cannot be replaced",
    },
    Conflict {
        key: WITH,
        excludes: &[RANGE],
        reason: "only a converter knows how its values compare, so check them in `validate`",
    },
    Conflict { key: APPEND, excludes: &[REPLACE], reason: "a later value is added to the field" },
    Conflict { key: WITH, excludes: &[FROM_STR, SERDE], reason: "a field is converted in one way" },
    Conflict { key: FROM_STR, excludes: &[SERDE], reason: "a field is converted in one way" },
    Conflict {
        key: NAME,
        excludes: &[DEFAULT_VALUE, DEFAULT_DOC, FLATTEN, APPEND, ENV, FLAG, SHORT],
        reason: "the field is filled with its element's name",
    },
];

/// What a field belongs to.
#[derive(Clone, Copy)]
pub enum FieldOwner {
    Struct,
    Variant,
}

pub fn type_options(item: &DeriveInput, errors: &mut Errors) -> TypeOptions {
    let mut list = OptionList::from_attributes(&item.attrs, "managed", errors);
    reject_quoted_validator(&mut list, errors);
    list.reject_conflicts(TYPE_CONFLICTS, errors);
    if let Data::Struct(data) = &item.data {
        list.reject(&[TAG], "names the variant of an enum; remove it here", errors);
        let reason = "is for an enum; to write a struct as one value, use `shorthand = \"key\"`";
        list.reject(&[UNTAGGED], reason, errors);
        reject_unused_rename_all(&mut list, &data.fields, errors);
    }
    if let Data::Enum(data) = &item.data
        && data.variants.iter().all(|variant| variant.fields.is_empty())
    {
        list.reject(&[REPLACE], "has no effect on an enum without data; remove it", errors);
    }
    let has_properties = match &item.data {
        Data::Struct(data) => matches!(data.fields, Fields::Named(_) | Fields::Unit),
        Data::Enum(_) | Data::Union(_) => false,
    };
    if !has_properties {
        let reason = "lists the old keys of a struct with named fields; remove it here";
        list.reject(&[RETIRED], reason, errors);
        let reason = "is for a struct with named fields; remove it, or use `untagged` on an enum";
        list.reject(&[SHORTHAND], reason, errors);
    }
    list.parse(errors)
}

pub fn variant_options(variant: &syn::Variant, errors: &mut Errors) -> VariantOptions {
    let mut list = OptionList::from_attributes(&variant.attrs, "managed", errors);
    reject_unused_rename_all(&mut list, &variant.fields, errors);
    list.parse(errors)
}

/// `siblings` is all the fields of `owner`, including this one.
pub fn field_options(
    field: &syn::Field,
    siblings: &Fields,
    owner: FieldOwner,
    errors: &mut Errors,
) -> FieldOptions {
    let mut list = OptionList::from_attributes(&field.attrs, "managed", errors);
    list.reject_conflicts(FIELD_CONFLICTS, errors);
    reject_quoted_validator(&mut list, errors);
    reject_serde_module(&mut list, errors);

    // No trait tells a container from a struct, so this check goes by the type's name. A type alias
    // gets past it, and the model rejects that at run time.
    if is_named(&field.ty, "ModelMap") || is_named(&field.ty, "ModelSet") {
        let reason = "cannot put a container's elements on its owner; remove it, or use a map";
        list.reject(&[FLATTEN], reason, errors);
        list.reject(
            &[REPLACE],
            "cannot remove a container's elements; remove it, or use a map",
            errors,
        );
    }

    if list.has(VERBATIM) && has_no_paths(&field.ty) {
        list.reject(
            &[VERBATIM],
            "has no effect, since this field holds no path; remove it",
            errors,
        );
    }

    let has_name = field.ident.is_some();
    let is_newtype = !has_name && siblings.len() == 1;
    match owner {
        FieldOwner::Struct if is_newtype => {
            let reason = "has no effect inside a newtype; put it on the type, or on the property \
                          that holds one";
            list.reject_all_except(&[], reason, errors);
        }
        FieldOwner::Variant if is_newtype => {
            let reason = "has no effect on a variant's unnamed field; give the field a name";
            list.reject_all_except(
                &[
                    DEFAULT_VALUE,
                    SECRET,
                    VALIDATE,
                    WITH,
                    FROM_STR,
                    SERDE,
                    VERBATIM,
                    ONE_OR_MANY,
                    RANGE,
                    LENGTH,
                ],
                reason,
                errors,
            );
        }
        FieldOwner::Variant if has_name => {
            let reason = "is for a struct, since an enum cannot be an element; remove it";
            list.reject(&[NAME], reason, errors);
        }
        FieldOwner::Struct | FieldOwner::Variant => {}
    }
    let mut options: FieldOptions = list.parse(errors);
    // The option that could not be read may have been clap's `long`.
    options.short.take_if(|_| list.is_incomplete && options.flag.is_none());
    facts::check(&mut options, errors);
    name_reader(&mut options, &field.ty);
    options
}

/// serde names functions in quotes, so users try `validate = "check"`.
fn reject_quoted_validator<T: Options>(list: &mut OptionList<T>, errors: &mut Errors) {
    if let Some(Expr::Lit(ExprLit { lit: Lit::Str(quoted), .. })) = list.value_of(VALIDATE) {
        let function = quoted.value();
        let reason =
            format!("takes a function, not a string; drop the quotes: `validate = {function}`");
        list.reject(&[VALIDATE], &reason, errors);
    }
}

fn reject_unused_rename_all<T: Options>(
    list: &mut OptionList<T>,
    fields: &Fields,
    errors: &mut Errors,
) {
    if !matches!(fields, Fields::Named(_)) {
        list.reject(&[RENAME_ALL], "finds no named fields here; remove it", errors);
    }
}

/// serde's `with` names a module. The compiler would only say that there is no such type.
fn reject_serde_module(list: &mut OptionList<FieldOptions>, errors: &mut Errors) {
    if let Some(Expr::Lit(ExprLit { lit: Lit::Str(quoted), .. })) = list.value_of(WITH)
        && quoted.value().contains("serde")
        && !quoted.value().contains(char::is_uppercase)
    {
        let reason = "takes a `Converter` type, not a serde module; remove it if the type is \
                      supported, as `Duration` is, or else write `from_str` or `serde`";
        list.reject(&[WITH], reason, errors);
    }
}
