//! Expands deferred blocks, inputs, and the plain Rust around statements.

use std::mem;

use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

use super::snippets::{
    OnError, block_type, dsl_variable, private_variable, run_variable, then_done, value_at,
};
use super::state::{Expander, Frame, Subject};
use super::typed::compiler_can_check;
use crate::common::spans::{generated_at, group_at, origin_at, projection};
use crate::common::tokens::{first_span, is_punct};
use crate::model::ast::{
    Argument, Block, Code, Input, InputForm, Local, Piece, Statement, Verb, path_to_string,
};
use crate::model::plan::Rule;

/// A block that has become a match arm.
pub struct DeferredBlock {
    /// An expression for the library's `Planned`, which refers to the arm by its number.
    pub planned: TokenStream,
    /// An `(id, binding)` expression for each of its inputs.
    pub inputs: Vec<TokenStream>,
}

impl Expander<'_> {
    /// An expression for the library's `Rule`.
    pub fn rule(&mut self, rule: Rule) -> TokenStream {
        let Rule { cfgs, span, path, creates_subject, block } = rule;
        self.cfgs = cfgs.clone();
        let ty = block.ty.as_ref().map(block_type);
        let path = path_to_string(&path);
        let planned = self.defer(block, span).planned;
        let rule = match ty {
            Some(ty) if creates_subject => quote!(#planned.create::<#ty>(#path)),
            Some(ty) => quote!(#planned.configure::<#ty>(#path)),
            None => quote!(#planned.configure_untyped(#path)),
        };
        quote!(#cfgs { #rule })
    }

    /// Makes `block` a match arm with inputs of its own, and adds the arm to the current frame.
    ///
    /// The arm matches the block's number and all numbers inside it. The arms of nested blocks go
    /// in an inner `match`, where the items that this block declares are in scope.
    pub fn defer(&mut self, block: Block, span: Span) -> DeferredBlock {
        let dsl = dsl_variable();
        let run = run_variable();
        let id = self.next_id();
        let slot = private_variable(&format!("__slot{id}"));
        let subject = Subject::of(&block);
        let outer_frame = mem::take(&mut self.frame);

        let (mut prologue, copies) = self.pass_captures(block.captures, &slot);
        if let Subject::Typed = subject {
            let ty = block_type(&block.ty);
            prologue
                .extend(quote!(let #dsl = &mut <#ty as __m::Configurable>::handle(#dsl.cursor());));
        }
        let (items, statements): (Code, Code) =
            block.body.into_iter().partition(|piece| matches!(piece, Piece::Item(_)));
        let items = self.code(items, &subject);
        let body = then_done(&self.code(statements, &subject));

        let Frame { inputs, arms, slots } = mem::replace(&mut self.frame, outer_frame);
        let last_id = Literal::usize_unsuffixed(self.last_id);
        let cfgs = &self.cfgs;
        // The body comes before the nested arms, because it determines the types of their slots.
        self.frame.arms.extend(quote! {
            #cfgs #id..=#last_id => {
                #items #slots
                match #run.body { #id => { #prologue #body } #arms _ => __m::DONE }
            }
        });

        let origin = origin_at(span);
        let mut planned = quote!(#run.plan(#id, #origin, [#(#inputs),*]));
        if !copies.is_empty() {
            self.frame.slots.extend(quote!(#cfgs let #slot = __m::Slot::new();));
            planned.extend(quote!(.keeping(#slot, (#(#copies,)*))));
        }
        DeferredBlock { planned, inputs }
    }

    /// A deferred block runs after the enclosing block has returned, so it needs copies of the
    /// variables that it uses. Returns the `let` statements that start its body, and the
    /// expressions with which the enclosing block makes the copies.
    ///
    /// For a variable `level`, the enclosing block calls `.keeping(slot, (COPY_OF_LEVEL,))`, and
    /// the body starts with `let level = slot.open(__run).0.get();`. The library stores the tuple
    /// as a `dyn Any`. `slot` holds no data, and only lets the compiler infer the tuple's type.
    fn pass_captures(
        &mut self,
        captures: Vec<Local>,
        slot: &Ident,
    ) -> (TokenStream, Vec<TokenStream>) {
        let run = run_variable();
        let mut declarations = TokenStream::new();
        let mut copies = Vec::new();
        for Local { ident, input } in captures {
            let value = if let Some(input) = &input {
                self.input(input)
            } else {
                let index = Literal::usize_unsuffixed(copies.len());
                let span = generated_at(ident.span());
                copies.push(quote_spanned!(span=> (&__m::Place(&#ident)).keep_copy()));
                quote!(#slot.open(#run).#index.get())
            };
            // The parser can mistake another name for a use. `let _` avoids a warning in that case.
            declarations.extend(quote!(let #ident = #value; let _ = &#ident;));
        }
        (declarations, copies)
    }

    pub fn code(&mut self, code: Code, subject: &Subject) -> TokenStream {
        code.into_iter().map(|piece| self.piece(piece, subject)).collect()
    }

    fn piece(&mut self, piece: Piece, subject: &Subject) -> TokenStream {
        match piece {
            Piece::Token(token) => token.into(),
            Piece::Item(item) => item,
            Piece::Group(delimiter, span, code) => group(delimiter, span, self.code(code, subject)),
            Piece::Attributed(attributes, code) => {
                let outer_cfgs = self.cfgs.clone();
                self.cfgs.extend(attributes.cfgs);
                let mut tokens = attributes.all;
                tokens.extend(self.code(code, subject));
                self.cfgs = outer_cfgs;
                tokens
            }
            Piece::Input(input) => self.input(&input),
            Piece::Statement(statement) => self.statement(*statement, subject, OnError::Return),
            Piece::InClosure(statement) => self.statement(*statement, subject, OnError::Report),
            Piece::Outcome(span, code) => {
                let code = self.code(code, subject);
                quote_spanned!(generated_at(span)=> __m::IntoEnding::into_outcome(#code))
            }
            Piece::Failure(span, code) => {
                let code = self.code(code, subject);
                quote_spanned!(generated_at(span)=> __m::failure(#code))
            }
            Piece::Unfinished(path) if matches!(subject, Subject::Typed | Subject::Nested) => {
                let dsl = dsl_variable();
                quote!(#[allow(unexpected_cfgs)] { #[cfg(rust_analyzer)] let _ = #dsl.#path; };)
            }
            Piece::Unfinished(_) => TokenStream::new(),
            Piece::Invalid => quote!(__m::mistake()),
        }
    }

    fn statement(
        &mut self,
        mut statement: Statement,
        subject: &Subject,
        on_error: OnError,
    ) -> TokenStream {
        let destination = writes_whole_input(&statement).then(|| {
            let variable = private_variable("__destination");
            let target = value_at(&statement.path);
            quote!(let #variable = __m::input_use(#target);)
        });
        let is_typed_copy = copies_typed_input(&statement);
        let outer_copies = mem::take(&mut self.typed_copies);
        // Rust could not infer the type of the elements of `tags = []`.
        if let Verb::Set(value) = &mut statement.verb
            && whole_inputs(&value.code).is_some_and(<[Piece]>::is_empty)
        {
            let empty = quote!(__m::Value::List(__m::Vec::new()));
            value.code = empty.into_iter().map(Piece::Token).collect();
        }
        let may_be_handle = matches!(subject, Subject::Typed | Subject::Nested);
        let tokens = if may_be_handle && compiler_can_check(&statement) {
            self.typed_statement(statement, subject, on_error)
        } else {
            self.statement_by_name(statement, subject, on_error)
        };
        let copies = mem::replace(&mut self.typed_copies, outer_copies);
        if is_typed_copy {
            let ids = copies.into_iter().map(Literal::usize_unsuffixed);
            let (run, subject) = (run_variable(), value_at(&[]));
            let start = quote!(#(__m::start_copy(#subject, #run.input(#ids));)*);
            return quote!({ #start #destination { #tokens }; __m::end_copy(#subject) };);
        }
        // The braces hide the statement's local traits and variables from the next one.
        quote!({ #destination #tokens };)
    }

    /// Adds `input` to the current frame, and returns the expression that reads it.
    fn input(&mut self, input: &Input) -> TokenStream {
        let id = self.next_id();
        let run = run_variable();
        let raw = quote!(#run.input(#id));
        let (ty, read) = match &input.form {
            InputForm::Value => (quote!(&__m::Value), quote!(__m::value(#raw))),
            InputForm::Copied => {
                let destination = private_variable("__destination");
                (quote!(__m::WholeInput), quote!(#raw.copied_for(#destination)))
            }
            InputForm::BorrowedValue => (quote!(&__m::Value), quote!(#raw.value())),
            InputForm::Shared(ty) => {
                let ty = projection(ty, &quote!(#ty as __m::RuleInput<_>), "Checked");
                let read = quote!(<#ty as __m::InputForm>::read(#raw));
                (ty, read)
            }
            InputForm::Owned(ty) => {
                (quote!(__m::Ref<'_, #ty>), quote!((&__m::Probe::<#ty>::NEW).__own(#raw)))
            }
        };
        let cfgs = &self.cfgs;
        let path = &input.path;
        let origin = origin_at(input.span);
        let binding = quote!(<#ty as __m::InputForm>::binding(__m::Site::new(&[#path], #origin)));
        self.frame.inputs.push(quote!(#cfgs (#id, #binding)));
        quote_spanned!(generated_at(input.span)=> (#read))
    }

    pub fn argument(&mut self, mut argument: Argument, subject: &Subject) -> TokenStream {
        if whole_inputs(&argument.code).is_some() {
            mark_as_copied(&mut argument.code);
            return self.code(argument.code, subject);
        }
        let is_copy = is_typed_input(&argument);
        let code = self.code(argument.code, subject);
        if is_copy {
            self.typed_copies.push(self.last_id);
        }
        if !argument.is_borrowed {
            return code;
        }
        // Method resolution removes one `&` at a time, and so picks the first impl of `Lends` that
        // applies: a reference to a `Property`, then a clone, then any other reference.
        let span = first_span(&code).unwrap_or_else(Span::call_site);
        quote_spanned!(generated_at(span)=> (&&__m::Place(&#code)).__lend())
    }
}

fn writes_whole_input(statement: &Statement) -> bool {
    let arguments = match &statement.verb {
        Verb::Set(value) | Verb::Add(value) | Verb::Remove(value) => std::slice::from_ref(value),
        Verb::Call(arguments, _) => arguments,
        Verb::Configure(_) | Verb::Create(_) => return false,
    };
    arguments
        .iter()
        .any(|argument| whole_inputs(&argument.code).is_some_and(|pieces| !pieces.is_empty()))
}

/// Whether a value that `statement` writes is just `$("a", T)`.
fn copies_typed_input(statement: &Statement) -> bool {
    let values = match &statement.verb {
        Verb::Set(value) | Verb::Add(value) | Verb::Remove(value) => std::slice::from_ref(value),
        Verb::Call(arguments, chain) if chain.is_empty() => arguments,
        _ => return false,
    };
    values.iter().any(is_typed_input)
}

fn is_typed_input(value: &Argument) -> bool {
    matches!(&value.code[..], [Piece::Input(input)] if matches!(input.form, InputForm::Shared(_)))
}

/// The inputs and the commas, if `code` is just `$("a")` or `[$("a"), $("b")]`.
fn whole_inputs(code: &[Piece]) -> Option<&[Piece]> {
    let pieces = match code {
        [Piece::Group(Delimiter::Bracket, _, elements)] => elements.as_slice(),
        whole => whole,
    };
    let is_input_or_comma = |piece: &Piece| match piece {
        Piece::Input(input) => matches!(input.form, InputForm::Value),
        Piece::Token(token) => is_punct(token, ','),
        _ => false,
    };
    pieces.iter().all(is_input_or_comma).then_some(pieces)
}

/// Makes copies of the inputs in `code`, which is [`whole_inputs`].
fn mark_as_copied(code: &mut [Piece]) {
    for piece in code {
        match piece {
            Piece::Input(input) => input.form = InputForm::Copied,
            Piece::Group(_, _, elements) => mark_as_copied(elements),
            _ => {}
        }
    }
}

/// Rebuilds a group. The compiler ignores an invisible group that a macro has rebuilt, so `$e * 2`
/// with `$e = 1 + 1` would become `1 + 1 * 2`. Such a group gets real parentheses.
fn group(delimiter: Delimiter, span: Span, content: TokenStream) -> TokenStream {
    if delimiter == Delimiter::None && syn::parse2(content.clone()).is_ok_and(needs_parentheses) {
        return quote_spanned!(generated_at(span)=> (#content));
    }
    group_at(delimiter, span, content).into_token_stream()
}

fn needs_parentheses(expr: Expr) -> bool {
    matches!(
        expr,
        Expr::Binary(_)
            | Expr::Unary(_)
            | Expr::Cast(_)
            | Expr::Range(_)
            | Expr::Reference(_)
            | Expr::Closure(_)
    )
}
