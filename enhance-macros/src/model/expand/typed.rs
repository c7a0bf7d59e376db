//! Statements that become calls on a handle, which the compiler checks.
//!
//! Only the compiler knows whether `signing { .. }` is a property or an extension. So a statement
//! that may need it brings a local trait with a method of the same name, which works by name. A
//! handle's own method, if there is one, wins.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::{Expander, Failures, Subject, dsl, ended};
use crate::common::spans::generated_at;
use crate::common::spans::origin_at;
use crate::model::ast::{Segment, Statement, Verb};
use crate::model::plan::addresses_elements;

/// The methods of every handle that take several arguments.
const OF_EVERY_HANDLE: &[&str] = &["set", "add", "call", "convention", "configure_at"];

/// Whether a handle can have methods for `statement`.
pub fn can_check(statement: &Statement) -> bool {
    let Statement { path, verb, .. } = statement;
    let owners = match verb {
        Verb::Create(_) => return false,
        Verb::Configure(block) if block.ty.is_some() || addresses_elements(&block.body) => {
            return false;
        }
        Verb::Configure(_) if path.len() > 1 && statement.timing().is_some() => return false,
        Verb::Configure(_) => path.len(),
        _ => path.len().saturating_sub(1),
    };
    path.iter().all(|segment| method(segment).is_some())
        && !path[..owners].iter().any(|it| it.is("ext"))
}

/// The method of this name, with the user's span so that it is the origin of its write.
fn method(segment: &Segment) -> Option<Ident> {
    let Segment::Name(name) = segment else { return None };
    let text = name.unraw().to_string();
    let can_be_raw = !["_", "self", "Self", "super", "crate", "$crate"].contains(&text.as_str());
    let is_keyword = || syn::parse_str::<Ident>(&name.to_string()).is_err();
    can_be_raw.then(|| if is_keyword() { Ident::new_raw(&text, name.span()) } else { name.clone() })
}

impl Expander<'_> {
    pub(super) fn typed(
        &mut self,
        Statement { path, span, verb }: Statement,
        subject: &Subject,
        failures: Failures,
    ) -> TokenStream {
        let Some((name, rest)) =
            path.split_first().and_then(|(first, rest)| Some((method(first)?, rest)))
        else {
            return TokenStream::new();
        };
        let call = Call {
            key: name.unraw().to_string(),
            name,
            span,
            falls_back: matches!(subject, Subject::Nested),
        };
        if !rest.is_empty() {
            return call.action(
                &self.typed(
                    Statement { path: rest.to_vec(), span, verb },
                    &Subject::Nested,
                    Failures::Returned,
                ),
                failures,
            );
        }
        match verb {
            Verb::Configure(block) | Verb::Create(block) => {
                call.action(&self.code(block.body, &Subject::Nested), failures)
            }
            Verb::Set(value) => call.set(&self.argument(value, subject)),
            Verb::Add(value) => call.add(&self.argument(value, subject)),
            Verb::Call(arguments, chain) => {
                let arguments: Vec<_> =
                    arguments.into_iter().map(|it| self.argument(it, subject)).collect();
                if arguments.len() > 1
                    && chain.is_empty()
                    && !OF_EVERY_HANDLE.contains(&call.key.as_str())
                {
                    return call.several(&arguments);
                }
                let (fallback, chain) = (call.by_name(arguments.len()), self.code(chain, subject));
                let call = call.on(&dsl(), &call.name, &arguments);
                quote!(use __m::Handle as _; #fallback let _ = #call #chain;)
            }
        }
    }
}

struct Call {
    name: Ident,
    /// `name` less `r#`.
    key: String,
    /// The start of the statement.
    span: Span,
    /// Whether the receiver may be a `ByName`.
    falls_back: bool,
}

impl Call {
    fn on(&self, receiver: &Ident, method: &Ident, arguments: &[TokenStream]) -> TokenStream {
        let mut method = method.clone();
        method.set_span(self.span);
        let mut receiver = receiver.clone();
        receiver.set_span(receiver.span().located_at(self.span));
        quote_spanned!(self.span=> #receiver.#method(#(#arguments),*))
    }

    /// Gives `ByName` a method, whose `body` sees `__origin` and the parameters.
    fn fallback(
        &self,
        method: &Ident,
        parameters: &[Ident],
        body: &TokenStream,
    ) -> Option<TokenStream> {
        let (method, origin) = (hidden(method), origin_at(self.span));
        self.falls_back.then(|| {
            quote! {
                trait __ByName: __m::Unchecked {
                    fn #method(&mut self, #(#parameters: impl __m::Argument),*) {
                        let __origin = #origin;
                        #body;
                    }
                }
                impl __ByName for __m::ByName<'_> {}
            }
        })
    }

