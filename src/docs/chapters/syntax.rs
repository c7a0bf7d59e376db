//! Writing an example's places and values as TOML, as a script, or as words for a shell.

use enhance_runtime::names::is_element_name;
use enhance_runtime::route::TYPE_KEY;
use enhance_runtime::value::{Map, Value};

use crate::config::Format;
use crate::config::write::{self, scalar};
use crate::docs::catalog::{ANY_ELEMENT, PlacePattern, PlaceStep};

pub(super) const ANY_VALUE: &str = "<value>";

/// `a,b`, or `["[a]", ""]` if the elements would be misread in that form.
pub(super) fn list_word(elements: &[Value]) -> String {
    let words: Vec<_> = elements.iter().map(ToString::to_string).collect();
    if words.iter().any(|word| word.is_empty() || word.starts_with('[') || word.trim() != word) {
        return scalar::inline(Format::Json, &elements.to_vec().into());
    }
    words.iter().map(|word| word.replace(',', "\\,")).collect::<Vec<_>>().join(",")
}

/// A whole document in which the table at `place` has `keys`.
pub(super) fn nested(place: &PlacePattern, keys: Map) -> Value {
    let mut value = Value::Map(keys);
    for step in place.0.iter().rev() {
        let key = match (step, &mut value) {
            (PlaceStep::Key(key), _) => key,
            (PlaceStep::AnyKey, _) => "<key>",
            (PlaceStep::AnyName, _) => "<name>",
            (PlaceStep::Tag(tag, name), Value::Map(table)) => {
                table.shift_insert(0, (*tag).to_owned(), name.into());
                continue;
            }
            _ => {
                value = Value::List(vec![value]);
                continue;
            }
        };
        value = Map::from_iter([(key, value)]).into();
    }
    value
}

pub(super) fn is_writable(value: &Value) -> bool {
    [Format::Toml, Format::Json].into_iter().all(|format| write::check(format, value).is_ok())
}

/// The headers and tags that lead to the table at `place`.
pub(super) fn toml_tables(place: &PlacePattern) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    let mut keys = Vec::new();
    let mut is_open = true;
    for step in &place.0 {
        match step {
            PlaceStep::Key(key) => keys.push(scalar::key(Format::Toml, key).into_owned()),
            PlaceStep::AnyKey => keys.push("<key>".to_owned()),
            PlaceStep::AnyName => keys.push("<name>".to_owned()),
            // No header leads into a list of lists.
            PlaceStep::Index | PlaceStep::Member if is_open => return None,
            PlaceStep::Index | PlaceStep::Member => lines.push(format!("[[{}]]", keys.join("."))),
            PlaceStep::Tag(key, name) => {
                if !is_open {
                    lines.push(format!("[{}]", keys.join(".")));
                }
                let name = scalar::inline(Format::Toml, &name.into());
                lines.push(format!("{} = {name}", scalar::key(Format::Toml, key)));
            }
        }
        is_open = matches!(step, PlaceStep::Index | PlaceStep::Member | PlaceStep::Tag(..));
    }
    if !is_open {
        lines.push(format!("[{}]", keys.join(".")));
    }
    Some(lines)
}

/// The text that leads to `place`, and how many blocks it opens.
pub(super) fn script_blocks(place: &PlacePattern) -> Option<(String, usize)> {
    let mut opening = String::new();
    let mut depth = 0;
    let mut steps = place.0.iter().peekable();
    while let Some(step) = steps.next() {
        let kind = steps.next_if(|next| {
            *step == PlaceStep::AnyName && matches!(next, PlaceStep::Tag(TYPE_KEY, _))
        });
        let block = match (step, kind) {
            (PlaceStep::Key(key), _) => script_key(key),
            (PlaceStep::AnyName, Some(PlaceStep::Tag(_, kind))) => {
                format!("<name>({})", script_key(kind))
            }
            (PlaceStep::AnyName, _) => "<name>()".to_owned(),
            (PlaceStep::Tag(tag, name), _) => {
                opening += &format!("{} = {}; ", script_key(tag), script_literal(&name.into()));
                continue;
            }
            _ => return None,
        };
        opening += &format!("{block} {{ ");
        depth += 1;
    }
    Some((opening, depth))
}

pub(super) fn script_key(key: &str) -> String {
    if is_element_name(key) && !key.contains('-') {
        key.to_owned()
    } else {
        scalar::inline(Format::Json, &key.into())
    }
}

pub(super) fn script_literal(value: &Value) -> String {
    match value {
        Value::List(all) => {
            format!("[{}]", all.iter().map(script_literal).collect::<Vec<_>>().join(", "))
        }
        Value::Map(table) => {
            let entry = |(key, part): (&String, _)| {
                format!("{}: {}", script_key(key), script_literal(part))
            };
            format!("#{{{}}}", table.iter().map(entry).collect::<Vec<_>>().join(", "))
        }
        other => scalar::inline(Format::Json, other),
    }
}

/// Quotes `word` for a POSIX shell if needed. Placeholders such as `<value>` need no quotes.
pub(super) fn quoted(word: &str) -> String {
    let mut without_placeholders = word.to_owned();
    for placeholder in [ANY_VALUE, ANY_ELEMENT, "<key>", "<name>"] {
        without_placeholders = without_placeholders.replace(placeholder, "");
    }
    if without_placeholders.chars().all(|c| c.is_alphanumeric() || "_-+=.,/:@%".contains(c)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
