//! Handing a piece of code to Rhai: finding its inputs and assignments, and respelling the little
//! that Rhai would misread.

use std::collections::HashSet;
use std::ops::Range;

use enhance_runtime::path::parse_path_or_report;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::NumberRepr;

use super::extent::{Role, end_of_code, end_of_parameters};
use super::lexer::Kind;
use super::literal;
use super::parser::{Context, Parsed, Parser};
use super::rhai_text::{SPELLED_FUNCTION, input_variable};
use super::tree::{Assignment, Code, Input};
use super::words::{is_assignment, is_keyword};

/// Text that stands in for so many tokens.
type Respelling = (String, usize);

impl<'t> Parser<'t> {
    pub fn code(&mut self, role: Role) -> Parsed<Code> {
        self.code_to(end_of_code(self.tokens, self.at, role), role)
    }

    pub fn code_to(&mut self, end: usize, role: Role) -> Parsed<Code> {
        let span = self.at..end;
        if span.is_empty() {
            return Err(self.expected(if role == Role::Statement {
                "a statement"
            } else {
                "a value"
            }));
        }
        let assigns = self.assignments(span.clone(), role)?;
        let reads_input = self.input_keys(span.clone()).map(|keys| (self.inputs.len(), keys));
        let index = self.rhai.statements;
        self.rhai.statements += usize::from(role != Role::Function);
        self.translate(span.clone(), role)?;
        self.at = end;
        Ok(Code { index, origin: self.origin(span.start, span.start), assigns, reads_input })
    }

    /// The keys, if the tokens are `$("path").key.key` and no more.
    fn input_keys(&self, span: Range<usize>) -> Option<Vec<String>> {
        let (input, rest) =
            self.tokens[span].split_at_checked(4).filter(|(input, _)| input[0].text == "$")?;
        let (pairs, []) = rest.as_chunks::<2>() else { return None };
        let keys = pairs.iter().map(|[dot, key]| {
            (dot.text == "." && key.kind == Kind::Word).then(|| key.text.to_owned())
        });
        keys.collect::<Option<_>>().filter(|_| input[3].text == ")")
    }

    fn translate(&mut self, span: Range<usize>, role: Role) -> Parsed<()> {
        let (before, after) = match role {
            Role::Value | Role::Header => ("(", ");"),
            Role::Statement => ("({", "});"),
            Role::Function => (" ", " "),
        };
        let mut copied = self.token(span.start).start;
        let end = self.token(span.end - 1).end();
        self.rhai.wrap();
        self.rhai.push(before, copied);
        let mut watched = self.loop_bodies_near_this(span.clone());
        if role == Role::Function {
            // The depth of calls is checked when a variable is used, too.
            watched.insert(self.token(span.end - 1).partner);
        }
        let mut at = span.start;
        while at < span.end {
            let token = self.token(at);
            self.check_word(at)?;
            self.note_read(at, role);
            let respelling = match watched.contains(&at) {
                true => Some(("{let enhance__watch;".to_owned(), 1)),
                false => self.respelling(at, role)?,
            };
            let Some((text, count)) = respelling else {
                at += 1;
                continue;
            };
            self.rhai.copy(self.text, copied..token.start);
            self.rhai.push(&text, token.start);
            at += count;
            copied = self.token(at - 1).end();
        }
        self.rhai.copy(self.text, copied.min(end)..end);
        self.rhai.push(after, end);
        Ok(())
    }

    /// The depth of values is checked when variables are used, which a loop on `this` alone never
    /// does. So such loops get a variable.
    fn loop_bodies_near_this(&self, span: Range<usize>) -> HashSet<usize> {
        if !self.tokens[span.clone()].iter().any(|token| token.text == "this") {
            return HashSet::new();
        }
        let loops = span.filter(|at| {
            self.is_free_word(*at)
                && matches!(self.token(*at).text, "for" | "while" | "loop" | "do")
        });
        loops
            .map(|at| end_of_code(self.tokens, at + 1, Role::Header))
            .filter(|at| self.token(*at).text == "{")
            .collect()
    }

