//! [`View`], and moving from a value to its parts.

use std::sync::Arc;

use enhance_runtime::erased::{Erased, mismatch};
use enhance_runtime::keys::{key_text, parse_key};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;
use enhance_runtime::route::{Route, Step, Trail};
use enhance_runtime::schema::{Members, PropertySchema, Schema, Shape};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::{Rank, State, UNTOUCHED};
use enhance_runtime::value::Value;

use super::container::container_ops;
use super::readable::CastChain;
use super::sealed::Sealed;
use crate::lazy::{LazyCell, Shared};
use crate::sorting::sort_by;

/// A value for reading, with its schema and its state.
#[derive(Clone, Copy)]
pub struct View<'a> {
    /// The value.
    pub value: &'a Erased,
    /// Its type.
    pub schema: &'static Schema,
    /// Its state.
    pub state: &'a State,
    /// The traits that it and its parts can be read as.
    pub cast: Option<&'a CastChain>,
    /// Whether it is a secret, or lies inside one.
    pub secrecy: Secrecy,
    /// If this is a property: the type that declares it, and its declaration.
    pub property: Option<(&'static Schema, &'static PropertySchema)>,
    /// For parts with no origin of their own, such as the elements of a set.
    outer_origin: Option<&'a Origin>,
    /// Whether the type that declares the nearest property has `coerce`.
    pub(crate) owner_coerces: bool,
    pub(crate) is_flattened: bool,
}

/// What evaluating a `Property` gives, with whether it is made from a secret.
type Yielded = (Shared, Secrecy);

/// The value that a `Property` yielded. It is owned, because a provider may have computed it.
pub struct Held<'a> {
    property: View<'a>,
    value: Shared,
    schema: &'static Schema,
    origin: Option<Origin>,
    /// Whether the value is made from a secret.
    secrecy: Secrecy,
}

impl Held<'_> {
    /// The value. The property's state describes it, unless a live link provided it.
    pub fn view(&self) -> View<'_> {
        let property = self.property;
        let has_state = !property.is_live() && property.state.rank != Rank::Absent;
        View {
            value: &*self.value,
            schema: self.schema,
            state: if has_state { property.state } else { &UNTOUCHED },
            outer_origin: self.origin.as_ref(),
            secrecy: property.secrecy.or(self.secrecy),
            ..property
        }
    }
}

/// Whether the value was made from a secret. Each part of a struct or a container says so itself.
#[inline]
fn derived_secrecy(schema: &'static Schema, state: &State) -> Secrecy {
    Secrecy::when(
        state.origin.as_ref().is_some_and(|origin| origin.secrecy().is_secret())
            && !matches!(schema.core().shape, Shape::Struct(_) | Shape::Container(_)),
    )
}

impl Sealed {
    /// The value, for reading.
    #[inline]
    pub fn view(&self) -> View<'_> {
        if let Some(original) = self.original() {
            let view = original.sealed.view().follow(&original.route);
            return View { cast: self.cast.as_deref(), ..view.unwrap_or_else(|| mismatch()) };
        }
        View {
            cast: self.cast.as_deref(),
            secrecy: self.secrecy,
            ..View::new(&*self.value, self.schema, &self.state)
        }
    }
}

impl<'a> View<'a> {
    /// The root of a node.
    #[inline]
    pub fn new(value: &'a Erased, schema: &'static Schema, state: &'a State) -> Self {
        Self {
            value,
            schema,
            state,
            cast: None,
            secrecy: derived_secrecy(schema, state),
            property: None,
            outer_origin: None,
            owner_coerces: false,
            is_flattened: false,
        }
    }

    /// A value that has no state.
    pub fn bare(value: &'a Erased, schema: &'static Schema) -> Self {
        Self::new(value, schema, &UNTOUCHED)
    }

    /// The same value, secret also if `outer` is.
    #[inline]
    #[must_use]
    pub fn within(mut self, outer: Secrecy) -> Self {
        self.secrecy = self.secrecy.or(outer);
        self
    }

    /// Whether this is an `internal` property.
    pub fn is_internal(&self) -> bool {
        self.property.is_some_and(|(_, property)| property.is_internal())
    }

    /// Whether this is an `Option` that holds nothing, perhaps inside a newtype.
    pub fn is_none(&self) -> bool {
        matches!(self.unwrapped().schema.shape, Shape::Optional(..))
    }

    /// Whether this is anything but an empty option or an empty collection.
    pub(crate) fn holds_something(&self) -> bool {
        let held = self.unwrapped();
        match &held.schema.shape {
            Shape::Optional(..) => false,
            Shape::List(list) => list.ops.count(held.value) > 0,
            Shape::Map(map) => map.ops.entries(held.value).next().is_some(),
            Shape::Dynamic => held.free_form().is_some_and(|value| !value.is_null()),
            _ => true,
        }
    }

    /// The members, if this is a struct or an enum with data.
    #[inline]
    pub fn members(&self) -> Option<Members> {
        Members::of(self.value, self.schema)
    }

    /// Whether the names in this value may be spelled loosely.
    #[inline]
    pub(crate) fn coerces(&self) -> bool {
        self.schema.coerces(self.owner_coerces, self.is_flattened)
    }

