//! Statements that start with a name, and so address the subject of their block.

use std::sync::Arc;

use enhance_runtime::problem::{Problem, ProblemKind};

use super::extent::CodeRole;
use super::lexer::Lexeme;
use super::literal;
use super::parser::{BlockLevel, Parsed, ScriptParser};
use super::tree::{Name, Operand, Statement, StatementTarget, WriteOperation};
use super::words::is_assignment;

/// The names that select the elements of a container where a type follows them in brackets.
const SELECTORS: [&str; 4] = ["all", "before_each", "after_each", "with_type"];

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
        if self.take(":") {
            let help = "`name: type { .. }` checks a type; a property is set with `name = value`";
            let colon = self.at - 1;
            let Some(kind) = self.name().ok().filter(|_| self.peek().text == "{") else {
                self.at = colon;
                return Err(self.expected("`=`, `+=`, `{` or a value").with_help(help));
            };
            let target = target(self, name);
            let block = self.block(BlockLevel::Element, Self::body)?;
            return Ok(Statement::ConfigureAs(target, kind, Arc::new(block)));
        }
        if next.text == "(" && self.token(next.partner + 1).text == "{" {
            let kind = self.element_type()?;
            return self.block_with_type(target(self, name), kind);
        }
        if self.open_block.context == BlockLevel::Model && next.text != "-=" {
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

    /// The block after `name(type)`. It creates an element, unless `name` selects elements.
    fn block_with_type(
        &mut self,
        mut target: StatementTarget,
        kind: Option<Name>,
    ) -> Parsed<Statement> {
        let selector = match &target.name {
            Name::Bare(word) if SELECTORS.contains(&word.as_str()) => word.clone(),
            _ => {
                let mut block = self.block(BlockLevel::Element, Self::body)?;
                block.declares_properties =
                    matches!(&kind, Some(Name::Bare(kind)) if kind == "dynamic");
                return Ok(Statement::Create(target, kind, Arc::new(block)));
            }
        };
        let is_in_element = self.open_block.context == BlockLevel::Element;
        let Some(kind) = kind.filter(|_| is_in_element) else {
            let message =
                format!("`{selector}(..)` selects the elements of a container by their type");
            let help = format!(
                "write `{selector}(type) {{ .. }}` in the container's block; to create an element of that name, put the name in quotes"
            );
            return Err(Problem::new(ProblemKind::Syntax, message)
                .with_help(help)
                .with_origin(target.origin)
                .about_key());
        };
        if selector == "with_type" {
            target.name = Name::Bare("all".to_owned());
        }
        let block = self.block(BlockLevel::Element, Self::body)?;
        Ok(Statement::ConfigureAs(target, kind, Arc::new(block)))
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
        if self.take("-=") {
            return Ok(WriteOperation::Remove(self.operand()?));
        }
        if is_assignment(next.text) {
            let help = "a property takes `=`, `+=` or `-=`, and a variable can be changed only in the block that declares it";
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
