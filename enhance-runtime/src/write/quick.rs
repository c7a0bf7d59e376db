//! Setting a scalar by name without allocating. Anything out of the ordinary is left to the
//! general routine, which also words every message.
//!
//! The first step is inlined for each type, where the properties are constants and the search
//! becomes a few integer comparisons.

use std::panic::Location;

use crate::convert::{Conversion, Leniency, Raw, Refusal};
use crate::erased::Erased;
use crate::managed::Managed;
use crate::origin::Origin;
use crate::schema::{PropertySchema, Schema, Shape, Struct};
use crate::scope::Scope;
use crate::state::{Rank, State};

/// A value, its schema and its state.
type Place<'a> = (&'a mut Erased, &'static Schema, &'a mut State);

/// Who is writing, and in which scope.
#[derive(Clone, Copy)]
pub(crate) struct Writer<'a> {
    pub scope: &'a Scope,
    pub caller: &'static Location<'static>,
}

/// Sets the scalar at `path` and records the caller, or says that it could not.
#[inline]
pub(crate) fn quick_set<T: Managed>(
    value: &mut T,
    state: &mut State,
    path: &str,
    raw: Raw<'_>,
    writer: Writer<'_>,
) -> bool {
    let owner = T::schema();
    let (Shape::Struct(record), false) = (&owner.shape, matches!(raw, Raw::Other(_))) else {
        return false;
    };
    let Some(position) = record.properties.iter().position(|it| it.name == path) else {
        let Some((position, rest)) = find(record, path.as_bytes()) else { return false };
        let Some(place) = enter((value, owner, state), record, position) else { return false };
        return follow(place, owner, rest, raw, writer);
    };
    let Some((value, schema, state)) = enter((value, owner, state), record, position) else {
        return false;
    };
    match &schema.shape {
        Shape::Scalar(_, ops) => writer.assign(state, owner, |how| ops.assign(value, raw, how)),
        _ => follow_inside((value, schema, state), owner, &[], raw, writer),
    }
}

/// Goes on from a property of `owner`, along the `rest` of the path.
#[inline(always)]
fn follow(
    (mut value, mut schema, mut state): Place<'_>,
    mut owner: &'static Schema,
    mut rest: &[u8],
    raw: Raw<'_>,
    writer: Writer<'_>,
) -> bool {
    while let Shape::Struct(record) = &schema.shape {
        let Some((position, below)) = find(record, rest) else { return false };
        let Some(place) = enter((value, schema, state), record, position) else { return false };
        (owner, rest, (value, schema, state)) = (schema, below, place);
    }
    match &schema.shape {
        Shape::Scalar(_, ops) => {
            rest.is_empty() && writer.assign(state, owner, |how| ops.assign(value, raw, how))
        }
        _ => follow_inside((value, schema, state), owner, rest, raw, writer),
    }
}

/// [`follow`] for an option, a newtype or a box.
fn follow_inside(
    (value, schema, state): Place<'_>,
    owner: &'static Schema,
    rest: &[u8],
    raw: Raw<'_>,
    writer: Writer<'_>,
) -> bool {
    let (value, schema) = match &schema.shape {
        Shape::Optional(inner, option) => match &inner().shape {
            Shape::Scalar(_, ops) if rest.is_empty() => {
                return writer.assign(state, owner, |how| ops.assign_some(value, raw, how));
            }
            _ => (option.get_mut(value), inner()),
        },
        Shape::Wrapper(wrapper) => (Some((wrapper.get_mut)(value)), (wrapper.inner)()),
        _ => return false,
    };
    value.is_some_and(|value| follow((value, schema, state), owner, rest, raw, writer))
}

/// The property at `position`, unless a write to it may have to be refused or warned of.
#[inline(always)]
fn enter<'a>(
    (value, owner, state): Place<'a>,
    record: &'static Struct,
    position: usize,
) -> Option<Place<'a>> {
    let property = &record.properties[position];
    if !owner.about.notes.is_stable() || !is_ordinary(property) {
        return None;
    }
    let state = state.existing_child_mut(position)?;
    Some(((record.access.field_mut)(value, position), property.schema(), state))
}

impl Writer<'_> {
    #[inline(always)]
    fn assign(
        self,
        state: &mut State,
        owner: &Schema,
        assign: impl FnOnce(&mut Conversion<'_>) -> Result<(), Refusal>,
    ) -> bool {
        let coerces = owner.about.enhancements.coerce;
        let leniency = if coerces { Leniency::Coerce } else { Leniency::Strict };
        let mut conversion = Conversion::new(self.scope, leniency);
        if let Err(_refusal) = assign(&mut conversion) {
            return false;
        }
        // After a warning the general routine writes the same value again, and reports it.
        if let Some(_warning) = conversion.warning {
            return false;
        }
        state.overwrite(Rank::Set, Origin::code(self.caller));
        true
    }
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

#[inline]
fn is_ordinary(property: &PropertySchema) -> bool {
    property.options.is_none()
        || (property.notes().is_stable()
            && !property.is_read_only()
            && !property.is_internal()
            && !property.is_flattened())
}
