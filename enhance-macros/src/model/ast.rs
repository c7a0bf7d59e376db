//! A block: the user's tokens, with the parts that are not Rust picked out.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{LitStr, Type};

use crate::common::element_paths::quote_key_if_needed;

pub type Code = Vec<Piece>;

pub enum Piece {
    Token(TokenTree),
    Group(Delimiter, Span, Code),
    /// An item, which nested blocks can also name.
    Item(TokenStream),
    /// A statement and its attributes.
    Attributed(Attributes, Code),
    Input(Box<Input>),
    Statement(Box<Statement>),
    /// A statement in a Rust closure, from which no `?` leaves the rule.
    InClosure(Box<Statement>),
    /// A `()` or a `Result` that ends the rule if it is an error.
    Outcome(Span, Code),
    /// The `error` of `Err(error)`.
    Failure(Span, Code),
    /// Stands for an expression that has been reported.
    Mistake,
}

#[derive(Default)]
pub struct Attributes {
    pub all: TokenStream,
    /// The `cfg` among them.
    pub conditions: TokenStream,
}

/// `$( )`.
#[derive(Clone)]
pub struct Input {
    pub span: Span,
    pub path: Option<LitStr>,
    pub form: Form,
}

/// What an input gives.
#[derive(Clone)]
pub enum Form {
    /// A `Value`.
    Value,
    /// A `&Value`, for a method call or an index.
    BorrowedValue,
    /// A `&T` or a `Closed<T>`, as this type says.
    Shared(TokenStream),
    /// A clone of this type, or else a `Closed` of it.
    Owned(TokenStream),
}

/// A statement that addresses the subject.
pub struct Statement {
    /// Never empty, except where the subject itself is the container that `verb` addresses.
    pub path: Vec<Segment>,
    /// Its first token.
    pub span: Span,
    pub verb: Verb,
}

pub enum Verb {
    Set(Argument),
    Add(Argument),
    /// The arguments, and the rest of a chain of calls.
    Call(Vec<Argument>, Code),
    /// `name { .. }` or `name: Type { .. }`.
    Configure(Block),
    /// `name(Type) { .. }`, which always has a type.
    Create(Block),
}

pub struct Argument {
    pub code: Code,
    /// Whether it names something that the block does not own, and so cannot move.
    pub is_lent: bool,
}

pub struct Block {
    pub ty: Option<Box<Type>>,
    pub body: Code,
    /// The variables of the enclosing blocks that it mentions.
    pub uses: Vec<Local>,
}

/// A name that a pattern binds.
#[derive(Clone)]
pub struct Local {
    pub ident: Ident,
    /// The input that it holds, which a nested block can ask for again.
    pub input: Option<Input>,
}

#[derive(Clone)]
pub enum Segment {
    Name(Ident),
    Quoted(LitStr),
    Index(usize, Span),
}

impl Segment {
    pub fn key(&self) -> Option<String> {
        match self {
            Self::Name(ident) => Some(ident.unraw().to_string()),
            Self::Quoted(text) => Some(text.value()),
            Self::Index(..) => None,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Name(ident) => ident.span(),
            Self::Quoted(text) => text.span(),
            Self::Index(_, span) => *span,
        }
    }

    /// Whether it is `word`, with no quotes.
    pub fn is(&self, word: &str) -> bool {
        matches!(self, Self::Name(ident) if ident == word)
    }
}

/// `path` in the form that the library parses.
pub fn printed(path: &[Segment]) -> String {
    let print = |(position, segment): (usize, &Segment)| match segment {
        Segment::Index(index, _) => format!("[{index}]"),
        _ => {
            let dot = if position == 0 { "" } else { "." };
            format!("{dot}{}", quote_key_if_needed(&segment.key().unwrap_or_default()))
        }
    };
    path.iter().enumerate().map(print).collect()
}

impl Statement {
    /// For `all`, `with_type`, `before_each` and `after_each`, the variant of the library's `Timing`.
    pub fn timing(&self) -> Option<&'static str> {
        let (Verb::Configure(_) | Verb::Create(_)) = self.verb else { return None };
        let last = self.path.last()?;
        if last.is("with_type") && matches!(self.verb, Verb::Create(_)) {
            return Some("InTurn");
        }
        let timings =
            [("all", "InTurn"), ("before_each", "BeforeEach"), ("after_each", "AfterEach")];
        timings.into_iter().find(|(word, _)| last.is(word)).map(|(_, timing)| timing)
    }
}

/// Whether any statement on the subject of `code` satisfies `test`.
pub fn any_statement(code: &[Piece], test: &impl Fn(&Statement) -> bool) -> bool {
    code.iter().any(|piece| match piece {
        Piece::Statement(statement) | Piece::InClosure(statement) => test(statement),
        Piece::Group(_, _, code) | Piece::Attributed(_, code) | Piece::Outcome(_, code) => {
            any_statement(code, test)
        }
        _ => false,
    })
}
