//! The subject of an untyped block.

use enhance_engine::read::View;
use enhance_engine::secrecy::Masker;
use enhance_engine::write::{Cursor, Wanted};
use enhance_runtime::data::{Call, Data, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::schema::Shape;
use enhance_runtime::source::SourceOptions;

use super::{DONE, Planned, Ran, Run, Subject};
use crate::model::container::request::{NewType, Request, Selection, Timing};
use crate::model::rule::TypeRef;
use crate::{Argument, Origin, Problem, ProblemKind};

/// A path below a rule's subject. What stands there is looked up by each write.
pub struct ByName<'a> {
    cursor: Cursor<'a>,
    path: Vec<Segment>,
}

/// What stands at `path` below `subject`.
pub fn at<const N: usize>(subject: &mut impl Subject, path: [Segment; N]) -> ByName<'_> {
    let mut below = subject.by_name();
    below.path.extend(path);
    below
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
        self.cursor.write_whole(item.under(self.path), &SourceOptions::CODE);
    }

    /// `path = value`.
    pub fn set(self, origin: Origin, value: impl Argument) {
        self.write(value.into_data(&origin).at(origin));
    }

    /// `path += value`.
    pub fn add(self, origin: Origin, value: impl Argument) {
        self.write(value.into_data(&origin).added().at(origin));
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

    fn submit(mut self, request: Request) {
        request.submit(&mut self.cursor, &self.path);
    }

    /// `name(Type) { .. }` in this container.
    pub fn create(self, name: &str, ty: NewType, block: Planned) {
        self.submit(Request::Create(name.to_owned(), ty, block.into_body()));
    }

    /// `all`, `before_each` or `after_each` in this container.
    pub fn each(self, timing: Timing, ty: Option<&'static TypeRef>, block: Planned) {
        self.submit(Request::Configure(Selection::All(ty), timing, block.into_body()));
    }

    /// `path { .. }` in this container.
    pub fn named(
        self,
        path: impl Into<Vec<Segment>>,
        ty: Option<&'static TypeRef>,
        block: Planned,
    ) {
        self.submit(Request::Configure(
            Selection::Named(path.into(), ty),
            Timing::InTurn,
            block.into_body(),
        ));
    }

    /// Runs `block` on what stands here: now, or if that is inside a container, when its element
    /// is built.
    pub fn enter(mut self, ty: Option<&'static TypeRef>, block: Planned, outer: &Run<'_>) -> Ran {
        let inside = match self.cursor.view().locate(&self.path) {
            Err(miss) if miss.at.view.schema.is_container() => miss.at.rest.len(),
            Ok(_) | Err(_) => 0,
        };
        if inside > 0 {
            let element = self.path.split_off(self.path.len() - inside);
            self.named(element, ty, block);
            return DONE;
        }
        let is_table = |view: &View<'_>| {
            matches!(view.schema.shape, Shape::Map(_) | Shape::Dynamic)
                || (Wanted::BLOCK.test)(view)
        };
        let any_table = Wanted { test: is_table, ..Wanted::BLOCK };
        let (wanted, mut ran) = (ty.map_or(any_table, |ty| ty.wanted), DONE);
        self.cursor.visit_path(&self.path, wanted, &block.origin, &mut |cursor| {
            ran = block.run_within(outer, cursor)
        });
        ran
    }
}
