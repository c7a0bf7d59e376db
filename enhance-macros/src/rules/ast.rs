//! A `#[rules]` block after parsing.
//!
//! A rule's *subject* is the element that it creates, changes or validates. Its *inputs* are the
//! other elements that it reads.

use proc_macro2::{Ident, Span, TokenStream};
use syn::{ItemImpl, LitStr};

use super::options::RulesOptions;

pub struct Plugin<'a> {
    pub block: &'a ItemImpl,
    pub options: RulesOptions,
    pub functions: Vec<RuleFunction>,
}

/// A function with one rule attribute. With `cfg_attr`, one function can give several of these.
pub struct RuleFunction {
    pub ident: Ident,
    /// The `cfg` and `allow` attributes that a call of the function needs.
    pub call_attributes: TokenStream,
    pub docs: TokenStream,
    /// Where to report a wrong return type.
    pub return_span: Span,
    pub takes_self: bool,
    pub role: Role,
}

pub enum Role {
    /// `#[setup]`.
    Setup,
    /// `#[model]` on a function that configures the new element through its first parameter.
    Create { name: String, subject: RuleParameter, inputs: Vec<RuleParameter> },
    /// `#[model]` on a function that returns the new element.
    Produce { name: String, inputs: Vec<RuleParameter> },
    /// `#[defaults]`, `#[mutate]` or `#[finalize]`.
    Write { stage: Stage, subject: RuleParameter, inputs: Vec<RuleParameter> },
    /// `#[validate]`.
    Validate { subject: RuleParameter, inputs: Vec<RuleParameter> },
}

/// When a rule that changes its subject runs. These are variants of the library's `Stage`.
#[derive(Clone, Copy)]
pub enum Stage {
    Defaults,
    Mutate,
    Finalize,
}

#[derive(Clone)]
pub struct RuleParameter {
    pub span: Span,
    pub cfgs: TokenStream,
    /// One for each `#[at]`. With `cfg_attr`, there can be several.
    pub paths: Vec<ConditionalPath>,
    pub borrow: Borrow,
    /// The type, without the reference that `borrow` describes.
    pub ty: TokenStream,
}

/// The path of an `#[at]`, and the `cfg` attributes under which it applies.
#[derive(Clone)]
pub struct ConditionalPath {
    pub cfgs: TokenStream,
    pub path: LitStr,
}

/// The reference that has been removed from a parameter's type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Borrow {
    /// None: the type is `&T` or `Closed<T>`, and the trait `InputForm` handles both.
    None,
    /// The `&` of `&Closed<T>`.
    Shared,
    /// The `&mut` of `&mut T`.
    Mutable,
}
