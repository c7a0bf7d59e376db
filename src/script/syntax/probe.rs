//! Probes: code that is inserted wherever Rhai copies a value, so that the meter can charge for the
//! copy. Rhai has no hook for that.
//!
//! | Script | With probes |
//! |---|---|
//! | `a + b[i]` | `enhance__value(a) + enhance__value(b[enhance__index(i)])` |
//! | `fn f() { 1 }` | `fn f() {let enhance__entry; 1 }` |

use std::collections::HashMap;
use std::ops::Range;

use super::extent::{CodeRole, end_of_code, end_of_parameters};
use super::lexer::Lexeme;
use super::parser::{Parsed, ScriptParser};
use super::words::{is_assignment, is_keyword, works_in_place};
use crate::script::limits::Limit;

/// A function that charges for a value which was just created or copied, and returns it.
pub const VALUE: &str = "enhance__value";
/// The same, for the index in `value[index]`.
pub const INDEX: &str = "enhance__index";
/// A variable that each function and closure defines first.
pub const ENTRY: &str = "enhance__entry";
/// A variable that each `catch` defines first.
pub const CATCH: &str = "enhance__catch";
/// The prefix of a variable that is defined where another is passed by reference. The rest of its
/// name is that of the other variable.
pub const LOAN: &str = "enhance__loan_";

/// A string up to this length costs no more than any other operation.
const SHORT_TEXT: usize = 256;

/// The text to put before and after tokens, by their positions.
#[derive(Default)]
pub(super) struct Probes {
    pub before: HashMap<usize, String>,
    pub after: HashMap<usize, String>,
}

impl Probes {
    /// If two probes share a token, the outer one must be added first.
    fn surround(&mut self, span: Range<usize>, opening: &str, closing: &str) {
        self.before.entry(span.start).or_default().extend([" ", opening]);
        self.follow(span.end - 1, closing);
    }

    fn follow(&mut self, at: usize, text: &str) {
        self.after.entry(at).or_default().insert_str(0, text);
    }

    fn call(&mut self, function: &str, span: Range<usize>) {
        self.surround(span, &format!("{function}("), ")");
    }

    fn define(&mut self, variable: &str, brace: usize) {
        self.follow(brace, &format!("let {variable};"));
    }
}

pub(super) fn probes(
    parser: &ScriptParser<'_>,
    span: Range<usize>,
    role: CodeRole,
) -> Parsed<Probes> {
    let mut scan = ProbeScanner {
        parser,
        span: span.clone(),
        probes: Probes::default(),
        brackets: Vec::new(),
        closure_ends: Vec::new(),
        loop_keyword: None,
        index: 0..0,
    };
    let mut at = span.start;
    if role == CodeRole::Function {
        at = parser.token(span.end - 1).partner;
        scan.probes.define(ENTRY, at);
    }
    while at < span.end {
        at = scan.step(at)?;
    }
    Ok(scan.probes)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    /// Of an array or a map.
    Literal,
    Other,
}

struct ProbeScanner<'p, 't> {
    parser: &'p ScriptParser<'t>,
    span: Range<usize>,
    probes: Probes,
    /// The brackets that are currently open.
    brackets: Vec<Bracket>,
    closure_ends: Vec<usize>,
    /// The `in` of the last `for`.
    loop_keyword: Option<usize>,
    /// The last index that got a probe.
    index: Range<usize>,
}

