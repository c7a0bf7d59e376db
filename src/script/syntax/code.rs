//! Translating a piece of code for Rhai: finding its inputs, and rewriting the few tokens that Rhai
//! would misread.

use std::ops::Range;

use enhance_runtime::origin::Origin;
use enhance_runtime::path::parse_path_or_report;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::NumberRepr;

use super::extent::{CodeRole, end_of_code};
use super::lexer::Lexeme;
use super::literal;
use super::parser::{BlockLevel, Parsed, ScriptParser};
use super::probe::probes;
use super::rhai_text::{GLOBAL_FUNCTION, OWN_PREFIX, SPELLED_FUNCTION, input_variable};
use super::tree::{Code, DeclaredInput};
use super::words::is_keyword;

/// Replacement text, and the number of tokens that it replaces.
type Respelling = (String, usize);

impl<'t> ScriptParser<'t> {
    pub fn code(&mut self, role: CodeRole) -> Parsed<Code> {
        self.code_to(end_of_code(self.tokens, self.at, role), role)
    }

    pub fn code_to(&mut self, end: usize, role: CodeRole) -> Parsed<Code> {
        let span = self.at..end;
        if span.is_empty() {
            return Err(self.expected(if role == CodeRole::Statement {
                "a statement"
            } else {
                "a value"
            }));
        }
        let assigns = self.assignments(span.clone(), role)?;
        let reads_input = self.input_keys(span.clone()).map(|keys| (self.inputs.len(), keys));
        let first_input = self.inputs.len();
        let index = self.rhai.statements;
        self.rhai.statements += usize::from(role != CodeRole::Function);
        let (before, after) = match role {
            CodeRole::Value | CodeRole::Header => ("(", ");"),
            CodeRole::Statement => ("({", "});"),
            CodeRole::Function => (" ", " "),
        };
        self.rhai.wrap();
        self.rhai.push(before, self.token(span.start).start);
        self.translate(span.clone(), role)?;
        self.rhai.push(after, self.token(end - 1).end());
        self.at = end;
        let inputs = first_input..self.inputs.len();
        let is_variable = |at: &usize| {
            self.token(*at).kind == Lexeme::Word
                && (*at == span.start || self.token(at - 1).text != ".")
        };
        let words =
            span.clone().filter(is_variable).map(|at| self.token(at).text.to_owned()).collect();
        let is_key = |at: &usize| {
            matches!(self.token(*at).kind, Lexeme::Word | Lexeme::Text) && !is_variable(at)
        };
        let key_at = |at| self.token(at).text.trim_matches(['"', '`']).to_owned();
        Ok(Code {
            keys: span.clone().filter(is_key).map(key_at).collect(),
            index,
            origin: self.origin(span.start, span.start),
            assigns,
            inputs,
            reads_input,
            words,
        })
    }

    /// The keys, if the tokens are `$("path").key.key` and no more.
    fn input_keys(&self, span: Range<usize>) -> Option<Vec<String>> {
        let (input, rest) =
            self.tokens[span].split_at_checked(4).filter(|(input, _)| input[0].text == "$")?;
        let (pairs, []) = rest.as_chunks::<2>() else { return None };
        let keys = pairs.iter().map(|[dot, key]| {
            (dot.text == "." && key.kind == Lexeme::Word).then(|| key.text.to_owned())
        });
        keys.collect::<Option<_>>().filter(|_| input[3].text == ")")
    }

    /// Adds the tokens to the Rhai text, with their probes.
    pub fn translate(&mut self, span: Range<usize>, role: CodeRole) -> Parsed<()> {
        let probes = probes(self, span.clone(), role)?;
        let mut copied = self.token(span.start).start;
        let mut at = span.start;
        while at < span.end {
            let token = self.token(at);
            self.check_word(at)?;
            self.note_read(at, role);
            if let Some(probe) = probes.before.get(&at) {
                self.insert(probe, &mut copied, token.start);
            }
            match self.respelling(at, role)? {
                Some((text, count)) => {
                    self.insert(&text, &mut copied, token.start);
                    at += count;
                    copied = self.token(at - 1).end();
                }
                None => at += 1,
            }
            if let Some(probe) = probes.after.get(&(at - 1)) {
                self.insert(probe, &mut copied, self.token(at - 1).end());
            }
        }
        let end = self.token(span.end - 1).end();
        self.rhai.copy(self.text, copied.min(end)..end);
        Ok(())
    }

