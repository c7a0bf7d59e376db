//! Giving an origin to what a user's method changed, by comparing the value before and after.

use enhance_runtime::data::Data;
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::Shape;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

use super::adopt::init_state_from_value;
use super::cursor::Cursor;
use super::mode::WriteMode;
use super::precedence::loses_to_argument;
use super::record::{record_content, record_write, shown};
use crate::history::{WriteKind, WriteOutcome};
use crate::read::{Export, View};

/// Enough of a value to tell later which of its properties changed.
#[derive(PartialEq)]
pub(super) enum Fingerprint {
    Struct(Vec<Fingerprint>),
    /// The revision of a `Property`.
    Lazy(u64),
    Leaf(Value),
}

impl Fingerprint {
    pub fn of(view: View<'_>) -> Self {
        if let Shape::Struct(record) = &view.schema.shape {
            let fields = (0..record.properties.len()).filter_map(|position| view.field(position));
            return Self::Struct(fields.map(Self::of).collect());
        }
        if let Some(cell) = view.lazy_cell() {
            return Self::Lazy(cell.revision());
        }
        // Without its state, so that a placeholder shows too.
        let value = View::bare(view.value, view.schema).export(Export::WHOLE.unevaluated());
        Self::Leaf(value.unwrap_or_default())
    }
}

/// Marks each property that differs from `before` as written at `origin`.
pub(super) fn attribute_changes(
    cursor: &mut Cursor<'_>,
    before: Fingerprint,
    origin: &Origin,
    mode: WriteMode<'_>,
) {
    match before {
        Fingerprint::Struct(fields) => {
            for (position, before) in fields.into_iter().enumerate() {
                cursor.with_field(position, |field| attribute_changes(field, before, origin, mode));
            }
        }
        before if before == Fingerprint::of(cursor.view()) => {}
        // A method may add to a list that an argument only added to, as a rule may.
        Fingerprint::Leaf(Value::List(previous))
            if cursor.state.rank == Rank::ExtendedByArgument && starts_with(cursor, &previous) =>
        {
            init_state_from_value(cursor, Some(origin), mode);
            cursor.state.rank = Rank::ExtendedByArgument;
            record_content(cursor, WriteKind::Set);
        }
        // The method overwrote what an argument set, so the old value is put back.
        Fingerprint::Leaf(previous)
            if loses_to_argument(&cursor.context, Some(cursor.state), mode.rank) =>
        {
            record_write(
                cursor,
                Some(shown(cursor.view())),
                WriteKind::Set,
                WriteOutcome::SetByArgument,
                origin,
            );
            let previous = Data::Value(previous).at(origin.clone());
            if let Some(mut built) =
                mode.with_rank(Rank::Argument).build(&mut cursor.context, cursor.schema, previous)
            {
                (cursor.schema.rust.swap)(cursor.value, &mut *built.value);
            }
        }
        _ => {
            init_state_from_value(cursor, Some(origin), mode);
            record_content(cursor, WriteKind::Set);
        }
    }
}

fn starts_with(list: &Cursor<'_>, elements: &[Value]) -> bool {
    matches!(Fingerprint::of(list.view()), Fingerprint::Leaf(Value::List(now)) if now.starts_with(elements))
}
