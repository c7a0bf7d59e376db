//! Reads the statements that configure the subject, such as `a.b = 1;` and `a(Type) { .. }`.
//!
//! Many of them are also valid Rust. A statement is left as Rust if its first name is a variable of
//! the `model!`, if it calls a method (`log.push(x)`), or if its value is used.

use proc_macro2::{Delimiter, Group, Ident, TokenTree};
use quote::ToTokens;
use syn::{LitInt, Type};

use super::parser::{Parser, Position};
use super::statement_end::statement_length;
use super::tokens::*;
use super::variables::can_be_variable;
use crate::common::tokens::is_punct;
use crate::model::ast::{Argument, Block, Code, Piece, Segment, Statement, Verb};

impl Parser<'_> {
    /// Reads the statement at the start of `tokens`. Returns `None` if it is plain Rust, and empty
    /// code after it has reported an error.
    pub fn subject_statement(
        &mut self,
        tokens: &mut Tokens<'_>,
        position: Position,
    ) -> Option<Code> {
        let (path, rest) = self.path(tokens)?;
        if is_method_call(&path, rest) || (position == Position::Value && is_tail_value(rest)) {
            return None;
        }
        let (code, length) = self.statement_after_path(path, rest)?;
        *tokens = &rest[length..];
        Some(code)
    }

    /// The top level has no plain Rust, so there `archive.sources("docs")` calls a set-method.
    pub fn top_level_statement(&mut self, tokens: &mut Tokens<'_>) -> Option<Code> {
        let (path, rest) = self.path(tokens)?;
        let (code, length) = self.statement_after_path(path, rest)?;
        *tokens = &rest[length..];
        Some(code)
    }

    /// Recognizes a statement that is only `a`, `a.` or `a.b`, as it is while someone types it.
    pub fn unfinished_path(&self, tokens: Tokens<'_>) -> Option<Piece> {
        let written = &tokens[..statement_length(tokens)];
        let (TokenTree::Ident(first), rest) = written.split_first()? else { return None };
        let is_name_or_dot = |tree| matches!(tree, &TokenTree::Ident(_)) || is_punct(tree, '.');
        // In `a b = 1`, `b` starts the next statement, and in `a b;` it is an argument.
        let after = &tokens[written.len()..];
        let has_argument = starts_argument(after)
            && find_operator(after, &["=", "+=", "-="]) >= statement_length(after);
        let is_unfinished = can_be_variable(first)
            && self.local(first).is_none()
            && rest.iter().all(is_name_or_dot)
            && !has_argument;
        is_unfinished.then(|| Piece::Unfinished(stream(written)))
    }

    /// The path at the start of `tokens`, and the tokens after it.
    fn path<'t>(&self, tokens: Tokens<'t>) -> Option<(Vec<Segment>, Tokens<'t>)> {
        let (first, mut rest) = tokens.split_first()?;
        if let TokenTree::Ident(name) = first
            && (starts_plain_rust(name, rest) || self.local(name).is_some())
        {
            return None;
        }
        let mut path = vec![key_segment(first)?];
        loop {
            if leading_operator(rest) == "." {
                path.push(key_segment(rest.get(1)?)?);
                advance(&mut rest, 2);
            } else if let Some(brackets) = as_group(rest.first(), Delimiter::Bracket) {
                let index = syn::parse2::<LitInt>(brackets.stream()).ok()?.base10_parse().ok()?;
                path.push(Segment::Index(index, brackets.span()));
                advance(&mut rest, 1);
            } else {
                return Some((path, rest));
            }
        }
    }

    /// Reads the verb in `rest`. Returns the statement and the number of tokens that the verb took.
    fn statement_after_path(
        &mut self,
        path: Vec<Segment>,
        rest: Tokens<'_>,
    ) -> Option<(Code, usize)> {
        let span = path.first()?.span();
        let rest = &rest[..statement_length(rest)];
        let operator = leading_operator(rest);
        let list = as_group(rest.first(), Delimiter::Parenthesis);
        let body_index = find_braces(rest);
        let body = as_group(rest.get(body_index), Delimiter::Brace);

        // A block needs no `;`, so the next statement may start right after it.
        let block_length = body_index + 1;
        let (verb, length) = match (operator.as_str(), list, body) {
            ("=", ..) => (self.assigned_value(&rest[..1], &rest[1..]).map(Verb::Set), rest.len()),
            ("+=", ..) => (self.assigned_value(&rest[..2], &rest[2..]).map(Verb::Add), rest.len()),
            ("-=", ..) => {
                (self.assigned_value(&rest[..2], &rest[2..]).map(Verb::Remove), rest.len())
            }
            // `path { .. }`
            (_, _, Some(body)) if body_index == 0 => {
                (Some(Verb::Configure(self.block(None, body))), block_length)
            }
            // `path: Type { .. }`
            (":", _, Some(body)) => {
                let block = self.typed_block(&rest[1..body_index], &rest[0], body);
                (block.map(Verb::Configure), block_length)
            }
            // `path(Type) { .. }`
            (_, Some(list), Some(body)) if body_index == 1 => {
                let block = self.typed_block(&trees(list.stream()), &rest[0], body);
                (block.map(Verb::Create), block_length)
            }
            // `path(a, b)`
            (_, Some(list), _) => (self.call(list, &rest[1..]), rest.len()),
            // `path a, b`
            _ if starts_argument(rest) => (self.call_without_brackets(&path, rest), rest.len()),
            (":", ..) => {
                let message = "a property is set with `=`, as in `retries = 5;`";
                self.errors.at(&rest[0], message);
                (None, rest.len())
            }
            _ => return None,
        };

        let Some(verb) = verb else { return Some((Code::new(), length)) };
        let statement = Box::new(Statement { path, span, verb });
        let piece = if self.is_in_closure {
            Piece::InClosure(statement)
        } else {
            Piece::Statement(statement)
        };
        Some((vec![piece], length))
    }

    /// If the type is missing, the error points at `type_marker`, which is the `:` or the `()`.
    fn typed_block(
        &mut self,
        ty: Tokens<'_>,
        type_marker: &TokenTree,
        body: &Group,
    ) -> Option<Block> {
        if let Ok(ty) = syn::parse2(stream(ty)) {
            return Some(self.block(Some(ty), body));
        }
        let written = if ty.is_empty() { type_marker.clone().into() } else { stream(ty) };
        let message = "expected one type, as in `archive: Archive { .. }` or `docs(Pack) { .. }`";
        self.errors.at(written, message);
        None
    }

    fn block(&mut self, ty: Option<Box<Type>>, body: &Group) -> Block {
        let tokens = trees(body.stream());
        if let Some(length) = closure_parameters_length(&tokens) {
            let message = "a block takes no parameters: its statements address the subject, whose \
                           type goes before it, as in `archive: Archive { .. }`, and `$( )` gives inputs";
            self.errors.at(stream(&tokens[..length]), message);
            return Block { ty, body: Code::new(), captures: Vec::new() };
        }
        let (body, captures) = self.capturing(|parser| {
            parser.is_in_closure = false;
            parser.statements(&tokens, Position::Statement)
        });
        Block { ty, body, captures }
    }

    fn assigned_value(&mut self, operator: Tokens<'_>, value: Tokens<'_>) -> Option<Argument> {
        if value.is_empty() {
            self.errors.at(stream(operator), "expected a value after this");
            return None;
        }
        if let Some(comma) = value.get(expression_length(value)) {
            self.errors.at(comma, "a statement ends with `;`, and a list goes in `[ ]`");
            return None;
        }
        if is_map_literal(value) {
            let message = "Rust has no map literal; write pairs, as in `[(\"key\", value)]`, or set \
                           each key in a block";
            self.errors.at(stream(value), message);
            return None;
        }
        Some(self.argument(value))
    }

    /// `chain` is what follows the arguments, such as `.more()`.
    fn call(&mut self, list: &Group, chain: Tokens<'_>) -> Option<Verb> {
        if !chain.is_empty() && leading_operator(chain) != "." {
            let message = "expected `;`, since `name(..)` addresses the subject; call a free function \
                           as `self::name(..)` or `let _ = name(..)`";
            self.errors.at(&chain[0], message);
            return None;
        }
        let arguments = self.arguments(&trees(list.stream()), list)?;
        Some(Verb::Call(arguments, self.expression(chain)))
    }

    fn call_without_brackets(&mut self, path: &[Segment], list: Tokens<'_>) -> Option<Verb> {
        // In `clean retries = 5`, the next statement only looks like an argument.
        if find_operator(list, &["=", "+=", "-="]) < list.len() {
            let message = "expected `= value`, `(..)` or `{ .. }` after this name";
            self.errors.at_span(path.last()?.span(), message);
            return None;
        }
        Some(Verb::Call(self.arguments(list, stream(list))?, Code::new()))
    }

    /// If an argument in `list` is missing, the error underlines `written`.
    fn arguments(&mut self, list: Tokens<'_>, written: impl ToTokens) -> Option<Vec<Argument>> {
        let arguments = split_list(list, expression_length);
        if arguments.iter().any(|argument| argument.is_empty()) {
            self.errors.at(written, "an argument is missing");
            return None;
        }
        Some(arguments.into_iter().map(|argument| self.argument(argument)).collect())
    }

    fn argument(&mut self, tokens: Tokens<'_>) -> Argument {
        Argument { is_borrowed: self.is_borrowed(tokens), code: self.expression(tokens) }
    }

    /// Whether `tokens` are a captured variable, an input's variable, `*a`, `a.b` or `a[i]`. Any
    /// other variable of the block moves, as it would in plain Rust.
    fn is_borrowed(&self, tokens: Tokens<'_>) -> bool {
        match tokens {
            [TokenTree::Ident(name)] => match self.local(name) {
                Some(local) => local.input.is_some(),
                None => can_be_variable(name),
            },
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
                self.is_borrowed(&trees(group.stream()))
            }
            [star, rest @ ..] if is_punct(star, '*') => is_single_operand(rest),
            [owner @ .., dot, _field] if is_punct(dot, '.') => {
                is_single_operand(owner) && is_single_operand(tokens)
            }
            [owner @ .., index] => is_group(index, Delimiter::Bracket) && is_single_operand(owner),
            [] => false,
        }
    }
}

