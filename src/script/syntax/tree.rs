//! A parsed script.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use enhance_runtime::origin::{Origin, SourceText, Written, floor_char_boundary};
use enhance_runtime::value::{Number, Value};

use super::lexer::word_length;
use super::rhai_text::RhaiText;

pub struct Tree {
    pub text: Arc<SourceText>,
    pub top: ScriptBlock,
    /// Each `$("path")`, as written.
    pub inputs: Vec<DeclaredInput>,
    /// The numbers in Rhai code that Rhai would not print as they were written.
    pub spellings: Arc<[Number]>,
    /// Every name that a `let` or a `for` of ours declares, for suggestions.
    pub variables: BTreeSet<String>,
    /// Every name that appears after `global::`.
    pub globals: BTreeSet<String>,
    pub rhai: RhaiText,
}

impl Tree {
    /// The origin of the word at `offset`. Any other token may be a secret, so it gets an empty
    /// span.
    pub fn origin_at(&self, offset: usize) -> Origin {
        let start = floor_char_boundary(self.text.text(), offset);
        let rest = &self.text.text()[start..];
        let end = start + if rest.starts_with(char::is_alphabetic) { word_length(rest) } else { 0 };
        Origin::in_text(&self.text, start..end, end)
    }
}

/// One `$("path")`.
pub struct DeclaredInput {
    pub path: String,
    pub origin: Origin,
    /// Whether it is all of a value that a statement writes, so that Rhai never sees it.
    pub is_whole_operand: bool,
}

/// Statements that share a subject and variables.
#[derive(Default)]
pub struct ScriptBlock {
    pub statements: Vec<Statement>,
    /// The words that it or a block inside it may read as variables, each with its last offset.
    pub reads: BTreeMap<String, usize>,
    /// Its inputs, as indexes into [`Tree::inputs`], without those of nested blocks.
    pub inputs: Vec<usize>,
    /// Whether it is the block of `name(dynamic) { }`, in which setting a new name declares it.
    pub declares_properties: bool,
}

pub enum Statement {
    Let {
        name: String,
        kind: Declaration,
        value: Option<Code>,
    },
    /// The branches that have a condition, and the `else`.
    If(Vec<(Code, Vec<Statement>)>, Vec<Statement>),
    For {
        item: String,
        counter: Option<String>,
        over: Code,
        body: Vec<Statement>,
    },
    /// With no condition, it is a `loop`.
    While(Origin, Option<Code>, Vec<Statement>),
    /// The code gives the position of the body to run, if any.
    Switch(Code, Vec<Vec<Statement>>),
    Try {
        origin: Origin,
        body: Vec<Statement>,
        error: Option<String>,
        handler: Vec<Statement>,
    },
    Break,
    Continue,
    Code(Code),
    Model(Origin, ScriptBlock),
    Write(StatementTarget, WriteOperation),
    /// `name { }`. `a.b = 1` is parsed as `a { b = 1 }`.
    Configure(StatementTarget, Arc<ScriptBlock>),
    /// `name: type { }`. `with_type(type) { }` and `all(type) { }` are parsed as `all: type { }`.
    ConfigureAs(StatementTarget, Name, Arc<ScriptBlock>),
    /// `name(type) { }`, or `name() { }`.
    Create(StatementTarget, Option<Name>, Arc<ScriptBlock>),
}

impl Statement {
    /// A plain `{ }`, represented as an `if` that has only an `else`.
    pub fn group(body: Vec<Self>) -> Self {
        Self::If(Vec::new(), body)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declaration {
    Variable,
    Constant,
    /// A constant outside any braces, which `global::` can read.
    Global,
}

/// The part of the subject that a statement addresses.
pub struct StatementTarget {
    pub name: Name,
    /// The whole statement, with its dotted name as the key.
    pub origin: Origin,
}

pub enum Name {
    Bare(String),
    Quoted(String),
    /// A back-quoted string or `[..]`, which gives a key or a position.
    Computed(Code),
}

pub enum WriteOperation {
    Set(Operand),
    Add(Operand),
    /// `name -= value`.
    Remove(Operand),
    Call(Vec<Operand>),
}

/// A value to write. Literals bypass Rhai, and so keep their spelling, order and origins.
pub enum Operand {
    Constant(Value),
    List(Vec<(Origin, Operand)>),
    Table(Vec<(String, Origin, Operand)>),
    Code(Code),
    Empty,
    Reset,
    Convention(Box<Operand>),
}

impl Operand {
    /// `origin`, noting whether an escape such as `\t` gave this string an invisible character.
    pub fn styled(&self, origin: &Origin) -> Origin {
        let mut origin = origin.clone();
        if let Self::Constant(Value::String(text)) = self
            && text.contains(char::is_control)
            && let Some(style) = origin.style_mut()
        {
            style.written = Written::Escaped;
        }
        origin
    }
}

/// A Rhai expression or statement.
pub struct Code {
    /// Its position among the statements of the Rhai text.
    pub index: usize,
    pub origin: Origin,
    /// The variables of its block that it assigns to.
    pub assigns: Vec<Assignment>,
    /// The inputs that it names, as indexes into [`Tree::inputs`].
    pub inputs: std::ops::Range<usize>,
    /// The index of the input and the keys, if the code is exactly `$("path").key.key`.
    pub reads_input: Option<(usize, Vec<String>)>,
    /// The words in it that may be variables.
    pub words: BTreeSet<String>,
    /// The words after a dot and the strings in it, which may be keys of a table.
    pub keys: BTreeSet<String>,
}

pub struct Assignment {
    pub variable: String,
    pub origin: Origin,
    /// A read from this offset on can see the assigned value.
    pub seen_from: usize,
}

impl Name {
    pub fn fixed(&self) -> Option<&str> {
        match self {
            Self::Bare(name) | Self::Quoted(name) => Some(name),
            Self::Computed(_) => None,
        }
    }
}