    fn by_name(&self, count: usize) -> Option<TokenStream> {
        let (key, parameters) = (&self.key, parameters(count));
        let items = quote!([#(__m::item(&__origin, #parameters)),*]);
        self.fallback(
            &self.name,
            &parameters,
            &quote!(let __items = #items; __m::at(self, []).call(__origin, #key, __items)),
        )
    }

    fn set(&self, value: &TokenStream) -> TokenStream {
        let (key, setter) = (&self.key, format_ident!("set_{}", self.key));
        let body = quote!(__m::at(self, [__m::key(#key)]).set(__origin, __value0));
        let fallback = self.fallback(&setter, &parameters(1), &body);
        let call = self.on(&dsl(), &setter, std::slice::from_ref(value));
        quote!(#fallback #call;)
    }

    /// The set-method adds to a collection, but would replace anything else.
    fn add(&self, value: &TokenStream) -> TokenStream {
        let (key, dsl, origin) = (&self.key, dsl(), origin_at(self.span));
        let body = quote!(__m::at(self, [__m::key(#key)]).add(__origin, __value0));
        let fallback = self.fallback(&self.name, &parameters(1), &body);
        let call = self.on(&dsl, &self.name, std::slice::from_ref(value));
        quote!(#fallback if __m::Subject::takes(#dsl, #key, __m::Giving::More, #origin) { #call; })
    }

    fn action(&self, body: &TokenStream, failures: Failures) -> TokenStream {
        let (key, dsl, name) = (&self.key, dsl(), hidden(&self.name));
        let (outcome, body) = (Ident::new("__outcome", Span::mixed_site()), ended(body));
        let action =
            quote_spanned!(generated_at(self.span)=> |#dsl| #outcome = __m::attempt(|| { #body }));
        let call = self.on(&dsl, &self.name, &[action]);
        let handle = failures.handle(&quote!(#outcome), self.span);
        quote! {
            trait __Opens: __m::Open {
                fn #name(&mut self, __action: impl __m::FnOnce(&mut __m::ByName<'_>)) {
                    __action(&mut __m::at(self, [__m::key(#key)]));
                }
            }
            impl<__T: __m::Open> __Opens for __T {}
            let mut #outcome = __m::DONE;
            #call;
            #handle
        }
    }

    /// A property takes its arguments one at a time, and an exposed method all together. The
    /// latter has a marker on its handle, which sends the other form of the call to a stand-in.
    fn several(&self, arguments: &[TokenStream]) -> TokenStream {
        let (dsl, name, marker) =
            (dsl(), hidden(&self.name), format_ident!("__several_{}", self.key));
        let values: Vec<_> = parameters(arguments.len())
            .into_iter()
            .zip(arguments)
            .map(|(value, argument)| {
                let span =
                    argument.clone().into_iter().next().map_or(self.span, |first| first.span());
                let value = Ident::new(&value.to_string(), Span::mixed_site().located_at(span));
                quote!(#value)
            })
            .collect();
        let separately =
            values.iter().map(|value| self.on(&dsl, &self.name, std::slice::from_ref(value)));
        let together = self.on(&dsl, &self.name, &values);
        let (fallback, ignored) =
            (self.by_name(values.len()), values.iter().map(|_| quote!(_: impl __m::Sized)));
        let (key, count, origin) = (&self.key, values.len(), origin_at(self.span));
        let [calls, is_collection] =
            ["__calls", "__is_collection"].map(|it| Ident::new(it, Span::mixed_site()));
        let takes = quote!(__m::Subject::takes(#dsl, #key, __m::Giving::Several(#count), #origin));
        quote! {
            #fallback
            trait __Marker: __m::Subject {
                fn #marker(&mut self) -> Self::Calls { __m::Default::default() }
            }
            impl<__T: __m::Subject> __Marker for __T {}
            struct __One;
            impl __One { fn #name(&mut self, _: impl __m::Sized) {} }
            struct __All;
            impl __All { fn #name(&mut self, #(#ignored),*) {} }
            let (#(#values),*) = (#(#arguments),*);
            let #calls = #dsl.#marker();
            let #is_collection = __m::Calls::is_separate(&#calls) && #takes;
            match __m::Calls::route(#calls, #dsl, &mut __One, &mut __All) {
                __m::Route::Separately(#dsl) => if #is_collection { #(#separately;)* },
                __m::Route::Together(#dsl) => { let _ = #together; }
            }
        }
    }
}

/// `name` as generated code, of which no lint complains.
fn hidden(name: &Ident) -> Ident {
    let mut hidden = name.clone();
    hidden.set_span(Span::call_site());
    hidden
}

fn parameters(count: usize) -> Vec<Ident> {
    (0..count).map(|at| format_ident!("__value{at}")).collect()
}
