//! Writing to a value that is not in its place: a new one, or one that a `Property` has lent.

use enhance_runtime::erased::Boxed;
use enhance_runtime::schema::{LazyShape, Schema};
use enhance_runtime::secrecy::Secrecy;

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

/// A cursor on `value`, as if it were inside the property at `cursor`, whose state it shares.
pub(super) fn inside_property<'a>(
    cursor: &'a mut Cursor<'_>,
    lazy: &LazyShape,
    value: &'a mut Boxed,
    secrecy: Secrecy,
) -> Cursor<'a> {
    let mut context = cursor.context.reborrow();
    // `append` is about writes to the whole property.
    context.inherited.appends = false;
    Cursor::in_context(&mut **value, (lazy.inner)(), cursor.state, context).inside(secrecy)
}
