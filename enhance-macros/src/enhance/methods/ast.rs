//! An enhanced `impl` block after parsing.

use proc_macro2::{Ident, TokenStream};
use syn::{ImplItemFn, Path, ReturnType, Type};

use super::parameter::{MethodParameter, SuppliedParameter};
use crate::common::notes::Notes;
use crate::enhance::signature::{Receiver, Returns};
use crate::managed::options::MethodOptions;

/// The type whose methods are exposed.
pub struct MethodOwner {
    pub path: Path,
    /// The last segment of `path`.
    pub ident: Ident,
    /// The type in the form `a::Job::<T>`, which is also valid in expressions.
    pub ty: TokenStream,
}

pub struct ExposedMethod {
    pub item: ImplItemFn,
    pub notes: Notes,
    pub options: MethodOptions,
    pub receiver: Receiver,
    pub parameters: Vec<MethodParameter>,
    pub returns: Returns,
}

impl ExposedMethod {
    /// The parameters for which the caller supplies an argument.
    pub fn supplied_parameters(&self) -> impl Iterator<Item = &SuppliedParameter> {
        self.parameters.iter().filter_map(|parameter| match parameter {
            MethodParameter::Supplied(supplied) => Some(supplied),
            MethodParameter::Scope => None,
        })
    }

    pub fn return_type(&self) -> Option<&Type> {
        match &self.item.sig.output {
            ReturnType::Type(_, ty) => Some(ty),
            ReturnType::Default => None,
        }
    }
}
