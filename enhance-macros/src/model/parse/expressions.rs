//! Walks Rust expressions, to find inputs, nested statements, and the names that are bound and used.

use proc_macro2::{Delimiter, Group, TokenTree};
use syn::ext::IdentExt;

use super::tokens::*;
use super::{Parser, Position, copy};
use crate::model::ast::{Code, Piece};

impl Parser<'_> {
    /// Reads one expression, or a list of them.
    pub(super) fn expression(&mut self, mut tokens: Tokens<'_>) -> Code {
        let mut code = Code::new();
        while !tokens.is_empty() {
            let length = until_comma(tokens) + 1;
            self.scoped(|parser| parser.run(&mut advance(&mut tokens, length), false, &mut code));
        }
        code
    }

    /// Reads to the end, or in the header of an `if`, a loop or a `match`, up to its block.
    pub(super) fn run(&mut self, tokens: &mut Tokens<'_>, is_header: bool, code: &mut Code) {
        let mut previous: Option<&TokenTree> = None;
        while let Some(first) = tokens.first() {
            let before = *tokens;
            let follows_operand = previous.is_some_and(ends_operand);
            if let Some(block) = group(Some(first), Delimiter::Brace) {
                let follows_type = is_punct(previous, '>');
                if is_header && (follows_operand || follows_type || is_punct(previous, '.')) {
                    return;
                }
                let is_struct = follows_type || (follows_operand && !is_word(previous, &["const"]));
                self.is_in_closure |= is_word(previous, &["async", "move"]);
                code.push(if is_struct {
                    self.nested(block)
                } else {
                    self.block(block, Position::Value)
                });
                advance(tokens, 1);
            } else if let Some(length) =
                enclosed(tokens).filter(|_| !follows_operand && is_punct(Some(first), '|'))
            {
                self.closure(tokens, length, code);
            } else if !self.control_flow(tokens, Position::Value, code) {
                self.atom(tokens, code);
            }
            previous = before[..before.len() - tokens.len()].last();
        }
    }

    fn closure(&mut self, tokens: &mut Tokens<'_>, length: usize, code: &mut Code) {
        self.bind(copy(tokens, length, code));
        self.is_in_closure = true;
        if operator(tokens) == "->" {
            let body = tokens.iter().position(|tree| group(Some(tree), Delimiter::Brace).is_some());
            copy(tokens, body.unwrap_or(tokens.len()), code);
            let body = group(advance(tokens, 1).first(), Delimiter::Brace);
            code.extend(body.map(|body| self.block(body, Position::Value)));
        }
    }

    /// Reads at least one token.
    fn atom(&mut self, tokens: &mut Tokens<'_>, code: &mut Code) {
        if self.macro_call(tokens, code) {
            return;
        }
        match tokens.first() {
            Some(TokenTree::Group(group)) => {
                code.push(self.nested(group));
                advance(tokens, 1);
            }
            word if is_word(word, &["return"]) && !self.is_in_closure => {
                copy(tokens, 1, code);
                let length = until_comma(tokens);
                code.extend(self.returned(advance(tokens, length)));
            }
            word if is_word(word, &["let"]) => {
                let length = find(tokens, &["="]);
                let pattern = copy(tokens, length, code);
                // The names are not bound in the value that they come from.
                let length = find(tokens, &["&&"]);
                let mut value = &tokens[..length];
                self.run(&mut value, true, code);
                advance(tokens, length - value.len());
                self.bind(pattern);
            }
            _ => self.leaf(tokens, code),
        }
    }

    /// Reads an input, a name, a literal or an operator.
    fn leaf(&mut self, tokens: &mut Tokens<'_>, code: &mut Code) {
        let Some((first, rest)) = tokens.split_first() else { return };
        let own = operator(tokens);
        if own == "$" {
            return code.push(self.input(tokens));
        }
        if let TokenTree::Ident(ident) = first
            && !matches!(operator(rest).as_str(), ":" | "::")
        {
            self.mention(&ident.unraw().to_string());
        }
        // What follows one of these is no variable.
        let is_member = matches!(own.as_str(), "." | "::" | "'")
            && matches!(tokens.get(own.len()), Some(TokenTree::Ident(_)));
        let is_macro = is_member && is_punct(tokens.get(own.len() + 1), '!') && own == "::";
        copy(tokens, own.len().max(1) + usize::from(is_member && !is_macro), code);
    }

    fn nested(&mut self, group: &Group) -> Piece {
        Piece::Group(group.delimiter(), group.span(), self.expression(&trees(group.stream())))
    }

    fn macro_call(&mut self, tokens: &mut Tokens<'_>, code: &mut Code) -> bool {
        let [TokenTree::Ident(name), bang, body, ..] = *tokens else { return false };
        if !is_punct(Some(bang), '!') || is_keyword(name) {
            return false;
        }
        match body {
            // A `$` in either of these is their own.
            TokenTree::Ident(_) if name == "macro_rules" => drop(copy(tokens, 4, code)),
            TokenTree::Group(_) if name == "model" => drop(copy(tokens, 3, code)),
            TokenTree::Group(arguments) => {
                copy(tokens, 2, code);
                advance(tokens, 1);
                code.push(self.macro_arguments(arguments));
            }
            _ => return false,
        }
        true
    }

    /// These need not be Rust, so only inputs and names are looked for.
    fn macro_arguments(&mut self, arguments: &Group) -> Piece {
        let (trees, mut code) = (trees(arguments.stream()), Code::new());
        let mut tokens = trees.as_slice();
        while let Some(first) = tokens.first() {
            for name in text(first).iter().flat_map(|format| formatted_names(&format.value())) {
                self.mention(&name);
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

    /// Reads an `if`, a loop, a `match` or an `unsafe` block, if that is what `tokens` start with.
    pub(super) fn control_flow(
        &mut self,
        tokens: &mut Tokens<'_>,
        position: Position,
        code: &mut Code,
    ) -> bool {
        let keyword = tokens.first();
        if !is_word(keyword, &["if", "while", "for", "loop", "match", "unsafe"])
            || is_punct(tokens.get(1), '<')
        {
            return false;
        }
        self.scoped(|parser| {
            copy(tokens, 1, code);
            let is_in = |tree| is_word(Some(tree), &["in"]);
            let length =
                is_word(keyword, &["for"]).then(|| tokens.iter().position(is_in)).flatten();
            let pattern = copy(tokens, length.map_or(0, |length| length + 1), code);
            if !is_word(keyword, &["loop", "unsafe"]) {
                let was_in_closure = parser.is_in_closure;
                parser.run(tokens, true, code);
                parser.is_in_closure = was_in_closure;
            }
            parser.bind(pattern);
            let Some(block) = group(tokens.first(), Delimiter::Brace) else { return };
            advance(tokens, 1);
            code.push(match keyword {
                word if is_word(word, &["match"]) => Piece::Group(
                    Delimiter::Brace,
                    block.span(),
                    parser.arms(&trees(block.stream()), position),
                ),
                word if is_word(word, &["if", "unsafe"]) => parser.block(block, position),
                _ => parser.block(block, Position::Statement),
            });
        });
        if is_word(keyword, &["if"]) && is_word(tokens.first(), &["else"]) {
            copy(tokens, 1, code);
            if let Some(block) = group(tokens.first(), Delimiter::Brace) {
                code.push(self.block(block, position));
                advance(tokens, 1);
            } else {
                self.control_flow(tokens, position, code);
            }
        }
        true
    }
}