impl<'t> ProbeScanner<'_, 't> {
    /// The token's text, which is empty outside the code.
    fn text(&self, at: usize) -> &'t str {
        if self.span.contains(&at) { self.parser.token(at).text } else { "" }
    }

    fn text_before(&self, at: usize, distance: usize) -> &'t str {
        at.checked_sub(distance).map_or("", |at| self.text(at))
    }

    fn after_partner(&self, at: usize) -> usize {
        self.parser.token(at).partner.max(at) + 1
    }

    fn follows_operand(&self, at: usize) -> bool {
        at > self.span.start
            && match self.parser.token(at - 1).kind {
                Lexeme::Symbol | Lexeme::Open => false,
                Lexeme::Word if self.parser.is_standalone_word(at - 1) => {
                    let word = self.text(at - 1);
                    !is_keyword(word) || matches!(word, "true" | "false" | "null" | "this")
                }
                _ => true,
            }
    }

    /// Places the probes that start at a token, and gives the next token to look at.
    fn step(&mut self, at: usize) -> Parsed<usize> {
        let token = self.parser.token(at);
        match (token.kind, token.text) {
            (Lexeme::Word, word) if self.parser.is_standalone_word(at) => {
                return Ok(self.word(at, word));
            }
            (_, "$") => self.variable(at..at + 4),
            (_, "|" | "||") => return self.closure(at),
            (Lexeme::Text, text) if text.len() > SHORT_TEXT => self.literal(at),
            (Lexeme::Open, _) => self.open(at),
            (Lexeme::Close, _) => drop(self.brackets.pop()),
            _ => {}
        }
        Ok(at + 1)
    }

    fn word(&mut self, at: usize, word: &str) -> usize {
        let next = self.text(at + 1);
        match word {
            "let" | "const" => return self.after_partner(at + 1),
            "for" => {
                self.loop_keyword = Some(self.after_partner(at + 1));
                return self.after_partner(at + 1);
            }
            "catch" => {
                let body = if next == "(" { self.after_partner(at + 1) } else { at + 1 };
                if self.text(body) == "{" {
                    self.probes.define(CATCH, body);
                }
                return body;
            }
            _ if next == "(" && !is_keyword(word) => self.function_call(at),
            _ if next == "(" || (next == "!" && self.text(at + 2) == "(") => {}
            _ if next == "::" || self.text_before(at, 1) == "::" => {}
            "this" => self.variable(at..at + 1),
            _ if is_keyword(word) || word == "_" => {}
            _ => self.variable(at..at + 1),
        }
        at + 1
    }

    /// Adds a probe for the first argument of a function that works in place. Any other function
    /// charges for that argument itself.
    fn function_call(&mut self, name: usize) {
        let first = self.parser.token(name + 2);
        let is_variable = first.kind == Lexeme::Word && matches!(self.text(name + 3), "," | ")");
        if is_variable && works_in_place(self.text(name)) {
            let opening = format!("({{let {LOAN}{};", first.text);
            self.probes.surround(name..self.after_partner(name + 1), &opening, "})");
        }
    }

    /// A variable or an input, and the keys, positions and methods after it.
    fn variable(&mut self, root: Range<usize>) {
        let start = root.start;
        let mut end = root.end;
        let mut method = None;
        loop {
            (end, method) = match (self.text(end), self.text(end + 2)) {
                ("[" | "?[", _) => (self.after_partner(end), None),
                ("." | "?.", _) if self.parser.token(end + 1).kind != Lexeme::Word => break,
                ("." | "?.", "(") => (self.after_partner(end + 2), Some(self.text(end + 1))),
                ("." | "?.", _) => (end + 2, None),
                _ => break,
            };
        }
        let next = self.text(end);
        // A method charges for its own result, except `curry`, which is built into Rhai's
        // evaluator.
        let is_paid = method.is_some_and(|name| name != "curry") || self.index == (start..end);
        if is_paid || is_assignment(next) || end > self.span.end {
            return;
        }
        let name = self.text(start);
        let before = self.text_before(start, 1);
        let is_alone = end == start + 1;
        if is_alone && before == "(" && matches!(next, "," | ")") && self.lends_first(start - 1) {
            return;
        }
        let ends_test = matches!(next, "" | ")" | "]" | "{" | "}" | "," | ";" | "&&" | "||");
        if is_alone && before == "in" && ends_test && self.loop_keyword != Some(start - 1) {
            // `in` borrows the variable, so the probe goes in an `== true`, which does not change
            // the result.
            return self.probes.follow(start, &format!("==({{let {LOAN}{name};true}})"));
        }
        self.probes.call(VALUE, start..end);
    }

    /// Whether the bracket opens a call that may change its first argument in place.
    fn lends_first(&self, open: usize) -> bool {
        let name = self.text_before(open, 1);
        let is_free_function = !name.is_empty() && self.parser.is_standalone_word(open - 1);
        is_free_function
            && (name == "is_shared" || !(is_keyword(name) || matches!(name, "print" | "debug")))
    }

    fn closure(&mut self, at: usize) -> Parsed<usize> {
        let last = end_of_parameters(self.parser.tokens, at);
        let starts_statement = last > at && self.text_before(at, 1) == "}";
        if self.follows_operand(at) && !starts_statement {
            return Ok(at + 1);
        }
        self.closure_ends.retain(|end| *end > at);
        if self.closure_ends.len() > self.parser.limits.expression_depth {
            return Err(self.parser.limit_error(Limit::ExpressionDepth));
        }
        let body = last + 1;
        let end = end_of_code(self.parser.tokens, body, CodeRole::Statement).min(self.span.end);
        self.closure_ends.push(end);
        if self.text(body) == "{" {
            self.probes.define(ENTRY, body);
        } else if end > body {
            self.probes.surround(body..end, &format!("{{let {ENTRY};"), "}");
        }
        Ok(body)
    }

    fn open(&mut self, at: usize) {
        let inside = at + 1..self.parser.token(at).partner;
        let bracket = match self.text(at) {
            "[" | "?[" if self.follows_operand(at) => {
                // After a block, it may be an array that starts a statement.
                let is_one_value = !inside.is_empty()
                    && end_of_code(self.parser.tokens, inside.start, CodeRole::Value) == inside.end;
                if is_one_value {
                    self.probes.call(INDEX, inside.clone());
                    self.index = inside;
                }
                if is_one_value { Bracket::Other } else { Bracket::Literal }
            }
            "[" | "#{" => {
                self.literal(at);
                Bracket::Literal
            }
            "`" => {
                self.literal(at);
                Bracket::Other
            }
            _ => Bracket::Other,
        };
        self.brackets.push(bracket);
    }

    fn literal(&mut self, at: usize) {
        let end = self.after_partner(at);
        let next = self.text(end);
        let is_part = self.brackets.last() == Some(&Bracket::Literal)
            && matches!(self.text_before(at, 1), "[" | "," | ":")
            && matches!(next, "," | "]" | "}");
        let is_key_or_pattern = matches!(next, ":" | "=>" | "|" | "if");
        if !is_part && !is_key_or_pattern {
            self.probes.call(VALUE, at..end);
        }
    }
}
