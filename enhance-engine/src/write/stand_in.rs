//! Converting a default before its owner exists, for a field whose type has no placeholder.

use enhance_runtime::data::Item;
use enhance_runtime::erased::Erased;
use enhance_runtime::problem::Problem;
use enhance_runtime::schema::Schema;
use enhance_runtime::scope::Scope;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::State;
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::default_advice::with_advice;
use super::dispatch::mode_for;
use super::session::Session;
use crate::read::value_of;

/// Writes the `default` of `field` to `slot`, and returns the problems. The result is used only
/// until the default is written again in the node's scope, so any directory will do.
pub(crate) fn convert_default(
    slot: &mut Erased,
    schema: &'static Schema,
    field: &str,
    default: Item,
) -> Vec<Problem> {
    let written = value_of(&default.data);
    let mut state = State::default();
    let mut session = Session::new(Scope::project("/"));
    let mut cursor = Cursor::root(slot, schema, &mut state, &mut session, field);
    cursor.context.inherited.coerces = true;
    mode_for(&cursor, &SourceOptions::CODE).apply(&mut cursor, default);
    let Value::String(text) = written else { return session.problems };
    session.problems.into_iter().map(|problem| with_advice(problem, &text)).collect()
}
