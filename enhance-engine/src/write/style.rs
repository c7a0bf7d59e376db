//! Acting on how a file wrote an entry, which its origin's `Style` records.

use std::collections::HashMap;
use std::hash::Hash;

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::{Origin, Place, Written};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ScalarKind, Schema, Shape};
use enhance_runtime::value::Value;

use super::context::WriteContext;
use super::cursor::Cursor;
use super::record::shown;

/// The words of YAML and TOML that their value would not print back.
const WORDS: [&str; 20] = [
    "True", "TRUE", "False", "FALSE", ".inf", ".Inf", ".INF", "+.inf", "+.Inf", "+.INF", "-.inf",
    "-.Inf", "-.INF", ".nan", ".NaN", ".NAN", "+inf", "nan", "+nan", "-nan",
];

/// What a parser records of a boolean or a float that is written as `text`.
pub fn written_word(text: &str) -> Written {
    let position = WORDS.iter().position(|word| *word == text);
    position.map_or(Written::Plainly, |position| Written::Word(position as u8))
}

/// What to record of a string that was written as `raw` and decodes to `decoded`.
pub fn written_string(raw: &str, decoded: &str) -> Written {
    // The last three are YAML's `\_`, `\L` and `\P`.
    let is_invisible = |c: char| c.is_control() || matches!(c, '\u{a0}' | '\u{2028}' | '\u{2029}');
    if raw.starts_with('"') && raw.contains('\\') && decoded.contains(is_invisible) {
        Written::Escaped
    } else {
        Written::Plainly
    }
}

/// Whether `item` is a YAML key with nothing after it, as when its lines are commented out.
#[inline]
pub fn is_blank(item: &Item) -> bool {
    item.origin.style().written == Written::Blank && matches!(item.data, Data::Value(Value::Null))
}

/// Whether the key at `origin` is like the `cd` of YAML's `{ token: ab,cd }`.
pub(super) fn may_be_rest_of_value(origin: &Origin) -> bool {
    let Place::Text { text, start, .. } = origin.place() else { return false };
    origin.style().written == Written::Blank
        && text.text().get(..*start as usize).is_some_and(|before| before.ends_with(','))
}

/// Whether the shortcuts for scalars may take `item` and its elements. They skip [`restyled`], and do
/// not ask whether a copy is secret.
#[inline]
pub(super) fn is_plainly_written(item: &Item) -> bool {
    let is_plain = |Item { origin, .. }: &Item| {
        origin.derivation().is_none() && origin.style().written == Written::Plainly
    };
    is_plain(item) && !matches!(&item.data, Data::List(elements) if !elements.iter().all(is_plain))
}

/// Whether a `schema` is written as several lines below its key, and is not optional.
pub(super) fn is_section(schema: &Schema) -> bool {
    match &schema.shape {
        Shape::Wrapper(wrapper) => is_section((wrapper.inner)()),
        Shape::Lazy(lazy) => is_section((lazy.inner)()),
        Shape::Struct(_) | Shape::Enum(_) | Shape::Map(_) | Shape::List(_) => true,
        Shape::Container(_) => true,
        _ => false,
    }
}

/// Warns if the blank `item` is about to clear a value, since its author may not expect that.
pub(super) fn warn_if_discarding(cursor: &mut Cursor<'_>, item: &Item) {
    let holds_value = match &cursor.schema.shape {
        Shape::Optional(_, ops) => ops.get(cursor.value).is_some(),
        Shape::Dynamic => cursor.view().holds_something(),
        Shape::Lazy(lazy) if matches!((lazy.inner)().shape, Shape::Optional(..)) => {
            // A link is not evaluated just for a warning.
            let view = cursor.view();
            view.is_live() || !shown(view).is_null()
        }
        _ => false,
    };
    if holds_value {
        let subject = cursor.context.subject();
        let message = format!("{subject} is cleared, because nothing follows its key");
        let problem = Problem::new(ProblemKind::InvalidValue, message)
            .with_help("remove the key to keep the earlier value, or write `null` to clear it");
        cursor.context.warn(problem, &item.origin);
    }
}

/// `item` as its author meant it for a new `schema`, with a warning where that is in doubt.
#[inline]
pub(super) fn restyled(context: &mut WriteContext<'_>, schema: &Schema, item: Item) -> Item {
    match item.origin.style().written {
        Written::Plainly => item,
        _ => restyle(context, schema, item),
    }
}

#[cold]
fn restyle(context: &mut WriteContext<'_>, schema: &Schema, item: Item) -> Item {
    let Data::Value(value) = &item.data else { return item };
    let (what, help) = match (item.origin.style().written, value, &schema.shape) {
        (Written::Blank, Value::Null, Shape::List(_)) => {
            return Data::List(Vec::new()).at(item.origin);
        }
        (Written::Blank, Value::Null, Shape::Struct(_) | Shape::Map(_)) => {
            return Data::Table(Vec::new()).at(item.origin);
        }
        (Written::Word(position), _, Shape::Scalar(ScalarKind::Text, _))
            if context.inherited.coerces =>
        {
            return Data::Value(WORDS[usize::from(position)].into()).at(item.origin);
        }
        // A string or a path keeps the spelling.
        (Written::LikeOctal, _, Shape::Scalar(ScalarKind::Text | ScalarKind::Path, _)) => {
            return item;
        }
        (Written::LikeOctal, Value::Number(_), Shape::Scalar(..) | Shape::Dynamic) => (
            "has a leading zero, and is read as decimal, not octal",
            "start an octal number with `0o`, as in `0o644`, or remove the zero",
        ),
        (Written::Escaped | Written::EscapedVariable, _, Shape::Scalar(ScalarKind::Path, _)) => (
            "has an invisible character, because a backslash starts an escape such as `\\t`",
            "double the backslashes, or use `/`",
        ),
        _ => return item,
    };
    let problem = Problem::new(ProblemKind::InvalidValue, format!("{} {what}", context.subject()));
    context.warn(problem.with_help(help), &item.origin);
    item
}

/// Removes each entry that YAML's `<<` brought in and that another spelling of its key overrides.
/// In `{ <<: { max_age: 1 }, max-age: 2 }`, the first goes if `meaning` is the same for both keys.
pub(super) fn drop_overridden<Meaning: Eq + Hash>(
    entries: &mut Vec<Entry>,
    meaning: impl Fn(&str) -> Option<Meaning>,
) {
    let order = |entry: &Entry| entry.item.origin.style().merge_order;
    if entries.iter().all(|entry| order(entry) == 0) {
        return;
    }
    let mut winners = HashMap::new();
    for entry in entries.iter() {
        if let Some(meaning) = meaning(&entry.key) {
            let winner = winners.entry(meaning).or_insert(u8::MAX);
            *winner = order(entry).min(*winner);
        }
    }
    entries.retain(|entry| meaning(&entry.key).is_none_or(|key| winners[&key] == order(entry)));
}
