//! Write access to one part of a node. Handles are thin, typed wrappers around a cursor.

mod call;
mod configure;
mod spot;
mod track;

pub use configure::Wanted;
pub(crate) use spot::{Spot, Terms};

use crate::erased::{Erased, mismatch};
use crate::managed::Readable;
use crate::problem::{Problem, Result};
use crate::read::{Fields, View, parse_key};
use crate::route::{Step, Trail};
use crate::schema::{ErasedCast, Schema, Shape};
use crate::scope::Scope;
use crate::session::Session;
use crate::state::{Rank, State};
use crate::value::Value;

/// A value that can be written to, with its schema, its state and its place.
pub struct Cursor<'a> {
    pub(crate) value: &'a mut Erased,
    pub(crate) schema: &'static Schema,
    pub(crate) state: &'a mut State,
    pub(crate) cast: Option<ErasedCast>,
    pub(crate) spot: Spot<'a>,
}

impl<'a> Cursor<'a> {
    /// The root of a node that stands at `path`.
    pub fn root(
        value: &'a mut Erased,
        schema: &'static Schema,
        state: &'a mut State,
        session: &'a mut Session,
        path: &'a str,
    ) -> Self {
        let spot = Spot { session, trail: Trail::Root(path), terms: Terms::root(schema) };
        Self { value, schema, state, cast: None, spot }
    }

    /// Lets the value be read as its container's `dyn Trait`.
    #[must_use]
    pub fn with_cast(self, cast: Option<ErasedCast>) -> Self {
        Self { cast, ..self }
    }

