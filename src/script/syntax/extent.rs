//! Finding where a piece of Rhai code ends. None of our statements starts with an operator or a
//! bracket, so the code ends where one operand directly follows another. In `size = 1 + 2 label =
//! "a"`, the value ends before `label`. That is why semicolons are optional.

use super::lexer::{Lexeme, Token};
use super::words::is_assignment;

/// How a piece of code is used, which decides where it can end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CodeRole {
    Value,
    /// A condition, or what a `for` goes over. A body follows it.
    Header,
    /// A statement, which unlike a value may contain an assignment.
    Statement,
    /// A whole `fn`.
    Function,
}

/// The position after the last token of the code that starts at `start`.
pub(super) fn end_of_code(tokens: &[Token<'_>], start: usize, role: CodeRole) -> usize {
    let mut scan = ExtentScanner { role, after_operand: false, bodies: 0, in_do: false };
    let mut at = start;
    while let Some(last) = scan.step(tokens, at) {
        at = last + 1;
        // As in Rhai, nothing continues a statement that is a block.
        let is_block =
            role == CodeRole::Statement && matches!(tokens[start].text, "{" | "switch" | "try");
        if is_block && tokens[last].text == "}" && scan.bodies == 0 && tokens[at].text != "catch" {
            break;
        }
    }
    at
}

struct ExtentScanner {
    role: CodeRole,
    after_operand: bool,
    /// How many keywords still wait for their `{ }`.
    bodies: usize,
    in_do: bool,
}

impl ExtentScanner {
    /// The last token of the word, symbol or bracketed group at `at`, or `None` if the code ends
    /// before it.
    fn step(&mut self, tokens: &[Token<'_>], at: usize) -> Option<usize> {
        let token = tokens[at];
        let was_after_operand = std::mem::replace(&mut self.after_operand, true);
        let belongs = match (token.kind, token.text) {
            (Lexeme::Close | Lexeme::End, _) | (_, ";" | ",") => false,
            (Lexeme::Word, _) if at > 0 && tokens[at - 1].is_dot() => true,
            (Lexeme::Word, word) => self.word(word, tokens[at + 1].text, was_after_operand),
            (_, "{") if self.bodies > 0 => {
                self.bodies -= 1;
                true
            }
            (_, "{") => !was_after_operand && self.role != CodeRole::Header,
            (_, "(" | "[" | "?[") => !(was_after_operand && token.starts_line),
            (Lexeme::Open | Lexeme::Number | Lexeme::Text, _) | (_, "$") => !was_after_operand,
            (Lexeme::Symbol, symbol) => {
                self.after_operand = false;
                if matches!(symbol, "|" | "||") && !was_after_operand {
                    // A closure's body is a statement.
                    self.role = CodeRole::Statement;
                    return Some(end_of_parameters(tokens, at));
                }
                self.role == CodeRole::Statement || !is_assignment(symbol)
            }
        };
        belongs.then_some(token.partner)
    }

    fn word(&mut self, word: &str, next: &str, was_after_operand: bool) -> bool {
        match (word, was_after_operand) {
            // The next statement sets a property with a keyword's name.
            (_, true) if is_assignment(next) => return false,
            ("if" | "switch" | "while" | "for" | "loop" | "try", false) | ("catch", true) => {
                self.bodies += 1
            }
            ("do", false) => {
                self.bodies += 1;
                self.in_do = true;
            }
            ("else", true) => self.bodies += usize::from(next != "if"),
            ("while" | "until", true) if self.in_do => self.in_do = false,
            ("in", _) | ("throw" | "return", false) => {}
            _ => return !was_after_operand,
        }
        self.after_operand = false;
        true
    }
}

/// The last token of the closure parameters that start at `at`.
pub(super) fn end_of_parameters(tokens: &[Token<'_>], at: usize) -> usize {
    let names = tokens[at + 1..]
        .iter()
        .take_while(|token| token.kind == Lexeme::Word || token.text == ",")
        .count();
    if tokens[at].text == "|" && tokens[at + 1 + names].text == "|" { at + 1 + names } else { at }
}
