//! Generates the schema's table of exposed methods, and their versions on the handle.
//!
//! For `pub fn include(&mut self, path: &Path)` on `Archive`, that is:
//!
//! - `Archive::__METHOD_include`, a constant that describes the method and can call it;
//! - an entry for it in `Archive::__ENHANCED_METHODS`, which the derive puts in the schema;
//! - `ArchiveDsl::include`, which takes anything that coerces to a `PathBuf`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Generics, ItemImpl, PathArguments, parse_quote};

use super::ast::{ExposedMethod, MethodOwner};
use super::parameter::MethodParameter;
use crate::common::generics::{is_type_parameter, replace_self_in_generics, with_bounds};
use crate::common::handle;
use crate::common::source_text::source_text;
use crate::common::spans::{generated_at, generated_ident, replace_self};
use crate::common::syntax::cfg_attributes;
use crate::common::tokens::{mentions, option_expr};
use crate::enhance::signature::{Receiver, Returns, inherited_attributes};

pub fn expand(block: &ItemImpl, owner: &MethodOwner, methods: &[ExposedMethod]) -> TokenStream {
    let self_type = &owner.ty;
    let generics = bounded_generics(block, owner, methods);
    let (parameters, _, where_clause) = generics.split_for_impl();
    let inherited = inherited_attributes(&block.attrs);
    let constants = methods.iter().map(|method| method_constant(method, owner));
    // An `internal` method is for Rust code only, so it is not in the table.
    let table =
        methods.iter().filter(|method| !method.options.internal.is_present()).map(|method| {
            let cfgs = cfg_attributes(&method.item.attrs);
            let constant = constant_name(method);
            quote!(#cfgs Self::#constant)
        });
    let handle_impl = handle_impl(owner, &generics, methods, &inherited);
    quote! {
        use __e::Reply as _;
        #inherited
        impl #parameters #self_type #where_clause {
            #(#constants)*
            #[doc(hidden)]
            pub const __ENHANCED_METHODS: &'static [__e::Method] = &[#(#table),*];
        }
        #handle_impl
    }
}