    /// The same place, for a shorter time.
    pub fn reborrow(&mut self) -> Cursor<'_> {
        Cursor {
            value: self.value,
            schema: self.schema,
            state: self.state,
            cast: self.cast,
            spot: self.spot.reborrow(),
        }
    }

    /// The value, for reading.
    pub fn view(&self) -> View<'_> {
        let mut view = View::new(self.value, self.schema, self.state);
        view.cast = self.cast;
        view.is_secret = self.spot.terms.is_secret;
        view.inherits_coerce = self.spot.terms.coerces;
        view.is_flattened = self.spot.terms.is_flattened;
        view
    }

    /// The value, as the type that its handle names.
    pub fn subject<T: ?Sized + Readable>(&self) -> &T {
        T::read(self.value, self.cast).unwrap_or_else(|| mismatch())
    }

    /// The value itself. Changes made through it have no origin and cannot be taken back.
    pub fn value_mut(&mut self) -> &mut Erased {
        self.value
    }

    /// The state itself, for restoring one that was saved.
    pub fn state_mut(&mut self) -> &mut State {
        self.state
    }

    /// The value's type.
    pub fn schema(&self) -> &'static Schema {
        self.schema
    }

    /// What the writes to this node share.
    pub fn session(&mut self) -> &mut Session {
        self.spot.session
    }

    /// The scope of the node.
    pub fn scope(&self) -> &Scope {
        &self.spot.session.scope
    }

    /// The printed path of this place.
    pub fn path(&self) -> String {
        self.spot.trail.path()
    }

    /// Reads the property at `path` below this place.
    pub fn get(&self, path: &str) -> Result<Value> {
        self.view().value_below(&self.path(), path)
    }

    /// Fails the operation in progress. A problem with no path gets this place's.
    pub fn report(&mut self, problem: Problem) {
        let problem = self.with_path(problem);
        self.spot.session.problems.push(problem);
    }

    /// Adds a warning. One with no path gets this place's.
    pub fn warn(&mut self, problem: Problem) {
        let problem = self.with_path(problem);
        self.spot.session.warnings.push(problem);
    }

    fn with_path(&self, problem: Problem) -> Problem {
        if problem.path().is_empty() { problem.with_path(self.path()) } else { problem }
    }

    pub(crate) fn fields(&self) -> Option<Fields> {
        Fields::of(self.value, self.schema)
    }

    /// The part that `step` leads to.
    pub fn enter<'s>(&'s mut self, step: Step<&'s str>) -> Option<Cursor<'s>> {
        let coerces = matches!(step, Step::Field(..)) && self.view().coerces();
        let Self { value, schema, state, .. } = self;
        let schema: &'static Schema = schema;
        let mut spot = self.spot.below(step);
        let terms = &mut spot.terms;
        terms.is_held |=
            state.rank == Rank::Argument && !matches!(step, Step::Inner | Step::Label(_));
        let (value, schema, state): (&mut Erased, _, &mut State) = match (step, &schema.shape) {
            (Step::Label(_), _) => (*value, schema, state),
            (Step::Field(position, _), _) => {
                let fields = Fields::of(*value, schema)?;
                let property = fields.properties.get(position)?;
                (terms.owner, terms.coerces) = (schema, coerces);
                terms.is_flattened = property.is_flattened();
                terms.is_secret |= property.is_secret();
                terms.appends = property.options().append;
                let has_default = property.default.is_some() || schema.about.starts_from_default;
                if has_default && terms.outer_default.is_none() && fields.variant.is_none() {
                    (terms.outer_default, terms.steps_from_default) = (Some(schema), 1);
                }
                (
                    (fields.access.field_mut)(*value, position),
                    property.schema(),
                    state.child_mut(position),
                )
            }
            (Step::Inner, Shape::Optional(inner, ops)) => (ops.get_mut(*value)?, inner(), state),
            (Step::Inner, Shape::Wrapper(wrapper)) => {
                ((wrapper.get_mut)(*value), (wrapper.inner)(), state)
            }
            (Step::Index(position), Shape::List(list)) => {
                (list.ops.get_mut(*value, position)?, (list.element)(), state.child_mut(position))
            }
            (Step::Key(key), Shape::Map(map)) => {
                let (parsed, text) = parse_key((map.key)(), key).ok()?;
                let value = map.ops.get_mut(*value, &*parsed)?;
                (value, (map.value)(), state.entries_mut().entry(text.into_owned()).or_default())
            }
            (_, Shape::Dynamic) => match (step, value.downcast_mut()?) {
                (Step::Index(position), Value::List(list)) => {
                    (list.get_mut(position)?, schema, state.child_mut(position))
                }
                (Step::Key(key), Value::Map(map)) => (
                    map.get_mut(key)?,
                    schema,
                    state.entries_mut().entry(key.to_owned()).or_default(),
                ),
                _ => return None,
            },
            (Step::Extension(name) | Step::Extra(name), _) => {
                let extension = state.extensions_mut().get_mut(name)?;
                terms.owner = schema;
                (&mut *extension.value, extension.schema, &mut extension.state)
            }
            _ => return None,
        };
        Some(Cursor { value, schema, state, cast: None, spot })
    }

    /// Visits the part that `route` leads to, and says whether it is there.
    pub fn follow(&mut self, route: &[Step<String>], visit: &mut dyn FnMut(Cursor<'_>)) -> bool {
        match route.split_first() {
            Some((step, rest)) => {
                self.enter(step.borrowed()).is_some_and(|mut part| part.follow(rest, visit))
            }
            None => {
                visit(self.reborrow());
                true
            }
        }
    }

    /// Visits the part that `step` leads to, if it is there.
    pub(crate) fn within(&mut self, step: Step<&str>, visit: impl FnOnce(&mut Cursor<'_>)) {
        if let Some(mut part) = self.enter(step) {
            visit(&mut part);
        }
    }

    /// Visits the property at `position` of a struct, or of an enum's current variant.
    pub(crate) fn with_field(&mut self, position: usize, visit: impl FnOnce(Cursor<'_>)) {
        let step = self
            .fields()
            .filter(|fields| position < fields.properties.len())
            .map(|fields| fields.step(position));
        if let Some(field) = step.and_then(|step| self.enter(step)) {
            visit(field);
        }
    }
}
