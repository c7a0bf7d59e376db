//! Registering extensions, and writing to them by name.

use super::{Extension, ExtensionKind};
use crate::convert::Refusal;
use crate::cursor::Cursor;
use crate::data::{Data, Entry, Item};
use crate::field::Field;
use crate::path::Segment;
use crate::problem::{Problem, ProblemKind};
use crate::read::member::Member;
use crate::route::{EXT, Step};
use crate::schema::{Schema, Shape};
use crate::session::WriteKind;
use crate::state::Rank;
use crate::value::Value;
use crate::write::{Change, Dialect, How};

impl Cursor<'_> {
    /// Adds a `schema` made from `item` under `name`, and says whether it could.
    pub fn register(
        &mut self,
        name: &str,
        kind: ExtensionKind,
        schema: &'static Schema,
        item: Item,
    ) -> bool {
        self.register_in(name, kind, schema, item, How::new(&Dialect::CODE, self.spot.session.rank))
    }

    fn register_in(
        &mut self,
        name: &str,
        kind: ExtensionKind,
        schema: &'static Schema,
        item: Item,
        how: How<'_>,
    ) -> bool {
        let origin = item.origin.clone();
        let is_held = |(_, it): (_, &Extension)| it.state.highest_rank() == Rank::Argument;
        if kind == self.extra_kind()
            && how.rank < Rank::Argument
            && self.has_extra(name)
            && self.state.extension(name).is_some_and(is_held)
        {
            // An argument has declared it first, and the write gives way as any other does.
            self.write_extension(name, item, how);
            return false;
        }
        if let Some(problem) = self.clash(name) {
            self.spot.report(
                problem.with_path(self.spot.trail.path_of(name)).concealing_value(true),
                &origin,
            );
            return false;
        }
        let step =
            if kind == ExtensionKind::Extra { Step::Extra(name) } else { Step::Extension(name) };
        let owner = self.schema;
        let mut spot = self.spot.below(step);
        spot.terms.owner = owner;
        let Some(built) = spot.build(schema, item, how) else { return false };
        let actor = self.spot.session.actor.clone();
        let extension =
            Extension { kind, value: built.value, schema, state: built.state, origin, actor };
        self.state.extensions_mut().push(name.to_owned(), extension);
        self.journal(|_| Change::Extended);
        self.within(step, |added| added.record(WriteKind::Set));
        true
    }

    fn clash(&self, name: &str) -> Option<Problem> {
        let view = self.view();
        let holder = match self.state.extension(name) {
            Some((_, taken)) => format!("{}, added at {}", taken.description(), taken.origin),
            None if name.is_empty() => {
                return Some(Problem::new(ProblemKind::InvalidPath, "an extension needs a name"));
            }
            None if name == EXT && !view.is_dynamic_extension() => {
                "the table of extra properties".to_owned()
            }
            None if view.declares(name) => {
                format!("a property that {} declares", self.schema.name())
            }
            None => return None,
        };
        let message = format!(
            "cannot add `{name}` to {}: the name is taken by {holder}",
            view.title(&self.path())
        );
        Some(
            Problem::new(ProblemKind::Duplicate, message)
                .with_help("set the one that is there, or choose another name"),
        )
    }

    pub(super) fn extra_kind(&self) -> ExtensionKind {
        if self.schema.is_dynamic_extension() {
            ExtensionKind::Dynamic
        } else {
            ExtensionKind::Extra
        }
    }

    pub(super) fn has_extra(&self, name: &str) -> bool {
        self.state.extension(name).is_some_and(|(_, extension)| extension.kind == self.extra_kind())
    }

    pub(crate) fn write_extension(&mut self, name: &str, item: Item, how: How<'_>) {
        if let Some(step) = self.state.extension(name).map(|(_, extension)| extension.step(name)) {
            self.within(step, |extension| extension.apply(item, how));
        }
    }

    /// Writes to `ext`, where a new name declares an extra property.
    pub(crate) fn write_extras(&mut self, item: Item, how: How<'_>) {
        let Item { data, origin } = item.opened();
        let entries = match data {
            Data::Table(entries) => entries,
            Data::At(Segment::Key(key), item) => vec![Entry { key, item: *item }],
            Data::Call(mut call) if call.arguments.len() == 1 => {
                vec![Entry { key: call.name, item: call.arguments.remove(0) }]
            }
            data => {
                let table = indexmap::IndexMap::<String, Value>::field_schema();
                return self.spot.below(Step::Label(EXT)).refuse(
                    table,
                    &data,
                    &origin,
                    Refusal::WrongKind,
                );
            }
        };
        for Entry { key, item } in entries {
            if self.has_extra(&key) {
                self.write_extension(&key, item, how);
            } else {
                self.register_in(&key, ExtensionKind::Extra, Value::field_schema(), item, how);
            }
        }
    }

    pub(crate) fn declares_on_write(&self) -> bool {
        self.scope().allows_undeclared()
            && self.schema.about.enhancements.extensible
            && matches!(self.schema.shape, Shape::Struct(_))
    }

    pub(crate) fn declare_undeclared(&mut self, name: String, item: Item, how: How<'_>) {
        let origin = item.origin.clone();
        let unknown = self.view().unresolved(&self.path(), &name, false);
        if self.register_in(&name, self.extra_kind(), Value::field_schema(), item, how) {
            let message = format!(
                "{}, so it was added; adding one without declaring it is deprecated",
                unknown.message()
            );
            let problem = Problem::new(ProblemKind::Deprecated, message)
                .with_help(format!("declare it under `{EXT}`"));
            let near = unknown.help().filter(|help| help.starts_with("did you mean"));
            let problem = near
                .into_iter()
                .fold(problem, Problem::with_note)
                .with_path(self.spot.trail.path_of(&name));
            self.spot.warn(problem.concealing_value(true), &origin);
        }
    }
}

impl crate::read::View<'_> {
    /// Whether `name` is exactly the name or an alias of a declared property.
    fn declares(&self, name: &str) -> bool {
        let exact = |fields| self.spelled(&fields, name, crate::names::Spelling::Exact);
        matches!(self.fields().and_then(exact), Some(Member::Property(_) | Member::Flattened(_)))
    }
}
