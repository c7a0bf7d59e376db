//! From rules to code.
//!
//! The bodies of all rules, nested ones too, are arms of one closure. So a captured variable moves
//! once, however many blocks use it, and one `Block` serves any number of models.

mod by_name;
mod typed;

use std::mem::{replace, take};

use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Expr, Type};

use super::ast::{
    Argument, Block, Code, Form, Input, Piece, Statement, Verb, any_statement, printed,
};
use super::plan::{Rule, addresses_elements};
use crate::common::errors::Errors;
use crate::common::spans::generated_at;
use crate::common::spans::origin_at;
use crate::common::syntax::{first_argument_if_named, is_named};

pub fn block(rules: Vec<Rule>, errors: &mut Errors) -> TokenStream {
    let mut expander =
        Expander { errors, ids: 0, conditions: TokenStream::new(), frame: Frame::default() };
    let rules: Vec<_> = rules.into_iter().map(|rule| expander.rule(rule)).collect();
    let (arms, dsl, run) = (expander.frame.arms, dsl(), run());
    quote! {
        __m::block(
            move |#dsl, #run| match #run.body { #arms _ => __m::DONE },
            |#run| __m::list([#(#rules),*]),
        )
    }
}

/// The subject: a handle, or a `ByName`.
fn dsl() -> Ident {
    Ident::new("__dsl", Span::mixed_site())
}

/// The rule that is running.
fn run() -> Ident {
    Ident::new("__run", Span::mixed_site())
}

