//! Turns the top-level statements into rules.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Error;

use super::ast::{Block, Code, Piece, Segment, Statement, Verb, any_statement};
use crate::common::element_paths::check_element_name;
use crate::common::errors::Errors;

pub struct Rule {
    pub conditions: TokenStream,
    pub span: Span,
    pub path: Vec<Segment>,
    /// Whether it creates its subject.
    pub creates: bool,
    pub block: Block,
}

pub fn rules(code: Code, errors: &mut Errors) -> Vec<Rule> {
    let mut planner = Planner { rules: Vec::new(), errors };
    planner.statements(code, &[], &TokenStream::new());
    planner.rules
}

/// Splits a block at `path` into the path of its rule's subject, and the block on that subject.
/// `ext` is not a value of its own, so it cannot be one.
pub fn before_ext(mut path: Vec<Segment>, span: Span, block: Block) -> (Vec<Segment>, Block) {
    let Some(at) = path.iter().skip(1).position(|segment| segment.is("ext")) else {
        return (path, block);
    };
    let (below, uses) = (path.split_off(at + 1), block.uses.clone());
    (path, Block { uses, ..around(Statement { path: below, span, verb: Verb::Configure(block) }) })
}

fn around(statement: Statement) -> Block {
    Block { ty: None, body: vec![Piece::Statement(Box::new(statement))], uses: Vec::new() }
}

struct Planner<'e> {
    rules: Vec<Rule>,
    errors: &'e mut Errors,
}

impl Planner<'_> {
    fn statements(&mut self, code: Code, outer: &[Segment], conditions: &TokenStream) {
        for piece in code {
            match piece {
                Piece::Attributed(attributes, code) => {
                    let own = attributes.conditions;
                    self.statements(code, outer, &quote!(#conditions #own));
                }
                Piece::Statement(mut statement) => {
                    statement.path.splice(..0, outer.iter().cloned());
                    self.statement(*statement, conditions, outer.is_empty());
                }
                // The parser lets nothing else stand here.
                _ => {}
            }
        }
    }

    fn statement(&mut self, statement: Statement, conditions: &TokenStream, is_outermost: bool) {
        let is_each = statement.timing().is_some() && statement.path.len() > 1;
        let Statement { mut path, span, verb } = statement;
        let Some(first) = path.first() else { return };
        if is_outermost && let Err(refusal) = check_element_name(&first.key().unwrap_or_default()) {
            self.errors.push(Error::new(first.span(), refusal));
        }
        let (path, creates, block) = match verb {
            Verb::Configure(block)
                if !is_each && block.ty.is_none() && has_only_blocks(&block.body) =>
            {
                return self.statements(block.body, &path, conditions);
            }
            Verb::Configure(block) if !is_each => {
                let (path, block) = before_ext(path, span, block);
                (path, false, block)
            }
            Verb::Create(block) if path.len() == 1 => (path, true, block),
            verb => {
                let last_name = path.iter().rposition(|segment| segment.key().is_some());
                let Some(at @ 1..) = last_name else {
                    return self.errors.push(Error::new(span, misplaced(&verb)));
                };
                let below = path.split_off(at);
                let (path, block) =
                    before_ext(path, span, around(Statement { path: below, span, verb }));
                (path, false, block)
            }
        };
        self.rules.push(Rule { conditions: conditions.clone(), span, path, creates, block });
    }
}

/// Such a block becomes a rule for each of them, so that each has only its own inputs.
fn has_only_blocks(code: &[Piece]) -> bool {
    let is_block = |piece: &Piece| match piece {
        Piece::Attributed(_, code) => has_only_blocks(code),
        Piece::Statement(statement) => {
            matches!(statement.verb, Verb::Configure(_) | Verb::Create(_))
        }
        _ => false,
    };
    !code.is_empty() && code.iter().all(is_block) && !addresses_elements(code)
}

/// Whether `code` creates or selects elements of its own subject, which must then be a container.
pub fn addresses_elements(code: &[Piece]) -> bool {
    any_statement(code, &|statement| {
        statement.path.len() == 1
            && (matches!(statement.verb, Verb::Create(_)) || statement.timing().is_some())
    })
}

fn misplaced(verb: &Verb) -> &'static str {
    match verb {
        Verb::Call(..) => {
            "an element is configured by a block that is written in place: `name { .. }`; to \
             create one, write `name(Type) { }`"
        }
        _ => {
            "an element cannot be replaced; set its properties in a block: `name { property = value; }`"
        }
    }
}
