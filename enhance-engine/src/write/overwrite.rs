//! Tables that replace a value instead of merging into it.
//!
//! That is what `#[managed(replace)]` requests. It is also what serde does to a default, so under
//! `like_serde` the first table for a field replaces the field's default, and later tables merge.

use enhance_runtime::data::Item;
use enhance_runtime::schema::{PropertySchema, Schema, Shape};
use enhance_runtime::state::Rank;

use super::commit::replace;
use super::cursor::Cursor;
use super::mode::WriteMode;
use super::reset::reset_field;
use super::table::merge_members;

/// Replaces the value at `cursor` with `table`.
pub(super) fn overwrite(cursor: &mut Cursor<'_>, table: Item, mode: WriteMode<'_>) {
    let has_lasting_parts = mode.rank >= Rank::Set
        && matches!(cursor.schema.shape, Shape::Struct(_))
        && (cursor.state.holds_extensions() || cursor.schema.any_nested(has_lasting_property));
    if !has_lasting_parts {
        return replace(cursor, table, mode);
    }
    // A new struct would lose what no table can supply, so this one is reset where it is.
    let mut owner = cursor.reborrow();
    owner.context.inherited.outer_default = None;
    for (position, property) in owner.schema.properties().iter().enumerate() {
        if !outlives_tables(property) {
            reset_field(&mut owner, position, &table.origin, mode);
        }
    }
    merge_members(&mut owner, table, mode);
}

/// Providers that were taken from a `Property` follow that one cell, so it has to last too.
fn has_lasting_property(schema: &Schema) -> bool {
    let is_lazy = |property: &PropertySchema| matches!(property.schema().shape, Shape::Lazy(_));
    schema.properties().iter().any(|property| outlives_tables(property) || is_lazy(property))
}

fn outlives_tables(property: &PropertySchema) -> bool {
    property.is_read_only() || property.is_internal() || property.schema().is_container()
}
