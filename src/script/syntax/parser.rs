//! Statements and blocks.

use std::collections::BTreeSet;
use std::sync::Arc;

use enhance_runtime::origin::{Origin, SourceText};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::Number;

use super::extent::CodeRole;
use super::lexer::{self, Lexeme, Token};
use super::rhai_text::RhaiText;
use super::tree::{Declaration, DeclaredInput, ScriptBlock, Statement, Tree};
use super::words::{is_assignment, is_identifier};
use crate::script::limits::{Limit, Limits};
use crate::script::stack::StackMark;

pub(super) type Parsed<T> = Result<T, Problem>;

pub fn parse(text: Arc<SourceText>, limits: &Limits) -> Parsed<Tree> {
    let tokens = lexer::tokens(text.text()).map_err(|(offset, message)| {
        Problem::new(ProblemKind::Syntax, message).with_origin(Origin::in_text(
            &text,
            offset..offset,
            offset,
        ))
    })?;
    let mut parser = ScriptParser {
        text: &text,
        tokens: &tokens,
        at: 0,
        limits,
        stack: StackMark::here(),
        depth: 0,
        open_block: OpenBlock::new(BlockLevel::Script),
        inputs: Vec::new(),
        spellings: Vec::new(),
        variables: BTreeSet::new(),
        globals: BTreeSet::new(),
        case_end: None,
        rhai: RhaiText::new(),
    };
    let statements = parser.statements()?;
    let ScriptParser { open_block, inputs, spellings, variables, globals, rhai, .. } = parser;
    Ok(Tree {
        top: ScriptBlock { statements, ..open_block.block },
        inputs,
        spellings: spellings.into(),
        variables,
        globals,
        rhai,
        text,
    })
}

/// What the statements of a block address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BlockLevel {
    /// Nothing: this is the top level.
    Script,
    Model,
    /// An element, or a part of one.
    Element,
}

/// A block that is being parsed.
pub(super) struct OpenBlock<'t> {
    pub context: BlockLevel,
    pub block: ScriptBlock,
    /// The block's own variables that are in scope. Those of enclosing blocks are read-only.
    pub variables: Vec<&'t str>,
    /// Where its outermost open loop starts.
    pub loop_start: Option<usize>,
}

impl OpenBlock<'_> {
    fn new(context: BlockLevel) -> Self {
        Self { context, block: ScriptBlock::default(), variables: Vec::new(), loop_start: None }
    }
}

pub(super) struct ScriptParser<'t> {
    pub text: &'t Arc<SourceText>,
    pub tokens: &'t [Token<'t>],
    pub at: usize,
    pub limits: &'t Limits,
    stack: StackMark,
    depth: usize,
    pub open_block: OpenBlock<'t>,
    pub inputs: Vec<DeclaredInput>,
    pub spellings: Vec<Number>,
    variables: BTreeSet<String>,
    pub globals: BTreeSet<String>,
    /// Where the statement must end, if it is a case of a `switch` and has no braces.
    pub case_end: Option<usize>,
    pub rhai: RhaiText,
}

impl<'t> ScriptParser<'t> {
    pub fn token(&self, position: usize) -> Token<'t> {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> Token<'t> {
        self.token(self.at)
    }

