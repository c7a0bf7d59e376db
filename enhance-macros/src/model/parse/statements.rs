//! Finds where each statement ends, and reads the statements that are plain Rust.

use proc_macro2::{Delimiter, Group, Span, TokenTree};
use quote::quote;

use super::parser::{Parser, Position, copy, verbatim};
use super::statement_end::statement_length;
use super::tokens::*;
use crate::common::spans::generated_at;
use crate::common::tokens::is_punct;
use crate::model::ast::{Attributes, Code, Piece};

impl Parser<'_> {
    /// Reads the top level of `model!`, where plain Rust is an error.
    pub fn top_level(&mut self, mut tokens: Tokens<'_>) -> Code {
        let mut code = Code::new();
        while !tokens.is_empty() {
            let attributes = take_attributes(&mut tokens);
            if is_punct(tokens.first(), ';') || is_punct(tokens.first(), ',') {
                advance(&mut tokens, 1);
            } else if let Some(statement) = self.top_level_statement(&mut tokens) {
                code.push(Piece::Attributed(attributes, statement));
            } else {
                // Skip the whole statement, so that it gives one error.
                let mut last = find_operator(tokens, &[";"]);
                if !is_word(tokens.first(), &["let"]) {
                    last = last.min(find_braces(tokens));
                }
                let message = "expected a block that is written in place: `path { .. }`, \
                               `path: Type { .. }` or `name(Type) { .. }`; other Rust goes inside a \
                               block, or before `model!`";
                self.errors.at(stream(advance(&mut tokens, last + 1)), message);
            }
        }
        code
    }

    /// Reads a Rust block, such as the body of an `if`.
    pub fn rust_block(&mut self, block: &Group, position: Position) -> Piece {
        let code = self.statements(&trees(block.stream()), position);
        Piece::Group(Delimiter::Brace, block.span(), code)
    }

    pub fn statements(&mut self, mut tokens: Tokens<'_>, position: Position) -> Code {
        self.scoped(|parser| {
            let mut code = Code::new();
            while !tokens.is_empty() {
                let attributes = take_attributes(&mut tokens);
                if let Some(length) = item_length(tokens) {
                    let mut item = attributes.all;
                    item.extend(stream(advance(&mut tokens, length)));
                    code.push(Piece::Item(item));
                    continue;
                }
                if position == Position::Statement {
                    code.extend(parser.unfinished_path(tokens));
                }
                let statement = parser.statement(&mut tokens, position);
                if attributes.all.is_empty() {
                    code.extend(statement);
                } else {
                    code.push(Piece::Attributed(attributes, statement));
                }
            }
            code
        })
    }

    fn statement(&mut self, tokens: &mut Tokens<'_>, position: Position) -> Code {
        let mut code = Code::new();
        let length = statement_length(tokens);
        if length == 0 {
            advance(tokens, 1);
        } else if let Some(statement) = self.subject_statement(tokens, position) {
            code = statement;
        } else if is_word(tokens.first(), &["let"]) {
            code = self.let_statement(advance(tokens, length));
            end_statement(tokens, &mut code);
        } else if let Some(length) = braced_macro_length(tokens) {
            code = self.expression(advance(tokens, length));
        } else if self.block_like(tokens, position, &mut code) {
            if is_punct(tokens.first(), ';') {
                copy(tokens, 1, &mut code);
            } else if continues_expression(tokens) {
                code.extend(self.statement(tokens, Position::Value));
            }
        } else if length == tokens.len() && position == Position::Statement && !self.is_in_closure {
            code = self.tail_expression(advance(tokens, length));
        } else {
            code = self.expression(advance(tokens, length));
            if !tokens.is_empty() {
                end_statement(tokens, &mut code);
            }
        }
        code
    }

    /// Reads an `if`, a loop, a `match` or a block, with any label. Returns whether there was one.
    fn block_like(&mut self, tokens: &mut Tokens<'_>, position: Position, code: &mut Code) -> bool {
        // A label, such as `'outer:`, is three tokens.
        if is_punct(tokens.first(), '\'') && is_punct(tokens.get(2), ':') {
            copy(tokens, 3, code);
        }
        if let Some(block) = as_group(tokens.first(), Delimiter::Brace) {
            code.push(self.rust_block(block, position));
            advance(tokens, 1);
            return true;
        }
        self.control_flow(tokens, position, code)
    }

    /// `tokens` are the statement without its `;`.
    fn let_statement(&mut self, mut tokens: Tokens<'_>) -> Code {
        let pattern_end = find_operator(tokens, &[":", "="]);
        let equals = pattern_end + find_outside_angles(&tokens[pattern_end..], '=');
        let (pattern, annotation) = tokens[..equals].split_at(pattern_end);
        let value = tokens.get(equals + 1..).unwrap_or_default();
        if let Some(code) = self.let_with_input(pattern, annotation, value) {
            return code;
        }
        let mut code = Code::new();
        copy(&mut tokens, equals, &mut code);
        code.extend(self.expression(tokens));
        self.bind(pattern);
        code
    }

    /// Turns an expression that ends a block into a statement: `check()` becomes
    /// `into_outcome(check())?;`. The branches of a final `if` may then have different error types.
    fn tail_expression(&mut self, tokens: Tokens<'_>) -> Code {
        let mut code = Code::new();
        let is_macro = matches!(tokens, [_, bang, TokenTree::Group(_)] if is_punct(bang, '!'));
        if is_macro || is_word(tokens.first(), &["return", "break", "continue"]) {
            code.extend(self.expression(tokens));
        } else if variant_argument(tokens, "Err").is_some() {
            code.extend(verbatim(quote!(return)));
            code.extend(self.returned_value(tokens));
        } else if let Some(value) = variant_argument(tokens, "Ok") {
            // `Ok` is dropped, because nothing would tell the compiler its error type.
            code.push(Piece::Outcome(value.span(), self.expression(&trees(value.stream()))));
            code.extend(verbatim(quote!(?)));
        } else if let Some(first) = tokens.first() {
            code.push(Piece::Outcome(first.span(), self.expression(tokens)));
            code.extend(verbatim(quote!(?)));
        }
        code.extend(verbatim(quote!(;)));
        code
    }

    /// Reads the value of a `return` that leaves the rule, and converts it to the rule's result.
    pub fn returned_value(&mut self, tokens: Tokens<'_>) -> Code {
        let Some(first) = tokens.first() else { return verbatim(quote!(__m::DONE)) };
        if let Some(error) = variant_argument(tokens, "Err") {
            let error_tokens = trees(error.stream());
            // `Err(e.into())` stays as it is, so that the compiler can infer the target of `into`.
            if matches!(error_tokens.as_slice(), [.., method, _] if is_word(method, &["into"])) {
                return self.expression(tokens);
            }
            return vec![Piece::Failure(error.span(), self.expression(&error_tokens))];
        }
        if variant_argument(tokens, "Ok").is_some() {
            return self.expression(tokens);
        }
        vec![Piece::Outcome(first.span(), self.expression(tokens))]
    }

    /// Reads the `{ .. }` of a `match`.
    pub fn match_arms(&mut self, block: &Group, position: Position) -> Piece {
        let trees = trees(block.stream());
        let mut tokens = trees.as_slice();
        let mut code = Code::new();
        while !tokens.is_empty() {
            let attributes = take_attributes(&mut tokens);
            let arm = self.scoped(|parser| parser.match_arm(&mut tokens, position));
            code.push(Piece::Attributed(attributes, arm));
        }
        Piece::Group(Delimiter::Brace, block.span(), code)
    }

    fn match_arm(&mut self, tokens: &mut Tokens<'_>, position: Position) -> Code {
        let mut code = Code::new();
        let head_length = find_operator(tokens, &["=>"]);
        let mut head = advance(tokens, head_length);
        let guard_start = head.iter().position(|tree| is_word(tree, &["if"]));
        let pattern = copy(&mut head, guard_start.unwrap_or(head_length), &mut code);
        self.bind(pattern);
        self.whole_expression(head, &mut code);
        let arrow = copy(tokens, 2, &mut code);

        if let Some(block) = as_group(tokens.first(), Delimiter::Brace)
            && !continues_expression(&tokens[1..])
        {
            code.push(self.rust_block(block, position));
            advance(tokens, 1);
        } else {
            // `Some(n) => retries = n,` expands to statements, so the body needs braces.
            let span = arrow.first().map_or_else(Span::call_site, TokenTree::span);
            let body = self.unbraced_arm_body(tokens, position);
            code.push(Piece::Group(Delimiter::Brace, generated_at(span), body));
        }
        if is_punct(tokens.first(), ',') {
            advance(tokens, 1);
        }
        code
    }

    fn unbraced_arm_body(&mut self, tokens: &mut Tokens<'_>, mut position: Position) -> Code {
        let mut code = Code::new();
        if self.block_like(tokens, position, &mut code) {
            // An arm such as `_ => if a { .. }` needs no comma.
            if !continues_expression(tokens) {
                return code;
            }
            position = Position::Value;
        }
        let length = expression_length(tokens);
        code.extend(self.statements(advance(tokens, length), position));
        code
    }
}

