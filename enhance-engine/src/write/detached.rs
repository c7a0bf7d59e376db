//! Writing to a value that is not in its place yet.

use enhance_runtime::schema::Schema;

use super::context::WriteContext;
use super::cursor::Cursor;
use super::journal::Built;

/// Lets `work` write to `built` as if it were at `context`, and gives it back unless that failed.
pub(super) fn write_detached(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    mut built: Built,
    work: impl FnOnce(&mut Cursor<'_>),
) -> Option<Built> {
    context.unless_reported(|context| {
        let mut context = context.reborrow();
        context.inherited.is_detached = true;
        // Precedence and `append` are for the moment when the finished value is put in place.
        context.inherited.is_set_by_argument = false;
        context.inherited.appends = false;
        work(&mut Cursor::in_context(&mut *built.value, schema, &mut built.state, context));
        Some(built)
    })
}
