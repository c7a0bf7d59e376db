//! Variables that contradict each other. The environment has no order, so neither can win.

use std::collections::HashMap;

use enhance_engine::secrecy::first_secret_key;
use enhance_engine::write::Cursor;
use enhance_runtime::data::{Data, Entry};
use enhance_runtime::names::Matches;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, push_key, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{PropertySchema, Shape, Tagging, Variant, variant_named};
use enhance_runtime::secrecy::MASK;
use enhance_runtime::value::Value;

use super::reading::{Reading, VariableTarget};

/// A variable with the one reading of its name.
pub(super) struct MatchedVariable {
    pub reading: Reading,
    pub entry: Entry,
}

impl MatchedVariable {
    fn text(&self) -> Option<&str> {
        match &self.entry.item.data {
            Data::Value(Value::String(text)) => Some(text),
            _ => None,
        }
    }

    /// The enum that the variable's value selects a variant of, as a path, and that variant.
    pub fn selection(&self) -> Option<(&[Segment], &'static str)> {
        let path = &self.reading.path[..];
        let (path, choice) = match self.reading.target {
            VariableTarget::Tag(choice) => (path.split_last()?.1, choice),
            VariableTarget::Value(schema) => match &schema.core().shape {
                Shape::Enum(choice) => (path, choice),
                _ => return None,
            },
            VariableTarget::Element => return None,
        };
        match variant_named(choice.variants, self.text()?, true) {
            Matches::One(position) => Some((path, choice.variants[position].name)),
            _ => None,
        }
    }

    /// Every variant that the variable's name or value selects.
    fn selections(&self) -> impl Iterator<Item = (&[Segment], &'static str)> {
        let Reading { path, variants, .. } = &self.reading;
        variants.iter().map(|(depth, variant)| (&path[..*depth], *variant)).chain(self.selection())
    }

    /// Whether its value leaves no room for a variable that sets the part at `inner`, as in `TIMEOUT=5s`
    /// beside `TIMEOUT_PERIOD=1s`.
    fn excludes(&self, inner: &Segment) -> bool {
        let VariableTarget::Value(schema) = self.reading.target else { return false };
        let has_parts = |field: &PropertySchema| {
            let held = field.schema().core();
            held.shorthand().is_some() || matches!(held.shape, Shape::List(_))
        };
        match &schema.core().shape {
            _ if self.text().is_none_or(str::is_empty) => false,
            Shape::Enum(choice) if choice.tagging == Tagging::Untagged => {
                !choice.variants.iter().filter_map(Variant::newtype_field).any(has_parts)
            }
            _ => matches!(inner, Segment::Key(key) if schema.core().shorthand() == Some(key)),
        }
    }

    fn clears_an_optional_table(&self) -> bool {
        let VariableTarget::Value(schema) = self.reading.target else { return false };
        self.text() == Some("")
            && matches!(schema.shape, Shape::Optional(..))
            && matches!(schema.core().shape, Shape::Struct(_) | Shape::Enum(_))
    }
}

/// Reports the contradictions among `variables`, which are sorted by path.
pub(super) fn report_conflicts(cursor: &mut Cursor<'_>, variables: &[MatchedVariable]) {
    let conflict =
        |cursor: &Cursor<'_>, path: &[Segment], what: &str, origin: &Origin, note: String| {
            let whole = shown_path(cursor, path);
            Problem::new(ProblemKind::Duplicate, format!("`{whole}` {what}"))
                .with_note(note)
                .with_help("unset one of the two")
                .with_path(whole)
                .about_key()
                .with_origin(origin.clone())
        };
    for (first, second) in variables.iter().zip(variables.iter().skip(1)) {
        let path = &first.reading.path;
        let earlier = &first.entry.item.origin;
        let origin = &second.entry.item.origin;
        if *path == second.reading.path {
            // Setting an old name and its successor to the same value is no contradiction.
            if first.text().is_some() && first.text() == second.text() {
                continue;
            }
            let note = format!("it is also set by the {earlier}");
            cursor.report(conflict(cursor, path, "is set twice", origin, note));
        } else if first.clears_an_optional_table() && second.reading.path.starts_with(path) {
            let note = format!("the {earlier} is empty, which clears it");
            cursor.warn(conflict(cursor, path, "is cleared and then set again", origin, note));
        }
    }
    for (position, whole) in variables.iter().enumerate() {
        let path = &whole.reading.path;
        let later = variables[position + 1..].iter();
        let mut inside = later.take_while(|other| other.reading.path.starts_with(path));
        let is_excluded = |part: &&MatchedVariable| {
            part.reading.path.get(path.len()).is_some_and(|inner| whole.excludes(inner))
        };
        if let Some(part) = inside.find(is_excluded) {
            let note = format!("the {} sets it as a whole", whole.entry.item.origin);
            cursor.report(conflict(cursor, path, "is set twice", &part.entry.item.origin, note));
        }
    }
    let mut selected = HashMap::new();
    for variable in variables {
        for (path, variant) in variable.selections() {
            let (earlier_variant, earlier) = *selected.entry(path).or_insert((variant, variable));
            if earlier_variant != variant && earlier.reading.path != variable.reading.path {
                let what = format!("cannot be both `{earlier_variant}` and `{variant}`");
                let note = format!("the {} selects `{earlier_variant}`", earlier.entry.item.origin);
                cursor.report(conflict(cursor, path, &what, &variable.entry.item.origin, note));
            }
        }
    }
}

/// The whole path of what is at `path` below `cursor`, as far as the first key of a secret map.
fn shown_path(cursor: &Cursor<'_>, path: &[Segment]) -> String {
    let secret_key = first_secret_key(cursor.view(), path);
    let mut whole = cursor.path();
    push_segments(&mut whole, &path[..secret_key.unwrap_or(path.len())]);
    if secret_key.is_some() {
        push_key(&mut whole, MASK);
    }
    whole
}
