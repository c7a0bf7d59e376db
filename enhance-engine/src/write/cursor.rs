//! [`Cursor`], and moving it to a value's parts. `operations.rs` has the writes that it offers.

use enhance_runtime::conversion::PathHandling;
use enhance_runtime::erased::Erased;
use enhance_runtime::keys::parse_key;
use enhance_runtime::problem::Problem;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{Members, Schema, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::{Rank, State};
use enhance_runtime::value::Value;

use super::context::{Inherited, TableRule, WriteContext};
use super::journal::{Change, JournalEntry};
use super::session::Session;
use crate::read::flattening::is_optional_group;
use crate::read::{CastChain, View};

/// A value for writing, with its schema, its state and its place. A handle is a typed cursor.
pub struct Cursor<'a> {
    pub(super) value: &'a mut Erased,
    pub(super) schema: &'static Schema,
    pub(super) state: &'a mut State,
    pub(super) cast: Option<&'a CastChain>,
    pub(super) context: WriteContext<'a>,
}

impl<'a> Cursor<'a> {
    /// The root of a node, or of the element at `path`.
    #[inline]
    pub fn root(
        value: &'a mut Erased,
        schema: &'static Schema,
        state: &'a mut State,
        session: &'a mut Session,
        path: &'a str,
    ) -> Self {
        let context =
            WriteContext { session, trail: Trail::Root(path), inherited: Inherited::root(schema) };
        Self::in_context(value, schema, state, context)
    }

    #[inline]
    pub(super) fn in_context(
        value: &'a mut Erased,
        schema: &'static Schema,
        state: &'a mut State,
        context: WriteContext<'a>,
    ) -> Self {
        Self { value, schema, state, cast: None, context }
    }

    /// Lets the value and its parts be read as these traits.
    #[inline]
    #[must_use]
    pub fn with_cast(self, cast: Option<&'a CastChain>) -> Self {
        Self { cast, ..self }
    }

    /// Makes the whole value secret if `outer` is, for an element of a secret container.
    #[inline]
    #[must_use]
    pub fn inside(mut self, outer: Secrecy) -> Self {
        self.context.inherited.secrecy = self.context.inherited.secrecy.or(outer);
        self
    }

    /// Sets what happens to paths, for an element of a `verbatim` container.
    #[inline]
    #[must_use]
    pub fn with_paths(mut self, paths: PathHandling) -> Self {
        self.context.inherited.paths = paths;
        self
    }

    /// What happens to the paths that are written here.
    pub fn paths(&self) -> PathHandling {
        self.context.inherited.paths
    }

