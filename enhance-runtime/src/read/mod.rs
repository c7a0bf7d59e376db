//! Reading a value together with its state.

mod blame;
mod check;
mod clash;
mod export;
mod keys;
mod locate;
mod mask;
pub(crate) mod member;
mod miss;
mod reach;
mod variables;

pub use export::{Export, Secrets};
pub use keys::key_text;
pub(crate) use keys::parse_key;
pub use locate::Located;
pub use mask::Masker;
pub use miss::Miss;
pub use variables::{after_variable_word, variable_word};

use crate::erased::Erased;
use crate::extension::ExtensionKind;
use crate::lazy::LazyCell;
use crate::origin::Origin;
use crate::route::{Route, Step, Trail};
use crate::schema::{Access, ErasedCast, PropertySchema, ScalarKind, Schema, Shape, Variant};
use crate::state::{Rank, State, UNTOUCHED};
use crate::value::Value;

/// A value, its schema and its state.
#[derive(Clone, Copy)]
pub struct View<'a> {
    /// The value.
    pub value: &'a Erased,
    /// Its type.
    pub schema: &'static Schema,
    /// Its state.
    pub state: &'a State,
    /// Reads it as its container's `dyn Trait`.
    pub cast: Option<ErasedCast>,
    /// Whether it is a secret, or lies inside one.
    pub is_secret: bool,
    /// The type that declares the property which this is, and the property.
    pub property: Option<(&'static Schema, &'static PropertySchema)>,
    /// For parts with no origin of their own, such as the elements of a set.
    outer_origin: Option<&'a Origin>,
    /// Whether the owner's `coerce` extends to the names in this value.
    pub(crate) inherits_coerce: bool,
    pub(crate) is_flattened: bool,
}

/// The properties of a struct, or of an enum's current variant.
#[derive(Clone, Copy)]
pub struct Fields {
    /// The properties.
    pub properties: &'static [PropertySchema],
    /// The variant, for an enum.
    pub variant: Option<&'static Variant>,
    /// The key that holds the variant's name, for an enum that is tagged internally.
    pub tag: Option<&'static str>,
    pub(crate) access: Access,
}

impl Fields {
    pub(crate) fn of(value: &Erased, schema: &'static Schema) -> Option<Self> {
        match &schema.shape {
            Shape::Struct(record) => Some(Self {
                properties: record.properties,
                variant: None,
                tag: None,
                access: record.access,
            }),
            Shape::Enum(choice) => {
                let variant = &choice.variants[(choice.current)(value)];
                let (properties, access) = (variant.properties, choice.access);
                Some(Self { properties, variant: Some(variant), tag: choice.tag, access })
            }
            _ => None,
        }
    }

    /// The step to the property at `position`.
    pub fn step(&self, position: usize) -> Step<&'static str> {
        let property = &self.properties[position];
        Step::Field(position, if property.is_flattened() { "" } else { property.name })
    }

    /// The step that paths show before the properties: an externally tagged variant's name.
    pub(crate) fn label(&self) -> Option<Step<&'static str>> {
        self.variant.filter(|_| self.tag.is_none()).map(|variant| Step::Label(variant.name))
    }
}

impl PropertySchema {
    /// Whether its parts appear on its owner. So do those of a newtype variant's field.
    #[doc(hidden)]
    pub fn is_flattened(&self) -> bool {
        self.options().flatten || self.name.is_empty()
    }
}

impl<'a> View<'a> {
    /// The root of a node.
    pub fn new(value: &'a Erased, schema: &'static Schema, state: &'a State) -> Self {
        Self {
            value,
            schema,
            state,
            cast: None,
            is_secret: false,
            property: None,
            outer_origin: None,
            inherits_coerce: false,
            is_flattened: false,
        }
    }

    /// A value that has no state.
    pub fn bare(value: &'a Erased, schema: &'static Schema) -> Self {
        Self::new(value, schema, &UNTOUCHED)
    }

    fn part(&self, value: &'a Erased, schema: &'static Schema, state: &'a State) -> Self {
        // Properties know whether they were written, unless their owner keeps no state at all.
        let holds_properties = matches!(self.schema.shape, Shape::Struct(_) | Shape::Enum(_))
            && self.state.rank != Rank::Initial;
        Self {
            is_secret: self.is_secret,
            outer_origin: if holds_properties { None } else { self.written_at() },
            inherits_coerce: self.inherits_coerce,
            ..Self::new(value, schema, state)
        }
    }