/// Copies the `;` at the start of `tokens`, or supplies it.
fn end_statement(tokens: &mut Tokens<'_>, code: &mut Code) {
    if is_punct(tokens.first(), ';') {
        copy(tokens, 1, code);
    } else {
        code.extend(verbatim(quote!(;)));
    }
}

/// Whether the tokens after a `}` continue its expression, as in `match a { .. }.len()`.
fn continues_expression(tokens: Tokens<'_>) -> bool {
    starts_with_operator(tokens, &[".", "?"])
}

/// The `(..)`, if `tokens` are exactly `variant(..)`.
fn variant_argument<'t>(tokens: Tokens<'t>, variant: &str) -> Option<&'t Group> {
    match tokens {
        [name, argument] if is_word(name, &[variant]) => as_group(argument, Delimiter::Parenthesis),
        _ => None,
    }
}

fn take_attributes(tokens: &mut Tokens<'_>) -> Attributes {
    let mut attributes = Attributes::default();
    while is_punct(tokens.first(), '#')
        && let Some(brackets) = as_group(tokens.get(1), Delimiter::Bracket)
    {
        let attribute = stream(advance(tokens, 2));
        let content = trees(brackets.stream());
        // Doc comments are dropped, because the compiler warns about them on statements.
        if is_word(content.first(), &["doc"]) {
            continue;
        }
        if is_word(content.first(), &["cfg"]) {
            attributes.cfgs.extend(attribute.clone());
        }
        attributes.all.extend(attribute);
    }
    attributes
}

