//! Walks Rust expressions to find inputs, nested statements, and the variables that they bind and
//! use.

use proc_macro2::{Delimiter, Group, TokenTree};
use syn::ext::IdentExt;

use super::parser::{Parser, Position, copy};
use super::tokens::*;
use super::variables::used_by_format_string;
use crate::common::tokens::is_punct;
use crate::model::ast::{Code, Piece};

/// Where [`Parser::walk`] stops.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Until {
    End,
    /// In front of the `{ .. }` of an `if`, a loop or a `match`.
    Body,
}

impl Parser<'_> {
    /// Reads one expression, or a comma-separated list of them.
    pub fn expression(&mut self, mut tokens: Tokens<'_>) -> Code {
        let mut code = Code::new();
        while !tokens.is_empty() {
            let length_with_comma = expression_length(tokens) + 1;
            let expression = advance(&mut tokens, length_with_comma);
            // The parameters of a closure go out of scope at the comma.
            self.scoped(|parser| parser.whole_expression(expression, &mut code));
        }
        code
    }

    /// Reads one expression. The variables that it binds stay in scope, as a match guard's do.
    pub fn whole_expression(&mut self, mut tokens: Tokens<'_>, code: &mut Code) {
        self.walk(&mut tokens, Until::End, code);
    }

    fn walk(&mut self, tokens: &mut Tokens<'_>, until: Until, code: &mut Code) {
        let all = *tokens;
        while let Some(first) = tokens.first() {
            let previous = all[..all.len() - tokens.len()].last();
            let follows_operand = previous.is_some_and(ends_operand);
            if let Some(braces) = as_group(first, Delimiter::Brace) {
                // As in `Point { .. }` and `Point::<u8> { .. }`.
                let follows_name = follows_operand || is_punct(previous, '>');
                // The dot is that of an open range, as in `for i in 0.. { .. }`.
                if until == Until::Body && (follows_name || is_punct(previous, '.')) {
                    return;
                }
                if is_word(previous, &["async", "move"]) {
                    self.is_in_closure = true;
                }
                let is_struct_literal = follows_name && !is_word(previous, &["const"]);
                if is_struct_literal {
                    code.push(self.expression_group(braces));
                } else {
                    code.push(self.rust_block(braces, Position::Value));
                }
                advance(tokens, 1);
            } else if !follows_operand && let Some(length) = closure_parameters_length(tokens) {
                self.closure_head(tokens, length, code);
            } else if !self.control_flow(tokens, Position::Value, code) {
                self.step(tokens, code);
            }
        }
    }

    /// Reads a closure's parameters, which are `length` tokens. If a return type follows, also
    /// reads that and the body, since `-> Point { .. }` would look like a struct literal.
    fn closure_head(&mut self, tokens: &mut Tokens<'_>, length: usize, code: &mut Code) {
        let parameters = copy(tokens, length, code);
        self.bind(parameters);
        self.is_in_closure = true;
        if leading_operator(tokens) == "->" {
            copy(tokens, find_braces(tokens), code);
            if let Some(body) = as_group(advance(tokens, 1).first(), Delimiter::Brace) {
                code.push(self.rust_block(body, Position::Value));
            }
        }
    }

    /// Reads the next part of an expression, which is at least one token.
    fn step(&mut self, tokens: &mut Tokens<'_>, code: &mut Code) {
        if self.macro_call(tokens, code) {
            return;
        }
        let first = tokens.first();
        if let Some(TokenTree::Group(group)) = first {
            code.push(self.expression_group(group));
            advance(tokens, 1);
        } else if is_word(first, &["return"]) && !self.is_in_closure {
            copy(tokens, 1, code);
            let length = expression_length(tokens);
            code.extend(self.returned_value(advance(tokens, length)));
        } else if is_word(first, &["let"]) {
            self.let_condition(tokens, code);
        } else {
            self.leaf(tokens, code);
        }
    }

    /// Reads the `let pattern = value` of an `if` or a `while`, up to a `&&` or the body.
    fn let_condition(&mut self, tokens: &mut Tokens<'_>, code: &mut Code) {
        let pattern = copy(tokens, find_operator(tokens, &["="]), code);
        let limit = find_operator(tokens, &["&&"]);
        let mut unread = &tokens[..limit];
        self.walk(&mut unread, Until::Body, code);
        advance(tokens, limit - unread.len());
        // This comes last, because the second `x` in `let Some(x) = x` is the outer one.
        self.bind(pattern);
    }

    /// Reads an input, a name, a literal or an operator.
    fn leaf(&mut self, tokens: &mut Tokens<'_>, code: &mut Code) {
        let Some((first, rest)) = tokens.split_first() else { return };
        let operator = leading_operator(tokens);
        if operator == "$" {
            code.push(self.input(tokens));
            return;
        }
        // In `a: 1` and `a::b`, the `a` is not a variable.
        if let TokenTree::Ident(ident) = first
            && !starts_with_operator(rest, &[":", "::"])
        {
            self.record_use(&ident.unraw().to_string());
        }
        // Nor is it in `.a`, `::a` or `'a`, so it is copied with the operator. The name of a macro,
        // as in `::a!(..)`, is left for `macro_call`.
        let mut length = step_length(tokens);
        let precedes_member = matches!(operator.as_str(), "." | "::" | "'")
            && matches!(tokens.get(length), Some(TokenTree::Ident(_)));
        let precedes_macro = operator == "::" && is_punct(tokens.get(length + 1), '!');
        if precedes_member && !precedes_macro {
            length += 1;
        }
        copy(tokens, length, code);
    }

    /// Reads a group of expressions, such as arguments or the fields of a struct literal.
    fn expression_group(&mut self, group: &Group) -> Piece {
        Piece::Group(group.delimiter(), group.span(), self.expression(&trees(group.stream())))
    }

    /// Reads a macro call or definition. Returns whether there was one.
    fn macro_call(&mut self, tokens: &mut Tokens<'_>, code: &mut Code) -> bool {
        let [TokenTree::Ident(name), bang, after_bang, ..] = *tokens else { return false };
        if !is_punct(bang, '!') || is_keyword(name) {
            return false;
        }
        // `macro_rules!` and a nested `model!` are copied whole, since a `$` in them is not ours.
        match after_bang {
            TokenTree::Ident(_) if name == "macro_rules" => {
                copy(tokens, 4, code);
            }
            TokenTree::Group(_) if name == "model" => {
                copy(tokens, 3, code);
            }
            TokenTree::Group(arguments) => {
                copy(tokens, 2, code);
                advance(tokens, 1);
                code.push(self.macro_arguments(arguments));
            }
            _ => return false,
        }
        true
    }

    /// A macro's arguments need not be Rust, so this looks only for inputs and uses of variables.
    fn macro_arguments(&mut self, arguments: &Group) -> Piece {
        let trees = trees(arguments.stream());
        let mut tokens = trees.as_slice();
        let mut code = Code::new();
        while let Some(first) = tokens.first() {
            if let Some(format) = as_string(first) {
                for name in used_by_format_string(&format.value()) {
                    self.record_use(&name);
                }
            }
            if let TokenTree::Group(group) = first {
                code.push(self.macro_arguments(group));
                advance(&mut tokens, 1);
            } else if !self.macro_call(&mut tokens, &mut code) {
                self.leaf(&mut tokens, &mut code);
            }
        }
        Piece::Group(arguments.delimiter(), arguments.span(), code)
    }

    /// Reads an `if`, a loop, a `match` or an `unsafe` block. Returns whether there was one.
    pub fn control_flow(
        &mut self,
        tokens: &mut Tokens<'_>,
        position: Position,
        code: &mut Code,
    ) -> bool {
        const KEYWORDS: &[&str] = &["if", "while", "for", "loop", "match", "unsafe"];
        // `for<'a>` starts a type, not a loop.
        if !is_word(tokens.first(), KEYWORDS) || is_punct(tokens.get(1), '<') {
            return false;
        }
        let keyword = stream(copy(tokens, 1, code)).to_string();
        self.scoped(|parser| parser.header_and_body(&keyword, tokens, position, code));
        if keyword == "if" && is_word(tokens.first(), &["else"]) {
            copy(tokens, 1, code);
            if let Some(block) = as_group(tokens.first(), Delimiter::Brace) {
                code.push(self.rust_block(block, position));
                advance(tokens, 1);
            } else {
                self.control_flow(tokens, position, code);
            }
        }
        true
    }

    /// Reads what follows `keyword`, up to the end of its `{ .. }`.
    fn header_and_body(
        &mut self,
        keyword: &str,
        tokens: &mut Tokens<'_>,
        position: Position,
        code: &mut Code,
    ) {
        let mut loop_pattern: Tokens<'_> = &[];
        if keyword == "for"
            && let Some(in_index) = tokens.iter().position(|tree| is_word(tree, &["in"]))
        {
            loop_pattern = copy(tokens, in_index + 1, code);
        }
        if keyword != "loop" && keyword != "unsafe" {
            // A closure in the header ends before the body, but what an `if let` binds does not.
            let was_in_closure = self.is_in_closure;
            self.walk(tokens, Until::Body, code);
            self.is_in_closure = was_in_closure;
        }
        self.bind(loop_pattern);

        let Some(body) = as_group(tokens.first(), Delimiter::Brace) else { return };
        advance(tokens, 1);
        code.push(match keyword {
            "match" => self.match_arms(body, position),
            "if" | "unsafe" => self.rust_block(body, position),
            // The body of a loop has no value.
            _ => self.rust_block(body, Position::Statement),
        });
    }
}
