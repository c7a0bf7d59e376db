//! The statements that address the subject.

use proc_macro2::{Delimiter, Group, TokenTree};
use syn::{LitInt, Type};

use super::tokens::*;
use super::{Parser, Position};
use crate::model::ast::{Argument, Block, Code, Piece, Segment, Statement, Verb};

impl Parser<'_> {
    /// Reads such a statement, if `tokens` start with one. It is empty once a mistake is reported.
    pub(super) fn address(&mut self, tokens: &mut Tokens<'_>, position: Position) -> Option<Code> {
        let (path, rest) = self.path(tokens)?;
        // A struct literal holds no `;` and no `=`.
        let has_statements = group(rest.first(), Delimiter::Brace)
            .map(|body| trees(body.stream()))
            .is_some_and(|body| find(&body, &[";", "="]) < body.len());
        let is_value =
            position == Position::Value && find(rest, &[";"]) == rest.len() && !has_statements;
        let is_call = group(rest.first(), Delimiter::Parenthesis).is_some()
            && group(rest.get(1), Delimiter::Brace).is_none();
        // `log.push(x)` is a method of a captured variable.
        let is_method =
            is_call && path.len() > 1 && !path.iter().any(|it| matches!(it, Segment::Quoted(_)));
        if is_method || (is_value && !matches!(operator(rest).as_str(), "=" | "+=")) {
            return None;
        }
        self.verb(path, rest, tokens)
    }

    /// At the top level nothing is Rust, so `archive.sources("docs")` is a set-method.
    pub(super) fn top_level_statement(&mut self, tokens: &mut Tokens<'_>) -> Option<Code> {
        let (path, rest) = self.path(tokens)?;
        self.verb(path, rest, tokens)
    }

    fn path<'t>(&self, tokens: Tokens<'t>) -> Option<(Vec<Segment>, Tokens<'t>)> {
        let (first, mut rest) = tokens.split_first()?;
        if let TokenTree::Ident(name) = first {
            let is_assigned = matches!(operator(rest).as_str(), "=" | "+=");
            let is_rust = match is_word(Some(first), &["_"]) {
                // It can name an element of a set, but never a property.
                true => group(rest.first(), Delimiter::Parenthesis).is_none(),
                false => {
                    is_word(Some(first), &["Ok", "Err", "self"])
                        || (is_keyword(name) && !is_assigned)
                }
            };
            if is_rust || self.local(name).is_some() {
                return None;
            }
        }
        let mut path = vec![key(first)?];
        loop {
            if operator(rest) == "." {
                path.push(key(advance(&mut rest, 2).get(1)?)?);
            } else if let Some(index) = group(rest.first(), Delimiter::Bracket) {
                let position = syn::parse2::<LitInt>(index.stream()).ok()?.base10_parse().ok()?;
                path.push(Segment::Index(position, index.span()));
                advance(&mut rest, 1);
            } else {
                return Some((path, rest));
            }
        }
    }

    /// Reads what follows a path, and moves `tokens` past it.
    fn verb<'t>(
        &mut self,
        path: Vec<Segment>,
        mut rest: Tokens<'t>,
        tokens: &mut Tokens<'t>,
    ) -> Option<Code> {
        let span = path.first()?.span();
        let end = find(rest, &[";"]);
        let brace =
            rest[..end].iter().position(|tree| group(Some(tree), Delimiter::Brace).is_some());
        let body = brace.and_then(|brace| group(rest.get(brace), Delimiter::Brace));
        let list = group(rest.first(), Delimiter::Parenthesis);
        let (verb, length) = match (operator(rest).as_str(), list, brace.zip(body)) {
            ("=", ..) => (self.assigned(&rest[..1], &rest[1..end]).map(Verb::Set), end),
            ("+=", ..) => (self.assigned(&rest[..2], &rest[2..end]).map(Verb::Add), end),
            (_, _, Some((0, body))) => (Some(Verb::Configure(self.body(None, body))), 1),
            (":", _, Some((at, body))) => {
                let ty = self.subject_type(&rest[1..at], &rest[0]);
                (ty.map(|ty| Verb::Configure(self.body(Some(ty), body))), at + 1)
            }
            (_, Some(list), Some((1, body))) => {
                let ty = self.subject_type(&trees(list.stream()), &rest[0]);
                (ty.map(|ty| Verb::Create(self.body(Some(ty), body))), 2)
            }
            (_, Some(list), _) => (self.call(list, &rest[1..end]), end),
            _ => return None,
        };
        advance(&mut rest, length);
        *tokens = rest;
        let piece = if self.is_in_closure { Piece::InClosure } else { Piece::Statement };
        Some(verb.map(|verb| piece(Box::new(Statement { path, span, verb }))).into_iter().collect())
    }

    fn subject_type(&mut self, tokens: Tokens<'_>, before: &TokenTree) -> Option<Box<Type>> {
        let ty = syn::parse2(stream(tokens)).ok();
        if ty.is_none() {
            let written = if tokens.is_empty() { before.clone().into() } else { stream(tokens) };
            self.errors.at(
                written,
                "expected one type, as in `archive: Archive { .. }` or `docs(Pack) { .. }`",
            );
        }
        ty
    }

    fn body(&mut self, ty: Option<Box<Type>>, body: &Group) -> Block {
        let trees = trees(body.stream());
        let mut tokens = trees.as_slice();
        let (first_use, depth) = (self.used.len(), self.scope.len());
        let body = self.scoped(|parser| {
            parser.is_in_closure = false;
            if let Some(length) = enclosed(tokens).filter(|_| is_punct(tokens.first(), '|')) {
                let message = "a block takes no parameters: its statements address the subject, whose \
                               type goes before it, as in `archive: Archive { .. }`, and `$( )` gives inputs";
                parser.errors.at(stream(advance(&mut tokens, length)), message);
                return Code::new();
            }
            parser.statements(tokens, Position::Statement)
        });
        let mut outer: Vec<_> =
            self.used[first_use..].iter().copied().filter(|at| *at < depth).collect();
        outer.sort_unstable();
        outer.dedup();
        Block { ty, body, uses: outer.into_iter().map(|at| self.scope[at].clone()).collect() }
    }

    fn assigned(&mut self, operator: Tokens<'_>, value: Tokens<'_>) -> Option<Argument> {
        if value.is_empty() {
            self.errors.at(stream(operator), "expected a value after this");
        } else if let Some(comma) = value.get(until_comma(value)) {
            self.errors.at(comma, "a statement ends with `;`, and a list goes in `[ ]`");
        } else {
            return Some(self.argument(value));
        }
        None
    }

    fn call(&mut self, list: &Group, chain: Tokens<'_>) -> Option<Verb> {
        if !chain.is_empty() && operator(chain) != "." {
            let message = "expected `;`, since `name(..)` addresses the subject; call a free function \
                           as `self::name(..)` or `let _ = name(..)`";
            self.errors.at(&chain[0], message);
            return None;
        }
        let trees = trees(list.stream());
        let arguments = split_commas(&trees);
        if arguments.iter().any(|argument| argument.is_empty()) {
            self.errors.at(list, "an argument is missing");
            return None;
        }
        let arguments = arguments.into_iter().map(|argument| self.argument(argument)).collect();
        Some(Verb::Call(arguments, self.expression(chain)))
    }

    fn argument(&mut self, tokens: Tokens<'_>) -> Argument {
        Argument { is_lent: self.is_lent(tokens), code: self.expression(tokens) }
    }

    /// Whether `tokens` name a captured variable, or a part of something. A variable of the block
    /// moves, as it would in any Rust.
    fn is_lent(&self, tokens: Tokens<'_>) -> bool {
        match tokens {
            [TokenTree::Ident(name)] => match self.local(name) {
                Some(local) => local.input.is_some(),
                None => !is_keyword(name) && !name.to_string().starts_with(char::is_uppercase),
            },
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
                self.is_lent(&trees(group.stream()))
            }
            [star, rest @ ..] if is_punct(Some(star), '*') => is_chain(rest),
            [owner @ .., dot, _] if is_punct(Some(dot), '.') => is_chain(owner) && is_chain(tokens),
            [owner @ .., last] => {
                group(Some(last), Delimiter::Bracket).is_some() && is_chain(owner)
            }
            [] => false,
        }
    }
}

/// Whether `tokens` are one operand, with any fields, calls and indexes.
fn is_chain(mut tokens: Tokens<'_>) -> bool {
    let is_whole = tokens.last().is_some_and(ends_operand);
    while !tokens.is_empty() {
        let operator = operator(tokens);
        let is_word =
            matches!(&tokens[0], TokenTree::Ident(word) if is_keyword(word) && word != "self");
        if is_word || !matches!(operator.as_str(), "" | "." | "::" | "$" | "?") {
            return false;
        }
        advance(&mut tokens, operator.len().max(1));
    }
    is_whole
}

fn key(tree: &TokenTree) -> Option<Segment> {
    match tree {
        TokenTree::Ident(name) => Some(Segment::Name(name.clone())),
        other => text(other).map(Segment::Quoted),
    }
}
