//! Statements that are checked when their rule runs.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Error;

use super::{Expander, Failures, Subject, dsl, run};
use crate::common::element_paths::check_element_name;
use crate::common::spans::origin_at;
use crate::model::ast::{Argument, Block, Piece, Segment, Statement, Verb};
use crate::model::plan::before_ext;

impl Expander<'_> {
    pub(super) fn by_name(
        &mut self,
        statement: Statement,
        subject: &Subject,
        failures: Failures,
    ) -> TokenStream {
        let timing = statement.timing().map(|timing| Ident::new(timing, Span::call_site()));
        let Statement { mut path, span, verb } = statement;
        let origin = origin_at(span);
        match (verb, timing) {
            (Verb::Configure(block) | Verb::Create(block), Some(timing)) => {
                path.pop();
                let (at, ty, planned) =
                    (at(&path), wanted(&block), self.defer(block, span).planned);
                quote!(#at.each(__m::Timing::#timing, #ty, #planned))
            }
            (Verb::Create(block), None) => self.creation(path, span, block, subject),
            (Verb::Configure(block), None) => {
                self.nested_block(path, span, block, subject, failures)
            }
            (Verb::Set(value), _) => {
                let (at, value) = (at(&path), self.untyped_argument(value, subject));
                quote!(#at.set(#origin, #value))
            }
            (Verb::Add(value), _) => {
                let (at, value) = (at(&path), self.argument(value, subject));
                quote!(#at.add(#origin, #value))
            }
            (Verb::Call(arguments, chain), _) => {
                if !chain.is_empty() {
                    let message = "calls chain only in a typed block; end each with `;`, or call a \
                                   free function as `self::name(..)`";
                    self.errors.push(Error::new(span, message));
                }
                let Some(name) = self.last_name(&mut path) else { return TokenStream::new() };
                let arguments = arguments.into_iter().map(|it| self.untyped_argument(it, subject));
                let (arguments, at): (Vec<_>, _) = (arguments.collect(), at(&path));
                quote!(#at.call(#origin, #name, [#(__m::item(&#origin, #arguments)),*]))
            }
        }
    }

    /// No setter says what a bare `None` is an option of, and it does not matter.
    fn untyped_argument(&mut self, argument: Argument, subject: &Subject) -> TokenStream {
        match &argument.code[..] {
            [Piece::Token(TokenTree::Ident(word))] if word == "None" => quote!(__m::Value::Null),
            _ => self.argument(argument, subject),
        }
    }

    fn last_name(&mut self, path: &mut Vec<Segment>) -> Option<String> {
        let last = path.pop()?;
        if last.key().is_none() {
            self.errors
                .push(Error::new(last.span(), "expected a name before `( )`, not a position"));
        }
        last.key()
    }

    fn creation(
        &mut self,
        mut path: Vec<Segment>,
        span: Span,
        block: Block,
        subject: &Subject,
    ) -> TokenStream {
        let name_span = path.last().map_or(span, Segment::span);
        if let Some(refusal) = path.last().and_then(refuse_method) {
            self.errors.push(Error::new(name_span, refusal));
        }
        let Some(name) = self.last_name(&mut path) else { return TokenStream::new() };
        if let Err(refusal) = check_element_name(&name) {
            self.errors.push(Error::new(name_span, refusal));
        }
        let ty = &block.ty;
        let ty = match subject {
            Subject::Container(Some(element)) if path.is_empty() => {
                quote!(__m::NewType::checked::<#element, #ty>())
            }
            _ => quote!(__m::NewType::of::<#ty>()),
        };
        let (at, planned) = (at(&path), self.defer(block, span).planned);
        quote!(#at.create(#name, #ty, #planned))
    }

    fn nested_block(
        &mut self,
        path: Vec<Segment>,
        span: Span,
        block: Block,
        subject: &Subject,
        failures: Failures,
    ) -> TokenStream {
        let (dsl, run) = (dsl(), run());
        if let Subject::Container(_) = subject {
            let (path, block) = before_ext(path, span, block);
            let (path, ty, planned) =
                (segments(&path), wanted(&block), self.defer(block, span).planned);
            return quote!(__m::at(#dsl, []).named(#path, #ty, #planned));
        }
        let (at, inner) = (at(&path), Subject::of(&block));
        let is_empty = block.body.is_empty() && !path.iter().any(|segment| segment.is("ext"));
        if block.ty.is_none() && !is_empty {
            let body = self.code(block.body, &inner);
            return quote!(let #dsl = &mut #at; #body);
        }
        // It runs at once, unless its path turns out to lead into a container.
        let (ty, deferred) = (wanted(&block), self.defer(block, span));
        self.frame.inputs.extend(deferred.inputs);
        let planned = deferred.planned;
        failures.handle(&quote!(#at.enter(#ty, #planned, #run)), span)
    }
}

/// The methods of a container's handle that would be taken for the name of a new element.
fn refuse_method(name: &Segment) -> Option<String> {
    let methods = [
        ("create", "`name(Type) { .. }` creates an element"),
        ("create_as", "`name(Type) { .. }` creates an element"),
        ("named", "`name: Type { .. }` configures an element"),
        ("named_as", "`name: Type { .. }` configures an element"),
        ("validate_each", "validation belongs in a `#[rules]` type"),
    ];
    let (word, advice) = methods.into_iter().find(|(word, _)| name.is(word))?;
    Some(format!(
        "`{word}` is not a block of `model!`: {advice}; for an element of that name, write `\"{word}\"`"
    ))
}

fn segments(path: &[Segment]) -> TokenStream {
    let segments = path.iter().map(|segment| match (segment, segment.key()) {
        (Segment::Index(position, _), _) => quote!(__m::Segment::Index(#position)),
        (_, key) => quote!(__m::key(#key)),
    });
    quote!([#(#segments),*])
}

/// What stands at `path` below the subject, as a `ByName`.
fn at(path: &[Segment]) -> TokenStream {
    let (dsl, path) = (dsl(), segments(path));
    quote!(__m::at(#dsl, #path))
}

fn wanted(block: &Block) -> TokenStream {
    block
        .ty
        .as_ref()
        .map_or_else(|| quote!(__m::None), |ty| quote!(__m::Some(__m::TypeRef::of::<#ty>())))
}
