//! Whether a table merges into a value or replaces it. `overwrite.rs` does the replacing.

use enhance_runtime::schema::Schema;
use enhance_runtime::state::Rank;

use super::context::TableRule;
use super::cursor::Cursor;
use super::mode::WriteMode;

/// Whether a table replaces the value at `cursor`, which has the type `schema` or holds one.
#[inline]
pub(super) fn table_replaces(cursor: &Cursor<'_>, schema: &Schema, mode: WriteMode<'_>) -> bool {
    schema.about.replace
        || match cursor.context.inherited.table_rule {
            TableRule::Merge => false,
            TableRule::Replace => true,
            TableRule::ReplaceDefault => {
                mode.merges() && cursor.state.highest_rank() <= Rank::Default
            }
        }
}