/// Whether a statement that starts with `name`, followed by `rest`, can only be Rust.
fn starts_plain_rust(name: &Ident, rest: Tokens<'_>) -> bool {
    match name.to_string().as_str() {
        // `_(Type) { .. }` creates an element of a set, but no property is called `_`.
        "_" => !is_group(rest.first(), Delimiter::Parenthesis),
        "Ok" | "Err" | "self" => true,
        // `COUNT -= 1` changes a `static mut`, the only variable from outside that a block can change.
        text if text.starts_with(char::is_uppercase) && starts_with_operator(rest, &["-="]) => true,
        // A keyword can be the name of a property, as in `type = "tar"`.
        _ => is_keyword(name) && !starts_with_operator(rest, &["=", "+=", "-="]),
    }
}

/// Whether `rest`, which follows a path, starts an argument and cannot continue a Rust expression.
fn starts_argument(rest: Tokens<'_>) -> bool {
    match rest.first() {
        Some(TokenTree::Literal(_)) => true,
        first @ Some(TokenTree::Ident(_)) => !is_word(first, &["as"]),
        first => is_punct(first, '$'),
    }
}

/// Whether `path` and `rest` look like `log.push(x)`, which calls a method of a captured variable.
fn is_method_call(path: &[Segment], rest: Tokens<'_>) -> bool {
    let is_call =
        is_group(rest.first(), Delimiter::Parenthesis) && !is_group(rest.get(1), Delimiter::Brace);
    let has_quotes = path.iter().any(|segment| matches!(segment, Segment::Quoted(_)));
    is_call && path.len() > 1 && !has_quotes
}

