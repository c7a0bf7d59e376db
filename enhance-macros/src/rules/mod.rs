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

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::quote;
use syn::{ImplItem, ImplItemFn, Item};

use self::ast::Plugin;
use self::bodies::FunctionBodies;
use self::options::RulesOptions;
use crate::common::errors::Errors;
use crate::common::options::OptionList;
use crate::common::source_text::source_text;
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
            let mut own_errors = Errors::default();
            functions.extend(parse::rule_functions(function, &mut own_errors));
            match bodies.of(function) {
                Some(body) => own_errors.into_iter().rev().for_each(|error| report_in(body, error)),
                None => own_errors.into_iter().for_each(|error| errors.push(error)),
            }
        }
    }
    if let Some((implemented, _)) = &block.trait_ {
        let owner = source_text(&block.self_ty);
        let message = format!(
            "rules go in the type's own impl block, not in that of a trait; write `impl {owner}`"
        );
        errors.at(implemented, message);
        if implemented.segments.last().is_none_or(|last| last.ident != "Plugin") {
            let item = bodies.restore(&block);
            return quote!(#item #errors);
        }
        // `#[rules]` implements that trait, so going on without it leaves just this error.
        block.trait_ = None;
    }
    let item = bodies.restore(&block);
    let impls = expand::plugin(&Plugin { block: &block, options, functions });
    quote!(#item #impls #errors)
}

fn report_captured_input(function: &ImplItemFn, bodies: &mut FunctionBodies) {
    let Some(body) = bodies.of(function) else { return };
    if let Some(error) = captured_inputs::find(&function.sig, &body.stream()) {
        report_in(body, error);
    }
}

/// An error inside a function's body stops the borrow checker from adding others that follow from it.
fn report_in(body: &mut Group, error: syn::Error) {
    let (error, statements) = (error.into_compile_error(), body.stream());
    *body = group_at(Delimiter::Brace, body.span(), quote!(let _ = #error; #statements));
}