    /// Copies the script up to `offset`, and adds `text` there.
    fn insert(&mut self, text: &str, copied: &mut usize, offset: usize) {
        self.rhai.copy(self.text, *copied..offset);
        self.rhai.push(text, offset);
        *copied = offset;
    }

    /// Whether the token is a word that is neither a property nor a map's key.
    pub fn is_standalone_word(&self, at: usize) -> bool {
        self.token(at).kind == Lexeme::Word
            && self.token(at + 1).text != ":"
            && !(at > 0 && self.token(at - 1).is_dot())
    }

    fn note_read(&mut self, at: usize, role: CodeRole) {
        let token = self.token(at);
        if role != CodeRole::Function
            && self.is_standalone_word(at)
            && self.token(at + 1).text != "="
        {
            self.open_block.block.reads.insert(token.text.to_owned(), token.start);
        }
    }

    fn check_word(&self, at: usize) -> Parsed<()> {
        let next = self.token(at + 1);
        let (message, help) = match self.token(at).text {
            _ if !self.is_standalone_word(at) => return Ok(()),
            word if word.starts_with(OWN_PREFIX) => {
                ("this name is reserved", "choose one that does not start with `enhance__`")
            }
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
                    "`model { }` cannot appear in a function or an expression",
                    "move it to the top level, or into an `if` or a loop there",
                )
            }
            _ => return Ok(()),
        };
        Err(self.syntax_error(at, message).with_help(help))
    }

    fn respelling(&mut self, at: usize, role: CodeRole) -> Parsed<Option<Respelling>> {
        let token = self.token(at);
        let next = self.token(at + 1);
        Ok(match (token.kind, token.text) {
            (_, "$") => Some((self.input(at, role)?, 4)),
            (_, "." | "?.") if is_keyword(next.text) && self.token(at + 2).text != "(" => {
                Some((format!("{}[\"{}\"]", token.text.trim_end_matches('.'), next.text), 2))
            }
            (Lexeme::Word, word) if is_keyword(word) && next.text == ":" => {
                Some((format!("\"{word}\""), 1))
            }
            (Lexeme::Word, "global")
                if next.text == "::" && self.token(at + 2).kind == Lexeme::Word =>
            {
                let name = self.token(at + 2).text;
                self.globals.insert(name.to_owned());
                Some((format!("{GLOBAL_FUNCTION}(\"{name}\")"), 3))
            }
            (Lexeme::Word, "null") => Some(("()".to_owned(), 1)),
            (Lexeme::Word, "_") if at > 0 && matches!(self.token(at - 1).text, "let" | "for") => {
                Some(("enhance__unused".to_owned(), 1))
            }
            // After a dot, the generated call would be parsed as a method call.
            (Lexeme::Number, _) if at > 0 && self.token(at - 1).is_dot() => None,
            (Lexeme::Number, _) => self.spelled_number(at)?,
            // Rhai strips the indentation of a continued string up to the column of its opening
            // quote, so the quote must stay in its original column.
            (Lexeme::Text, text) if text.contains('\n') => {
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
                .syntax_error(at, "this integer is too large for an expression")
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
    fn input(&mut self, at: usize, role: CodeRole) -> Parsed<String> {
        if role == CodeRole::Function {
            let help = "read the input in a block, and pass it to the function as an argument";
            return Err(self
                .syntax_error(at, "`$(..)` cannot be used in a function")
                .with_help(help));
        }
        if self.open_block.context != BlockLevel::Element {
            let help = "an input is read when an element is built, so move it into that element's block inside `model { }`";
            return Err(self
                .syntax_error(at, "`$(..)` can be used only in an element's block")
                .with_help(help));
        }
        let [open, path, close] = [1, 2, 3].map(|ahead| self.token(at + ahead));
        let is_literal = open.text == "(" && path.kind == Lexeme::Text && close.text == ")";
        let Some(path) = is_literal.then(|| literal::string(path.text)).flatten() else {
            let help = "inputs are found before the script runs, so write the path itself: `$(\"project.version\")`";
            return Err(self.syntax_error(at, "`$(..)` takes one literal string").with_help(help));
        };
        let origin = Origin::in_text(self.text, self.token(at).start..close.end(), close.end());
        parse_path_or_report(&path).map_err(|problem| problem.with_origin(origin.clone()))?;
        self.open_block.block.inputs.push(self.inputs.len());
        self.inputs.push(DeclaredInput { path, origin, is_whole_operand: false });
        Ok(input_variable(self.inputs.len() - 1))
    }
}
