//! The options of `#[enhance(..)]`: a struct and a table for each kind of item that it goes on.

use darling::FromMeta;
use darling::util::Flag;

use crate::common::crate_path::{CRATE, CratePath};
use crate::common::options::{Key, Options, Place};
use crate::managed::options::{ENHANCE_TYPE_KEYS, TYPE_KEYS};

/// `#[enhance(..)]` on a struct or an enum.
#[derive(Default, FromMeta)]
pub struct EnhanceTypeOptions {
    pub setters: Flag,
    pub set_methods: Flag,
    pub actions: Flag,
    pub coerce: Flag,
    pub extensible: Flag,
    #[darling(rename = "crate")]
    pub crate_path: CratePath,
}

impl Options for EnhanceTypeOptions {
    const PLACE: Place = Place {
        noun: "`#[enhance]`",
        keys: ENHANCE_TYPE_KEYS,
        related: &[("`#[managed(..)]`", TYPE_KEYS)],
    };
}

/// Where a misplaced option of an `impl` block or a trait may belong.
const RELATED: &[(&str, &[Key])] = &[("the struct", ENHANCE_TYPE_KEYS)];

/// `#[enhance(..)]` on an `impl` block.
#[derive(Default, FromMeta)]
pub struct EnhanceImplOptions {
    #[darling(rename = "crate")]
    pub crate_path: CratePath,
}

impl Options for EnhanceImplOptions {
    const PLACE: Place = Place { noun: "an `impl` block", keys: &[CRATE], related: RELATED };
}

/// `#[enhance(..)]` on a trait.
#[derive(Default, FromMeta)]
pub struct EnhanceTraitOptions {
    #[darling(rename = "crate")]
    pub crate_path: CratePath,
}

impl Options for EnhanceTraitOptions {
    const PLACE: Place = Place { noun: "a trait", keys: &[CRATE], related: RELATED };
}