/// `statements`, and then success. The `if` keeps that reachable after a last `return`.
fn ended(statements: &TokenStream) -> TokenStream {
    quote!(if true { #statements } __m::DONE)
}

/// The compiler ignores an invisible group once a macro has opened it, so `$e * 2` would lose the
/// grouping of `$e`.
fn group(delimiter: Delimiter, span: Span, inside: TokenStream) -> TokenStream {
    let has_operator = |expr| {
        matches!(
            expr,
            Expr::Binary(_)
                | Expr::Unary(_)
                | Expr::Cast(_)
                | Expr::Range(_)
                | Expr::Reference(_)
                | Expr::Closure(_)
        )
    };
    if delimiter == Delimiter::None && syn::parse2(inside.clone()).is_ok_and(has_operator) {
        return quote_spanned!(generated_at(span)=> (#inside));
    }
    let mut group = Group::new(delimiter, inside);
    group.set_span(span);
    group.into_token_stream()
}

/// How statements reach their subject.
#[derive(Clone)]
enum Subject {
    /// Through its handle.
    Typed,
    /// Through its handle, unless it turns out to be an extension or an element.
    Nested,
    Untyped,
    /// By name, and its blocks are deferred. It has the type of the elements, if that is written.
    Container(Option<Box<Type>>),
}

impl Subject {
    fn of(block: &Block) -> Self {
        let creates = |statement: &Statement| {
            statement.path.len() == 1 && matches!(statement.verb, Verb::Create(_))
        };
        let Some(ty) = &block.ty else {
            return if addresses_elements(&block.body) {
                Self::Container(None)
            } else {
                Self::Untyped
            };
        };
        for container in ["ModelMap", "ModelSet"] {
            if is_named(ty, container) {
                let element = first_argument_if_named(ty, container);
                return Self::Container(element.cloned().map(Box::new));
            }
        }
        if any_statement(&block.body, &creates) { Self::Container(None) } else { Self::Typed }
    }
}

/// What becomes of the error with which a nested block ends.
#[derive(Clone, Copy)]
enum Failures {
    /// It ends the enclosing block too.
    Returned,
    /// It fails the rule, once that has run to its end.
    Reported,
}

impl Failures {
    fn handle(self, outcome: &TokenStream, span: Span) -> TokenStream {
        let (dsl, origin) = (dsl(), origin_at(span));
        match self {
            Self::Returned => quote!(#outcome?;),
            Self::Reported => {
                quote!(let __ran = #outcome; __m::at(#dsl, []).report(__ran, #origin);)
            }
        }
    }
}

/// What has been gathered for the rule that is being expanded.
#[derive(Default)]
struct Frame {
    /// Each input's number and binding.
    inputs: Vec<TokenStream>,
    /// The arms of its deferred blocks.
    arms: TokenStream,
    /// What carries its variables to them.
    slots: TokenStream,
}

/// A block that has become an arm.
struct Deferred {
    /// The library's `Planned`.
    planned: TokenStream,
    inputs: Vec<TokenStream>,
}

struct Expander<'e> {
    errors: &'e mut Errors,
    ids: usize,
    /// The `cfg` attributes around the code that is being expanded.
    conditions: TokenStream,
    frame: Frame,
}

impl Expander<'_> {
    fn next_id(&mut self) -> Literal {
        self.ids += 1;
        Literal::usize_unsuffixed(self.ids)
    }

    fn rule(&mut self, Rule { conditions, span, path, creates, block }: Rule) -> TokenStream {
        self.conditions = conditions.clone();
        let (ty, path) = (block.ty.clone(), printed(&path));
        let planned = self.defer(block, span).planned;
        let rule = match ty {
            Some(ty) if creates => quote!(#planned.create::<#ty>(#path)),
            Some(ty) => quote!(#planned.configure::<#ty>(#path)),
            None => quote!(#planned.configure_untyped(#path)),
        };
        quote!(#conditions { #rule })
    }

    /// Makes `block` a rule with inputs of its own.
    fn defer(&mut self, block: Block, span: Span) -> Deferred {
        let (id, subject, outer) = (self.next_id(), Subject::of(&block), take(&mut self.frame));
        let (dsl, run, conditions) = (dsl(), run(), self.conditions.clone());
        let slot = format_ident!("__slot{}", self.ids, span = Span::mixed_site());
        let (mut prologue, mut kept) = (TokenStream::new(), Vec::new());
        for local in block.uses {
            let (name, position) = (local.ident, Literal::usize_unsuffixed(kept.len()));
            let value = match &local.input {
                Some(input) => self.input(input),
                None => {
                    kept.push(
                        quote_spanned!(generated_at(name.span())=> (&__m::Place(&#name)).__keep()),
                    );
                    quote!(#slot.open(#run).#position.get())
                }
            };
            prologue.extend(quote!(let #name = #value; let _ = &#name;));
        }
        if let (Subject::Typed, Some(ty)) = (&subject, &block.ty) {
            prologue
                .extend(quote!(let #dsl = &mut <#ty as __m::Configurable>::handle(#dsl.cursor());));
        }
        let (items, body): (Code, Code) =
            block.body.into_iter().partition(|it| matches!(it, Piece::Item(_)));
        let (items, body) = (self.code(items, &subject), ended(&self.code(body, &subject)));
        let Frame { inputs, arms, slots } = replace(&mut self.frame, outer);
        let last = Literal::usize_unsuffixed(self.ids);
        // The rule comes before its deferred blocks, so that the types in their slots are known.
        self.frame.arms.extend(quote! {
            #conditions #id..=#last => {
                #items #slots
                match #run.body { #id => { #prologue #body } #arms _ => __m::DONE }
            }
        });
        let origin = origin_at(span);
        let mut planned = quote!(#run.plan(#id, #origin, [#(#inputs),*]));
        if !kept.is_empty() {
            self.frame.slots.extend(quote!(#conditions let #slot = __m::Slot::new();));
            planned.extend(quote!(.keeping(#slot, (#(#kept,)*))));
        }
        Deferred { planned, inputs }
    }

    fn code(&mut self, code: Code, subject: &Subject) -> TokenStream {
        code.into_iter().map(|piece| self.piece(piece, subject)).collect()
    }

    fn piece(&mut self, piece: Piece, subject: &Subject) -> TokenStream {
        match piece {
            Piece::Token(token) => token.into(),
            Piece::Item(item) => item,
            Piece::Group(delimiter, span, code) => group(delimiter, span, self.code(code, subject)),
            Piece::Attributed(attributes, code) => {
                let outer = self.conditions.clone();
                self.conditions.extend(attributes.conditions);
                let (attributes, code) = (attributes.all, self.code(code, subject));
                self.conditions = outer;
                quote!(#attributes #code)
            }
            Piece::Input(input) => self.input(&input),
            Piece::Statement(statement) => {
                let statement = self.statement(*statement, subject, Failures::Returned);
                quote!({ #statement };)
            }
            Piece::InClosure(statement) => {
                let statement = self.statement(*statement, subject, Failures::Reported);
                quote!({ #statement };)
            }
            Piece::Outcome(span, code) => {
                let code = self.code(code, subject);
                quote_spanned!(generated_at(span)=> __m::outcome(#code))
            }
            Piece::Failure(span, code) => {
                let code = self.code(code, subject);
                quote_spanned!(generated_at(span)=> __m::failure(#code))
            }
            Piece::Mistake => quote!(__m::mistake()),
        }
    }

    fn input(&mut self, Input { span, path, form }: &Input) -> TokenStream {
        let (id, run, origin) = (self.next_id(), run(), origin_at(*span));
        let input = quote!(#run.input(#id));
        let value = quote!(&__m::Value);
        let (ty, read) = match form {
            Form::Value => (value, quote!(__m::value(#input))),
            Form::BorrowedValue => (value, quote!(#input.value())),
            Form::Shared(ty) => (ty.clone(), quote!(<#ty as __m::InputForm>::read(#input))),
            Form::Owned(ty) => {
                (quote!(__m::Ref<'_, #ty>), quote!((&__m::Probe::<#ty>::NEW).__own(#input)))
            }
        };
        let (conditions, path) = (&self.conditions, path.iter());
        let binding =
            quote!(<#ty as __m::InputForm>::binding(__m::Site::new(&[#(#path)*], #origin)));
        self.frame.inputs.push(quote!(#conditions (#id, #binding)));
        quote_spanned!(generated_at(*span)=> (#read))
    }

    fn argument(&mut self, Argument { code, is_lent }: Argument, subject: &Subject) -> TokenStream {
        let code = self.code(code, subject);
        if !is_lent {
            return code;
        }
        let span =
            code.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
        quote_spanned!(generated_at(span)=> (&&__m::Place(&#code)).__lend())
    }

    fn statement(
        &mut self,
        statement: Statement,
        subject: &Subject,
        failures: Failures,
    ) -> TokenStream {
        match subject {
            Subject::Typed | Subject::Nested if typed::can_check(&statement) => {
                self.typed(statement, subject, failures)
            }
            _ => self.by_name(statement, subject, failures),
        }
    }
}
