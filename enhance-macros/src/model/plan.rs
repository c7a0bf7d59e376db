//! Turns the top-level statements into rules.
//!
//! | Statement | Subject of the rule | Its body |
//! |---|---|---|
//! | `a(T) { .. }` | `a`, which it creates | `..` |
//! | `a.b { x = 1; }` | `a.b` | `x = 1;` |
//! | `a.b.x = 1;` | `a.b` | `x = 1;` |
//! | `a.all { .. }` | `a` | `all { .. }` |
//! | `a.ext.b { .. }` | `a` | `ext.b { .. }` |
//! | `a { b { .. } c { .. } }` | Two rules, for `a.b` and `a.c` | |

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::ast::{Block, Code, Piece, Segment, Statement, Verb, uses_subject_as_container};
use crate::common::element_paths::check_element_name;
use crate::common::errors::Errors;

pub struct Rule {
    /// The `#[cfg]` attributes of its statement and of the blocks around that.
    pub cfgs: TokenStream,
    pub span: Span,
    /// The path of the subject.
    pub path: Vec<Segment>,
    pub creates_subject: bool,
    pub block: Block,
}

pub fn rules(code: Code, errors: &mut Errors) -> Vec<Rule> {
    let mut planner = Planner { rules: Vec::new(), errors };
    planner.statements(code, &[], &TokenStream::new());
    planner.rules
}

/// Rewrites `a.ext.b { .. }` as `a { ext.b { .. } }`, and returns the new path and block. `ext` is
/// not a value, so it cannot be part of the path of a rule's subject.
pub fn split_at_ext(mut path: Vec<Segment>, span: Span, block: Block) -> (Vec<Segment>, Block) {
    // The first segment is the name of an element, even if it is `ext`.
    let Some(ext_index) = (1..path.len()).find(|&index| path[index].is_word("ext")) else {
        return (path, block);
    };
    let captures = block.captures.clone();
    let inner = Statement { path: path.split_off(ext_index), span, verb: Verb::Configure(block) };
    (path, Block { captures, ..block_of(inner) })
}

/// An untyped block that holds only `statement`.
fn block_of(statement: Statement) -> Block {
    Block { ty: None, body: vec![Piece::Statement(Box::new(statement))], captures: Vec::new() }
}

struct Planner<'e> {
    rules: Vec<Rule>,
    errors: &'e mut Errors,
}

impl Planner<'_> {
    /// `prefix` is the path of the enclosing block, and is empty at the top level.
    fn statements(&mut self, code: Code, prefix: &[Segment], cfgs: &TokenStream) {
        for piece in code {
            match piece {
                Piece::Attributed(attributes, code) => {
                    let own_cfgs = attributes.cfgs;
                    self.statements(code, prefix, &quote!(#cfgs #own_cfgs));
                }
                Piece::Statement(mut statement) => {
                    if prefix.is_empty() {
                        self.check_first_segment(&statement.path);
                    }
                    statement.path = [prefix, &statement.path].concat();
                    self.statement(*statement, cfgs);
                }
                // The parser and `has_only_blocks` allow nothing else here.
                _ => {}
            }
        }
    }

    fn check_first_segment(&mut self, path: &[Segment]) {
        if let Some(first) = path.first()
            && let Err(message) = check_element_name(&first.key().unwrap_or_default())
        {
            self.errors.at_span(first.span(), message);
        }
    }

    fn statement(&mut self, statement: Statement, cfgs: &TokenStream) {
        let is_for_each_element = statement.timing().is_some() && statement.path.len() > 1;
        let creates_subject = statement.creates_element();
        let Statement { mut path, span, verb } = statement;
        let (path, block) = match verb {
            Verb::Configure(block) if !is_for_each_element => {
                // Each inner block becomes a rule, so that it waits only for its own inputs.
                if block.ty.is_none() && has_only_blocks(&block.body) {
                    self.statements(block.body, &path, cfgs);
                    return;
                }
                split_at_ext(path, span, block)
            }
            Verb::Create(block) if creates_subject => (path, block),
            // `tasks -= "a"` removes from the top-level container itself.
            verb @ Verb::Remove(_) if path.len() == 1 => {
                (path, block_of(Statement { path: Vec::new(), span, verb }))
            }
            // The subject is everything before the last name: `a.b[0] = 1` is `a { b[0] = 1 }`.
            verb => {
                let last_name = path.iter().rposition(|segment| segment.key().is_some());
                let Some(subject_length @ 1..) = last_name else {
                    self.errors.at_span(span, no_subject_message(&verb));
                    return;
                };
                let inner = Statement { path: path.split_off(subject_length), span, verb };
                split_at_ext(path, span, block_of(inner))
            }
        };
        self.rules.push(Rule { cfgs: cfgs.clone(), span, path, creates_subject, block });
    }
}

/// Whether `code` is nothing but blocks for parts of its subject.
fn has_only_blocks(code: &[Piece]) -> bool {
    let is_block = |piece: &Piece| match piece {
        Piece::Attributed(_, code) => has_only_blocks(code),
        Piece::Statement(statement) => statement.is_block(),
        _ => false,
    };
    !code.is_empty() && code.iter().all(is_block) && !uses_subject_as_container(code)
}

/// The error for `a = 1;` or `a(1);` at the top level.
fn no_subject_message(verb: &Verb) -> &'static str {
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
