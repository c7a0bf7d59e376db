//! The options at the start of `model!`.

use darling::FromMeta;

use crate::common::crate_path::{CRATE, CratePath};
use crate::common::options::{Options, Place};

/// `#![managed(crate = path)]` or `crate = path;`.
#[derive(Default, FromMeta)]
pub struct ModelOptions {
    #[darling(rename = "crate")]
    pub crate_path: CratePath,
}

impl Options for ModelOptions {
    const PLACE: Place = Place { noun: "`model!`", keys: &[CRATE], related: &[] };
}