/// The block's generics, plus the bounds that the type and its methods' parameters need.
fn bounded_generics(block: &ItemImpl, owner: &MethodOwner, methods: &[ExposedMethod]) -> Generics {
    let mut bounds = Vec::new();
    for parameter in methods.iter().flat_map(ExposedMethod::supplied_parameters) {
        let ty = &parameter.owned_type;
        if mentions(ty, |ident| is_type_parameter(&block.generics, ident)) {
            bounds.push(quote!(#ty: __e::Field));
        }
    }
    let self_type = &owner.ty;
    if !block.generics.params.is_empty() {
        bounds.push(quote!(#self_type: __e::Managed));
    }
    with_bounds(&replace_self_in_generics(&block.generics, self_type), bounds)
}

fn constant_name(method: &ExposedMethod) -> Ident {
    format_ident!("__METHOD_{}", method.item.sig.ident, span = Span::call_site())
}

/// The constant of type `Method` that describes `method`.
fn method_constant(method: &ExposedMethod, owner: &MethodOwner) -> TokenStream {
    let constant = constant_name(method);
    let name = method.item.sig.ident.unraw().to_string();
    let notes = method.notes.expand(method.options.incubating.is_present());
    let parameters = method.supplied_parameters().map(|parameter| {
        let name = parameter.name.unraw().to_string();
        let ty = &parameter.owned_type;
        quote!(__e::Parameter { name: #name, schema: <#ty as __e::Field>::field_schema })
    });
    let documented_type = method.return_type().filter(|_| method.returns != Returns::Nothing);
    let returns = option_expr(documented_type.map(source_text));
    let mutates = method.receiver == Receiver::Mutable;
    let reply = match method.returns {
        Returns::Nothing | Returns::NothingOrError => {
            let result = call_without_value(method, owner);
            quote!(__e::no_reply(#result))
        }
        // Method lookup removes one `&` at a time, and so picks the best impl of `Reply` for the
        // returned type. This is known as autoref specialization.
        Returns::Value | Returns::Borrowed => {
            let call = call(method, owner);
            quote!((&&&&__e::Returned::new(#call)).__reply())
        }
    };
    let inherited = inherited_attributes(&method.item.attrs);
    quote! {
        #inherited
        const #constant: __e::Method = __e::Method {
            name: #name,
            notes: #notes,
            parameters: &[#(#parameters),*],
            returns: #returns,
            mutates: #mutates,
            invoke: |__value, __arguments| #reply,
        };
    }
}

/// An expression that calls the user's method on `__value` with `__arguments`.
fn call(method: &ExposedMethod, owner: &MethodOwner) -> TokenStream {
    let self_type = &owner.ty;
    let name = generated_ident(&method.item.sig.ident);
    let arguments = method.parameters.iter().map(MethodParameter::argument);
    quote!(#self_type::#name(__e::cast_mut::<#self_type>(__value), #(#arguments),*))
}

/// Like [`call`], but the expression is a `Result<(), String>`.
fn call_without_value(method: &ExposedMethod, owner: &MethodOwner) -> TokenStream {
    let call = call(method, owner);
    if method.returns == Returns::NothingOrError {
        // If the error type has no `Display`, the compiler's error points at the return type.
        let span = generated_at(method.return_type().span());
        return quote_spanned!(span=> __e::outcome(#call));
    }
    quote!({ let _ = #call; __e::Ok(()) })
}

fn handle_impl(
    owner: &MethodOwner,
    generics: &Generics,
    methods: &[ExposedMethod],
    attributes: &TokenStream,
) -> Option<TokenStream> {
    let handle_methods: Vec<_> = methods
        .iter()
        .filter(|method| !is_left_to_deref(method))
        .map(|method| handle_method(method, owner))
        .collect();
    if handle_methods.is_empty() {
        return None;
    }
    // A generic handle implements `Handle` only under the derive's bounds, which we cannot see.
    let is_generic = !generics.params.is_empty();
    let bound = is_generic.then(|| quote!(Self: __e::Handle));
    let generics = with_bounds(&handle::generics(generics), bound);
    let (parameters, _, where_clause) = generics.split_for_impl();
    let handle = handle_type(owner);
    Some(quote!(#attributes impl #parameters #handle #where_clause { #(#handle_methods)* }))
}

/// Whether `method` is a getter, which the handle offers through `Deref` instead of wrapping it.
/// A wrapper could not return a borrow, and adds nothing if there are no arguments to coerce.
fn is_left_to_deref(method: &ExposedMethod) -> bool {
    let is_getter = match method.returns {
        Returns::Value => method.parameters.is_empty(),
        Returns::Borrowed => true,
        Returns::Nothing | Returns::NothingOrError => false,
    };
    is_getter && method.receiver == Receiver::Shared
}

/// `path::to::ArchiveDsl<'dsl, T>` for `path::to::Archive<T>`.
fn handle_type(owner: &MethodOwner) -> TokenStream {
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

fn handle_method(method: &ExposedMethod, owner: &MethodOwner) -> TokenStream {
    let names: Vec<_> = method.supplied_parameters().map(|parameter| &parameter.name).collect();
    let owned_types: Vec<_> =
        method.supplied_parameters().map(|parameter| &parameter.owned_type).collect();
    // Like a setter, each parameter has a type parameter for the argument and one for a marker.
    let types: Vec<_> = (0..names.len()).map(|index| format_ident!("__A{index}")).collect();
    let markers: Vec<_> = (0..names.len()).map(|index| format_ident!("__M{index}")).collect();
    let self_type = &owner.ty;
    let constant = constant_name(method);
    let run_method = |body: TokenStream| {
        quote! {
            __e::Handle::__cursor_mut(self).run_method(
                const { &#self_type::#constant },
                __e::items([#(<#owned_types as __e::CoercingSetter<#types, #markers>>::item(#names)),*]),
                &__e::Origin::caller(),
                |__value, __arguments| #body,
            )
        }
    };
    let (output, body) = if method.returns == Returns::Value {
        let value_type = replace_self(method.return_type(), self_type);
        let call = call(method, owner);
        // `run_method` returns `None` if an argument is rejected, which needs an argument.
        let optional_value = run_method(quote!(__e::Ok(#call)));
        if names.is_empty() {
            (value_type, quote!(__e::certain(#optional_value)))
        } else {
            (quote!(__e::Option<#value_type>), optional_value)
        }
    } else {
        let run = run_method(call_without_value(method, owner));
        (quote!(&mut Self), quote!(#run; self))
    };
    let name = generated_ident(&method.item.sig.ident);
    let notes =
        method.notes.attributes_for_handle(&owner.ident, &handle_method_docs(method, owner));
    let hidden = method.options.internal.is_present().then(|| quote!(#[doc(hidden)]));
    let inherited = inherited_attributes(&method.item.attrs);
    let marker = handle::multi_parameter_marker(&name, names.len(), &inherited);
    quote! {
        #marker
        #notes #hidden #inherited #[track_caller]
        pub fn #name<#(#types, #markers),*>(&mut self, #(#names: #types),*) -> #output
        where #(#owned_types: __e::CoercingSetter<#types, #markers>),*
        { #body }
    }
}

/// The paragraph that follows the method's own docs.
fn handle_method_docs(method: &ExposedMethod, owner: &MethodOwner) -> String {
    let mut docs = format!("Calls `{}::{}`.", owner.ident, method.item.sig.ident);
    if method.supplied_parameters().next().is_some() {
        docs.push_str(" Each argument is coerced to its parameter's type.");
        if method.returns == Returns::Value {
            docs.push_str(" Gives `None` if one is rejected.");
        }
    }
    if method.options.incubating.is_present() {
        docs.push_str(" It is incubating, and may change.");
    }
    docs
}
