//! Generates the impls of `Plugin` and `Rules`. Nothing here can fail.
//!
//! A macro cannot tell whether a type is a handle or a `Result`, since it may be an alias. Where
//! that matters, generated code calls a method on `&Probe<T>`, and method lookup picks the impl
//! that fits `T`. This is known as autoref specialization.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::ext::IdentExt;

use super::ast::{Borrow, ConditionalPath, Plugin, Role, RuleFunction, RuleParameter, Stage};
use crate::common::notes::Notes;
use crate::common::source_text::source_text;
use crate::common::spans::{generated_at, generated_ident, origin_at, projection};
use crate::common::syntax::{bare_type, cfg_attributes};

pub fn plugin(plugin: &Plugin<'_>) -> TokenStream {
    let Plugin { block, options, functions } = plugin;
    let crate_path = &options.crate_path;
    let self_type = &block.self_ty;
    let cfgs = cfg_attributes(&block.attrs);
    let (parameters, _, where_clause) = block.generics.split_for_impl();
    let id_method = options
        .id
        .as_ref()
        .map(|id| quote!(fn id(&self) -> __m::Option<&__m::str> { __m::Some(#id) }));
    let notes = Notes::of(&block.attrs);
    let docs = notes.docs();
    let allow = notes.deprecation().map(|_| quote!(#[allow(deprecated)]));
    let deprecation_method = notes.deprecation().map(|note| {
        quote!(fn deprecation_note(&self) -> __m::Option<&'static __m::str> { __m::Some(#note) })
    });
    let incubating_method = options.incubating.is_present().then(|| {
        quote!(
            fn is_incubating(&self) -> __m::bool {
                true
            }
        )
    });
    let keeps_self =
        |function: &RuleFunction| function.takes_self && !matches!(function.role, Role::Setup);
    let settings_method = functions.iter().any(keeps_self).then(|| {
        quote!(
            fn __settings(&self) -> __m::Option<&dyn __m::Any> {
                __m::Some(self)
            }
        )
    });
    let setup_calls = functions.iter().filter_map(setup_call);
    let rules = functions.iter().filter_map(|function| rule(plugin, function));
    quote! {
        #cfgs #allow
        const _: () = {
            use #crate_path::__private::macro_support as __m;
            use __m::{HasPurity as _, ProductKind as _, SubjectKind as _};
            #[automatically_derived]
            impl #parameters __m::Plugin for #self_type #where_clause {
                #id_method
                #deprecation_method
                #incubating_method
                #settings_method
                fn docs(&self) -> &'static __m::str { #docs }
                fn apply(&self, __model: &mut __m::Model) -> __m::Applied {
                    #(#setup_calls)*
                    __m::add_rules(__model, self)
                }
            }
            #[automatically_derived]
            impl #parameters __m::Rules for #self_type #where_clause {
                fn rules(&self, __shared: __m::Shared<'_>) -> __m::Vec<__m::Rule> {
                    __m::list([#(#rules),*])
                }
            }
        };
    }
}

/// The statement that calls a `#[setup]` function, or `None` for any other function.
fn setup_call(function: &RuleFunction) -> Option<TokenStream> {
    let Role::Setup = function.role else { return None };
    let name = generated_ident(&function.ident);
    let receiver = function.takes_self.then(|| quote!(self,));
    let call = quote!(Self::#name(#receiver __model));
    let origin = origin_at(function.ident.span());
    let result = quote_spanned!(generated_at(function.return_span)=> __m::set_up(#call, #origin));
    let attributes = &function.call_attributes;
    Some(quote!(#attributes #result?;))
}

/// An expression for the function's `Rule`, or `None` for a `#[setup]` function.
fn rule(plugin: &Plugin<'_>, function: &RuleFunction) -> Option<TokenStream> {
    let head = head(plugin, function);
    let rule = match &function.role {
        Role::Setup => return None,
        Role::Create { name, subject, inputs } => {
            let ty = &subject.ty;
            let bindings = bindings(inputs);
            let body = call_with_subject(function, &quote!(__subject), inputs);
            let element = projection(ty, &quote!(#ty as __m::NewSubject<_>), "Element");
            quote!(__m::created::<#element>().create(#head, #name, #bindings, |__subject, __inputs| #body))
        }
        Role::Produce { name, inputs } => {
            let function_name = generated_ident(&function.ident);
            let bindings = bindings(inputs);
            let receiver = receiver(function);
            let arguments = inputs.iter().map(input_argument);
            quote_spanned! {generated_at(function.return_span)=>
                __m::produce(#head, #name, #bindings, |__inputs| {
                    let __product = Self::#function_name(#receiver #(#arguments),*);
                    (&__m::Probe::of(&__product)).__product().take(__product)
                })
            }
        }
        Role::Write { stage, subject, inputs } => {
            let ty = &subject.ty;
            let stage = stage_variant(*stage);
            let site = site(subject);
            let bindings = bindings(inputs);
            let body = call_with_subject(function, &quote!(__subject), inputs);
            quote_spanned! {generated_at(subject.span)=>
                (&__m::Probe::<#ty>::NEW).__subject()
                    .write(#head, __m::Stage::#stage, #site, #bindings, |__subject, __inputs| #body)
            }
        }
        Role::Validate { subject, inputs } => {
            let subject_binding = binding(subject);
            let bindings = bindings(inputs);
            let body = call_with_subject(function, &read(subject, &quote!(__subject)), inputs);
            quote!(__m::validate(#head, #subject_binding, #bindings, |__subject, __inputs| #body))
        }
    };
    let attributes = &function.call_attributes;
    Some(quote!(#attributes { #rule }))
}

/// Calls the user's function, and converts the `()` or `Result` that it returns.
fn call_with_subject(
    function: &RuleFunction,
    subject: &TokenStream,
    inputs: &[RuleParameter],
) -> TokenStream {
    let name = generated_ident(&function.ident);
    let receiver = receiver(function);
    let arguments = inputs.iter().map(input_argument);
    quote_spanned! {generated_at(function.return_span)=>
        __m::IntoEnding::into_ending(Self::#name(#receiver #subject, #(#arguments),*))
    }
}

/// The argument for the function's `&self`, with its comma.
fn receiver(function: &RuleFunction) -> Option<TokenStream> {
    function.takes_self.then(|| quote!(__inputs.plugin::<Self>(),))
}

fn stage_variant(stage: Stage) -> TokenStream {
    match stage {
        Stage::Defaults => quote!(Defaults),
        Stage::Mutate => quote!(Mutate),
        Stage::Finalize => quote!(Finalize),
    }
}

/// An expression for the rule's `RuleHead`: what errors and reports say about it, and its plugin.
fn head(plugin: &Plugin<'_>, function: &RuleFunction) -> TokenStream {
    let owner = match bare_type(&plugin.block.self_ty) {
        Type::Path(path) => source_text(path.path.segments.last().map(|last| &last.ident)),
        other => source_text(other),
    };
    let name = format!("{owner}::{}", function.ident.unraw());
    let origin = origin_at(function.ident.span());
    let docs = &function.docs;
    let purity = match (plugin.options.cacheable.is_present(), function.takes_self) {
        (false, _) => quote!(__m::Purity::Unknown),
        (true, false) => quote!(__m::Purity::Code),
        (true, true) => quote!((&__m::Place(self)).__purity()),
    };
    let shared = if function.takes_self { quote!(__shared) } else { quote!(__m::None) };
    quote!(__m::head(#name, #origin, #docs, #purity, #shared))
}

/// An expression for the parameter's `Site`: its path, if any, and its location in the source.
fn site(parameter: &RuleParameter) -> TokenStream {
    let paths = parameter.paths.iter().map(|ConditionalPath { cfgs, path }| quote!(#cfgs #path));
    let origin = origin_at(parameter.span);
    quote!(__m::Site::new(&[#(#paths),*], #origin))
}

/// An expression for the parameter's `Binding`, which tells the model what element to pass.
fn binding(parameter: &RuleParameter) -> TokenStream {
    let ty = input_type(parameter);
    let site = site(parameter);
    quote!(<#ty as __m::InputForm>::binding(#site))
}

fn input_type(parameter: &RuleParameter) -> TokenStream {
    let ty = &parameter.ty;
    projection(ty, &quote!(#ty as __m::RuleInput<_>), "Checked")
}

fn bindings(inputs: &[RuleParameter]) -> TokenStream {
    let cfgs = inputs.iter().map(|input| &input.cfgs);
    let bindings = inputs.iter().map(binding);
    quote!(__m::list([#(#cfgs #bindings),*]))
}

/// Converts `input`, an `&Input` of the library, to the parameter's type.
fn read(parameter: &RuleParameter, input: &TokenStream) -> TokenStream {
    let ty = input_type(parameter);
    let borrow = (parameter.borrow == Borrow::Shared).then(|| quote!(&));
    quote_spanned!(generated_at(parameter.span)=> #borrow <#ty as __m::InputForm>::read(#input))
}

/// Inputs are taken one after another, not by index, since `cfg` may remove any of them.
fn input_argument(parameter: &RuleParameter) -> TokenStream {
    let cfgs = &parameter.cfgs;
    let value = read(parameter, &quote!(__inputs.take()));
    quote!(#cfgs #value)
}