/// Whether a path followed by `rest` is the value of its block, like `f(x)` or `Point { x: 1 }`.
fn is_tail_value(rest: Tokens<'_>) -> bool {
    let is_last = statement_length(rest) == rest.len();
    if !is_last || starts_argument(rest) || starts_with_operator(rest, &["=", "+=", "-="]) {
        return false;
    }
    let Some(body) = as_group(rest.first(), Delimiter::Brace) else { return true };
    // A struct literal contains no `;` and no `=`.
    let body = trees(body.stream());
    find_operator(&body, &[";", "="]) == body.len()
}

/// Whether `tokens` are one operand with any fields, calls and indexes, such as `a.b()[0]`.
fn is_single_operand(mut tokens: Tokens<'_>) -> bool {
    if !tokens.last().is_some_and(ends_operand) {
        return false;
    }
    while let Some(first) = tokens.first() {
        let is_allowed = match first {
            TokenTree::Ident(word) => word == "self" || !is_keyword(word),
            TokenTree::Punct(_) => starts_with_operator(tokens, &[".", "::", "$", "?"]),
            TokenTree::Group(_) | TokenTree::Literal(_) => true,
        };
        if !is_allowed {
            return false;
        }
        tokens = &tokens[step_length(tokens)..];
    }
    true
}

fn key_segment(tree: &TokenTree) -> Option<Segment> {
    match tree {
        TokenTree::Ident(name) => Some(Segment::Name(name.clone())),
        other => as_string(other).map(Segment::Quoted),
    }
}

/// Whether `value` is a script's `#{ .. }`, or JSON's `{ "key": .. }`.
fn is_map_literal(value: Tokens<'_>) -> bool {
    let Some(braces) = as_group(value.last(), Delimiter::Brace) else { return false };
    match (value, &trees(braces.stream())[..]) {
        ([hash, _], _) => is_punct(hash, '#'),
        ([_], [TokenTree::Literal(_), rest @ ..]) => leading_operator(rest) == ":",
        _ => false,
    }
}
