//! Statements that start with a name, and so address the subject of their block.

use std::sync::Arc;

use super::extent::CodeRole;
use super::lexer::Lexeme;
use super::literal;
use super::parser::{BlockLevel, Parsed, ScriptParser};
use super::tree::{Name, Operand, Statement, StatementTarget, WriteOperation};
use super::words::is_assignment;

impl ScriptParser<'_> {
    /// The rest of the statement whose dotted name starts at `first`.
    pub fn named_statement(&mut self, first: usize) -> Parsed<Statement> {
        let name = self.name()?;
        let key_end = self.at;
        let target =
            |parser: &Self, name| StatementTarget { name, origin: parser.origin(first, key_end) };
        let next = self.peek();
        if self.take(".") || (next.text == "[" && self.is_adjacent()) {
            let rest = |parser: &mut Self| {
                Ok(vec![parser.nested(|parser| parser.named_statement(first))?])
            };
            return Ok(Statement::Configure(
                target(self, name),
                Arc::new(self.block(BlockLevel::Element, rest)?),
            ));
        }
        if next.text == "{" {
            return Ok(Statement::Configure(
                target(self, name),
                Arc::new(self.block(BlockLevel::Element, Self::body)?),
            ));
        }
        if next.text == "(" && self.token(next.partner + 1).text == "{" {
            self.check_new_name(&name)?;
            let kind = self.element_type()?;
            return Ok(Statement::Create(
                target(self, name),
                kind,
                Arc::new(self.block(BlockLevel::Element, Self::body)?),
            ));
        }
        if self.open_block.context == BlockLevel::Model {
            let help = "name an element and then its properties: `archive { retries = 5 }` or `archive.retries = 5`";
            return Err(self.expected("`{` or `.` after an element's name").with_help(help));
        }
        let write = self.write()?;
        Ok(Statement::Write(target(self, name), write))
    }

    fn is_adjacent(&self) -> bool {
        self.at > 0 && self.token(self.at - 1).end() == self.peek().start
    }

    fn name(&mut self) -> Parsed<Name> {
        let token = self.peek();
        match (token.kind, token.text) {
            (Lexeme::Word, _) => Ok(Name::Bare(self.dashed_word())),
            (Lexeme::Text, text) => {
                let name = literal::string(text)
                    .ok_or_else(|| self.syntax_error(self.at, "this is not a valid string"))?;
                self.at += 1;
                Ok(Name::Quoted(name))
            }
            (_, "`") => Ok(Name::Computed(self.code_to(token.partner + 1, CodeRole::Value)?)),
            (_, "[") if self.is_adjacent() => {
                self.at += 1;
                let index = self.code(CodeRole::Value)?;
                self.expect("]")?;
                Ok(Name::Computed(index))
            }
            (_, "$") => Err(self.input_is_read_only(self.at)),
            _ => Err(self.expected("a name")),
        }
    }

    /// Words joined by `-`, as in `pack-all`.
    fn dashed_word(&mut self) -> String {
        let mut word = self.peek().text.to_owned();
        self.at += 1;
        loop {
            let dash = self.peek();
            let part = self.token(self.at + 1);
            let is_part =
                matches!(part.kind, Lexeme::Word | Lexeme::Number) && part.start == dash.end();
            if !(dash.text == "-" && self.is_adjacent() && is_part) {
                return word;
            }
            word.extend([dash.text, part.text]);
            self.at += 2;
        }
    }

    fn check_new_name(&self, name: &Name) -> Parsed<()> {
        match name {
            Name::Bare(word) if ["all", "before_each", "after_each"].contains(&word.as_str()) => {
                let help = format!(
                    "write `{word} {{ .. }}`; to create an element of that name, put the name in quotes"
                );
                Err(self.syntax_error(self.at, format!("`{word}` takes no type")).with_help(help))
            }
            _ => Ok(()),
        }
    }

    fn element_type(&mut self) -> Parsed<Option<Name>> {
        self.expect("(")?;
        let kind = if self.peek().text == ")" { None } else { Some(self.name()?) };
        self.expect(")").map_err(|problem| {
            problem.with_help("`name(type) { .. }` creates an element of one type")
        })?;
        Ok(kind)
    }

    fn write(&mut self) -> Parsed<WriteOperation> {
        let next = self.peek();
        if self.take("=") {
            return Ok(WriteOperation::Set(self.operand()?));
        }
        if self.take("+=") {
            return Ok(WriteOperation::Add(self.operand()?));
        }
        if is_assignment(next.text) {
            let help = "a property takes `=` or `+=`, and a variable can be changed only in the block that declares it";
            return Err(self
                .syntax_error(self.at, format!("`{}` cannot be used here", next.text))
                .with_help(help));
        }
        if next.starts_line || self.is_terminator(self.at) {
            let help = "write `name = value`, `name value`, `name { .. }`, or `name()` for a call with no arguments";
            return Err(self
                .syntax_error(self.at - 1, "a name alone is not a statement")
                .with_help(help));
        }
        if next.kind == Lexeme::Symbol && !matches!(next.text, "$" | "-" | "+" | "!" | "|" | "||") {
            return Err(self
                .expected("`=`, `+=`, `{` or a value")
                .with_help("a property is set with `name = value`"));
        }
        if next.text == "("
            && self.ends_statement(next.partner + 1)
            && !self.token(next.partner + 1).is_dot()
        {
            return Ok(WriteOperation::Call(self.bracketed(Self::operand)?));
        }
        let mut arguments: Vec<Operand> = vec![self.operand()?];
        while !self.is_terminator(self.at) && self.take(",") {
            arguments.push(self.operand()?);
        }
        Ok(WriteOperation::Call(arguments))
    }
}