/// The length of the item at the start of `tokens`, if there is one.
fn item_length(tokens: Tokens<'_>) -> Option<usize> {
    const ENDS_WITH_SEMICOLON: &[&str] = &["use", "const", "static", "type"];
    const MAY_END_WITH_BRACES: &[&str] =
        &["fn", "struct", "enum", "impl", "trait", "mod", "extern", "pub"];
    // `type = "tar"` sets a property, and `const { .. }` is an expression.
    if is_punct(tokens.get(1), '=') || is_group(tokens.get(1), Delimiter::Brace) {
        return None;
    }
    let is_qualified = is_word(tokens.first(), &["async", "unsafe", "const"])
        && is_word(tokens.get(1), MAY_END_WITH_BRACES);
    let is_union = is_word(tokens.first(), &["union"])
        && matches!(tokens.get(1), Some(TokenTree::Ident(_)))
        && find_braces(tokens) < find_operator(tokens, &[";"]);
    if is_qualified || is_union || is_word(tokens.first(), MAY_END_WITH_BRACES) {
        Some(find_braces(tokens).min(find_operator(tokens, &[";"])) + 1)
    } else if is_word(tokens.first(), ENDS_WITH_SEMICOLON) {
        Some(find_operator(tokens, &[";"]) + 1)
    } else {
        None
    }
}

/// The length of a `name! { .. }` or a `macro_rules! name { .. }` that is a statement without a
/// `;`.
fn braced_macro_length(tokens: Tokens<'_>) -> Option<usize> {
    let [TokenTree::Ident(name), bang, ..] = tokens else { return None };
    let length = if name == "macro_rules" { 4 } else { 3 };
    let is_statement = is_punct(bang, '!')
        && !is_keyword(name)
        && is_group(tokens.get(length - 1), Delimiter::Brace)
        && !starts_with_operator(&tokens[length..], &[";", ".", "?"]);
    is_statement.then_some(length)
}
