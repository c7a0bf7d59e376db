//! Writing to a container, which only queues the data for the model to turn into elements.

use enhance_runtime::data::Item;
use enhance_runtime::schema::ContainerShape;
use enhance_runtime::secrecy::MASK;
use enhance_runtime::state::Rank;
use enhance_runtime::value::{Map, Value};

use super::cursor::Cursor;
use super::journal::Change;
use super::mode::WriteMode;
use super::precedence::loses_to_argument;
use super::record::record_write;
use crate::history::{WriteKind, WriteOutcome};
use crate::read::{container_ops, empties_container, value_of};
use crate::secrecy::may_hold_secrets;

pub(super) fn queue_write(
    cursor: &mut Cursor<'_>,
    container: &ContainerShape,
    item: Item,
    mode: WriteMode<'_>,
) {
    let ops = container_ops(container);
    let rank = cursor.session().rank;
    if empties_container(container, &item.data) {
        if loses_to_argument(&cursor.context, Some(cursor.state), rank) {
            let value = match value_of(&item.data) {
                Value::Null if container.is_named => Map::new().into(),
                Value::Null => Value::List(Vec::new()),
                _ if may_hold_secrets(cursor.view()) => MASK.into(),
                value => value,
            };
            return record_write(
                cursor,
                Some(value),
                WriteKind::Set,
                WriteOutcome::SetByArgument,
                &item.origin,
            );
        }
        cursor.state.set_replacement(true);
    }
    if rank == Rank::Argument {
        // The elements do not exist yet, so the container itself has to stop a later rule from
        // emptying it and dropping what the argument asked for.
        cursor.state.rank = Rank::Argument;
        cursor.state.origin = Some(item.origin.clone());
    }
    cursor.journal(|cursor| Change::RequestQueued(ops.pending(cursor.value)));
    let actor = cursor.session().actor.clone();
    ops.queue(cursor.value, item, mode.source, actor);
}
