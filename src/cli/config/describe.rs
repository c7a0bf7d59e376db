//! `config describe`.

use enhance_engine::check::{LengthRange, LengthUnit, accepts};
use enhance_runtime::path::{Segment, parse_path, strip_ancestor};
use enhance_runtime::problem::Result;
use enhance_runtime::schema::{PropertyOptions, PropertySchema, ScalarKind, Schema, Shape};
use enhance_runtime::value::Value;

use super::inspected::{Inspected, is_from_user};
use super::keys::{KnownKey, KnownKeys};
use super::show::{explanation, shown};
use crate::cli::Outcome;
use crate::cli::declared::summary;
use crate::cli::flags::Flags;
use crate::cli::terminal::TerminalText;
use crate::variables::variable_word;
use crate::{Explanation, Write, WriteEffect};

/// Help is most needed when the settings are wrong, so their problems only hide the values.
pub(super) fn describe(inspected: &Inspected<'_>, key: Option<&str>) -> Outcome {
    inspected.outcome(description(inspected, key)).with_load_warnings(inspected.loaded())
}

fn description(inspected: &Inspected<'_>, key: Option<&str>) -> Result<String> {
    let keys = KnownKeys::of(inspected);
    let mut text = TerminalText::new();
    let Some(key) = key else {
        summarize(keys.0.iter(), 0, &mut text);
        return Ok(text.finish());
    };
    let (key, known) = keys.find(inspected, key).ok_or_else(|| keys.unknown(key))?;
    text.line(0, key);
    text.prose(2, &known.docs());
    if !known.is_section() {
        text.blank_line();
        for (label, fact) in facts(inspected, &keys, key, known) {
            text.line(2, &format!("{label}: {fact}"));
        }
    }
    let is_inside = |other: &str| strip_ancestor(other, key).is_some_and(|rest| !rest.is_empty());
    let mut inside = keys.0.iter().filter(|(other, _)| is_inside(other)).peekable();
    if inside.peek().is_some() {
        text.blank_line();
        summarize(inside, 2, &mut text);
    }
    Ok(text.finish())
}

fn summarize<'k>(
    keys: impl Iterator<Item = (&'k String, &'k KnownKey)>,
    indent: usize,
    text: &mut TerminalText,
) {
    for (key, known) in keys {
        text.line(indent, key);
        text.prose(indent + 4, &summary(&known.docs()));
    }
}

fn facts(
    inspected: &Inspected<'_>,
    keys: &KnownKeys,
    key: &str,
    known: &KnownKey,
) -> Vec<(&'static str, String)> {
    let property = known.property;
    let options = property.map_or(&PropertyOptions::NONE, PropertySchema::options);
    let mut accepted = type_in_words(known.schema, options);
    if let Some(length) = LengthRange::of(options) {
        accepted += &format!(", with {}", length.phrase(LengthUnit::of(known.schema)));
    }
    let mut facts = vec![("Type", accepted)];
    if let Some(note) = options.deprecated {
        facts.push(("Deprecated", if note.is_empty() { "yes" } else { note }.to_owned()));
    }
    let explanation = explanation(inspected, key).ok();
    let default = match property {
        Some(property) if property.is_required() => Some("none, it is required".to_owned()),
        _ => options.default_doc.map(str::to_owned).or_else(|| {
            default_of(inspected.explain_default(key).as_ref().or(explanation.as_ref())?)
        }),
    };
    let declared = || property?.default_expression().map(str::to_owned);
    facts.extend(default.or_else(declared).map(|default| ("Default", default)));
    if let Some(explanation) = &explanation {
        let winners =
            explanation.writes().iter().filter(|write| write.effect() == WriteEffect::Won);
        let origin = winners.filter_map(Write::origin).rfind(|origin| is_from_user(origin));
        let value = in_words(explanation.value());
        facts.push(("Current", format!("{value}  # {}", inspected.describe_origin(origin))));
    }
    facts.extend(options.example.map(|example| ("Example", in_words(Some(&example())))));

    let flags = Flags::of_sections(&inspected.sections());
    if let Some(flag) = flags.iter().find(|flag| flag.path == known.path) {
        facts.push(("Flag", flag.names().collect::<Vec<_>>().join(", ")));
    }
    if let Some(prefix) = inspected.app.variable_prefix()
        && !options.read_only
    {
        let mut variables = vec![prefix + &variable_name(keys, key)];
        variables.extend(options.env.iter().map(|name| (*name).to_owned()));
        facts.push(("Environment variable", variables.join(", ")));
    }
    facts
}

/// What the setting has if no user sets it: the last value that the program gave it before any did.
fn default_of(explanation: &Explanation) -> Option<String> {
    let writes = explanation.writes().iter().filter(|write| write.path() == explanation.path());
    let last = writes.take_while(|write| !write.origin().is_some_and(is_from_user)).last()?;
    Some(last.value().map_or("computed".to_owned(), |value| in_words(Some(value))))
}

fn in_words(value: Option<&Value>) -> String {
    value.filter(|value| !value.is_null()).map_or("not set".to_owned(), shown)
}

/// What the type accepts, without the Rust names that error messages include.
fn type_in_words(schema: &'static Schema, options: &PropertyOptions) -> String {
    let core = schema.core();
    let is_named_in_rust = |schema: &'static Schema| {
        matches!(
            schema.shape,
            Shape::Struct(_) | Shape::Scalar(ScalarKind::Custom("") | ScalarKind::Reference(_), _)
        )
    };
    let element = |schema: &'static Schema| match schema.core().shape {
        // A collection can be its own element.
        Shape::List(_) => "a list".to_owned(),
        Shape::Map(_) => "a table".to_owned(),
        _ => type_in_words(schema, options),
    };
    match &core.shape {
        _ if !core.any_nested(is_named_in_rust) => accepts(schema, options),
        Shape::List(list) => format!("a list, each element {}", element((list.element)())),
        Shape::Map(map) => format!("a table, each value {}", element((map.value)())),
        Shape::Struct(_) => match core.shorthand() {
            Some(key) => format!("a table, or only its `{key}`"),
            None => "a table".to_owned(),
        },
        Shape::Scalar(ScalarKind::Reference(_), _) => "the key of an element".to_owned(),
        Shape::Scalar(..) => "a string".to_owned(),
        _ => accepts(schema, options),
    }
}

/// The name after the prefix. It has `__` between levels if a single `_` could mean another key.
fn variable_name(keys: &KnownKeys, key: &str) -> String {
    let word = |segment: &Segment| match segment {
        Segment::Index(position) => position.to_string(),
        Segment::Key(name) | Segment::Variable(name) => variable_word(name),
    };
    let words: Vec<_> = parse_path(key).unwrap_or_default().iter().map(word).collect();
    let plain = words.join("_");
    let is_ambiguous = keys.0.keys().any(|other| other != key && variable_word(other) == plain);
    if is_ambiguous { words.join("__") } else { plain }
}
