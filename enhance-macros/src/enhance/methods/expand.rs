//! The table of exposed methods, and their counterparts on the handle.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{ItemImpl, PathArguments, ReturnType, Type, parse_quote};

use super::parameter::{Given, Parameter};
use super::signature::{Receiver, Returns, carried_attributes};
use super::{Method, Owner};
use crate::common::handle;
use crate::common::spelling::spelling;
use crate::common::tokens::{echo, generated_at, mentions, optional, transplant};
use crate::managed::bounds::with_bounds;
use crate::managed::keys::{INCUBATING, INTERNAL};
use crate::managed::parse::transplanted;

pub fn expand(block: &ItemImpl, owner: &Owner, methods: &[Method]) -> TokenStream {
    let own = &owner.ty;
    let is_parameter = |word: &Ident| block.generics.type_params().any(|it| it.ident == *word);
    let supplied = methods.iter().flat_map(Method::given).map(|given| &given.owned);
    let generic = supplied.filter(|owned| mentions(owned, is_parameter));
    let bounds = generic.map(|owned| quote!(#owned: __e::Field));
    let is_generic = !block.generics.params.is_empty();
    let managed = is_generic.then(|| quote!(#own: __e::Managed));
    let generics = with_bounds(&transplanted(&block.generics, own), bounds.chain(managed));
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (carried, handle) = (carried_attributes(&block.attrs), handle_type(owner));
    let is_handle = is_generic.then(|| quote!(Self: __e::Handle));
    let handle_generics = with_bounds(&handle::generics(&generics), is_handle);
    let (handle_parameters, _, handle_clause) = handle_generics.split_for_impl();

    let descriptions = methods.iter().map(|method| method.description(owner));
    let by_name = methods.iter().filter(|method| !method.options.has(INTERNAL)).map(|method| {
        let conditions = method.item.attrs.iter().filter(|it| it.path().is_ident("cfg"));
        let constant = method.constant();
        quote!(#(#conditions)* Self::#constant)
    });
    let on_handle: Vec<_> = methods.iter().filter_map(|method| method.on_handle(owner)).collect();
    let on_handle = (!on_handle.is_empty()).then(
        || quote!(#carried impl #handle_parameters #handle #handle_clause { #(#on_handle)* }),
    );
    quote! {
        use __e::Reply as _;
        #carried
        impl #parameters #own #where_clause {
            #(#descriptions)*
            #[doc(hidden)]
            pub const __ENHANCED_METHODS: &'static [__e::Method] = &[#(#by_name),*];
        }
        #on_handle
    }
}

/// `path::to::ArchiveDsl<'dsl, T>` for `path::to::Archive<T>`.
fn handle_type(owner: &Owner) -> TokenStream {
    let mut path = owner.path.clone();
    if let Some(last) = path.segments.last_mut() {
        last.ident = handle::name(&last.ident);
        match &mut last.arguments {
            PathArguments::AngleBracketed(list) => list.args.insert(0, parse_quote!('dsl)),
            none => *none = PathArguments::AngleBracketed(parse_quote!(<'dsl>)),
        }
    }
    quote!(#path)
}

impl Method {
    fn given(&self) -> impl Iterator<Item = &Given> {
        self.parameters.iter().filter_map(|parameter| match parameter {
            Parameter::Given(given) => Some(given),
            Parameter::Scope => None,
        })
    }

    fn constant(&self) -> Ident {
        format_ident!("__METHOD_{}", self.item.sig.ident, span = Span::call_site())
    }

    fn return_type(&self) -> Option<&Type> {
        match &self.item.sig.output {
            ReturnType::Type(_, ty) => Some(ty),
            ReturnType::Default => None,
        }
    }

    /// Calls the method on `__value` with `__arguments`.
    fn call(&self, owner: &Owner) -> TokenStream {
        let (own, name) = (&owner.ty, echo(&self.item.sig.ident));
        let arguments = self.parameters.iter().map(Parameter::argument);
        quote!(#own::#name(__e::cast_mut::<#own>(__value), #(#arguments),*))
    }

    /// The same as a `Result<(), String>`.
    fn call_for_effect(&self, owner: &Owner) -> TokenStream {
        let call = self.call(owner);
        if self.returns == Returns::Outcome {
            let span = generated_at(self.return_type().span());
            return quote_spanned!(span=> __e::outcome(#call));
        }
        quote!({ let _ = #call; __e::Ok(()) })
    }

    fn description(&self, owner: &Owner) -> TokenStream {
        let (constant, name) = (self.constant(), self.item.sig.ident.unraw().to_string());
        let notes = self.notes.expand(self.options.has(INCUBATING));
        let parameters = self.given().map(|Given { name, owned, .. }| {
            let name = name.unraw().to_string();
            quote!(__e::Parameter { name: #name, schema: <#owned as __e::Field>::field_schema })
        });
        let shown = self.return_type().filter(|_| self.returns != Returns::Nothing);
        let returns = optional(shown.map(spelling));
        let mutates = self.receiver == Receiver::Mutable;
        let result = if matches!(self.returns, Returns::Nothing | Returns::Outcome) {
            let outcome = self.call_for_effect(owner);
            quote!(__e::no_reply(#outcome))
        } else {
            let call = self.call(owner);
            quote!((&&&&__e::Returned::new(#call)).__reply())
        };
        let carried = carried_attributes(&self.item.attrs);
        quote! {
            #carried
            const #constant: __e::Method = __e::Method {
                name: #name,
                notes: #notes,
                parameters: &[#(#parameters),*],
                returns: #returns,
                mutates: #mutates,
                invoke: |__value, __arguments| #result,
            };
        }
    }

    /// `None` where `Deref` serves better.
    fn on_handle(&self, owner: &Owner) -> Option<TokenStream> {
        let is_query = match self.returns {
            Returns::Value => self.parameters.is_empty(),
            Returns::Borrowed => true,
            Returns::Nothing | Returns::Outcome => false,
        };
        if is_query && self.receiver == Receiver::Shared {
            return None;
        }
        let names: Vec<_> = self.given().map(|given| &given.name).collect();
        let owned: Vec<_> = self.given().map(|given| &given.owned).collect();
        let numbered = |stem: &str| -> Vec<_> {
            (0..names.len()).map(|at| format_ident!("__{stem}{at}")).collect()
        };
        let (types, markers) = (numbered("A"), numbered("M"));
        let (own, constant) = (&owner.ty, self.constant());
        let run = |body: TokenStream| {
            quote! {
                __e::Handle::__cursor_mut(self).run_method(
                    const { &#own::#constant },
                    __e::items([#(<#owned as __e::Accepts<#types, __e::Loose, #markers>>::item(#names)),*]),
                    &__e::Origin::caller(),
                    |__value, __arguments| #body,
                )
            }
        };
        let (output, body) = if self.returns == Returns::Value {
            let (value, call) = (transplant(self.return_type(), own), self.call(owner));
            let run = run(quote!(__e::Ok(#call)));
            if names.is_empty() {
                (value, quote!(__e::certain(#run)))
            } else {
                (quote!(__e::Option<#value>), run)
            }
        } else {
            let run = run(self.call_for_effect(owner));
            (quote!(&mut Self), quote!(#run; self))
        };
        let name = echo(&self.item.sig.ident);
        let notes = self.notes.repeated(&owner.ident, &self.what_it_does(owner));
        let hidden = self.options.has(INTERNAL).then(|| quote!(#[doc(hidden)]));
        let carried = carried_attributes(&self.item.attrs);
        let marker = handle::several_marker(&name, names.len(), &carried);
        Some(quote! {
            #marker
            #notes #hidden #carried #[track_caller]
            pub fn #name<#(#types, #markers),*>(&mut self, #(#names: #types),*) -> #output
            where #(#owned: __e::Accepts<#types, __e::Loose, #markers>),*
            { #body }
        })
    }

    fn what_it_does(&self, owner: &Owner) -> String {
        let mut line = format!("Calls `{}::{}`.", owner.ident, self.item.sig.ident);
        if self.given().next().is_some() {
            line.push_str(" Each argument is coerced to its parameter's type.");
            if self.returns == Returns::Value {
                line.push_str(" Gives `None` if one is refused.");
            }
        }
        if self.options.has(INCUBATING) {
            line.push_str(" It is incubating, and may change.");
        }
        line
    }
}
