//! Counting the work of writes that go over a whole value again, so that a script pays for it.

use enhance_runtime::keys::plain_value;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::Shape;
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::session::Session;
use crate::read::View;

/// What a copied value counts for besides its text, in bytes.
const COPIED_VALUE: usize = 64;
/// Looking at a value keeps no memory, so it counts for less.
const SCANNED_VALUE: usize = 8;

/// Notes that a write has copied all of the value at `cursor`, or taken it apart.
pub(super) fn note_copied(cursor: &mut Cursor<'_>) {
    let mut bytes = 0;
    cursor.view().walk(&Trail::Root(""), &mut |trail, part| {
        if let Trail::Below(_, Step::Key(key)) = trail {
            bytes += key.len();
        }
        bytes += COPIED_VALUE + text_length(part);
    });
    cursor.session().reworked_bytes += bytes;
}

/// Notes that a write has looked at `count` values that it did not change.
pub(super) fn note_scanned(session: &mut Session, count: usize) {
    session.reworked_bytes += count * SCANNED_VALUE;
}

fn text_length(view: View<'_>) -> usize {
    match view.schema.shape {
        Shape::Scalar(..) => plain_value(view.value, view.schema).as_str().map_or(0, str::len),
        _ => view.value.downcast_ref().and_then(Value::as_str).map_or(0, str::len),
    }
}
