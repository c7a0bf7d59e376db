//! Converting a default before its owner exists, for a field whose type has no placeholder.

use enhance_runtime::data::Item;
use enhance_runtime::erased::Erased;
use enhance_runtime::problem::Problem;
use enhance_runtime::schema::Schema;
use enhance_runtime::scope::Scope;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::State;

use super::cursor::Cursor;
use super::dispatch::mode_for;
use super::session::Session;

/// Writes the `default` of `field` to `slot`, and returns the problems. The result only stands in
/// until the default is written again in the node's scope, so any directory will do.
pub(crate) fn convert_default(
    slot: &mut Erased,
    schema: &'static Schema,
    field: &str,
    default: Item,
) -> Vec<Problem> {
    let mut state = State::default();
    let mut session = Session::new(Scope::project("/"));
    let mut cursor = Cursor::root(slot, schema, &mut state, &mut session, field);
    cursor.context.inherited.coerces = true;
    mode_for(&cursor, &SourceOptions::CODE).apply(&mut cursor, default);
    session.problems
}
