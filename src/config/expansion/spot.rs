//! Following keys through a type, so that all the spellings of one path compare equal.

use enhance_engine::destination::schema_at;
use enhance_runtime::names::Matches;
use enhance_runtime::path::Segment;
use enhance_runtime::route::EXT;
use enhance_runtime::schema::{Declared, Members, Schema, Shape, Tagging, variant_named};

/// More flattened fields than this within one key can only be a type that flattens itself.
const DEEPEST_FLATTENING: usize = 16;

/// What types alone say about a place that a source writes to.
#[derive(Clone, Copy, Default)]
pub(in crate::config) struct Spot {
    /// `None` inside an extension, a free-form value or a `dyn Trait`.
    pub schema: Option<&'static Schema>,
    pub role: KeyRole,
    /// Whether it is a `Property`, or lies inside one.
    pub is_lazy: bool,
    /// The `verbatim` option of the nearest property that has one.
    pub verbatim: Option<bool>,
}

/// What writing to a key does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::config) enum KeyRole {
    #[default]
    Plain,
    /// It adds to a list.
    Appends,
    /// It replaces a table instead of merging into it.
    Replaces,
    /// Its value names the variant of the enum that it is in.
    Tag,
    /// The key itself does.
    Variant,
}

impl Spot {
    pub fn root(schema: Option<&'static Schema>) -> Self {
        Self { schema, ..Self::default() }
    }

    /// The place at `segment`. Its usual spelling is pushed onto `key`.
    pub fn enter(self, segment: &Segment, key: &mut Vec<Segment>) -> Self {
        let declared = match (self.schema, segment) {
            (Some(schema), Segment::Key(name)) => declared_in(schema, name, 0),
            _ => None,
        };
        let verbatim = declared.and_then(|(_, spot)| spot.verbatim).or(self.verbatim);
        let (schema, role) = match declared {
            Some((name, spot)) => {
                key.push(Segment::Key(name.to_owned()));
                (spot.schema, spot.role)
            }
            // `ext.name` and `name` are the same extra property.
            None if self.is_extensible()
                && matches!(segment, Segment::Key(name) if name == EXT) =>
            {
                (None, KeyRole::Plain)
            }
            None => {
                key.push(segment.clone());
                (self.schema.and_then(|schema| element_of(schema, segment)), KeyRole::Plain)
            }
        };
        Self { schema, role, verbatim, is_lazy: self.is_lazy || schema.is_some_and(is_lazy) }
    }

    /// The usual spelling of `path`.
    pub fn key_of(mut self, path: &[Segment]) -> Vec<Segment> {
        let mut key = Vec::with_capacity(path.len());
        for segment in path {
            self = self.enter(segment, &mut key);
        }
        key
    }

    fn is_extensible(self) -> bool {
        self.schema.is_some_and(|schema| schema.core().enhancements().extensible)
    }
}

fn is_lazy(schema: &'static Schema) -> bool {
    match &schema.shape {
        Shape::Optional(inner, _) => matches!(inner().shape, Shape::Lazy(_)),
        shape => matches!(shape, Shape::Lazy(_)),
    }
}

fn element_of(schema: &'static Schema, segment: &Segment) -> Option<&'static Schema> {
    match &schema.core().shape {
        Shape::Container(container) => container.element.schema.map(|element| element()),
        _ => schema_at(schema, std::slice::from_ref(segment)),
    }
}

/// The property, the tag or the variant that `name` means, with its declared name.
fn declared_in(
    schema: &'static Schema,
    name: &str,
    nesting: usize,
) -> Option<(&'static str, Spot)> {
    let core = schema.core();
    let among = |members: Members| match members.resolve(name, core.coerces(true, false))? {
        Declared::Property(position) => {
            let property = &members.properties[position];
            let role = if property.options().append {
                KeyRole::Appends
            } else if property.options().replace || property.schema().core().about.replace {
                KeyRole::Replaces
            } else {
                KeyRole::Plain
            };
            let verbatim = property.options().verbatim;
            Some((property.name(), Spot { role, verbatim, ..Spot::root(Some(property.schema())) }))
        }
        Declared::Flattened(position) if nesting < DEEPEST_FLATTENING => {
            let property = &members.properties[position];
            let (name, spot) = declared_in(property.schema(), name, nesting + 1)?;
            Some((name, Spot { verbatim: spot.verbatim.or(property.options().verbatim), ..spot }))
        }
        Declared::Tag => Some((members.tag()?, Spot { role: KeyRole::Tag, ..Spot::default() })),
        _ => None,
    };
    let Shape::Enum(choice) = &core.shape else { return among(Members::of_struct(core)?) };
    if choice.tagging == Tagging::External
        && let Matches::One(position) = variant_named(choice.variants, name, true)
    {
        let variant = &choice.variants[position];
        // The fields of a struct variant are found among those of the enum.
        let content = variant.newtype_field().map_or(core, |field| field.schema());
        return Some((variant.name, Spot { role: KeyRole::Variant, ..Spot::root(Some(content)) }));
    }
    (0..choice.variants.len()).find_map(|position| among(Members::of_variant(core, position)?))
}
