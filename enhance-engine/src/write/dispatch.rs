//! `apply`, which picks the way to merge data by the kind of data and the type that receives it.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::field::Field;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::route::Step;
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

use super::build::build;
use super::commit::replace;
use super::container::queue_write;
use super::cursor::Cursor;
use super::lists::{add, apply_at, list_length};
use super::maps::{is_table, merge_entries};
use super::mode::{Routines, WriteMode};
use super::overwrite::overwrite;
use super::precedence::loses_to_argument;
use super::rejection::reject_segment;
use super::remove::remove;
use super::reset::reset_field;
use super::shape_writes::{EnumWrites, LazyWrites};
use super::shorthand::{expand_shorthand, is_shorthand};
use super::style::{is_blank, is_section, warn_if_discarding};
use super::table::merge_members;
use super::table_rule::table_replaces;
use super::undo::transaction;
use crate::read::value_of;

/// The mode of a write from `source`, with the rank that the session gives to plain writes.
#[inline]
pub(super) fn mode_for<'s>(cursor: &Cursor<'_>, source: &'s SourceOptions) -> WriteMode<'s> {
    WriteMode { source, rank: cursor.context.session.rank, routines: &Routines { apply, build } }
}

pub(super) fn apply(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    if is_blank(&item) {
        if is_section(cursor.schema) {
            return;
        }
        warn_if_discarding(cursor, &item);
    }
    if secrecy_of_write(cursor, &item, mode) > cursor.context.inherited.secrecy {
        return apply(&mut cursor.reborrow().inside(Secrecy::Secret), item, mode);
    }
    let Item { data, origin } = item.opened();
    let schema = cursor.schema;
    match (data, &schema.shape) {
        (Data::UntypedText(text), _) => {
            let source = mode.source.with_kind(SourceKind::EnvOrArgument);
            apply(cursor, Data::Value(text.into()).at(origin), mode.with_source(&source));
        }
        (Data::Convention(data), _) => apply_convention(cursor, data.at(origin), mode),
        (data, _) if data.is_a(schema) => apply_rust_value(cursor, data.at(origin), mode),
        (Data::Remove(data), _) => remove(cursor, data.at(origin), mode),
        (data, Shape::Container(container)) => {
            queue_write(cursor, container, data.at(origin), mode)
        }
        (Data::Reset, Shape::Struct(record)) => {
            for position in 0..record.properties.len() {
                reset_field(cursor, position, &origin, mode);
            }
        }
        (Data::Add(data), _) => add(cursor, data.at(origin), mode),
        (data, Shape::Lazy(lazy)) => {
            (LazyWrites::of(lazy).apply)(cursor, lazy, data.at(origin), mode)
        }
        (data, Shape::Optional(inner, ops))
            if mode.clears(&data, inner()) || ops.get(cursor.value).is_none() =>
        {
            replace(cursor, data.at(origin), mode);
        }
        (data, Shape::Optional(..) | Shape::Wrapper(_)) => {
            cursor.with_part(Step::Inner, |inner| apply(inner, data.at(origin), mode));
        }
        (data, Shape::Struct(_)) if is_shorthand(schema, &data) => {
            apply_shorthand(cursor, data.at(origin), mode)
        }
        (data @ Data::Table(_), _) if table_replaces(cursor, schema, mode) => {
            overwrite(cursor, data.at(origin), mode)
        }
        (data @ (Data::Table(_) | Data::At(..) | Data::Call(_)), Shape::Struct(_)) => {
            merge_members(cursor, data.at(origin), mode)
        }
        (data, Shape::Enum(choice)) => {
            (EnumWrites::of(choice).apply)(cursor, choice, data.at(origin), mode)
        }
        (data, Shape::List(_) | Shape::Map(_) | Shape::Dynamic) => {
            apply_to_collection(cursor, data.at(origin), mode)
        }
        (data, _) => replace(cursor, data.at(origin), mode),
    }
}

/// Secret if `item` was made from a secret, or is merged into a value that was.
#[inline]
fn secrecy_of_write(cursor: &Cursor<'_>, item: &Item, mode: WriteMode<'_>) -> Secrecy {
    let keeps_content = match item.data {
        Data::At(..) | Data::Add(_) | Data::Remove(_) => true,
        Data::Table(_) => mode.merges(),
        _ => false,
    };
    let present = cursor.state.origin.as_ref().filter(|_| keeps_content);
    present.map_or(Secrecy::Public, Origin::secrecy).or(item.origin.secrecy())
}

fn apply_shorthand(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let mut cursor = cursor.reborrow();
    let Some(table) = expand_shorthand(&mut cursor.context, cursor.schema, item) else { return };
    // A rejected value must not leave its origin on the struct.
    transaction(&mut cursor, |cursor| apply(cursor, table, mode));
}

/// Writes a value of the property's own type.
fn apply_rust_value(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let is_struct = matches!(cursor.schema.shape, Shape::Struct(_));
    if is_struct && loses_to_argument(&cursor.context, Some(cursor.state), mode.rank) {
        // Written as a table, only the properties that an argument set are skipped.
        apply(cursor, Data::Value(value_of(&item.data)).at(item.origin), mode);
    } else {
        replace(cursor, item, mode);
    }
}

fn apply_convention(cursor: &mut Cursor<'_>, Item { data, origin }: Item, mode: WriteMode<'_>) {
    let is_struct = matches!(cursor.view().unwrapped().schema.shape, Shape::Struct(_));
    let data = match data {
        // Written as a table, a struct fills just the properties that nobody has set.
        Data::Typed(..) if is_struct && cursor.state.highest_rank() > Rank::Convention => {
            Data::Value(value_of(&data))
        }
        data => data,
    };
    apply(cursor, data.at(origin), mode.with_rank(mode.rank.min(Rank::Convention)));
}

fn apply_to_collection(cursor: &mut Cursor<'_>, Item { data, origin }: Item, mode: WriteMode<'_>) {
    match data {
        Data::At(Segment::Index(position), item) if list_length(cursor).is_some() => {
            apply_at(cursor, position, *item, mode)
        }
        Data::At(Segment::Key(_), _) if is_table(cursor) => {
            merge_entries(cursor, data.at(origin), mode)
        }
        // A free-form value that is still null becomes whatever the path needs.
        Data::At(segment, _) if !cursor.free_form().is_some_and(Value::is_null) => {
            reject_segment(&mut cursor.context, cursor.schema, &segment, &origin);
        }
        Data::Table(_) if mode.merges() && is_table(cursor) => {
            merge_entries(cursor, data.at(origin), mode)
        }
        Data::Value(Value::String(_)) if mode.is_untyped() && cursor.free_form().is_some() => {
            parse_like_present_value(cursor, data.at(origin), mode);
        }
        data if mode.appends(&cursor.context, &data) => add(cursor, data.at(origin), mode),
        data => replace(cursor, data.at(origin), mode),
    }
}

/// A free-form value has no type to parse a string by, so the value that it holds decides.
fn parse_like_present_value(cursor: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let schema = match cursor.free_form() {
        Some(Value::Bool(_)) => bool::field_schema(),
        Some(Value::Number(number)) if number.is_integer() => i128::field_schema(),
        Some(Value::Number(_)) => f64::field_schema(),
        Some(Value::List(_)) => Vec::<String>::field_schema(),
        _ => return replace(cursor, item, mode),
    };
    let origin = item.origin.clone();
    if let Some(parsed) = build(&mut cursor.context, schema, item, mode) {
        replace(cursor, Data::Typed(parsed.value, schema).at(origin), mode);
    }
}
