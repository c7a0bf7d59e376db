//! Finding what a piece of Rhai code assigns to.

use std::collections::HashSet;
use std::ops::Range;

use enhance_runtime::problem::{Problem, ProblemKind};

use super::extent::{CodeRole, end_of_parameters};
use super::lexer::Lexeme;
use super::parser::{BlockLevel, Parsed, ScriptParser};
use super::tree::Assignment;
use super::words::is_assignment;

impl ScriptParser<'_> {
    pub fn input_is_read_only(&self, at: usize) -> Problem {
        Problem::new(ProblemKind::ReadOnly, "an input is read-only")
            .with_help("to change that element, give it a block of its own")
            .with_origin(self.origin(at, at + 1))
    }

    /// The assignments to the block's variables. Rhai code cannot set a property, so an assignment
    /// to any other name is rejected at compile time, even in a branch or a closure that never
    /// runs.
    pub fn assignments(&self, span: Range<usize>, role: CodeRole) -> Parsed<Vec<Assignment>> {
        let mut declared = HashSet::from(["this"]);
        let mut assigns = Vec::new();
        for at in span.clone() {
            declared.extend(
                self.tokens[self.declared_by(at, span.start)].iter().map(|token| token.text),
            );
            let Some(root) = self.assigned_by(at, span.start) else { continue };
            let token = self.token(root);
            match token.text {
                "$" => return Err(self.input_is_read_only(root)),
                name if declared.contains(name) || name == "_" => {}
                name if role != CodeRole::Function && self.open_block.variables.contains(&name) => {
                    // In a loop or a closure, a read that is earlier in the text can run after the
                    // assignment.
                    let seen_from =
                        self.open_block.loop_start.unwrap_or(self.token(span.start).start);
                    assigns.push(Assignment {
                        variable: name.to_owned(),
                        origin: self.origin(root, root + 1),
                        seen_from,
                    });
                }
                _ => return Err(self.not_a_variable(root, role)),
            }
        }
        Ok(assigns)
    }

    /// The tokens that hold the names which the token at `at` declares.
    fn declared_by(&self, at: usize, first: usize) -> Range<usize> {
        let in_brackets = |open: usize| open..self.token(open).partner.max(open) + 1;
        let follows_operand = || {
            let before = self.token(at - 1);
            at > first
                && !matches!(before.kind, Lexeme::Symbol | Lexeme::Open)
                && before.text != "return"
        };
        match self.token(at).text {
            "let" | "const" | "for" | "catch" if self.is_standalone_word(at) => in_brackets(at + 1),
            "fn" if at + 2 < self.tokens.len() => in_brackets(at + 2),
            "|" if at == first || !follows_operand() => at..end_of_parameters(self.tokens, at),
            _ => at..at,
        }
    }

    /// The variable or input that the operator at `at` assigns to. For `a.b[0] = 1`, that is `a`.
    fn assigned_by(&self, at: usize, first: usize) -> Option<usize> {
        let mut root = at.checked_sub(1).filter(|_| is_assignment(self.token(at).text))?;
        while root >= first {
            let token = self.token(root);
            let before = self.token(token.partner.checked_sub(1).unwrap_or(root));
            root = match (token.kind, token.text) {
                (_, "]") => token.partner.checked_sub(1)?,
                (_, ")") => return (before.text == "$").then(|| token.partner - 1),
                (Lexeme::Word, _) if before.is_dot() => root.checked_sub(2)?,
                (kind, _) => return (kind == Lexeme::Word).then_some(root),
            };
        }
        None
    }

    fn not_a_variable(&self, at: usize, role: CodeRole) -> Problem {
        let name = self.token(at).text;
        let help = match self.open_block.context {
            _ if role == CodeRole::Function => {
                "a function sees only its parameters; return the value, and set the property in a block"
            }
            BlockLevel::Script => {
                "declare a variable with `let`; a property is set inside `model { }`"
            }
            _ => {
                "a property is set by a statement of its block, not inside an expression or a closure, so use `if` or `for` there; and a variable can be changed only in the block that declares it"
            }
        };
        Problem::new(
            ProblemKind::UnknownName,
            format!("cannot assign to `{name}` here, where no variable of that name is declared"),
        )
        .with_help(help)
        .with_origin(self.origin(at, at + 1))
    }
}
