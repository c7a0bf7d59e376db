//! Putting a property back to its default.
//!
//! Defaults exist only as part of a whole owner. So a reset builds a new owner, and exchanges the
//! one property with it.

use enhance_runtime::data::Data;
use enhance_runtime::erased::Erased;
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::{Schema, Shape, Variant, VariantForm};
use enhance_runtime::state::State;

use super::commit::{discards_content, exchange, set_origin};
use super::context::WriteContext;
use super::cursor::Cursor;
use super::defaults::initialise_parts;
use super::detached::write_detached;
use super::journal::{Built, Change};
use super::mode::WriteMode;
use super::precedence::reason_to_skip;
use super::record::{record_write, shown};
use super::rejection::wrong_kind;
use super::shape_writes::LazyWrites;
use crate::history::{WriteKind, WriteOutcome};

/// Resets the property at `position`.
pub(super) fn reset_field(
    owner: &mut Cursor<'_>,
    position: usize,
    origin: &Origin,
    mode: WriteMode<'_>,
) {
    let variant = owner.members().and_then(|members| members.variant);
    let Some(mut fresh) = new_owner(&mut owner.context, owner.schema, variant, mode) else {
        return owner.with_field(position, |field| {
            wrong_kind::<()>(&mut field.context, field.schema, &Data::Reset, origin);
        });
    };
    apply_outer_default(owner, &mut fresh, mode);
    let rank = owner.session().rank;
    pair_field(owner, &mut *fresh.value, &mut fresh.state, position, &mut |part, value, state| {
        match (&part.schema.shape, reason_to_skip(part, rank)) {
            (Shape::Struct(_), _) => set_origin(part, origin, state.rank),
            (Shape::Lazy(lazy), _) => {
                (LazyWrites::of(lazy).unset)(part, lazy, std::mem::take(state), origin, rank)
            }
            (_, Some(outcome)) => record_write(part, None, WriteKind::Reset, outcome, origin),
            (_, None) => {
                state.set_replacement(discards_content(part));
                swap(part, value, state);
                record_write(
                    part,
                    Some(shown(part.view())),
                    WriteKind::Reset,
                    WriteOutcome::Applied,
                    origin,
                );
            }
        }
    });
    owner.journal(|_| Change::Reset(fresh, position));
}

/// Undoes [`reset_field`]. `previous` is the owner that it left the old values in.
pub(super) fn undo_reset(owner: &mut Cursor<'_>, mut previous: Built, position: usize) {
    let rank = owner.session().rank;
    pair_field(
        owner,
        &mut *previous.value,
        &mut previous.state,
        position,
        &mut |part, value, state| {
            // The changes to a struct's origin and to a `Property` have journal entries of their own.
            if !matches!(part.schema.shape, Shape::Struct(_) | Shape::Lazy(_))
                && reason_to_skip(part, rank).is_none()
            {
                swap(part, value, state);
            }
        },
    );
}

/// Visits the property at `position` together with the same property of another owner.
///
/// A nested struct is visited field by field, and then as a whole. Replacing it in one piece would
/// cut the links to its lazy properties, and drop its extensions.
fn pair_field(
    owner: &mut Cursor<'_>,
    other_owner: &mut Erased,
    other_state: &mut State,
    position: usize,
    visit: &mut dyn FnMut(&mut Cursor<'_>, &mut Erased, &mut State),
) {
    let Some(members) = owner.members() else { return };
    let value = members.field_mut(other_owner, position);
    let state = other_state.child_mut(position);
    owner.with_field(position, |field| {
        for nested in 0..field.schema.properties().len() {
            pair_field(field, value, state, nested, visit);
        }
        visit(field, value, state);
    });
}

fn swap(part: &mut Cursor<'_>, value: &mut Erased, state: &mut State) {
    (part.schema.rust.swap)(part.value, value);
    std::mem::swap(part.state, state);
}

/// Replaces `fresh` with what a default further out makes of this struct.
///
/// With `#[managed(default = Log { level: 3 })] log: Log`, resetting `log.level` gives 3, and not
/// the default that `Log` itself declares.
fn apply_outer_default(owner: &mut Cursor<'_>, fresh: &mut Built, mode: WriteMode<'_>) {
    let inherited = owner.context.inherited;
    let schema = owner.schema;
    let Some(outer_schema) = inherited.outer_default else { return };
    let Some(mut outer) = new_owner(&mut owner.context, outer_schema, None, mode) else { return };
    let route = owner.context.trail.route();
    let from_outer = &route[route.len().saturating_sub(inherited.steps_from_default.into())..];
    let mut outer = Cursor::in_context(
        &mut *outer.value,
        outer_schema,
        &mut outer.state,
        owner.context.reborrow(),
    );
    outer.follow(from_outer, &mut |mut counterpart| {
        if counterpart.schema.id() == schema.id() && matches!(schema.shape, Shape::Struct(_)) {
            exchange(&mut counterpart, fresh);
        }
    });
}

/// A new struct, or a new value of one variant, with its defaults.
fn new_owner(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    variant: Option<&Variant>,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let blank = match (&schema.shape, variant.map(|variant| &variant.form)) {
        (Shape::Struct(record), _) => (record.blank)(),
        (_, Some(VariantForm::Struct(blank))) => blank(),
        _ => return None,
    };
    write_detached(context, schema, Built::bare(blank), |cursor| initialise_parts(cursor, mode))
}
