//! The macros of `enhance`. Depend on `enhance-dsl`, which re-exports them.
//!
//! Each macro parses its input into a model, checks the model, and expands it. Mistakes are
//! collected on the way, and the expansion goes ahead without the mistaken parts, so that one
//! mistake gives one error.

mod common;
mod enhance;
mod managed;
#[cfg(test)]
mod robustness;

use proc_macro::TokenStream;

use common::guarded;

/// Gives a type a schema, construction, access by name, export and, for a struct `X`, the handle
/// `XDsl`.
///
/// | `#[managed(..)]` | On | Meaning |
/// |---|---|---|
/// | `default = EXPR` | field | Any expression that a coercing setter takes |
/// | `default` | type, variant | Start from `Default::default()`; the default variant |
/// | `required` | field | Finishing without setting it is an error |
/// | `rename = ".."` | field, variant, type | The name in files, scripts, errors and docs |
/// | `alias = ".."` | field, variant | Another name that is accepted; repeatable |
/// | `rename_all = ".."` | type, variant | The letter case of the names inside, as in serde |
/// | `read_only` | field | Cannot be replaced |
/// | `skip` | field | Not a property; any `Default` type |
/// | `flatten` | field | Its properties or keys appear on the owner |
/// | `append` | field | Later sources add to the list |
/// | `secret` | field | Masked in messages and left out of exports |
/// | `validate = EXPR` | field, type | A function of the final value that may refuse it |
/// | `internal` | field | For Rust code only, and undocumented |
/// | `incubating` | field, variant, type | A use gives a warning |
/// | `name` | field | Filled with the element's name in its `ModelMap` |
/// | `with = Type` | field, type | A `Converter` that reads and writes it |
/// | `from_str` | type | A scalar, through `FromStr` and `Display` |
/// | `tag = ".."` | enum | The key that holds the variant's name |
/// | `retired("..")` | struct | Keys that only warn |
/// | `crate = path` | type | Where `enhance` is re-exported |
#[proc_macro_derive(Managed, attributes(managed))]
pub fn derive_managed(input: TokenStream) -> TokenStream {
    guarded(TokenStream::new(), || managed::expand(input.into()))
}

/// Adds conveniences to a managed type, exposes the methods of an `impl` block, or lets containers
/// hold a `dyn Trait`.
///
/// | On a type | Gives |
/// |---|---|
/// | `setters` | `set_retries(5)`. On a collection it replaces the content |
/// | `set_methods` | `retries(5)`. On a collection it adds one element or many |
/// | `actions` | `compression(\|c\| { .. })` for every nested struct |
/// | `coerce` | Loose values and names. It implies the three above |
/// | `extensible` | Extra properties and extensions |
///
/// On one `impl` block of a managed struct, it exposes each public `&self` or `&mut self` method
/// on the handle and by name, with coerced arguments. A method can be marked
/// `#[managed(incubating)]`, `#[managed(internal)]` or `#[managed(skip)]`.
///
/// On `trait Task: Managed`, it makes the handle `TaskDsl` and lets containers hold `dyn Task`.
///
/// Every form takes `crate = path`, for hosts that re-export `enhance`.
#[proc_macro_attribute]
pub fn enhance(arguments: TokenStream, item: TokenStream) -> TokenStream {
    guarded(item.clone(), || enhance::expand(arguments.into(), item.into()))
}

/// Does the work of `#[enhance]` on a type, once the compiler has resolved `cfg` and `cfg_attr`.
#[doc(hidden)]
#[proc_macro_derive(Enhanced, attributes(managed, __enhance))]
pub fn derive_enhanced(input: TokenStream) -> TokenStream {
    guarded(TokenStream::new(), || enhance::expand_derive(input.into()))
}