    /// Whether the token is a word that is neither a property nor a map's key.
    fn is_free_word(&self, at: usize) -> bool {
        self.token(at).kind == Kind::Word
            && self.token(at + 1).text != ":"
            && !(at > 0 && self.token(at - 1).is_dot())
    }

    fn note_read(&mut self, at: usize, role: Role) {
        let token = self.token(at);
        if role != Role::Function && self.is_free_word(at) && self.token(at + 1).text != "=" {
            self.frame.block.reads.insert(token.text.to_owned(), token.start);
        }
    }

    fn check_word(&self, at: usize) -> Parsed<()> {
        let next = self.token(at + 1);
        let (message, help) = match self.token(at).text {
            _ if !self.is_free_word(at) => return Ok(()),
            word @ ("import" | "export" | "eval") => {
                let problem =
                    Problem::new(ProblemKind::Unsupported, format!("scripts cannot use `{word}`"));
                return Err(problem
                    .with_help("a script runs only its own text")
                    .with_origin(self.origin(at, at + 1)));
            }
            "model"
                if next.text == "{"
                    && at > 0
                    && matches!(self.token(at - 1).text, "{" | "}" | ";" | "=>" | "||") =>
            {
                (
                    "`model { }` cannot stand in a function or an expression",
                    "move it to the top level, or into an `if` or a loop there",
                )
            }
            _ => return Ok(()),
        };
        Err(self.mistake(at, message).with_help(help))
    }

    fn respelling(&mut self, at: usize, role: Role) -> Parsed<Option<Respelling>> {
        let (token, next) = (self.token(at), self.token(at + 1));
        Ok(match (token.kind, token.text) {
            (_, "$") => Some((self.input(at, role)?, 4)),
            (_, "." | "?.") if is_keyword(next.text) && self.token(at + 2).text != "(" => {
                Some((format!("{}[\"{}\"]", token.text.trim_end_matches('.'), next.text), 2))
            }
            (Kind::Word, word) if is_keyword(word) && next.text == ":" => {
                Some((format!("\"{word}\""), 1))
            }
            (Kind::Word, "null") => Some(("()".to_owned(), 1)),
            (Kind::Word, "_") if at > 0 && matches!(self.token(at - 1).text, "let" | "for") => {
                Some(("enhance__unused".to_owned(), 1))
            }
            (Kind::Number, _) => self.spelled_number(at)?,
            // A continued string drops the spaces up to the column of its quote.
            (Kind::Text, text) if text.contains('\n') => {
                let column = self.text.position(token.start).1 as usize;
                Some((format!("\n{}{text}", " ".repeat(column - 1)), 1))
            }
            _ => None,
        })
    }

    fn spelled_number(&mut self, at: usize) -> Parsed<Option<Respelling>> {
        let Some(number) = literal::number(self.token(at).text, false) else { return Ok(None) };
        if number.is_integer() && number.as_i64().is_none() {
            // Rhai would quietly make it a float, or wrap it.
            let help = "arithmetic is in 64 bits; a larger integer can only be a whole value, as in `size = 18446744073709551615`";
            return Err(self
                .mistake(at, "this integer is too large for an expression")
                .with_help(help));
        }
        let is_pattern = matches!(self.token(at + 1).text, "=>" | "|" | "if");
        if number.is_integer() || is_pattern || !matches!(number.repr(), NumberRepr::Spelled(_)) {
            return Ok(None);
        }
        self.spellings.push(number);
        Ok(Some((format!("{SPELLED_FUNCTION}({})", self.spellings.len() - 1), 1)))
    }

