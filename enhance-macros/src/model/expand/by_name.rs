//! Expands the statements that are checked when their rule runs, into calls on the library's
//! `ByName`. For example, `a.b = 1;` becomes `__m::at(__dsl, [key("a"), key("b")]).set(origin, 1)`.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use super::snippets::{OnError, block_type, dsl_variable, run_variable, segments, value_at};
use super::state::{Expander, Subject};
use crate::common::element_paths::check_element_name;
use crate::common::spans::origin_at;
use crate::model::ast::{Argument, Block, Piece, Segment, Statement, Timing, Verb};
use crate::model::plan::split_at_ext;

impl Expander<'_> {
    pub fn statement_by_name(
        &mut self,
        statement: Statement,
        subject: &Subject,
        on_error: OnError,
    ) -> TokenStream {
        let timing = statement.timing();
        let Statement { path, span, verb } = statement;
        let origin = origin_at(span);
        match (verb, timing) {
            (Verb::Configure(block) | Verb::Create(block), Some(timing)) => {
                self.for_each_element(path, span, block, timing)
            }
            (Verb::Create(block), None) => self.create_element(path, span, block, subject),
            (Verb::Configure(block), None) if matches!(subject, Subject::Container { .. }) => {
                self.configure_element(path, span, block)
            }
            (Verb::Configure(block), None) => self.nested_block(&path, span, block, on_error),
            (Verb::Set(value), _) => {
                let target = value_at(&path);
                let value = self.untyped_argument(value, subject);
                quote!(#target.set(#origin, #value))
            }
            (Verb::Add(value), _) => {
                let target = value_at(&path);
                let value = self.argument(value, subject);
                quote!(#target.add(#origin, #value))
            }
            (Verb::Remove(value), _) => {
                let target = value_at(&path);
                let value = self.argument(value, subject);
                quote!(#target.remove(#origin, #value))
            }
            (Verb::Call(arguments, chain), _) => {
                if !chain.is_empty() {
                    let message = "calls chain only in a typed block; end each with `;`, or call a \
                                   free function as `self::name(..)`";
                    self.errors.at_span(span, message);
                }
                self.call_by_name(path, span, arguments, subject)
            }
        }
    }

    /// `path(a, b);`
    fn call_by_name(
        &mut self,
        mut path: Vec<Segment>,
        span: Span,
        arguments: Vec<Argument>,
        subject: &Subject,
    ) -> TokenStream {
        let Some(name) = self.pop_name(&mut path) else { return TokenStream::new() };
        let owner = value_at(&path);
        let origin = origin_at(span);
        let values = arguments.into_iter().map(|argument| self.untyped_argument(argument, subject));
        quote!(#owner.call(#origin, #name, [#(__m::item(&#origin, #values)),*]))
    }

    /// Without a setter, the compiler cannot infer the type of a bare `None`. It becomes a null.
    fn untyped_argument(&mut self, argument: Argument, subject: &Subject) -> TokenStream {
        match argument.code.as_slice() {
            [Piece::Token(TokenTree::Ident(word))] if word == "None" => quote!(__m::Value::Null),
            _ => self.argument(argument, subject),
        }
    }

    /// Removes the last segment and returns its name. Reports an error if it is an index.
    fn pop_name(&mut self, path: &mut Vec<Segment>) -> Option<String> {
        let last = path.pop()?;
        if last.key().is_none() {
            self.errors.at_span(last.span(), "expected a name before `( )`, not a position");
        }
        last.key()
    }

    /// `all { .. }`, `with_type(Type) { .. }`, `before_each { .. }` or `after_each { .. }`.
    fn for_each_element(
        &mut self,
        mut path: Vec<Segment>,
        span: Span,
        block: Block,
        timing: Timing,
    ) -> TokenStream {
        // The last segment is the word that gave `timing`.
        path.pop();
        let container = value_at(&path);
        let timing = match timing {
            Timing::InTurn => quote!(__m::Timing::InTurn),
            Timing::BeforeEach => quote!(__m::Timing::BeforeEach),
            Timing::AfterEach => quote!(__m::Timing::AfterEach),
        };
        let ty = expected_type(&block);
        let planned = self.defer(block, span).planned;
        quote!(#container.each(#timing, #ty, #planned))
    }

    /// `name(Type) { .. }`
    fn create_element(
        &mut self,
        mut path: Vec<Segment>,
        span: Span,
        block: Block,
        subject: &Subject,
    ) -> TokenStream {
        let name_span = path.last().map_or(span, Segment::span);
        if let Some(message) = path.last().and_then(container_method_message) {
            self.errors.at_span(name_span, message);
        }
        let Some(name) = self.pop_name(&mut path) else { return TokenStream::new() };
        if let Err(message) = check_element_name(&name) {
            self.errors.at_span(name_span, message);
        }
        let ty = block_type(&block.ty);
        let new_type = match subject {
            // Both types are known, so the compiler can check that the container holds this one.
            Subject::Container { element_type: Some(element_type) } if path.is_empty() => {
                let element_type = block_type(element_type);
                quote!(__m::NewType::checked::<#element_type, #ty>())
            }
            _ => quote!(__m::NewType::of::<#ty>()),
        };
        let container = value_at(&path);
        let planned = self.defer(block, span).planned;
        quote!(#container.create(#name, #new_type, #planned))
    }

    /// `path { .. }` or `path: Type { .. }` in a container.
    fn configure_element(&mut self, path: Vec<Segment>, span: Span, block: Block) -> TokenStream {
        let (path, block) = split_at_ext(path, span, block);
        let container = value_at(&[]);
        let path = segments(&path);
        let ty = expected_type(&block);
        let planned = self.defer(block, span).planned;
        quote!(#container.named(#path, #ty, #planned))
    }

    /// `path { .. }` or `path: Type { .. }` in a subject that is not known to be a container.
    fn nested_block(
        &mut self,
        path: &[Segment],
        span: Span,
        block: Block,
        on_error: OnError,
    ) -> TokenStream {
        let target = value_at(path);
        // An untyped block is inlined, and its statements check the path. An empty one has none,
        // so it goes through `enter`, which reports a path that does not exist.
        let needs_path_check =
            block.body.is_empty() && !path.iter().any(|segment| segment.is_word("ext"));
        if block.ty.is_none() && !needs_path_check {
            let dsl = dsl_variable();
            let subject = Subject::of(&block);
            let body = self.code(block.body, &subject);
            return quote!(let #dsl = &mut #target; #body);
        }
        // `enter` runs the block at once, unless the path leads into a container. So the enclosing
        // block needs its inputs too.
        let run = run_variable();
        let ty = expected_type(&block);
        let deferred = self.defer(block, span);
        self.frame.inputs.extend(deferred.inputs);
        let planned = deferred.planned;
        on_error.handle(&quote!(#target.enter(#ty, #planned, #run)), span)
    }
}

/// The error for `create(Type) { .. }` and the like. They are methods of a container's handle, but
/// here they would create an element with that name.
fn container_method_message(name: &Segment) -> Option<String> {
    let Segment::Name(word) = name else { return None };
    let advice = match word.to_string().as_str() {
        "create" | "create_as" => "`name(Type) { .. }` creates an element",
        "named" | "named_as" => "`name: Type { .. }` configures an element",
        "validate_each" => "validation belongs in a `#[rules]` type",
        _ => return None,
    };
    Some(format!(
        "`{word}` is not a block of `model!`: {advice}; for an element of that name, write `\"{word}\"`"
    ))
}

/// An expression for the `Option<TypeRef>` that `block` expects its subject to have.
fn expected_type(block: &Block) -> TokenStream {
    match block.ty.as_ref().map(block_type) {
        Some(ty) => quote!(__m::Some(__m::TypeRef::of::<#ty>())),
        None => quote!(__m::None),
    }
}
