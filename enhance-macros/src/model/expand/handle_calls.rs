//! Generates method calls on a handle, with a fallback for names that the handle does not have.
//!
//! In `signing { .. }`, `signing` may be a property, for which the handle has a method, or an
//! extension, for which it has none. A macro cannot tell. So the statement declares a local trait
//! with a method of the same name, which works by name:
//!
//! ```text
//! trait __Opens: __m::Open {
//!     fn signing(&mut self, __action: impl FnOnce(&mut __m::ByName<'_>)) {
//!         __action(&mut __m::at(self, [__m::key("signing")]));
//!     }
//! }
//! impl<__T: __m::Open> __Opens for __T {}
//! __dsl.signing(|__dsl| ..);
//! ```
//!
//! Rust prefers an inherent method to a trait's, so the handle's own method is used if it exists.
//! The inner `__dsl` is then a handle or a `ByName`, and the statements in the block use the same
//! technique to work on both.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::snippets::{OnError, dsl_variable, private_variable, then_done};
use super::state::Subject;
use crate::common::spans::{generated_at, origin_at, with_span};
use crate::common::tokens::first_span;

/// One name in a statement, and the calls that it can become.
pub struct HandleCall {
    name: Ident,
    /// `name` without `r#`.
    key: String,
    /// The start of the statement.
    span: Span,
    /// Whether the receiver may be a `ByName`.
    needs_fallback: bool,
}

impl HandleCall {
    pub fn new(name: Ident, span: Span, subject: &Subject) -> Self {
        let key = name.unraw().to_string();
        Self { name, key, span, needs_fallback: matches!(subject, Subject::Nested) }
    }

