//! Assigning scalars in place, which most writes are.
//!
//! The general routine builds a new value and swaps it in, so that the old one can be restored.
//! Where nothing needs the old value, converting straight into the field saves an allocation. The
//! shortcut words no message: on any error or warning its caller runs the general routine instead.

use enhance_runtime::conversion::{Conversion, Raw};
use enhance_runtime::data::{Data, Item};
use enhance_runtime::erased::Erased;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{ListKind, ListShape, Members, PropertySchema, ScalarKind, Shape};
use enhance_runtime::state::{Rank, State};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::mode::WriteMode;
use super::record::{is_recording, push_record, record_content, recorded_path};
use super::scalar::conversion;
use super::style::is_plainly_written;
use crate::history::{RecordedPath, WriteKind, WriteOutcome};
use crate::long_paths::SHORT_PATH;

/// Whether a write to this property needs no more than a conversion: no warning, no check that it
/// may be written, no merging, and no quotes around its name.
#[inline]
pub(super) fn is_ordinary(property: &PropertySchema) -> bool {
    let Some(options) = property.options else { return true };
    property.notes().is_stable()
        && !property.is_read_only()
        && !(options.internal || options.flatten || options.append || options.needs_quotes)
}

/// Converts `raw` into a `field` that is a scalar or an option of one, and says whether that went
/// without an error or a warning.
#[inline(always)]
pub(super) fn assign_scalar(
    field: &mut Erased,
    shape: &Shape,
    raw: Raw<'_>,
    conversion: &mut Conversion<'_>,
) -> bool {
    let result = match shape {
        _ if matches!(raw, Raw::Other(_)) => return false,
        Shape::Scalar(_, ops) => ops.assign(field, raw, conversion),
        Shape::Optional(inner, _) => match &inner().shape {
            Shape::Scalar(_, ops) => ops.assign_some(field, raw, conversion),
            _ => return false,
        },
        _ => return false,
    };
    // Moving the rejection out here keeps the code that drops it off the path of a success.
    if let Err(_rejection) = result {
        return false;
    }
    conversion.warning.is_none()
}

/// [`assign_scalar`] for owned data, which may also be a list of scalars for a `Vec`.
#[inline(always)]
fn assign_data(
    field: &mut Erased,
    shape: &Shape,
    data: &mut Data,
    conversion: &mut Conversion<'_>,
) -> bool {
    match (shape, data) {
        // A string needs no conversion, and moving it saves a copy.
        (Shape::Scalar(ScalarKind::Text, _), Data::Value(Value::String(text))) => {
            let Some(field) = field.downcast_mut() else { return false };
            std::mem::swap(field, text);
            true
        }
        (_, Data::Value(value)) => assign_scalar(field, shape, Raw::of(value), conversion),
        (Shape::List(ListShape { element, kind: ListKind::Vec, .. }), Data::List(elements)) => {
            let Shape::Scalar(_, ops) = &element().shape else { return false };
            let mut scalars = elements.iter().filter_map(|element| match &element.data {
                Data::Value(value) => {
                    Some(Raw::of(value)).filter(|raw| !matches!(raw, Raw::Other(_)))
                }
                _ => None,
            });
            scalars.clone().count() == elements.len()
                && ops.assign_all(field, &mut scalars, elements.len(), conversion).is_ok()
                && conversion.warning.is_none()
        }
        _ => false,
    }
}

/// Assigns to the property at `position`, or gives `item` back for the general routine.
pub(super) fn try_assign_property(
    owner: &mut Cursor<'_>,
    members: &Members,
    position: usize,
    mut item: Item,
    mode: WriteMode<'_>,
) -> Option<Item> {
    let property = &members.properties[position];
    let can_assign = is_ordinary(property)
        && !property.is_flattened()
        && mode.rank == Rank::Set
        && !mode.is_untyped()
        && is_plainly_written(&item)
        && !owner.context.session.has_arguments
        && !owner.needs_undo();
    if !can_assign {
        return Some(item);
    }
    let inherited = &owner.context.inherited;
    let coerces = owner.schema.coerces(inherited.coerces, inherited.is_flattened);
    let mut conversion = conversion(&owner.context.session.scope, coerces, mode)
        .with_paths(property.paths_within(inherited.paths));
    let shape = &property.schema().shape;
    if !assign_data(
        members.field_mut(owner.value, position),
        shape,
        &mut item.data,
        &mut conversion,
    ) {
        return Some(item);
    }

    // A public scalar, the common case, is recorded without a cursor for it or a printed path.
    let mut is_recorded = !is_recording(owner);
    if !is_recorded
        && let Shape::Scalar(_, ops) = shape
        && !property.secrecy_within(owner.context.inherited.secrecy).is_secret()
    {
        let value = ops.export(members.field(owner.value, position));
        let path = match owner.context.trail {
            Trail::Root(root) if root.len() <= SHORT_PATH => RecordedPath::Own(property.name),
            trail => {
                recorded_path(owner, &Trail::Below(&trail, Step::Field(position, property.name)))
            }
        };
        push_record(owner, path, Some(value), WriteKind::Set, WriteOutcome::Applied, &item.origin);
        is_recorded = true;
    }
    let state = owner.state.child_mut(position);
    state.overwrite(mode.rank, item.origin);
    if let Data::List(elements) = item.data
        && !elements.is_empty()
    {
        // Collecting would reuse the list's larger buffer, and keep all of it.
        let mut states = Vec::with_capacity(elements.len());
        states
            .extend(elements.into_iter().map(|element| State::written(mode.rank, element.origin)));
        *state.children_mut() = states;
    }
    if !is_recorded {
        owner.with_field(position, |field| record_content(field, WriteKind::Set));
    }
    None
}
