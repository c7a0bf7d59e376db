//! The state of a new value, its defaults, and the way back to them.

use super::{Built, Change, Dialect, How};
use crate::convert::Refusal;
use crate::cursor::{Cursor, Spot, Terms};
use crate::data::Data;
use crate::erased::Boxed;
use crate::origin::Origin;
use crate::problem::{Problem, ProblemKind};
use crate::route::Step;
use crate::schema::{DefaultValue, List, ListKind, Schema, Shape, VariantForm};
use crate::session::WriteKind;
use crate::state::{Rank, State};

/// Defaults inside defaults this deep can only be a type whose default contains itself.
const DEEPEST_DEFAULTS: u32 = 24;

impl Cursor<'_> {
    /// Gives a blank value its state and its defaults.
    pub fn initialise(&mut self) {
        let was_detached = std::mem::replace(&mut self.spot.terms.is_detached, true);
        let has_empty_value = self.schema.has_empty_value();
        // The elements of an array can be set one by one, so each has to know that it is absent.
        if has_empty_value || matches!(self.schema.core().shape, Shape::List(_)) {
            self.initialise_parts();
        }
        if !has_empty_value {
            self.state.rank = Rank::Absent;
        }
        self.spot.terms.is_detached = was_detached;
    }

    pub(super) fn initialise_parts(&mut self) {
        let schema = self.schema;
        if schema.about.starts_from_default && !matches!(schema.shape, Shape::Enum(_)) {
            self.adopt(None, How::new(&Dialect::CODE, Rank::Initial));
        }
        match &schema.shape {
            Shape::Struct(_) | Shape::Enum(_) => {
                let properties = self.fields().map_or(&[][..], |fields| fields.properties);
                self.state.resize(properties.len());
                let is_adopted =
                    schema.about.starts_from_default && matches!(schema.shape, Shape::Struct(_));
                for (position, property) in properties.iter().enumerate() {
                    let own = property.schema();
                    let is_empty_list = !schema.about.starts_from_default
                        && matches!(own.shape, Shape::List(List { kind: ListKind::Vec, .. }));
                    if property.default.is_none() && is_empty_list {
                        continue;
                    }
                    if property.default.is_none()
                        && matches!(own.shape, Shape::Scalar(..) | Shape::Optional(..))
                    {
                        let is_scalar = matches!(own.shape, Shape::Scalar(..));
                        if (!is_adopted && !own.has_empty_value())
                            || (is_scalar && property.options().required)
                        {
                            self.state.child_mut(position).rank = Rank::Absent;
                        }
                        continue;
                    }
                    self.with_field(position, |mut field| {
                        if !is_adopted {
                            field.initialise();
                        }
                        property
                            .default
                            .into_iter()
                            .for_each(|default| field.write_default(default));
                    });
                }
            }
            _ if schema.about.starts_from_default => {}
            Shape::Wrapper(_) => self.within(Step::Inner, Cursor::initialise_part),
            Shape::List(list) => {
                for position in 0..list.ops.count(self.value) {
                    self.within(Step::Index(position), Cursor::initialise_part);
                }
            }
            Shape::Lazy(lazy) => self.attach(lazy),
            _ => {}
        }
    }

    fn initialise_part(part: &mut Cursor<'_>) {
        part.initialise();
    }

    fn write_default(&mut self, default: DefaultValue) {
        let item = (default.make)();
        let origin = item.origin.clone();
        let session = &mut *self.spot.session;
        let (problems, warnings) = (session.problems.len(), session.warnings.len());
        if session.nested_defaults >= DEEPEST_DEFAULTS {
            // Stays at the limit until the outermost default ends, so that no branch tries again.
            session.is_building_for_ever = true;
        }
        if !session.is_building_for_ever {
            session.nested_defaults += 1;
            self.spot.terms.coerces = true;
            self.apply(item, How::new(&Dialect::CODE, Rank::Default));
            self.spot.session.nested_defaults -= 1;
        }
        let session = &mut *self.spot.session;
        session.warnings.truncate(warnings);
        let mut refused = session.problems.split_off(problems);
        if session.is_building_for_ever && session.nested_defaults == 0 {
            session.is_building_for_ever = false;
            let message = format!(
                "the default of {} contains itself, so it would be built for ever",
                self.spot.subject()
            );
            let problem = Problem::new(ProblemKind::Cycle, message)
                .with_help("remove the default, so that the property starts empty");
            refused = vec![problem.with_path(self.path()).with_origin(origin)];
        }
        if !refused.is_empty() {
            let explain = |problem: Problem| {
                problem.with_note("this is the property's default, and nothing replaced it")
            };
            self.state.refuse_default(refused.into_iter().map(explain).collect());
        }
    }

    /// Puts the property at `position` back to its default.
    pub(super) fn reset_field(&mut self, position: usize, origin: &Origin) {
        let Some(mut fresh) =
            self.spot.fresh_like(self.schema, self.fields().and_then(|fields| fields.variant))
        else {
            return self.with_field(position, |mut field| {
                field.refuse(&Data::Reset, origin, Refusal::WrongKind)
            });
        };
        self.apply_outer_default(&mut fresh);
        self.reset_from(&mut fresh, position, origin);
        // The fresh owner now holds the old values.
        self.journal(|_| Change::Reset(fresh, position));
    }

    /// Gives `fresh`, a new value of this type, what the default of an owner further out makes
    /// of it.
    fn apply_outer_default(&mut self, fresh: &mut Built) {
        let Terms { outer_default: Some(outer), steps_from_default, .. } = self.spot.terms else {
            return;
        };
        let (route, Some(mut whole)) = (self.spot.trail.route(), self.spot.fresh_like(outer, None))
        else {
            return;
        };
        let below = &route[route.len().saturating_sub(steps_from_default.into())..];
        let (schema, spot) = (self.schema, self.spot.reborrow());
        let Built { value, state } = &mut whole;
        let mut outer = Cursor { value: &mut **value, schema: outer, state, cast: None, spot };
        outer.follow(below, &mut |mut own| {
            if own.schema.rust.id == schema.rust.id && matches!(schema.shape, Shape::Struct(_)) {
                own.exchange(fresh);
            }
        });
    }

    fn reset_from(&mut self, fresh: &mut Built, position: usize, origin: &Origin) {
        let Some(fields) = self.fields() else { return };
        let value = (fields.access.field_mut)(&mut *fresh.value, position);
        let state = fresh.state.child_mut(position);
        self.with_field(position, |mut field| field.reset_to(value, state, origin));
    }

    /// Takes back [`reset_to`](Self::reset_to). Lazy properties and marks have notes of their own.
    pub(super) fn undo_reset(&mut self, value: &mut crate::erased::Erased, state: &mut State) {
        match &self.schema.shape {
            Shape::Struct(record) => {
                for position in 0..record.properties.len() {
                    let (value, state) =
                        ((record.access.field_mut)(value, position), state.child_mut(position));
                    self.with_field(position, |mut field| field.undo_reset(value, state));
                }
            }
            Shape::Lazy(_) => {}
            _ if self.obstacle(How::new(&Dialect::CODE, self.spot.session.rank)).is_some() => {}
            _ => {
                (self.schema.rust.swap)(self.value, value);
                std::mem::swap(self.state, state);
            }
        }
    }

    /// Goes property by property, so that links to lazy properties and extensions survive.
    fn reset_to(&mut self, value: &mut crate::erased::Erased, state: &mut State, origin: &Origin) {
        let how = How::new(&Dialect::CODE, self.spot.session.rank);
        match &self.schema.shape {
            Shape::Struct(record) => {
                for position in 0..record.properties.len() {
                    let (value, state) =
                        ((record.access.field_mut)(value, position), state.child_mut(position));
                    self.with_field(position, |mut field| field.reset_to(value, state, origin));
                }
                self.mark(origin, state.rank);
            }
            Shape::Lazy(lazy) => self.unset(lazy, std::mem::take(state), origin, how),
            _ => match self.obstacle(how) {
                Some(outcome) => self.record_skipped(None, WriteKind::Reset, outcome, origin),
                None => {
                    state.is_replacement =
                        self.state.is_replacement || self.view().holds_something();
                    (self.schema.rust.swap)(self.value, value);
                    std::mem::swap(self.state, state);
                    self.record_as(Some(self.shown()), WriteKind::Reset, origin);
                }
            },
        }
    }
}

impl Spot<'_> {
    /// A new struct, or a new value of one variant, with its defaults.
    pub(crate) fn fresh_like(
        &mut self,
        schema: &'static Schema,
        variant: Option<&crate::schema::Variant>,
    ) -> Option<Built> {
        let value: Boxed = match (&schema.shape, variant.map(|variant| &variant.form)) {
            (Shape::Struct(record), _) => (record.blank)(),
            (_, Some(VariantForm::Struct(blank))) => blank(),
            _ => return None,
        };
        self.work_on(schema, Built::bare(value), |cursor| cursor.initialise_parts())
    }
}
