//! `Node::set` for a scalar, without parsing the path or allocating.
//!
//! This only finds the field; `assign.rs` converts into it. Anything out of the ordinary is left to
//! the general routine. The first step is inlined for each type, where the properties are constants
//! and the search becomes a few integer comparisons.

use std::panic::Location;

use enhance_runtime::conversion::{Conversion, Leniency, Raw};
use enhance_runtime::erased::Erased;
use enhance_runtime::field::Managed;
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::{Schema, Shape, Struct};
use enhance_runtime::scope::Scope;
use enhance_runtime::state::{Rank, State};

use super::assign::{assign_scalar, is_ordinary};

/// Who is writing, and in which scope.
#[derive(Clone, Copy)]
pub struct Caller<'a> {
    /// Where relative paths start.
    pub scope: &'a Scope,
    /// The origin of the write.
    pub location: &'static Location<'static>,
}

/// A property that the path has reached.
struct Reached<'a> {
    value: &'a mut Erased,
    schema: &'static Schema,
    state: &'a mut State,
    /// The struct that declares it.
    owner: &'static Schema,
}

/// Sets the scalar at `path` and records the caller, or says that it could not.
#[inline]
pub fn quick_set<T: Managed>(
    value: &mut T,
    state: &mut State,
    path: &str,
    raw: Raw<'_>,
    caller: Caller<'_>,
) -> bool {
    let schema = T::schema();
    let Shape::Struct(record) = &schema.shape else { return false };
    let root = Reached { value, schema, state, owner: schema };
    if let Some(position) = record.properties.iter().position(|property| property.name == path) {
        let Some(reached) = enter(root, record, position) else { return false };
        return match reached.schema.shape {
            Shape::Scalar(..) => assign(reached, raw, caller),
            _ => follow(reached, &[], raw, caller),
        };
    }
    let Some((position, rest)) = find(record, path.as_bytes()) else { return false };
    let Some(reached) = enter(root, record, position) else { return false };
    follow(reached, rest, raw, caller)
}

/// Follows the `rest` of the path through nested structs, options, newtypes and boxes.
#[inline(always)]
fn follow(mut reached: Reached<'_>, mut rest: &[u8], raw: Raw<'_>, caller: Caller<'_>) -> bool {
    loop {
        let shape = &reached.schema.shape;
        if let Shape::Scalar(..) = shape {
            return rest.is_empty() && assign(reached, raw, caller);
        }
        if let Shape::Struct(record) = shape {
            let Some((position, below)) = find(record, rest) else { return false };
            let Some(property) = enter(reached, record, position) else { return false };
            reached = property;
            rest = below;
        } else if is_optional_scalar(shape) {
            return rest.is_empty() && assign(reached, raw, caller);
        } else {
            let Some((value, schema)) = inner(reached.value, reached.schema) else { return false };
            reached = Reached { value, schema, ..reached };
        }
    }
}

fn is_optional_scalar(shape: &Shape) -> bool {
    matches!(shape, Shape::Optional(inner, _) if matches!(inner().shape, Shape::Scalar(..)))
}

/// What an option, a newtype or a box holds.
fn inner<'a>(value: &'a mut Erased, schema: &Schema) -> Option<(&'a mut Erased, &'static Schema)> {
    match &schema.shape {
        Shape::Optional(inner, ops) => Some((ops.get_mut(value)?, inner())),
        // Under `like_serde`, a newtype keeps its paths as written.
        Shape::Wrapper(wrapper) if schema.about.like_serde.is_none() => {
            Some(((wrapper.get_mut)(value), (wrapper.inner)()))
        }
        _ => None,
    }
}

/// The property at `position`, unless a write to it may need a warning or an error.
#[inline(always)]
fn enter<'a>(owner: Reached<'a>, record: &'static Struct, position: usize) -> Option<Reached<'a>> {
    let property = &record.properties[position];
    if !owner.schema.about.notes.is_stable()
        || !is_ordinary(property)
        || property.options().verbatim == Some(true)
    {
        return None;
    }
    Some(Reached {
        state: owner.state.existing_child_mut(position)?,
        value: (record.access.field_mut)(owner.value, position),
        schema: property.schema(),
        owner: owner.schema,
    })
}

#[inline(always)]
fn assign(reached: Reached<'_>, raw: Raw<'_>, caller: Caller<'_>) -> bool {
    let coerces = reached.owner.about.enhancements.coerce;
    let leniency = if coerces { Leniency::Coerce } else { Leniency::Strict };
    let mut conversion = Conversion::new(caller.scope, leniency);
    if !assign_scalar(reached.value, &reached.schema.shape, raw, &mut conversion) {
        return false;
    }
    reached.state.overwrite(Rank::Set, Origin::code(caller.location));
    true
}

/// The position of the property that `path` starts with, and what follows its dot.
#[inline(always)]
fn find<'p>(record: &'static Struct, path: &'p [u8]) -> Option<(usize, &'p [u8])> {
    for (position, property) in record.properties.iter().enumerate() {
        let name = property.name.as_bytes();
        let (head, below) = match path.split_at_checked(name.len()) {
            Some((head, below @ [])) => (head, below),
            Some((head, [b'.', below @ ..])) if !below.is_empty() => (head, below),
            _ => continue,
        };
        if are_equal(head, name) {
            return Some((position, below));
        }
    }
    None
}

/// Compares slices of one length. Most names are so short that their two ends cover them, which
/// is quicker than a call to compare memory.
#[inline(always)]
fn are_equal(a: &[u8], b: &[u8]) -> bool {
    match a.len() {
        4..=8 => a[..4] == b[..4] && a.last_chunk::<4>() == b.last_chunk(),
        _ => a == b,
    }
}
