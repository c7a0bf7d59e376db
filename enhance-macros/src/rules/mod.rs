//! `#[rules]`, which turns an impl block into a plugin.
//!
//! The block is emitted again without our attributes. Each function that had one becomes a `Rule`,
//! whose closure reads the inputs and calls the function.
//!
//! # An expansion
//!
//! ```text
//! #[rules]
//! impl Packing {
//!     #[mutate]
//!     fn compress(archive: &mut Dsl<Archive>, #[at("layout")] layout: &Layout) { .. }
//! }
//! ```
//!
//! becomes, in outline:
//!
//! ```text
//! impl Packing {
//!     fn compress(archive: &mut Dsl<Archive>, layout: &Layout) { .. }
//! }
//!
//! const _: () = {
//!     use ::enhance::__private::macro_support as __m;
//!
//!     impl __m::Plugin for Packing {
//!         fn apply(&self, __model: &mut __m::Model) -> __m::Applied {
//!             // Any `#[setup]` functions are called here.
//!             __m::add_rules(__model, self)
//!         }
//!     }
//!     impl __m::Rules for Packing {
//!         fn rules(&self, __shared: __m::Shared<'_>) -> __m::Vec<__m::Rule> {
//!             __m::list([(&__m::Probe::<Dsl<Archive>>::NEW).__subject().write(
//!                 __m::head("Packing::compress", __m::here(), ..),
//!                 __m::Stage::Mutate,
//!                 __m::Site::new(&[], __m::here()),              // no path: bound by type
//!                 __m::list([<&Layout as __m::InputForm>::binding(__m::Site::new(&["layout"], ..))]),
//!                 |__subject, __inputs| __m::IntoEnding::into_ending(Self::compress(
//!                     __subject,
//!                     <&Layout as __m::InputForm>::read(__inputs.take()),
//!                 )),
//!             )])
//!         }
//!     }
//! };
//! ```

mod ast;
mod attributes;
mod bodies;
mod captured_inputs;
mod expand;
pub mod options;
mod parameters;
mod parse;
mod subject_check;

use proc_macro2::{Delimiter, Span, TokenStream};
use quote::quote;
use syn::{ImplItem, ImplItemFn, Item};

use self::ast::Plugin;
use self::bodies::FunctionBodies;
use self::options::RulesOptions;
use crate::common::errors::Errors;
use crate::common::options::OptionList;
use crate::common::spans::group_at;

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let options: RulesOptions = OptionList::from_tokens(arguments, &mut errors).parse(&mut errors);
    let mut bodies = FunctionBodies::default();
    let mut block = match syn::parse2(bodies.take(item.clone())) {
        Ok(Item::Impl(block)) => block,
        Ok(_) => {
            let message =
                "`#[rules]` belongs on an impl block, such as `impl ArchivePlugin { .. }`";
            errors.at_span(Span::call_site(), message);
            return quote!(#item #errors);
        }
        // The compiler has a better message for bad syntax.
        Err(_) => return item,
    };
    if let Some(id) = &options.id
        && id.value().trim().is_empty()
    {
        errors.at(id, "a plugin's id cannot be blank; give it a name, or remove `id`");
    }
    let mut functions = Vec::new();
    for member in &mut block.items {
        if let ImplItem::Fn(function) = member {
            report_captured_input(function, &mut bodies);
            if block.generics.params.is_empty() {
                subject_check::add(function, &options.crate_path);
            }
            functions.extend(parse::rule_functions(function, &mut errors));
        }
    }
    let item = bodies.restore(&block);
    if let Some((implemented, _)) = &block.trait_ {
        errors.at(implemented, "rules go in the type's own impl block, not in that of a trait");
        return quote!(#item #errors);
    }
    let impls = expand::plugin(&Plugin { block: &block, options, functions });
    quote!(#item #impls #errors)
}

/// The error goes inside the function's body, which stops the borrow checker from repeating it.
fn report_captured_input(function: &ImplItemFn, bodies: &mut FunctionBodies) {
    let Some(body) = bodies.of(function) else { return };
    let statements = body.stream();
    if let Some(error) = captured_inputs::find(&function.sig, &statements) {
        let error = error.into_compile_error();
        *body = group_at(Delimiter::Brace, body.span(), quote!(let _ = #error; #statements));
    }
}
