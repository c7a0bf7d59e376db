//! Finds where each statement ends, and reads those that are Rust.

use proc_macro2::{Delimiter, Group, TokenTree};
use quote::quote;

use super::tokens::*;
use super::{Parser, Position, copy, verbatim};
use crate::model::ast::{Attributes, Code, Piece};

impl Parser<'_> {
    pub(super) fn top_level(&mut self, mut tokens: Tokens<'_>) -> Code {
        let mut code = Code::new();
        while !tokens.is_empty() {
            let attributes = attributes(&mut tokens);
            if is_punct(tokens.first(), ';') || is_punct(tokens.first(), ',') {
                advance(&mut tokens, 1);
            } else if let Some(statement) = self.top_level_statement(&mut tokens) {
                code.push(Piece::Attributed(attributes, statement));
            } else {
                let is_last = |tree| {
                    is_punct(Some(tree), ';') || group(Some(tree), Delimiter::Brace).is_some()
                };
                let length = match is_word(tokens.first(), &["let"]) {
                    true => find(tokens, &[";"]),
                    false => tokens.iter().position(is_last).unwrap_or(tokens.len()),
                };
                let message = "expected a block that is written in place: `path { .. }`, \
                               `path: Type { .. }` or `name(Type) { .. }`; other Rust goes inside a \
                               block, or before `model!`";
                self.errors.at(stream(advance(&mut tokens, length + 1)), message);
            }
        }
        code
    }

    pub(super) fn block(&mut self, block: &Group, position: Position) -> Piece {
        Piece::Group(
            Delimiter::Brace,
            block.span(),
            self.statements(&trees(block.stream()), position),
        )
    }

    pub(super) fn statements(&mut self, mut tokens: Tokens<'_>, position: Position) -> Code {
        self.scoped(|parser| {
            let mut code = Code::new();
            while !tokens.is_empty() {
                let attributes = attributes(&mut tokens);
                if let Some(length) = item_length(tokens) {
                    let (attributes, item) = (attributes.all, stream(advance(&mut tokens, length)));
                    code.push(Piece::Item(quote!(#attributes #item)));
                    continue;
                }
                let statement = parser.statement(&mut tokens, position);
                match attributes.all.is_empty() {
                    true => code.extend(statement),
                    false => code.push(Piece::Attributed(attributes, statement)),
                }
            }
            code
        })
    }

    fn statement(&mut self, tokens: &mut Tokens<'_>, position: Position) -> Code {
        let mut code = Code::new();
        let length = find(tokens, &[";"]);
        if length == 0 {
            advance(tokens, 1);
        } else if let Some(statement) = self.address(tokens, position) {
            code = statement;
        } else if is_word(tokens.first(), &["let"]) {
            self.declaration(advance(tokens, length), &mut code);
            copy(tokens, 1, &mut code);
        } else if let Some(length) = braced_macro_length(tokens) {
            code = self.expression(advance(tokens, length));
        } else if self.block_like(tokens, position, &mut code) {
            if is_punct(tokens.first(), ';') {
                copy(tokens, 1, &mut code);
            } else if matches!(operator(tokens).as_str(), "." | "?") {
                code.extend(self.statement(tokens, Position::Value));
            }
        } else if length == tokens.len() && position == Position::Statement && !self.is_in_closure {
            self.last_expression(advance(tokens, length), &mut code);
        } else {
            code = self.expression(advance(tokens, length));
            copy(tokens, 1, &mut code);
        }
        code
    }

    /// Reads an `if`, a loop, a `match` or a block, if that is what `tokens` start with.
    fn block_like(&mut self, tokens: &mut Tokens<'_>, position: Position, code: &mut Code) -> bool {
        if is_punct(tokens.first(), '\'') && is_punct(tokens.get(2), ':') {
            copy(tokens, 3, code);
        }
        if let Some(block) = group(tokens.first(), Delimiter::Brace) {
            code.push(self.block(block, position));
            advance(tokens, 1);
            return true;
        }
        self.control_flow(tokens, position, code)
    }

    fn declaration(&mut self, mut tokens: Tokens<'_>, code: &mut Code) {
        let colon = find(tokens, &[":", "="]);
        let equals = colon + find_after_type(&tokens[colon..], '=');
        let (pattern, annotation) = tokens[..equals].split_at(colon);
        let value = tokens.get(equals + 1..).unwrap_or_default();
        if self.declared_input(pattern, annotation, value, code) {
            return;
        }
        copy(&mut tokens, equals, code);
        code.extend(self.expression(tokens));
        self.bind(pattern);
    }

    /// Every branch that ends a body becomes a `()`, so they need not agree on an error type.
    fn last_expression(&mut self, tokens: Tokens<'_>, code: &mut Code) {
        let is_macro =
            matches!(tokens, [_, bang, TokenTree::Group(_)] if is_punct(Some(bang), '!'));
        if is_macro || is_word(tokens.first(), &["return", "break", "continue"]) {
            code.extend(self.expression(tokens));
        } else if is_result(tokens, "Err") {
            code.extend(verbatim(quote!(return)));
            code.extend(self.returned(tokens));
        } else if let (true, [_, TokenTree::Group(value)]) = (is_result(tokens, "Ok"), tokens) {
            code.push(Piece::Outcome(value.span(), self.expression(&trees(value.stream()))));
            code.extend(verbatim(quote!(?)));
        } else if let Some(first) = tokens.first() {
            code.push(Piece::Outcome(first.span(), self.expression(tokens)));
            code.extend(verbatim(quote!(?)));
        }
        code.extend(verbatim(quote!(;)));
    }

    /// What follows a `return` that leaves the rule.
    pub(super) fn returned(&mut self, tokens: Tokens<'_>) -> Code {
        match tokens {
            [] => verbatim(quote!(__m::DONE)).collect(),
            [_, TokenTree::Group(error)] if is_result(tokens, "Err") => {
                let error_tokens = trees(error.stream());
                // `.into()` needs to be told its target, which `Err` alone does.
                match error_tokens.iter().rev().nth(1) {
                    word if is_word(word, &["into"]) => self.expression(tokens),
                    _ => vec![Piece::Failure(error.span(), self.expression(&error_tokens))],
                }
            }
            _ if is_result(tokens, "Ok") => self.expression(tokens),
            [first, ..] => vec![Piece::Outcome(first.span(), self.expression(tokens))],
        }
    }

    /// The arms of a `match`.
    pub(super) fn arms(&mut self, mut tokens: Tokens<'_>, position: Position) -> Code {
        let mut code = Code::new();
        while !tokens.is_empty() {
            let attributes = attributes(&mut tokens);
            let arm = self.scoped(|parser| parser.arm(&mut tokens, position));
            code.push(Piece::Attributed(attributes, arm));
        }
        code
    }

    fn arm(&mut self, tokens: &mut Tokens<'_>, position: Position) -> Code {
        let mut code = Code::new();
        let arrow = find(tokens, &["=>"]);
        let guard =
            tokens[..arrow].iter().position(|tree| is_word(Some(tree), &["if"])).unwrap_or(arrow);
        self.bind(copy(tokens, guard, &mut code));
        self.run(&mut advance(tokens, arrow - guard), false, &mut code);
        let span = copy(tokens, 2, &mut code)
            .first()
            .map_or_else(proc_macro2::Span::call_site, TokenTree::span);
        let goes_on = |rest: Tokens<'_>| matches!(operator(rest).as_str(), "." | "?");
        if let Some(block) =
            group(tokens.first(), Delimiter::Brace).filter(|_| !goes_on(&tokens[1..]))
        {
            code.push(self.block(block, position));
            advance(tokens, 1);
        } else {
            let mut body = Code::new();
            let is_whole = self.block_like(tokens, position, &mut body);
            let length = if is_whole && !goes_on(tokens) { 0 } else { until_comma(tokens) };
            let rest = advance(tokens, length);
            body.extend(self.statements(rest, if is_whole { Position::Value } else { position }));
            code.push(Piece::Group(
                Delimiter::Brace,
                crate::common::spans::generated_at(span),
                body,
            ));
        }
        if is_punct(tokens.first(), ',') {
            advance(tokens, 1);
        }
        code
    }
}

fn is_result(tokens: Tokens<'_>, variant: &str) -> bool {
    tokens.len() == 2
        && is_word(tokens.first(), &[variant])
        && group(tokens.last(), Delimiter::Parenthesis).is_some()
}

fn attributes(tokens: &mut Tokens<'_>) -> Attributes {
    let mut attributes = Attributes::default();
    while let Some(inside) =
        group(tokens.get(1), Delimiter::Bracket).filter(|_| is_punct(tokens.first(), '#'))
    {
        let attribute = stream(advance(tokens, 2));
        match trees(inside.stream()).first() {
            // On a statement the compiler would only warn of it.
            name if is_word(name, &["doc"]) => continue,
            name if is_word(name, &["cfg"]) => attributes.conditions.extend(attribute.clone()),
            _ => {}
        }
        attributes.all.extend(attribute);
    }
    attributes
}

/// The length of the item that `tokens` start with, if they do.
fn item_length(tokens: Tokens<'_>) -> Option<usize> {
    const ENDS_WITH_SEMICOLON: &[&str] = &["use", "const", "static", "type"];
    const OTHERS: &[&str] = &["fn", "struct", "enum", "impl", "trait", "mod", "extern", "pub"];
    let is_qualified =
        is_word(tokens.first(), &["async", "unsafe", "const"]) && is_word(tokens.get(1), OTHERS);
    let is_expression =
        is_punct(tokens.get(1), '=') || group(tokens.get(1), Delimiter::Brace).is_some();
    let semicolon = || find(tokens, &[";"]);
    if is_qualified || is_word(tokens.first(), OTHERS) && !is_expression {
        let brace = tokens.iter().position(|tree| group(Some(tree), Delimiter::Brace).is_some());
        return Some(brace.unwrap_or(tokens.len()).min(semicolon()) + 1);
    }
    (is_word(tokens.first(), ENDS_WITH_SEMICOLON) && !is_expression).then(|| semicolon() + 1)
}

/// The length of a `name! { .. }` or a `macro_rules! name { .. }` that needs no `;`.
fn braced_macro_length(tokens: Tokens<'_>) -> Option<usize> {
    let length = 3 + usize::from(is_word(tokens.first(), &["macro_rules"]));
    group(tokens.get(length - 1), Delimiter::Brace)?;
    let is_followed = matches!(operator(&tokens[length..]).as_str(), ";" | "." | "?");
    let is_named = matches!(tokens.first(), Some(TokenTree::Ident(name)) if !is_keyword(name));
    (is_named && is_punct(tokens.get(1), '!') && !is_followed).then_some(length)
}
