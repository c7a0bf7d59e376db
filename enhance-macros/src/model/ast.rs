//! A parsed `model!`: the user's tokens, with nodes for the parts that are not plain Rust.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{LitStr, Type};

use crate::common::element_paths::quote_key_if_needed;

pub type Code = Vec<Piece>;

pub enum Piece {
    Token(TokenTree),
    Group(Delimiter, Span, Code),
    /// An item, such as a `fn` or a `use`. It is moved to where deferred blocks can see it too.
    Item(TokenStream),
    /// A statement or a match arm, with its attributes.
    Attributed(Attributes, Code),
    Input(Box<Input>),
    Statement(Box<Statement>),
    /// A statement inside a Rust closure, where a `?` would leave the closure and not the rule.
    InClosure(Box<Statement>),
    /// The result of a block: an expression of type `()` or `Result`.
    Outcome(Span, Code),
    /// The `error` in a returned `Err(error)`.
    Failure(Span, Code),
    /// A path that may be the start of an unfinished statement, for an editor to complete.
    Unfinished(TokenStream),
    /// Replaces an expression for which an error has been reported.
    Invalid,
}

#[derive(Default)]
pub struct Attributes {
    pub all: TokenStream,
    /// Only the `#[cfg]` attributes.
    pub cfgs: TokenStream,
}

/// `$( )`.
#[derive(Clone)]
pub struct Input {
    pub span: Span,
    /// `None` if the input is found by its type.
    pub path: Option<LitStr>,
    pub form: InputForm,
}

/// What an input evaluates to.
#[derive(Clone)]
pub enum InputForm {
    /// A `Value`: `$("a")`.
    Value,
    /// A `Value` with its history, where it is the whole of what a statement writes: `b = $("a");`.
    Copied,
    /// A `&Value`, if a method call or an index follows: `$("a")[0]`.
    BorrowedValue,
    /// The given type, which is a `&T` or a `Closed<T>`: `$("a", T)`.
    Shared(TokenStream),
    /// A clone of the given type, or a `Closed<T>` if it is not `Clone`: `let a: T = $("a");`.
    Owned(TokenStream),
}

/// A statement that configures the subject: a path, then a verb.
pub struct Statement {
    /// Relative to the subject. It has at least one segment.
    pub path: Vec<Segment>,
    /// The span of the first token.
    pub span: Span,
    pub verb: Verb,
}

pub enum Verb {
    /// `path = value;`
    Set(Argument),
    /// `path += value;`
    Add(Argument),
    /// `path -= value;`
    Remove(Argument),
    /// `path(a, b).more();`, as the arguments and the chained calls.
    Call(Vec<Argument>, Code),
    /// `path { .. }` or `path: Type { .. }`.
    Configure(Block),
    /// `path(Type) { .. }`. The block always has a type.
    Create(Block),
}

pub struct Argument {
    pub code: Code,
    /// Whether the value must be cloned or borrowed. A block may run many times, so it cannot move
    /// a captured variable, a field or an element of a list.
    pub is_borrowed: bool,
}

pub struct Block {
    pub ty: Option<Box<Type>>,
    pub body: Code,
    /// The variables of the enclosing blocks that the body uses.
    pub captures: Vec<Local>,
}

/// A variable that is declared inside the `model!`.
#[derive(Clone)]
pub struct Local {
    pub ident: Ident,
    /// Set for `let x = $(..)`. A deferred block that uses `x` declares the same input again.
    pub input: Option<Input>,
}

/// One step of a path such as `tasks."my-task".files[2]`.
#[derive(Clone)]
pub enum Segment {
    Name(Ident),
    Quoted(LitStr),
    Index(usize, Span),
}

impl Segment {
    /// The name without `r#` or quotes. `None` for an index.
    pub fn key(&self) -> Option<String> {
        match self {
            Self::Name(ident) => Some(ident.unraw().to_string()),
            Self::Quoted(string) => Some(string.value()),
            Self::Index(..) => None,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Name(ident) => ident.span(),
            Self::Quoted(string) => string.span(),
            Self::Index(_, span) => *span,
        }
    }

    /// Whether it is `word` without quotes. In quotes, `"all"` is an ordinary name.
    pub fn is_word(&self, word: &str) -> bool {
        matches!(self, Self::Name(ident) if ident == word)
    }
}

/// `path` in the syntax that the library parses.
pub fn path_to_string(path: &[Segment]) -> String {
    let mut string = String::new();
    for segment in path {
        if let Segment::Index(index, _) = segment {
            string.push_str(&format!("[{index}]"));
        } else if let Some(key) = segment.key() {
            if !string.is_empty() {
                string.push('.');
            }
            string.push_str(&quote_key_if_needed(&key));
        }
    }
    string
}

/// When a block for each element of a container runs. It mirrors the library's `Timing`.
#[derive(Clone, Copy)]
pub enum Timing {
    /// `all { .. }` or `with_type(Type) { .. }`.
    InTurn,
    BeforeEach,
    AfterEach,
}

impl Statement {
    /// `Some` if this is a block for each element of a container.
    pub fn timing(&self) -> Option<Timing> {
        let Segment::Name(last) = self.path.last()? else { return None };
        if !self.is_block() {
            return None;
        }
        match last.to_string().as_str() {
            "all" => Some(Timing::InTurn),
            "with_type" if matches!(self.verb, Verb::Create(_)) => Some(Timing::InTurn),
            "before_each" => Some(Timing::BeforeEach),
            "after_each" => Some(Timing::AfterEach),
            _ => None,
        }
    }

    pub fn is_block(&self) -> bool {
        matches!(self.verb, Verb::Configure(_) | Verb::Create(_))
    }

    /// Whether it is `name(Type) { .. }`, which creates an element directly in the subject.
    pub fn creates_element(&self) -> bool {
        self.path.len() == 1 && matches!(self.verb, Verb::Create(_))
    }
}

/// Whether any statement in `code` satisfies `test`. Nested blocks are not searched, because they
/// have other subjects.
pub fn any_statement(code: &[Piece], test: &impl Fn(&Statement) -> bool) -> bool {
    code.iter().any(|piece| match piece {
        Piece::Statement(statement) | Piece::InClosure(statement) => test(statement),
        Piece::Group(_, _, code) | Piece::Attributed(_, code) | Piece::Outcome(_, code) => {
            any_statement(code, test)
        }
        _ => false,
    })
}

/// Whether `code` creates elements in its subject or has a block for each of them. If so, the
/// subject must be a container.
pub fn uses_subject_as_container(code: &[Piece]) -> bool {
    any_statement(code, &|statement| {
        statement.creates_element() || (statement.path.len() == 1 && statement.timing().is_some())
    })
}
