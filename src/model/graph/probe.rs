//! What a schema alone says about a path, before any rule has run.

use enhance_engine::destination::{Destination, Stop};
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Members, Schema, Shape};

/// Where a path below an element leads.
pub enum PathTarget {
    /// To a property of this type.
    Property(&'static Schema),
    /// To an element of a container, or into one.
    Contained,
    /// Only the value can tell: the path passes a key, a variant or a name that an extension may have.
    Uncertain,
    /// Nowhere: the first `usize` segments lead to this type, which has no part for the next one.
    Missing(&'static Schema, usize),
}

pub fn probe(schema: &'static Schema, path: &[Segment]) -> PathTarget {
    let [only] = Destination::root(schema).follow(path)[..] else { return PathTarget::Uncertain };
    match only.stop {
        _ if only.depends_on_variant => PathTarget::Uncertain,
        Stop::Arrived => PathTarget::Property(only.schema),
        Stop::AtContainer => PathTarget::Contained,
        Stop::AtTag | Stop::NeedsValue => PathTarget::Uncertain,
        Stop::Missing => PathTarget::Missing(only.schema.core(), only.depth),
    }
}

/// Whether only the element's own rules can show where `path` leads.
pub fn is_undecided(schema: &'static Schema, path: &[Segment]) -> bool {
    matches!(probe(schema, path), PathTarget::Contained | PathTarget::Uncertain)
}

pub fn member_names(schema: &'static Schema) -> Vec<&'static str> {
    Members::of_struct(schema).map_or_else(Vec::new, |members| members.names())
}

/// Whether a property of type `schema` can hold a type that passes `test`.
pub fn may_hold(schema: &'static Schema, test: impl Fn(&Schema) -> bool) -> bool {
    let inner = |schema: &&'static Schema| match &schema.shape {
        Shape::Optional(inner, _) => Some(inner()),
        Shape::Wrapper(wrapper) => Some((wrapper.inner)()),
        _ => None,
    };
    std::iter::successors(Some(schema), inner).take(32).any(test)
}