    /// Declares the input at `at`, and gives the name of its constant.
    fn input(&mut self, at: usize, role: Role) -> Parsed<String> {
        if role == Role::Function {
            let help = "read the input in a block, and pass it to the function as an argument";
            return Err(self.mistake(at, "`$(..)` cannot be used in a function").with_help(help));
        }
        if self.frame.context != Context::Element {
            let help = "an input is read when an element is built, so move it into that element's block inside `model { }`";
            return Err(self
                .mistake(at, "`$(..)` can be used only in an element's block")
                .with_help(help));
        }
        let [open, path, close] = [1, 2, 3].map(|ahead| self.token(at + ahead));
        let is_literal = open.text == "(" && path.kind == Kind::Text && close.text == ")";
        let Some(path) = is_literal.then(|| literal::string(path.text)).flatten() else {
            let help = "inputs are found before the script runs, so write the path itself: `$(\"project.version\")`";
            return Err(self.mistake(at, "`$(..)` takes one literal string").with_help(help));
        };
        let origin = enhance_runtime::origin::Origin::in_text(
            self.text,
            self.token(at).start..close.end(),
            close.end(),
        );
        parse_path_or_report(&path).map_err(|problem| problem.with_origin(origin.clone()))?;
        self.frame.block.inputs.push(self.inputs.len());
        self.inputs.push(Input { path, origin });
        Ok(input_variable(self.inputs.len() - 1))
    }

    pub fn input_is_read_only(&self, at: usize) -> Problem {
        Problem::new(ProblemKind::ReadOnly, "an input is read-only")
            .with_help("to change that element, give it a block of its own")
            .with_origin(self.origin(at, at + 1))
    }

    /// The assignments to the block's variables. Rhai cannot reach a property, so one to any other
    /// name is refused now, even in a branch or a closure that never runs.
    fn assignments(&self, span: Range<usize>, role: Role) -> Parsed<Vec<Assignment>> {
        let (mut declared, mut assigns) = (HashSet::from(["this"]), Vec::new());
        for at in span.clone() {
            declared.extend(
                self.tokens[self.declared_by(at, span.start)].iter().map(|token| token.text),
            );
            let Some(root) = self.assigned_by(at, span.start) else { continue };
            let token = self.token(root);
            match token.text {
                "$" => return Err(self.input_is_read_only(root)),
                name if declared.contains(name) || name == "_" => {}
                name if role != Role::Function && self.frame.variables.contains(&name) => {
                    // Inside other code, it may be in a closure or a loop that an earlier read follows.
                    let seen_from = self.frame.loop_start.unwrap_or(self.token(span.start).start);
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
        let in_brackets = |open: usize| open..self.token(open).partner + 1;
        let follows_operand = || {
            let before = self.token(at - 1);
            at > first
                && !matches!(before.kind, Kind::Symbol | Kind::Open)
                && before.text != "return"
        };
        match self.token(at).text {
            "let" | "const" | "for" | "catch" if self.is_free_word(at) => in_brackets(at + 1),
            "fn" if at + 2 < self.tokens.len() => in_brackets(at + 2),
            "|" if at == first || !follows_operand() => at..end_of_parameters(self.tokens, at),
            _ => at..at,
        }
    }

    /// The variable or the input that the operator at `at` assigns to, or to a part of.
    fn assigned_by(&self, at: usize, first: usize) -> Option<usize> {
        let mut root = at.checked_sub(1).filter(|_| is_assignment(self.token(at).text))?;
        while root >= first {
            let token = self.token(root);
            let before = self.token(token.partner.checked_sub(1).unwrap_or(root));
            root = match (token.kind, token.text) {
                (_, "]") => token.partner.checked_sub(1)?,
                (_, ")") => return (before.text == "$").then(|| token.partner - 1),
                (Kind::Word, _) if before.is_dot() => root.checked_sub(2)?,
                (kind, _) => return (kind == Kind::Word).then_some(root),
            };
        }
        None
    }

    fn not_a_variable(&self, at: usize, role: Role) -> Problem {
        let name = self.token(at).text;
        let help = match self.frame.context {
            _ if role == Role::Function => {
                "a function sees only its parameters; return the value, and set the property in a block"
            }
            Context::Script => {
                "declare a variable with `let`; a property is set inside `model { }`"
            }
            _ => {
                "a property is set by a statement of its block, not inside an expression or a closure; and a variable can be changed only in the block that declares it"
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