    /// `name = value;`
    pub fn set(&self, value: TokenStream) -> TokenStream {
        let key = &self.key;
        let setter = format_ident!("set_{key}");
        let by_name = quote!(__m::at(self, [__m::key(#key)]).set(__origin, __value0));
        let fallback = self.fallback(&setter, 1, &by_name);
        let call = self.checked_call(&setter, &quote!(impl __m::Sized), value);
        quote!(#call #fallback)
    }

    /// `name += value;`
    pub fn add(&self, value: TokenStream) -> TokenStream {
        let key = &self.key;
        let by_name = quote!(__m::at(self, [__m::key(#key)]).add(__origin, __value0));
        let fallback = self.fallback(&self.name, 1, &by_name);
        let is_collection = self.check_is_collection(&quote!(More));
        let call = self.method_call(&self.name, &[value]);
        quote!(#fallback if #is_collection { #call; })
    }

    /// `name { body }`
    pub fn configure(&self, body: &TokenStream, on_error: OnError) -> TokenStream {
        let key = &self.key;
        let dsl = dsl_variable();
        let name = without_lints(&self.name);
        let body = then_done(body);
        // An action returns nothing, so the result of the body is passed out in a variable.
        let outcome = private_variable("__outcome");
        let action =
            quote_spanned!(generated_at(self.span)=> |#dsl| #outcome = __m::attempt(|| { #body }));
        let action_type = quote!(impl __m::FnOnce(&mut __m::ByName<'_>));
        let call = self.checked_call(&self.name, &action_type, action);
        let handle_outcome = on_error.handle(&quote!(#outcome), self.span);
        quote! {
            let mut #outcome = __m::DONE;
            #call
            #handle_outcome
            trait __Opens: __m::Open {
                fn #name(&mut self, __action: #action_type) {
                    __action(&mut __m::at(self, [__m::key(#key)]));
                }
            }
            impl<__T: __m::Open> __Opens for __T {}
        }
    }

    /// `name(arguments) chain;`, as a single call.
    pub fn call(&self, arguments: &[TokenStream], chain: &TokenStream) -> TokenStream {
        let fallback = self.call_fallback(arguments.len());
        let call = self.method_call(&self.name, arguments);
        quote!(use __m::Handle as _; let _ = #call #chain; #fallback)
    }

    /// `name(a, b);`, which means `name(a); name(b);` for a property, but one call for an exposed
    /// method.
    ///
    /// Both forms are emitted, and both must compile. A handle has a marker method `__several_name`
    /// for an exposed method, and `__Marker` provides it otherwise. From the marker's return type,
    /// `Calls::route` gives the real receiver to the right form, and a dummy (`__One` or `__All`)
    /// to the other, which never runs.
    pub fn call_with_several(&self, arguments: &[TokenStream]) -> TokenStream {
        let dsl = dsl_variable();
        let name = without_lints(&self.name);
        let marker = format_ident!("__several_{}", self.key);
        let count = arguments.len();

        // Each argument is evaluated once, into a variable whose errors point at the argument.
        let mut values = Vec::new();
        for (mut variable, argument) in parameters(count).into_iter().zip(arguments) {
            let written = first_span(argument).unwrap_or(self.span);
            variable.set_span(Span::mixed_site().located_at(written));
            values.push(quote!(#variable));
        }
        let separate_calls =
            values.iter().map(|value| self.method_call(&self.name, std::slice::from_ref(value)));
        let single_call = self.method_call(&self.name, &values);

        let fallback = self.call_fallback(count);
        let ignored_parameters = vec![quote!(_: impl __m::Sized); count];
        let calls = private_variable("__calls");
        let is_collection = private_variable("__is_collection");
        let check_is_collection = self.check_is_collection(&quote!(Several(#count)));
        quote! {
            #fallback
            trait __Marker: __m::Subject {
                fn #marker(&mut self) -> Self::Calls { __m::Default::default() }
            }
            impl<__T: __m::Subject> __Marker for __T {}
            struct __One;
            impl __One { fn #name(&mut self, _: impl __m::Sized) {} }
            struct __All;
            impl __All { fn #name(&mut self, #(#ignored_parameters),*) {} }
            let (#(#values),*) = (#(#arguments),*);
            let #calls = #dsl.#marker();
            let #is_collection = __m::Calls::is_separate(&#calls) && #check_is_collection;
            match __m::Calls::route(#calls, #dsl, &mut __One, &mut __All) {
                __m::Route::Separately(#dsl) => if #is_collection { #(#separate_calls;)* },
                __m::Route::Together(#dsl) => { let _ = #single_call; }
            }
        }
    }

    /// Statements that call `method`, and that report a missing one in the user's terms.
    ///
    /// For `prot = 1`, rustc would suggest `set_port = 1`. So `__Missing` supplies the method, on
    /// the subject behind the handle, where lookup ends. If that is the one that was found, `prot`
    /// is read as a field of the subject, for which rustc suggests `port`. Otherwise it is read
    /// from `__Found`, which has it.
    fn checked_call(
        &self,
        method: &Ident,
        parameter_type: &TokenStream,
        argument: TokenStream,
    ) -> TokenStream {
        let call = self.method_call(method, &[argument]);
        let method = without_lints(method);
        let name = &self.name;
        let field = without_lints(name);
        let owner = private_variable("__owner");
        let located_owner = with_span(&owner, owner.span().located_at(name.span()));
        let read = quote_spanned!(generated_at(name.span())=> &#located_owner.#name);
        // The compiler checks a closure after the other arguments. It is written first, because an
        // editor completes a name where it first occurs.
        quote! {
            __m::look_up(|#owner| __m::Writable::check(#read), {
                let __returned = __m::Probe::of(&#call);
                trait __Missing {
                    fn #method(&mut self, _: #parameter_type) -> __m::NoMethod<Self> {
                        __m::NoMethod(__m::PhantomData)
                    }
                }
                impl<__T: ?__m::Sized + __m::Configurable> __Missing for __T {}
                struct __Found { #field: __m::HasMethod }
                (&__returned).__owner::<__Found>()
            });
        }
    }

    /// `__dsl.method(arguments)`. It has the statement's span, because setters are
    /// `#[track_caller]` and record that as the origin of the value.
    fn method_call(&self, method: &Ident, arguments: &[TokenStream]) -> TokenStream {
        let method = with_span(method, self.span);
        let mut receiver = dsl_variable();
        receiver.set_span(receiver.span().located_at(self.span));
        quote_spanned!(self.span=> #receiver.#method(#(#arguments),*))
    }

    /// An expression that reports an error and is `false` unless the property is a collection. A
    /// set-method adds to a collection, but would silently replace any other value. `giving` is a
    /// variant of the library's `Giving`, which selects the message.
    fn check_is_collection(&self, giving: &TokenStream) -> TokenStream {
        let key = &self.key;
        let dsl = dsl_variable();
        let origin = origin_at(self.span);
        quote!(__m::Subject::takes(#dsl, #key, __m::Giving::#giving, #origin))
    }

    /// Gives `ByName` a method with `count` parameters, if the receiver may be one. `body` can use
    /// `__origin`, `__value0`, `__value1` and so on.
    fn fallback(&self, method: &Ident, count: usize, body: &TokenStream) -> TokenStream {
        if !self.needs_fallback {
            return TokenStream::new();
        }
        let method = without_lints(method);
        let parameters = parameters(count);
        let origin = origin_at(self.span);
        quote! {
            trait __ByName: __m::Unchecked {
                fn #method(&mut self, #(#parameters: impl __m::Argument),*) {
                    let __origin = #origin;
                    #body;
                }
            }
            impl __ByName for __m::ByName<'_> {}
        }
    }

    /// The [fallback](Self::fallback) for `name(..)` with `count` arguments.
    fn call_fallback(&self, count: usize) -> TokenStream {
        let key = &self.key;
        let parameters = parameters(count);
        let body = quote! {
            let __items = [#(__m::item(&__origin, #parameters)),*];
            __m::at(self, []).call(__origin, #key, __items)
        };
        self.fallback(&self.name, count, &body)
    }
}

/// `name` with the macro's span, so that an unused or oddly named method causes no warning.
fn without_lints(name: &Ident) -> Ident {
    with_span(name, Span::call_site())
}

fn parameters(count: usize) -> Vec<Ident> {
    (0..count).map(|index| format_ident!("__value{index}")).collect()
}