    /// What this lazy property holds. Its state describes that value, unless a link provides it.
    pub fn holding<'h>(
        &self,
        value: &'h Erased,
        schema: &'static Schema,
        origin: Option<&'h Origin>,
    ) -> View<'h>
    where
        'a: 'h,
    {
        let is_live = self.lazy_cell().is_some_and(|cell| cell.is_live());
        let state =
            if is_live || self.state.rank == Rank::Absent { &UNTOUCHED } else { self.state };
        View { value, schema, state, outer_origin: origin, ..*self }
    }

    /// Whether this is an `internal` property.
    pub fn is_internal(&self) -> bool {
        self.property.is_some_and(|(_, property)| property.is_internal())
    }

    /// Whether this is anything but an empty option or an empty collection.
    pub(crate) fn holds_something(&self) -> bool {
        let held = self.unwrapped();
        match &held.schema.shape {
            Shape::Optional(..) => false,
            Shape::List(list) => list.ops.count(held.value) > 0,
            Shape::Map(map) => map.ops.entries(held.value).next().is_some(),
            Shape::Dynamic => held.dynamic().is_some_and(|value| !value.is_null()),
            _ => true,
        }
    }

    /// The properties, if this is a struct or an enum with data.
    pub fn fields(&self) -> Option<Fields> {
        Fields::of(self.value, self.schema)
    }

    pub(crate) fn coerces(&self) -> bool {
        self.schema.about.enhancements.coerce
            || (self.inherits_coerce && self.takes_owners_coerce())
    }

    fn takes_owners_coerce(&self) -> bool {
        self.is_flattened || !matches!(self.schema.shape, Shape::Struct(_))
    }

    /// The part that `step` leads to.
    pub fn enter(&self, step: Step<&str>) -> Option<View<'a>> {
        match (step, &self.schema.shape) {
            (Step::Label(_), _) => Some(*self),
            (Step::Field(position, _), _) => {
                let fields = self.fields()?;
                let property = fields.properties.get(position)?;
                let value = (fields.access.field)(self.value, position);
                Some(Self {
                    is_secret: self.is_secret || property.is_secret(),
                    property: Some((self.schema, property)),
                    inherits_coerce: self.coerces(),
                    is_flattened: property.is_flattened(),
                    ..self.part(value, property.schema(), self.state.child(position))
                })
            }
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
                let element = self.dynamic()?.as_list()?.get(position)?;
                Some(self.part(element, self.schema, self.state.child(position)))
            }
            (Step::Index(position), Shape::Container(ops)) => {
                Some(ops.elements(self.value).get(position)?.view())
            }
            (Step::Key(key), Shape::Map(map)) => {
                let (parsed, text) = parse_key((map.key)(), key).ok()?;
                let value = map.ops.get(self.value, &*parsed)?;
                Some(self.part(value, (map.value)(), self.state.entry(&text)))
            }
            (Step::Key(key), Shape::Dynamic) => {
                Some(self.part(self.dynamic()?.get(key)?, self.schema, self.state.entry(key)))
            }
            (Step::Key(name), Shape::Container(ops)) => Some(ops.get(self.value, name)?.view()),
            (Step::Extension(name) | Step::Extra(name), _) => {
                let (_, extension) = self.state.extension(name)?;
                Some(self.part(&*extension.value, extension.schema, &extension.state))
            }
            _ => None,
        }
    }

    /// The part that `route` leads to.
    pub fn follow(&self, route: &[Step<String>]) -> Option<View<'a>> {
        route.iter().try_fold(*self, |view, step| view.enter(step.borrowed()))
    }

    /// What is inside any options that hold something, newtypes and boxes.
    pub fn unwrapped(&self) -> View<'a> {
        std::iter::successors(Some(*self), |view| view.enter(Step::Inner)).last().unwrap_or(*self)
    }

    /// Visits each direct part, in order. The value inside a lazy property is not a part, and
    /// neither is an element of a container.
    pub fn each_part(&self, visit: &mut dyn FnMut(Step<&str>, View<'a>)) {
        let mut enter = |step: Step<&str>| {
            if let Some(part) = self.enter(step) {
                visit(step, part);
            }
        };
        match &self.schema.shape {
            Shape::Optional(..) | Shape::Wrapper(_) => enter(Step::Inner),
            Shape::Struct(_) | Shape::Enum(_) => {
                let Some(fields) = self.fields() else { return };
                (0..fields.properties.len()).for_each(|position| enter(fields.step(position)));
                for (name, extension) in self.state.extensions() {
                    enter(extension.step(name));
                }
            }
            Shape::Dynamic => match self.dynamic() {
                Some(Value::List(list)) => (0..list.len()).for_each(|at| enter(Step::Index(at))),
                Some(Value::Map(map)) => map.keys().for_each(|key| enter(Step::Key(key))),
                _ => {}
            },
            Shape::List(list) => {
                for (position, element) in list.ops.elements(self.value).enumerate() {
                    let state = self.state.child(position);
                    visit(Step::Index(position), self.part(element, (list.element)(), state));
                }
            }
            Shape::Map(map) => {
                let named = |(key, value)| (key_text((map.key)(), key), value);
                let mut entries: Vec<(String, _)> =
                    map.ops.entries(self.value).map(named).collect();
                if !map.is_ordered {
                    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
                }
                for (key, value) in entries {
                    visit(Step::Key(&key), self.part(value, (map.value)(), self.state.entry(&key)));
                }
            }
            Shape::Scalar(..) | Shape::Lazy(_) | Shape::Container(_) | Shape::Opaque => {}
        }
    }

    /// [`each_part`](Self::each_part), with the trail to each.
    pub fn each_part_on(&self, trail: &Trail<'_>, visit: &mut dyn FnMut(&Trail<'_>, View<'a>)) {
        let label = self.fields().and_then(|fields| fields.label());
        let labelled = label.map_or(*trail, |label| Trail::Below(trail, label));
        self.each_part(&mut |step, part| match step {
            Step::Key(key) if self.is_secret => visit(&Trail::Hidden(&labelled, key), part),
            _ => visit(&Trail::Below(&labelled, step), part),
        });
    }

    /// Visits this value and all that lies inside it, outermost first.
    pub fn walk(&self, trail: &Trail<'_>, visit: &mut dyn FnMut(&Trail<'_>, View<'a>)) {
        visit(trail, *self);
        self.each_part_on(trail, &mut |trail, part| part.walk(trail, visit));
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

    fn dynamic(&self) -> Option<&'a Value> {
        self.value.downcast_ref()
    }

    /// The shared state, if this is a lazy property.
    pub fn lazy_cell(&self) -> Option<&'a LazyCell> {
        match &self.schema.shape {
            Shape::Lazy(lazy) => Some((lazy.cell)(self.value)),
            _ => None,
        }
    }

    fn written_at(&self) -> Option<&'a Origin> {
        match self.state.rank {
            Rank::Initial => self.outer_origin,
            Rank::Absent | Rank::Default => None,
            _ => self.state.origin.as_ref(),
        }
    }

    /// Where the value was written, unless it is a default.
    pub fn origin(&self) -> Option<Origin> {
        let Some(cell) = self.lazy_cell() else { return self.written_at().cloned() };
        // A property can also be written directly, which only its cell sees.
        cell.origin().filter(|origin| {
            self.state.rank > Rank::Default || self.state.origin.as_ref() != Some(origin)
        })
    }

    /// Whether a secret can be written anywhere in this value.
    pub fn may_hold_secrets(&self) -> bool {
        let mut found = self.is_secret || self.schema.may_hold_secrets();
        if !found && self.state.holds_extensions() {
            self.walk(&Trail::Root(""), &mut |_, part| {
                let mut typed =
                    part.state.extensions().filter(|(_, it)| it.kind != ExtensionKind::Extra);
                found = found || typed.any(|(_, extension)| extension.schema.may_hold_secrets());
            });
        }
        found
    }

    /// The elements that produce the values of the lazy properties here, each once.
    pub fn producers(&self) -> Vec<String> {
        let mut producers = indexmap::IndexSet::new();
        self.walk(&Trail::Root(""), &mut |_, part| match &part.schema.shape {
            Shape::Lazy(lazy) => producers.extend((lazy.cell)(part.value).producers()),
            Shape::Container(ops) => {
                producers
                    .extend(ops.elements(part.value).iter().flat_map(|it| it.view().producers()));
            }
            _ => {}
        });
        producers.into_iter().collect()
    }

    /// The paths that the references here name, each once.
    pub fn references(&self) -> Vec<String> {
        let mut paths = indexmap::IndexSet::new();
        self.walk(&Trail::Root(""), &mut |_, part| match &part.schema.shape {
            Shape::Scalar(ScalarKind::Reference(ops), _) if !ops.path(part.value).is_empty() => {
                paths.insert(ops.path(part.value).to_owned());
            }
            Shape::Container(ops) => {
                paths.extend(ops.elements(part.value).iter().flat_map(|it| it.view().references()));
            }
            _ => {}
        });
        paths.into_iter().collect()
    }
}
