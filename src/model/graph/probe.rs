//! What a schema alone says of a path, before any rule has run.

use std::any::TypeId;

use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Destination, Members, Schema, Shape, Stop};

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

pub(super) fn probe(schema: &'static Schema, path: &[Segment]) -> Probe {
    let [only] = Destination::root(schema).follow(path)[..] else { return Probe::Uncertain };
    match only.stop {
        _ if only.depends_on_variant => Probe::Uncertain,
        Stop::Arrived => Probe::Property(only.schema),
        Stop::AtContainer => Probe::Contained,
        Stop::AtTag | Stop::NeedsValue => Probe::Uncertain,
        Stop::Missing => Probe::Missing(only.schema.core(), only.depth),
    }
}

/// Whether only the element's own rules can show where `path` leads.
pub(super) fn is_undecided(schema: &'static Schema, path: &[Segment]) -> bool {
    matches!(probe(schema, path), Probe::Contained | Probe::Uncertain)
}

/// The names that paths can use on a struct, with those of whatever is flattened into it.
pub(super) fn member_names(schema: &'static Schema) -> Vec<&'static str> {
    Members::of_struct(schema).map_or_else(Vec::new, |members| members.names())
}

/// Whether a property of type `schema` can hold the type with this id.
pub(super) fn may_hold(schema: &'static Schema, id: TypeId) -> bool {
    let inner = |schema: &&'static Schema| match &schema.shape {
        Shape::Optional(inner, _) => Some(inner()),
        Shape::Wrapper(wrapper) => Some((wrapper.inner)()),
        _ => None,
    };
    std::iter::successors(Some(schema), inner).take(32).any(|schema| schema.id() == id)
}
