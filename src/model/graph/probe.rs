//! What a schema alone says of a path, before any rule has run.

use std::any::TypeId;

use enhance_runtime::names::Spelling;
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{PropertySchema, Schema, Shape};

/// Where a path below an element leads.
pub(super) enum Probe {
    /// To a property of this type.
    Property(&'static Schema),
    /// To an element of a container, or into one.
    Contained,
    /// Only the value can tell: the path passes a key, a variant or a name that an extension may have.
    Uncertain,
    /// Nowhere: this type, which so many segments lead to, has no part like the next one.
    Missing(&'static Schema, usize),
}

pub(super) fn probe(mut schema: &'static Schema, path: &[Segment]) -> Probe {
    for (depth, segment) in path.iter().enumerate() {
        let core = schema.core();
        schema = match (&core.shape, segment) {
            (Shape::Container(_), _) => return Probe::Contained,
            (Shape::Struct(_), Segment::Key(name)) => match declared(core, name) {
                Some(property) => property.schema(),
                None if has_other_names(core, name) => return Probe::Uncertain,
                None => return Probe::Missing(core, depth),
            },
            (Shape::List(list), Segment::Index(_)) => (list.element)(),
            (Shape::Map(map), Segment::Key(_)) => (map.value)(),
            (Shape::Enum(_) | Shape::Dynamic, _) => return Probe::Uncertain,
            _ => return Probe::Missing(core, depth),
        };
    }
    Probe::Property(schema)
}

/// Whether only the element's own rules can show where `path` leads.
pub(super) fn is_undecided(schema: &'static Schema, path: &[Segment]) -> bool {
    matches!(probe(schema, path), Probe::Contained | Probe::Uncertain)
}

/// The properties that paths can name on a struct, with those of the structs flattened into it.
pub(super) fn named_properties(schema: &'static Schema) -> Vec<&'static PropertySchema> {
    let mut properties = Vec::new();
    let mut owners = vec![schema];
    let mut next = 0;
    while let Some(owner) = owners.get(next) {
        for property in owner.properties().iter().filter(|property| !property.is_internal()) {
            let nested = property.schema().core();
            if !property.is_flattened() {
                properties.push(property);
            } else if !owners.iter().any(|known| known.rust.id == nested.rust.id) {
                owners.push(nested);
            }
        }
        next += 1;
    }
    properties
}

fn declared(schema: &'static Schema, name: &str) -> Option<&'static PropertySchema> {
    named_properties(schema)
        .into_iter()
        .find(|it| Spelling::Exact.matches(name, it.name(), it.aliases()))
}

fn has_other_names(schema: &'static Schema, name: &str) -> bool {
    let enhancements = schema.enhancements();
    let is_loose = |it: &PropertySchema| {
        enhancements.coerce && Spelling::Loose.matches(name, it.name(), it.aliases())
    };
    enhancements.extensible
        || schema.about.retired.contains(&name)
        || schema.properties().iter().any(|property| property.is_flattened() || is_loose(property))
}

/// Whether a property of type `schema` can hold the type with this id.
pub(super) fn may_hold(schema: &'static Schema, id: TypeId) -> bool {
    let inner = |schema: &&'static Schema| match &schema.shape {
        Shape::Optional(inner, _) => Some(inner()),
        Shape::Wrapper(wrapper) => Some((wrapper.inner)()),
        _ => None,
    };
    std::iter::successors(Some(schema), inner).take(32).any(|schema| schema.rust.id == id)
}
