//! The subject of an untyped block.

use std::convert::Infallible;

use enhance_engine::secrecy::Masker;
use enhance_engine::write::Cursor;
use enhance_runtime::data::{Call, Data, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::source::SourceOptions;

use super::Ran;
use crate::{Argument, Origin, Problem, ProblemKind};

/// A path below a rule's subject. Each write resolves the path again.
pub struct ByName<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) path: Vec<Segment>,
}

/// A name in a path.
pub fn key(name: &str) -> Segment {
    Segment::Key(name.to_owned())
}

/// An argument of a call.
pub fn item(origin: &Origin, argument: impl Argument) -> Item {
    argument.into_data(origin).at(origin.clone())
}

impl<'a> ByName<'a> {
    pub(super) fn of(cursor: Cursor<'a>) -> Self {
        Self { cursor, path: Vec::new() }
    }

    pub(super) fn reborrow(&mut self) -> ByName<'_> {
        ByName { cursor: self.cursor.reborrow(), path: self.path.clone() }
    }

    /// The rule's subject, for its handle.
    pub fn cursor(&mut self) -> Cursor<'_> {
        self.cursor.reborrow()
    }

    fn write(mut self, item: Item) {
        let for_free = |_: &Item| Ok::<(), Infallible>(());
        let Ok(()) =
            self.cursor.write_statement(item.under(self.path), &SourceOptions::CODE, for_free);
    }

    /// `path = value`.
    pub fn set(self, origin: Origin, value: impl Argument) {
        self.write(value.into_data(&origin).at(origin));
    }

    /// `path += value`.
    pub fn add(self, origin: Origin, value: impl Argument) {
        self.write(value.into_data(&origin).added().at(origin));
    }

    /// `path -= value`.
    pub fn remove(self, origin: Origin, value: impl Argument) {
        self.write(value.into_data(&origin).removed().at(origin));
    }

    /// `name(arguments)`.
    pub fn call<const N: usize>(self, origin: Origin, name: &str, arguments: [Item; N]) {
        let call = Call { name: name.to_owned(), arguments: arguments.into() };
        self.write(Data::Call(Box::new(call)).at(origin));
    }

    /// Fails the rule if a nested block has failed.
    pub fn report(mut self, ran: Ran, origin: Origin) {
        if let Err(failure) = ran {
            let reason = Masker::of([self.cursor.view()]).text(&failure.0);
            let message = format!("a block for `{}` failed: {reason}", self.cursor.path());
            self.cursor.report(Problem::new(ProblemKind::Failed, message).with_origin(origin));
        }
    }
}