    pub fn take(&mut self, text: &str) -> bool {
        let is_there = self.peek().text == text;
        self.at += usize::from(is_there);
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// The origin that spans from token `first` to the last one consumed. The tokens before
    /// `key_end` are its key.
    pub fn origin(&self, first: usize, key_end: usize) -> Origin {
        let start = self.token(first).start;
        let end_before =
            |position: usize| if position > first { self.token(position - 1).end() } else { start };
        Origin::in_text(self.text, start..end_before(self.at.max(key_end)), end_before(key_end))
    }

    /// A syntax error at a token. Only a symbol is marked in the excerpt, since any other token may
    /// be a secret.
    pub fn syntax_error(&self, position: usize, message: impl Into<String>) -> Problem {
        let token = self.token(position);
        let end = if matches!(token.kind, Lexeme::Word | Lexeme::Number | Lexeme::Text) {
            token.start
        } else {
            token.end()
        };
        Problem::new(ProblemKind::Syntax, message).with_origin(Origin::in_text(
            self.text,
            token.start..end,
            end,
        ))
    }

    pub fn expected(&self, what: &str) -> Problem {
        let token = self.peek();
        let found = match token.kind {
            Lexeme::Word => "a name".to_owned(),
            Lexeme::Number => "a number".to_owned(),
            Lexeme::End => "the end of the script".to_owned(),
            _ if token.kind == Lexeme::Text || token.text == "`" => "a string".to_owned(),
            _ => format!("`{}`", token.text),
        };
        self.syntax_error(self.at, format!("expected {what}, found {found}"))
    }

    pub fn limit_error(&self, limit: Limit) -> Problem {
        self.limits.exceeded(limit).with_origin(self.origin(self.at, self.at))
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= self.limits.depth {
            return Err(self.limit_error(Limit::Depth));
        }
        self.stack.check(self.limits).map_err(|limit| self.limit_error(limit))?;
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Parses statements as a block of their own.
    pub fn block(
        &mut self,
        context: BlockLevel,
        parse: impl FnOnce(&mut Self) -> Parsed<Vec<Statement>>,
    ) -> Parsed<ScriptBlock> {
        let outer = std::mem::replace(&mut self.open_block, OpenBlock::new(context));
        let statements = parse(self)?;
        let inner = std::mem::replace(&mut self.open_block, outer).block;
        self.open_block.block.reads.extend(inner.reads.clone());
        Ok(ScriptBlock { statements, ..inner })
    }

    /// Statements in braces.
    pub fn body(&mut self) -> Parsed<Vec<Statement>> {
        let variables = self.open_block.variables.len();
        let statements = self.nested(|parser| {
            parser.expect("{")?;
            parser.statements()
        })?;
        self.expect("}")?;
        self.open_block.variables.truncate(variables);
        Ok(statements)
    }

    fn statements(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while !matches!(self.peek().kind, Lexeme::Close | Lexeme::End) {
            if self.take(";") {
                continue;
            }
            if let Some(statement) = self.statement()? {
                statements.push(statement);
            }
            if !self.ends_statement(self.at) && self.token(self.at - 1).text != "}" {
                return Err(self.unfinished());
            }
        }
        Ok(statements)
    }

    /// Whether a statement can end before `position`.
    pub fn ends_statement(&self, position: usize) -> bool {
        let token = self.token(position);
        let next = self.token(position + 1);
        let starts_another = token.kind == Lexeme::Word
            && self.open_block.context != BlockLevel::Script
            && !next.starts_line
            && (matches!(next.kind, Lexeme::Open | Lexeme::Number | Lexeme::Text)
                || matches!(next.text, "=" | "+=" | "-=" | "." | ":"));
        token.starts_line || self.is_terminator(position) || starts_another
    }

    /// Whether the token always ends a statement.
    pub fn is_terminator(&self, position: usize) -> bool {
        let token = self.token(position);
        token.kind == Lexeme::Close || token.text == ";" || self.case_end == Some(position)
    }

    fn unfinished(&self) -> Problem {
        self.expected("the end of the statement").with_help(match self.peek().text {
            "{" if self.open_block.context == BlockLevel::Script => "a block that configures something goes inside `model { }`",
            _ => "a statement ends with its line or with `;`, a string goes in quotes, and commas go between values",
        })
    }

    /// Parses one statement. A `fn` gives `None`, since it only adds to the Rhai source.
    pub fn statement(&mut self) -> Parsed<Option<Statement>> {
        let first = self.peek();
        let next = self.token(self.at + 1);
        let context = self.open_block.context;
        // A property may have a keyword's name.
        let is_name =
            context != BlockLevel::Script && (is_assignment(next.text) || next.text == ".");
        Ok(Some(match if is_name { "" } else { first.text } {
            "let" | "const" => self.variable()?,
            "if" => self.branches()?,
            "for" | "while" | "loop" => self.loop_statement()?,
            "do" if next.text == "{" => self.loop_statement()?,
            "try" if next.text == "{" => self.try_catch()?,
            "switch" => self.switch()?,
            "{" => Statement::group(self.body()?),
            "break" | "continue" => self.jump()?,
            "fn" | "private" if next.kind == Lexeme::Word => return self.function().map(|()| None),
            "model" if next.text == "{" && context == BlockLevel::Script => {
                self.at += 1;
                Statement::Model(
                    self.origin(self.at - 1, self.at),
                    self.block(BlockLevel::Model, Self::body)?,
                )
            }
            "else" => return Err(self.syntax_error(self.at, "this `else` follows no `if`")),
            "return" if next.starts_line => {
                Statement::Code(self.code_to(self.at + 1, CodeRole::Statement)?)
            }
            "try" | "do" | "throw" | "return" => Statement::Code(self.code(CodeRole::Statement)?),
            "print" if next.text == "(" => Statement::Code(self.code(CodeRole::Statement)?),
            _ if context == BlockLevel::Script || self.is_on_variable() => {
                Statement::Code(self.code(CodeRole::Statement)?)
            }
            _ if first.kind == Lexeme::Number || matches!(first.text, "[" | "(" | "#{") => {
                let help = "to set properties for each item, write `for item in [..] { .. }`; to run any other expression, write `let _ = ..`";
                let message = "a statement in a block cannot start with a value";
                return Err(self.syntax_error(self.at, message).with_help(help));
            }
            _ => self.named_statement(self.at)?,
        }))
    }

    /// Whether the statement assigns to one of the block's own variables, or calls a method of one.
    fn is_on_variable(&self) -> bool {
        let first = self.peek();
        let next = self.token(self.at + 1);
        let is_indexed = next.text == "[" && next.start == first.end();
        (is_assignment(next.text) || next.is_dot() || is_indexed)
            && self.open_block.variables.contains(&first.text)
    }

    pub fn variable_name(&mut self) -> Parsed<&'t str> {
        let name = self.peek().text;
        if !is_identifier(name) && name != "_" {
            return Err(self.expected("a variable's name that is no keyword"));
        }
        self.at += 1;
        self.variables.insert(name.to_owned());
        Ok(name)
    }

    fn variable(&mut self) -> Parsed<Statement> {
        let kind = match self.peek().text {
            "const" if self.depth == 0 => Declaration::Global,
            "const" => Declaration::Constant,
            _ => Declaration::Variable,
        };
        self.at += 1;
        let name = self.variable_name()?;
        let value = if self.take("=") { Some(self.code(CodeRole::Value)?) } else { None };
        self.open_block.variables.push(name);
        Ok(Statement::Let { name: name.to_owned(), kind, value })
    }

    fn function(&mut self) -> Parsed<()> {
        if self.depth > 0 {
            return Err(self.syntax_error(
                self.at,
                "a function must be defined at the top level of the script",
            ));
        }
        let mut rest = self.tokens[self.at..].iter();
        let Some(body) =
            rest.find(|token| matches!(token.text, "{" | ";")).filter(|token| token.text == "{")
        else {
            return Err(self.syntax_error(self.at, "this function has no body"));
        };
        self.code_to(body.partner + 1, CodeRole::Function).map(drop)
    }
}