    /// The value, if it is a free-form [`Value`].
    pub fn free_form(&self) -> Option<&'a Value> {
        self.value.downcast_ref()
    }

    /// What messages call this struct or variant, which is at `path`.
    pub fn title(&self, path: &str) -> String {
        let name = match self.members().and_then(|members| members.variant) {
            _ if self.schema.is_dynamic_extension() => return format!("the extension `{path}`"),
            Some(variant) => format!("the `{}` variant of {}", variant.name, self.schema.name()),
            None => self.schema.name(),
        };
        if path.is_empty() { name } else { format!("`{path}` ({name})") }
    }

    /// Where the value was written, unless it is a default.
    pub fn origin(&self) -> Option<Origin> {
        let Some(cell) = self.lazy_cell() else { return self.written_at().cloned() };
        // `Property::set` writes to the cell without touching the state, so the cell decides. Its
        // origin is a default's only if the state has that same origin.
        let is_default = |origin: &Origin| {
            self.state.rank <= Rank::Default && self.state.origin.as_ref() == Some(origin)
        };
        cell.origin().filter(|origin| !is_default(origin))
    }

    fn written_at(&self) -> Option<&'a Origin> {
        match self.state.rank {
            Rank::Initial => self.outer_origin,
            Rank::Absent | Rank::Default => None,
            _ => self.state.origin.as_ref(),
        }
    }

    /// The shared state, if this is a `Property`.
    pub fn lazy_cell(&self) -> Option<&'a LazyCell> {
        match &self.schema.shape {
            Shape::Lazy(lazy) => Some(LazyCell::of(lazy, self.value)),
            _ => None,
        }
    }

    /// Whether this is a `Property` that follows a provider.
    pub fn is_live(&self) -> bool {
        self.lazy_cell().is_some_and(LazyCell::is_live)
    }

    /// Evaluates this `Property`. `None` if it is absent, or is not a `Property`.
    pub fn read_held(&self) -> Result<Option<Held<'a>>> {
        self.held(LazyCell::read_with_secrecy)
    }

    /// [`read_held`](Self::read_held), without making any property final.
    pub fn peek_held(&self) -> Result<Option<Held<'a>>> {
        self.held(LazyCell::peek_with_secrecy)
    }

    fn held(&self, evaluate: fn(&LazyCell) -> Result<Option<Yielded>>) -> Result<Option<Held<'a>>> {
        let Shape::Lazy(lazy) = &self.schema.shape else { return Ok(None) };
        let Some((value, secrecy)) = evaluate(LazyCell::of(lazy, self.value))? else {
            return Ok(None);
        };
        Ok(Some(Held {
            property: *self,
            value,
            schema: (lazy.inner)(),
            origin: self.origin(),
            secrecy,
        }))
    }

    /// The elements that have been built, if this is a container.
    pub fn elements(&self) -> Vec<&'a Arc<Sealed>> {
        match &self.schema.shape {
            Shape::Container(container) => container_ops(container).elements(self.value),
            _ => Vec::new(),
        }
    }

    /// Whether this is a container with requests that have not become elements yet.
    pub fn has_unbuilt_elements(&self) -> bool {
        matches!(&self.schema.shape, Shape::Container(container) if container_ops(container).pending(self.value) > 0)
    }

    fn part(&self, value: &'a Erased, schema: &'static Schema, state: &'a State) -> Self {
        // A property that was never written has no origin, even if its owner has one. Parts that
        // keep no state, such as a struct inside a set, share the origin of the whole.
        let parts_have_origins = matches!(self.schema.shape, Shape::Struct(_) | Shape::Enum(_))
            && self.state.rank != Rank::Initial;
        Self {
            cast: self.cast,
            secrecy: self.secrecy.or(derived_secrecy(schema, state)),
            outer_origin: if parts_have_origins { None } else { self.written_at() },
            owner_coerces: self.owner_coerces,
            ..Self::new(value, schema, state)
        }
    }

    /// The property at `position` of a struct, or of an enum's current variant.
    pub fn field(&self, position: usize) -> Option<View<'a>> {
        let members = self.members()?;
        let property = members.properties.get(position)?;
        let value = members.field(self.value, position);
        let part = self.part(value, property.schema(), self.state.child(position));
        Some(Self {
            secrecy: property.secrecy_within(part.secrecy),
            property: Some((self.schema, property)),
            owner_coerces: self.coerces(),
            is_flattened: property.is_flattened(),
            ..part
        })
    }

    /// The part that `step` leads to.
    pub fn enter(&self, step: Step<&str>) -> Option<View<'a>> {
        match (step, &self.schema.shape) {
            (Step::Label(_), _) => Some(*self),
            (Step::Field(position, _) | Step::Flattened(position), _) => self.field(position),
            (Step::Inner, Shape::Optional(inner, ops)) => {
                Some(Self { value: ops.get(self.value)?, schema: inner(), ..*self })
            }
            (Step::Inner, Shape::Wrapper(wrapper)) => {
                Some(Self { value: (wrapper.get)(self.value), schema: (wrapper.inner)(), ..*self })
            }
            (Step::Index(position), Shape::List(list)) => {
                let element = list.ops.get(self.value, position)?;
                Some(self.part(element, (list.element)(), self.state.child(position)))
            }
            (Step::Index(position), Shape::Dynamic) => {
                let element = self.free_form()?.as_list()?.get(position)?;
                Some(self.part(element, self.schema, self.state.child(position)))
            }
            (Step::Index(position), Shape::Container(_)) => {
                Some(self.elements().get(position)?.view())
            }
            (Step::Key(key), Shape::Map(map)) => {
                let (parsed, text) = parse_key((map.key)(), key).ok()?;
                let value = map.ops.get(self.value, &*parsed)?;
                Some(self.part(value, (map.value)(), self.state.entry(&text)))
            }
            (Step::Key(key), Shape::Dynamic) => {
                Some(self.part(self.free_form()?.get(key)?, self.schema, self.state.entry(key)))
            }
            (Step::Key(name), Shape::Container(container)) => {
                Some(container_ops(container).get(self.value, name)?.view())
            }
            (Step::Extension(name) | Step::Extra(name), _) => {
                let (_, extension) = self.state.extension(name)?;
                Some(self.part(&*extension.value, extension.schema, &extension.state))
            }
            _ => None,
        }
    }

    /// The part that `route` leads to.
    #[inline]
    pub fn follow(&self, route: &[Step<String>]) -> Option<View<'a>> {
        route.iter().try_fold(*self, |view, step| view.enter(step.borrowed()))
    }

    /// What is inside any options that hold something, newtypes and boxes.
    pub fn unwrapped(&self) -> View<'a> {
        let mut view = *self;
        while let Some(inner) = view.enter(Step::Inner) {
            view = inner;
        }
        view
    }

    /// Visits each direct part, in order. The value inside a `Property` is not a part, and neither
    /// is an element of a container.
    pub fn each_part(&self, visit: &mut dyn FnMut(Step<&str>, View<'a>)) {
        let mut enter = |step: Step<&str>| {
            if let Some(part) = self.enter(step) {
                visit(step, part);
            }
        };
        match (&self.schema.shape, self.free_form()) {
            (Shape::Optional(..) | Shape::Wrapper(_), _) => enter(Step::Inner),
            (Shape::Struct(_) | Shape::Enum(_), _) => {
                let Some(members) = self.members() else { return };
                for position in 0..members.properties.len() {
                    enter(members.step(position));
                }
                for (name, extension) in self.state.extensions() {
                    enter(extension.step(name));
                }
            }
            (Shape::Dynamic, Some(Value::List(elements))) => {
                for position in 0..elements.len() {
                    enter(Step::Index(position));
                }
            }
            (Shape::Dynamic, Some(Value::Map(table))) => {
                for key in table.keys() {
                    enter(Step::Key(key));
                }
            }
            (Shape::List(list), _) => {
                for (position, element) in list.ops.elements(self.value).enumerate() {
                    let state = self.state.child(position);
                    visit(Step::Index(position), self.part(element, (list.element)(), state));
                }
            }
            (Shape::Map(map), _) => {
                let with_text = |(key, value)| (key_text((map.key)(), key), value);
                let mut entries: Vec<(String, _)> =
                    map.ops.entries(self.value).map(with_text).collect();
                if !map.is_ordered {
                    sort_by(&mut entries, |left, right| left.0.cmp(&right.0));
                }
                for (key, value) in entries {
                    visit(Step::Key(&key), self.part(value, (map.value)(), self.state.entry(&key)));
                }
            }
            _ => {}
        }
    }

    /// [`each_part`](Self::each_part), with the trail to each.
    pub fn each_part_on(&self, trail: &Trail<'_>, visit: &mut dyn FnMut(&Trail<'_>, View<'a>)) {
        let label = self.members().and_then(|members| members.label());
        let labelled = label.map_or(*trail, |label| Trail::Below(trail, label));
        self.each_part(&mut |step, part| visit(&labelled.below(step, self.secrecy), part));
    }

    /// Visits this value and all its parts at any depth, outermost first.
    pub fn walk(&self, trail: &Trail<'_>, visit: &mut dyn FnMut(&Trail<'_>, View<'a>)) {
        visit(trail, *self);
        self.each_part_on(trail, &mut |trail, part| part.walk(trail, visit));
    }

    /// [`walk`](Self::walk), which also enters the built elements of containers. Trails start
    /// again at each element.
    pub fn walk_with_elements(&self, visit: &mut dyn FnMut(&Trail<'_>, View<'a>)) {
        self.walk(&Trail::Root(""), &mut |trail, part| {
            visit(trail, part);
            for element in part.elements() {
                element.view().walk_with_elements(visit);
            }
        });
    }

    /// The routes to every part whose schema passes `test`.
    pub fn routes_to(&self, test: fn(&Schema) -> bool) -> Vec<Route> {
        let mut routes = Vec::new();
        self.walk(&Trail::Root(""), &mut |trail, part| {
            if test(part.schema) {
                routes.push(trail.route());
            }
        });
        routes
    }
}
