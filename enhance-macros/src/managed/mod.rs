//! `#[derive(Managed)]`.
//!
//! [`parse`] turns the item into a [`ManagedType`](ast::ManagedType). On the way, it reads the
//! [`options`], and [`check_options`] drops those that conflict. [`check_names`] then looks for
//! clashes between fields or variants, and [`expand`](mod@expand) generates the impls.
//!
//! # An expansion
//!
//! ```text
//! #[derive(Managed)]
//! struct Server {
//!     /// The port.
//!     #[managed(default = 80)]
//!     port: u16,
//! }
//! ```
//!
//! becomes, in outline:
//!
//! ```text
//! struct ServerDsl<'dsl>(Cursor<'dsl>);             // the handle
//!
//! const _: () = {
//!     use ::enhance::__private::support as __e;
//!
//!     impl __e::Managed for Server {
//!         fn schema() -> &'static __e::Schema {
//!             const { &__e::Schema {
//!                 shape: __e::Shape::Struct(__e::Struct {
//!                     properties: &[__e::PropertySchema {
//!                         default: __e::Some(__e::DefaultValue { text: "80", make: || .. }),
//!                         ..__e::PropertySchema::new("port", <u16 as __e::Field>::field_schema, " The port.")
//!                     }],
//!                     access: __e::Access { field: .., field_mut: .. },   // index 0 is `.port`
//!                     ..
//!                 }),
//!                 ..
//!             } }
//!         }
//!     }
//!     impl __e::Field for Server { .. }             // it can be a property of another type
//!     impl __e::Blank for Server { .. }             // its value before any default is applied
//!     impl __e::Argument for Server { .. }          // it can be passed to a setter
//!     impl __e::Handle for ServerDsl<'_> { .. }     // and Deref, Configurable and Element
//! };
//! ```
//!
//! The output is only tables and accessors. The library does everything else by reading the schema.

pub mod ast;
pub mod bounds;
mod case;
mod check_names;
mod check_options;
mod expand;
mod facts;
mod foreign;
mod habits;
mod like_serde;
pub mod missing_methods;
pub mod options;
pub mod parse;

use proc_macro2::TokenStream;
use quote::quote;

use crate::common::errors::Errors;

pub fn expand(input: TokenStream) -> TokenStream {
    let item = match syn::parse2::<syn::DeriveInput>(input) {
        Ok(item) => item,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Errors::default();
    let managed = parse::managed_type(&item, &mut errors);
    check_names::check(&managed, &mut errors);
    let expansion = expand::expand(&managed, missing_methods::is_enhanced(&item.attrs));
    quote!(#errors #expansion)
}
