//! From a checked block to the impls of `Plugin` and `Rules`. Nothing here can fail.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;
use syn::ext::IdentExt;

use super::ast::{Function, Parameter, Passing, Plugin, Role};
use super::attributes::conditions;
use crate::common::Notes;
use crate::common::spelling::spelling;
use crate::common::tokens::{echo, generated_at, peel};

pub fn plugin(plugin: &Plugin<'_>) -> TokenStream {
    let Plugin { block, library, .. } = plugin;
    let (own, conditions) = (&block.self_ty, conditions(&block.attrs));
    let (parameters, _, where_clause) = block.generics.split_for_impl();
    let id = plugin.id.map(|id| quote!(fn id(&self) -> __m::Option<&__m::str> { __m::Some(#id) }));
    let docs = Notes::of(&block.attrs).docs();
    let setups = plugin.functions.iter().filter_map(setup);
    let rules = plugin.functions.iter().filter_map(|function| rule(plugin, function));
    quote! {
        #conditions
        const _: () = {
            use #library::__private::macro_support as __m;
            use __m::{ProductKind as _, SubjectKind as _};
            #[automatically_derived]
            impl #parameters __m::Plugin for #own #where_clause {
                #id
                fn docs(&self) -> &'static __m::str { #docs }
                fn apply(&self, __model: &mut __m::Model) -> __m::Applied {
                    #(#setups)*
                    __m::add_rules(__model, self)
                }
            }
            #[automatically_derived]
            impl #parameters __m::Rules for #own #where_clause {
                fn rules(&self) -> __m::Vec<__m::Rule> { __m::list([#(#rules),*]) }
            }
        };
    }
}

/// The place of a user's token, as an `Origin`.
pub fn origin(span: Span) -> TokenStream {
    quote_spanned!(span=> __m::here())
}

fn setup(function: &Function) -> Option<TokenStream> {
    let Role::Setup { takes_self } = function.role else { return None };
    let (name, carried) = (echo(&function.ident), &function.carried);
    let receiver = takes_self.then(|| quote!(self,));
    let call = quote!(Self::#name(#receiver __model));
    let origin = origin(function.ident.span());
    let outcome = quote_spanned!(generated_at(function.output)=> __m::set_up(#call, #origin));
    Some(quote!(#carried #outcome?;))
}

fn rule(plugin: &Plugin<'_>, function: &Function) -> Option<TokenStream> {
    let (label, name) = (label(plugin, function), echo(&function.ident));
    let ending = |subject: TokenStream, inputs: &[Parameter]| {
        let arguments = inputs.iter().map(argument);
        let call =
            quote_spanned!(generated_at(function.output)=> Self::#name(#subject, #(#arguments),*));
        quote_spanned!(generated_at(function.output)=> __m::ending(#call))
    };
    let rule = match &function.role {
        Role::Setup { .. } => return None,
        Role::Create { name, subject, inputs } => {
            let (ty, bindings, body) =
                (&subject.ty, bindings(inputs), ending(quote!(__subject), inputs));
            let create = quote_spanned!(generated_at(subject.span)=> __m::created::<#ty>());
            quote!(#create.create(#label, #name, #bindings, |__subject, __inputs| #body))
        }
        Role::Produce { name: element, inputs } => {
            let (bindings, arguments) = (bindings(inputs), inputs.iter().map(argument));
            quote_spanned! {generated_at(function.output)=>
                __m::produce(#label, #element, #bindings, |__inputs| {
                    let __product = Self::#name(#(#arguments),*);
                    (&__m::Probe::of(&__product)).__product().take(__product)
                })
            }
        }
        Role::Write { stage, subject, inputs } => {
            let (ty, bindings, body) =
                (&subject.ty, bindings(inputs), ending(quote!(__subject), inputs));
            let place = place(subject);
            quote_spanned! {generated_at(subject.span)=>
                (&__m::Probe::<#ty>::NEW).__subject()
                    .write(#label, __m::Stage::#stage, #place, #bindings, |__subject, __inputs| #body)
            }
        }
        Role::Validate { subject, inputs } => {
            let (binding, bindings) = (binding(subject), bindings(inputs));
            let body = ending(read(subject, &quote!(__subject)), inputs);
            quote!(__m::validate(#label, #binding, #bindings, |__subject, __inputs| #body))
        }
    };
    let carried = &function.carried;
    Some(quote!(#carried { #rule }))
}

fn label(plugin: &Plugin<'_>, function: &Function) -> TokenStream {
    let owner = match peel(&plugin.block.self_ty) {
        Type::Path(path) => spelling(path.path.segments.last().map(|last| &last.ident)),
        other => spelling(other),
    };
    let name = format!("{owner}::{}", function.ident.unraw());
    let purity =
        Ident::new(if plugin.is_cacheable { "Code" } else { "Unknown" }, Span::call_site());
    let (origin, docs) = (origin(function.ident.span()), &function.docs);
    quote!(__m::label(#name, #origin, #docs, __m::Purity::#purity))
}

/// The parameter's path, if any, and where it is written.
fn place(parameter: &Parameter) -> TokenStream {
    let paths = parameter.paths.iter().map(|(conditions, path)| quote!(#conditions #path));
    let origin = origin(parameter.span);
    quote!(__m::Site::new(&[#(#paths),*], #origin))
}

fn binding(parameter: &Parameter) -> TokenStream {
    let (ty, place) = (&parameter.ty, place(parameter));
    quote!(<#ty as __m::InputForm>::binding(#place))
}

fn bindings(inputs: &[Parameter]) -> TokenStream {
    let conditions = inputs.iter().map(|input| &input.conditions);
    let bindings = inputs.iter().map(binding);
    quote!(__m::list([#(#conditions #bindings),*]))
}

fn read(parameter: &Parameter, input: &TokenStream) -> TokenStream {
    let ty = &parameter.ty;
    let borrow = (parameter.passing == Passing::BorrowedHandle).then(|| quote!(&));
    quote_spanned!(generated_at(parameter.span)=> #borrow <#ty as __m::InputForm>::read(#input))
}

/// Inputs are taken in turn, since `cfg` may remove any of them.
fn argument(parameter: &Parameter) -> TokenStream {
    let (conditions, read) = (&parameter.conditions, read(parameter, &quote!(__inputs.take())));
    quote!(#conditions #read)
}