    /// The same place, for a shorter time.
    #[inline]
    pub fn reborrow(&mut self) -> Cursor<'_> {
        Cursor {
            value: self.value,
            schema: self.schema,
            state: self.state,
            cast: self.cast,
            context: self.context.reborrow(),
        }
    }

    /// The value, for reading.
    #[inline]
    pub fn view(&self) -> View<'_> {
        let inherited = &self.context.inherited;
        let mut view = View::new(self.value, self.schema, self.state);
        view.cast = self.cast;
        view.secrecy = view.secrecy.or(inherited.secrecy);
        view.owner_coerces = inherited.coerces;
        view.is_flattened = inherited.is_flattened;
        view
    }

    /// The value itself. Changes made through it have no origin and cannot be undone.
    #[inline]
    pub fn value_mut(&mut self) -> &mut Erased {
        self.value
    }

    /// The state itself, for restoring one that was saved.
    #[inline]
    pub fn state_mut(&mut self) -> &mut State {
        self.state
    }

    /// The value's type.
    #[inline]
    pub fn schema(&self) -> &'static Schema {
        self.schema
    }

    /// What the writes to this node share.
    #[inline]
    pub fn session(&mut self) -> &mut Session {
        self.context.session
    }

    /// The scope of the node.
    #[inline]
    pub fn scope(&self) -> &Scope {
        &self.context.session.scope
    }

    /// The printed path of this place.
    pub fn path(&self) -> String {
        self.context.trail.path()
    }

    /// The printed path of the part called `key`.
    pub fn path_of(&self, key: &str) -> String {
        self.context.trail.path_of(key)
    }

    /// Fails the operation in progress. A problem with no path gets this place's.
    pub fn report(&mut self, problem: Problem) {
        let problem = self.context.placed(problem);
        self.context.session.problems.push(problem);
    }

    /// Adds a warning. One with no path gets this place's.
    pub fn warn(&mut self, problem: Problem) {
        let problem = self.context.placed(problem);
        self.context.session.warnings.push(problem);
    }

    /// Notes a change to this value, if a transaction may have to undo it.
    pub(super) fn journal(&mut self, change: impl FnOnce(&mut Self) -> Change) {
        if self.needs_undo() {
            let entry = JournalEntry { route: self.context.trail.route(), change: change(self) };
            self.context.session.journal.get_or_insert_default().push(entry);
        }
    }

    pub(super) fn journal_length(&self) -> usize {
        self.context.session.journal.as_ref().map_or(0, Vec::len)
    }

    /// Takes the journal's entries from the position `first` on, with routes that start here.
    pub(super) fn take_changes_since(&mut self, first: usize) -> Vec<JournalEntry> {
        let depth = self.context.trail.route().len();
        let Some(journal) = &mut self.context.session.journal else { return Vec::new() };
        let mut changes = journal.split_off(first);
        for change in &mut changes {
            change.route.drain(..depth);
        }
        changes
    }

    #[inline]
    pub(super) fn needs_undo(&self) -> bool {
        self.context.session.journal.is_some() && !self.context.inherited.is_detached
    }

    #[inline]
    pub(super) fn members(&self) -> Option<Members> {
        Members::of(self.value, self.schema)
    }

    /// The value, if it is a free-form [`Value`].
    pub(super) fn free_form(&self) -> Option<&Value> {
        self.value.downcast_ref()
    }

    /// The part that `step` leads to.
    pub fn enter<'s>(&'s mut self, step: Step<&'s str>) -> Option<Cursor<'s>> {
        let cast = self.cast;
        let Self { value, state, .. } = self;
        let schema = self.schema;
        let outer = self.context.inherited;
        let mut context = self.context.below(step);
        let inherited = &mut context.inherited;
        // An option and a label are the same value, whose own rank says whether an argument set it.
        inherited.is_set_by_argument |=
            state.rank == Rank::Argument && !matches!(step, Step::Inner | Step::Label(_));
        let (value, schema, state): (&mut Erased, _, &mut State) = match (step, &schema.shape) {
            (Step::Label(_), _) => (*value, schema, state),
            (Step::Field(position, _) | Step::Flattened(position), _) => {
                let members = Members::of(*value, schema)?;
                let property = members.properties.get(position)?;
                inherited.owner = schema;
                inherited.options = property.options();
                inherited.coerces = schema.coerces(outer.coerces, outer.is_flattened);
                inherited.is_flattened = property.is_flattened();
                inherited.secrecy = property.secrecy_within(outer.secrecy);
                inherited.paths = property.paths_within(outer.paths);
                inherited.appends = property.options().append;
                inherited.takes_one = property.options().one_or_many;
                inherited.table_rule = TableRule::of(schema, property);
                if is_optional_group(schema, property) {
                    context.session.has_optional_groups = true;
                }
                let has_default = property.default.is_some() || schema.about.starts_from_default;
                if has_default && inherited.outer_default.is_none() && members.variant.is_none() {
                    inherited.outer_default = Some(schema);
                    inherited.steps_from_default = 1;
                }
                (members.field_mut(*value, position), property.schema(), state.child_mut(position))
            }
            (Step::Inner, Shape::Optional(inner, ops)) => (ops.get_mut(*value)?, inner(), state),
            (Step::Inner, Shape::Wrapper(wrapper)) => {
                inherited.enter_wrapper(schema);
                if schema.about.replace {
                    inherited.table_rule = TableRule::Replace;
                }
                ((wrapper.get_mut)(*value), (wrapper.inner)(), state)
            }
            (Step::Index(position), Shape::List(list)) => {
                (list.ops.get_mut(*value, position)?, (list.element)(), state.child_mut(position))
            }
            (Step::Key(key), Shape::Map(map)) => {
                let (parsed, text) = parse_key((map.key)(), key).ok()?;
                let value = map.ops.get_mut(*value, &*parsed)?;
                (value, (map.value)(), state.entries_mut().entry(text.into()).or_default())
            }
            (_, Shape::Dynamic) => match (step, value.downcast_mut()?) {
                (Step::Index(position), Value::List(list)) => {
                    (list.get_mut(position)?, schema, state.child_mut(position))
                }
                (Step::Key(key), Value::Map(map)) => {
                    (map.get_mut(key)?, schema, state.entries_mut().entry(key.into()).or_default())
                }
                _ => return None,
            },
            (Step::Extension(name) | Step::Extra(name), _) => {
                let extension = state.extensions_mut().get_mut(name)?;
                inherited.owner = schema;
                (&mut *extension.value, extension.schema, &mut extension.state)
            }
            _ => return None,
        };
        Some(Cursor::in_context(value, schema, state, context).with_cast(cast))
    }

    /// Visits the part that `route` leads to, and says whether it is there.
    pub fn follow(&mut self, route: &[Step<String>], visit: &mut dyn FnMut(Cursor<'_>)) -> bool {
        let Some((step, rest)) = route.split_first() else {
            visit(self.reborrow());
            return true;
        };
        self.enter(step.borrowed()).is_some_and(|mut part| part.follow(rest, visit))
    }

    /// Visits the part that `step` leads to, if it is there.
    pub(crate) fn with_part(&mut self, step: Step<&str>, visit: impl FnOnce(&mut Cursor<'_>)) {
        if let Some(mut part) = self.enter(step) {
            visit(&mut part);
        }
    }

    /// Visits the property at `position` of a struct, or of an enum's current variant.
    pub(super) fn with_field(&mut self, position: usize, visit: impl FnOnce(&mut Cursor<'_>)) {
        if let Some(members) = self.members()
            && position < members.properties.len()
        {
            self.with_part(members.step(position), visit);
        }
    }

    /// Visits this value with the name of its variant added to the path, if paths show that name.
    pub(super) fn with_label(&mut self, visit: impl FnOnce(&mut Cursor<'_>)) {
        match self.members().and_then(|members| members.label()) {
            Some(label) => self.with_part(label, visit),
            None => visit(self),
        }
    }
}
