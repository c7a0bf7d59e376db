//! Setting a scalar by name without allocating. Anything out of the ordinary is left to the
//! general routine, which also words every message.

use std::panic::Location;

use crate::convert::{Conversion, Leniency, Raw};
use crate::erased::Erased;
use crate::origin::Origin;
use crate::schema::{PropertySchema, Schema, Shape, Struct};
use crate::scope::Scope;
use crate::state::{Rank, State};

/// Sets the scalar at `path` and records the caller, or says that it could not.
pub(crate) fn quick_set(
    (mut value, mut schema, mut state): (&mut Erased, &'static Schema, &mut State),
    scope: &Scope,
    path: &str,
    raw: Raw<'_>,
    caller: &'static Location<'static>,
) -> bool {
    let mut rest = path.as_bytes();
    let mut leniency = Leniency::Strict;
    let mut conversion;
    let assigned = loop {
        match &schema.shape {
            Shape::Struct(record) if schema.about.notes.is_stable() => {
                let Some((position, property, below)) = find(record, rest) else { return false };
                let Some(child) = state.existing_child_mut(position) else { return false };
                leniency = if schema.about.enhancements.coerce {
                    Leniency::Coerce
                } else {
                    Leniency::Strict
                };
                (value, schema, state, rest) =
                    ((record.access.field_mut)(value, position), property.schema(), child, below);
            }
            Shape::Scalar(_, ops) if rest.is_empty() && !matches!(raw, Raw::Other(_)) => {
                conversion = Conversion::new(scope, leniency);
                break ops.assign(value, raw, &mut conversion);
            }
            Shape::Optional(inner, option) => match &inner().shape {
                Shape::Scalar(_, ops) if rest.is_empty() && !matches!(raw, Raw::Other(_)) => {
                    conversion = Conversion::new(scope, leniency);
                    break ops.assign_some(value, raw, &mut conversion);
                }
                _ => {
                    let Some(held) = option.get_mut(value) else { return false };
                    (value, schema) = (held, inner());
                }
            },
            Shape::Wrapper(wrapper) => {
                (value, schema) = ((wrapper.get_mut)(value), (wrapper.inner)())
            }
            _ => return false,
        }
    };
    // After a warning the general routine writes the same value again, and reports it.
    if assigned.is_err() || conversion.warning.is_some() {
        return false;
    }
    state.overwrite(Rank::Set, Origin::code(caller));
    true
}

/// The property that `path` starts with, and what follows its dot.
#[inline]
fn find<'p>(
    record: &'static Struct,
    path: &'p [u8],
) -> Option<(usize, &'static PropertySchema, &'p [u8])> {
    let first = path.first()?;
    for (position, property) in record.properties.iter().enumerate() {
        let name = property.name.as_bytes();
        if name.first() != Some(first) {
            continue;
        }
        let below = match path.split_at_checked(name.len()) {
            Some((head, below @ [] | [b'.', below @ ..]))
                if head == name && (head.len() == path.len() || !below.is_empty()) =>
            {
                below
            }
            _ => continue,
        };
        let is_ordinary = property.options.is_none()
            || (property.notes().is_stable()
                && !property.is_read_only()
                && !property.is_internal()
                && !property.is_flattened());
        return is_ordinary.then_some((position, property, below));
    }
    None
}
