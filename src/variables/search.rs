//! Matching the names of environment variables against a schema.

use enhance_engine::read::View;
use enhance_runtime::path::Segment;
use enhance_runtime::route::{EXT, Step};
use enhance_runtime::schema::{Enum, PropertySchema, Schema, Shape, Tagging};
use enhance_runtime::state::{ExtensionKind, Rank};
use enhance_runtime::value::Value;

use super::reading::{Lookalike, Reading, VariableTarget, best, note_old_name};
use super::words::{Closeness, Unmatched, has_same_letters, match_word};

/// Each step of the search reads the name, so its length bounds the work.
const LONGEST_NAME: usize = 4096;
/// Maps of maps can split a long name in very many ways.
const MAX_STEPS: usize = 10_000;
/// Bounds the stack where the source sets no limit.
pub(super) const MAX_SEGMENTS: usize = 128;
/// More flattened fields than this inside one another can only be a type that flattens itself.
const DEEPEST_FLATTENING: usize = 16;

/// Every path that a variable's name, without its prefix, can mean in a new value of type `schema`.
pub fn find_variable(schema: &'static Schema, name: &str) -> Vec<Vec<Segment>> {
    let readings = find_readings(schema, None, name, MAX_SEGMENTS).unwrap_or_default();
    readings.into_iter().map(|reading| reading.path).collect()
}

/// The best readings of `name` in a value of type `schema`. Its `view`, if it exists yet, adds its
/// keys and its extensions. `None` if the name could only mean more than `max_segments` segments.
pub(super) fn find_readings(
    schema: &'static Schema,
    view: Option<View<'_>>,
    name: &str,
    max_segments: usize,
) -> Option<Vec<Reading>> {
    if name.len() > LONGEST_NAME {
        return Some(Vec::new());
    }
    let mut search = VariableSearch {
        steps_left: MAX_STEPS,
        segments_left: max_segments,
        flattening: 0,
        is_too_deep: false,
    };
    let readings = search.below(schema, view, Unmatched { text: name, is_delimited: false });
    (!readings.is_empty() || !search.is_too_deep).then_some(readings)
}

/// A depth-first search. Each level consumes a word from the start of the variable's name.
struct VariableSearch {
    steps_left: usize,
    segments_left: usize,
    /// How many flattened fields have been entered since the last segment.
    flattening: usize,
    is_too_deep: bool,
}

impl VariableSearch {
    /// Runs `search` one `segment` further in.
    fn descend(
        &mut self,
        segment: Segment,
        rest: Unmatched<'_>,
        search: impl FnOnce(&mut Self) -> Vec<Reading>,
    ) -> Vec<Reading> {
        if self.segments_left == 0 {
            self.is_too_deep = true;
            return Vec::new();
        }
        self.segments_left -= 1;
        let flattening = std::mem::take(&mut self.flattening);
        let readings = search(self);
        self.flattening = flattening;
        self.segments_left += 1;
        readings.into_iter().map(|reading| reading.under(segment.clone(), rest)).collect()
    }

    fn enter(
        &mut self,
        segment: Segment,
        schema: &'static Schema,
        view: Option<View<'_>>,
        rest: Unmatched<'_>,
    ) -> Vec<Reading> {
        self.descend(segment, rest, |search| search.below(schema, view, rest))
    }

    /// Finds what `name` can mean inside a value of the `declared` type.
    fn below(
        &mut self,
        declared: &'static Schema,
        view: Option<View<'_>>,
        name: Unmatched<'_>,
    ) -> Vec<Reading> {
        let Some(steps_left) = self.steps_left.checked_sub(1) else { return Vec::new() };
        self.steps_left = steps_left;
        let schema = declared.core();
        if name.text.is_empty() {
            let reading = Reading::new(Vec::new(), VariableTarget::Value(declared));
            return Vec::from_iter(takes_string(declared).then_some(reading));
        }
        let view = view.map(|view| view.unwrapped());
        if let Some(property) = view.filter(|view| view.lazy_cell().is_some())
            && schema
                .any_nested(|nested| nested.is_keyed() || matches!(nested.shape, Shape::Enum(_)))
            && let Ok(Some(held)) = property.peek_held()
        {
            return self.below(schema, Some(held.view()), name);
        }
        let view = view.filter(|view| view.schema.id() == schema.id());
        best(match &schema.shape {
            Shape::Struct(record) => {
                let mut readings = self.properties(record.properties, view, name);
                if let Some(view) = view {
                    readings.extend(self.extensions(view, name));
                }
                readings
            }
            Shape::Enum(choice) => self.variants(choice, view, name),
            Shape::Map(map) => self.entries((map.value)(), view, name),
            Shape::Dynamic => match view.and_then(|view| view.free_form()) {
                Some(Value::List(_)) => self.elements(schema, view, name),
                None | Some(Value::Map(_) | Value::Null) => self.entries(schema, view, name),
                Some(_) => Vec::new(),
            },
            Shape::List(list) => self.elements((list.element)(), view, name),
            // The elements may not exist yet, so the container matches the rest later.
            Shape::Container(_) => {
                let rest = Segment::Variable(name.text.to_owned());
                vec![Reading::new(vec![rest], VariableTarget::Element)]
            }
            _ => Vec::new(),
        })
    }

    fn elements(
        &mut self,
        schema: &'static Schema,
        list: Option<View<'_>>,
        name: Unmatched<'_>,
    ) -> Vec<Reading> {
        let after_digits = name.text.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &name.text[..name.text.len() - after_digits.len()];
        match (digits.parse(), Unmatched::after_separator(after_digits)) {
            (Ok(position), Some(rest)) => {
                let element = list.and_then(|list| list.enter(Step::Index(position)));
                self.enter(Segment::Index(position), schema, element, rest)
            }
            _ => Vec::new(),
        }
    }

    fn variants(
        &mut self,
        choice: &'static Enum,
        view: Option<View<'_>>,
        name: Unmatched<'_>,
    ) -> Vec<Reading> {
        if let Some(tag) = choice.tagging.key()
            && match_word(name.text, tag).is_some_and(|(rest, _)| rest.text.is_empty())
        {
            let path = vec![Segment::Key(tag.to_owned())];
            return vec![Reading::new(path, VariableTarget::Tag(choice))];
        }
        let view = view.filter(|view| view.state.rank != Rank::Absent);
        let current = view.map(|view| (choice.current)(view.value));
        let mut readings = Vec::new();
        if let Some(current) = current {
            readings = self.variant(choice, current, view, name);
        }
        // Where the path does not name the variant, only the current one can take the write.
        if readings.is_empty() || choice.tagging == Tagging::External {
            for other in (0..choice.variants.len()).filter(|other| Some(*other) != current) {
                readings.extend(self.variant(choice, other, None, name));
            }
        }
        for reading in &mut readings {
            reading.enters_enum = true;
        }
        readings
    }

    /// Searches the variant at `position`. `view` is the enum, if it has that variant.
    fn variant(
        &mut self,
        choice: &'static Enum,
        position: usize,
        view: Option<View<'_>>,
        name: Unmatched<'_>,
    ) -> Vec<Reading> {
        let variant = &choice.variants[position];
        // Unlike a flattened map, the map of an untagged variant has a name, so it takes new keys.
        if choice.tagging == Tagging::Untagged
            && let Some(field) = variant.newtype_field().filter(|field| field.schema().is_keyed())
        {
            return self.below(field.schema(), view.and_then(|view| view.field(0)), name);
        }
        if choice.tagging != Tagging::External {
            return self.properties(variant.properties, view, name);
        }
        let mut readings = Vec::new();
        for spelled in [variant.name].iter().chain(variant.aliases) {
            let Some((rest, _)) = match_word(name.text, spelled) else { continue };
            let label = Segment::Key(variant.name.to_owned());
            let found = self.descend(label, rest, |search| match variant.newtype_field() {
                Some(field) => {
                    search.below(field.schema(), view.and_then(|view| view.field(0)), rest)
                }
                None => best(search.properties(variant.properties, view, rest)),
            });
            readings.extend(note_old_name(found, spelled, variant.renamed_from));
        }
        for reading in &mut readings {
            reading.variants.push((0, variant.name));
        }
        readings
    }

    fn properties(
        &mut self,
        properties: &'static [PropertySchema],
        owner: Option<View<'_>>,
        name: Unmatched<'_>,
    ) -> Vec<Reading> {
        let mut readings = Vec::new();
        for (position, property) in properties.iter().enumerate() {
            let part = || owner.and_then(|owner| owner.field(position));
            if property.is_internal() {
                continue;
            }
            if property.is_flattened() {
                readings.extend(self.flattened(property.schema(), part(), name));
                continue;
            }
            for spelled in [property.name].iter().chain(property.aliases()) {
                if let Some((rest, _)) = match_word(name.text, spelled) {
                    let key = Segment::Key(property.name.to_owned());
                    let found = self.enter(key, property.schema(), part(), rest);
                    readings.extend(note_old_name(found, spelled, property.renamed_from()));
                }
            }
        }
        readings
    }

    /// Searches a value whose names appear on its owner.
    fn flattened(
        &mut self,
        schema: &'static Schema,
        view: Option<View<'_>>,
        name: Unmatched<'_>,
    ) -> Vec<Reading> {
        if name.text.is_empty() || self.flattening == DEEPEST_FLATTENING {
            return Vec::new();
        }
        self.flattening += 1;
        let readings = self.below(schema, view, name);
        self.flattening -= 1;
        readings
    }

    fn extensions(&mut self, owner: View<'_>, name: Unmatched<'_>) -> Vec<Reading> {
        let after_ext = match_word(name.text, EXT).map(|(rest, _)| rest);
        let mut readings = Vec::new();
        for (key, extension) in owner.state.extensions() {
            let Some(part) = owner.enter(Step::Extension(key)) else { continue };
            readings.extend(self.existing_entry(key, part, name));
            match (extension.kind, after_ext) {
                (ExtensionKind::Extra, Some(rest)) => {
                    readings.extend(self.existing_entry(key, part, rest));
                }
                (ExtensionKind::MixedIn, _) => {
                    readings.extend(self.flattened(extension.schema, Some(part), name));
                }
                _ => {}
            }
        }
        readings
    }

    fn existing_entry(&mut self, key: &str, entry: View<'_>, name: Unmatched<'_>) -> Vec<Reading> {
        // In `ROUTES__API`, the second `_` may be the `/` of the key `/api`.
        let without_punctuation = || {
            let key = key.strip_prefix(|c: char| !c.is_alphanumeric())?;
            let (rest, _) = match_word(name.text, key).filter(|_| name.is_delimited)?;
            Some((rest, Closeness::Loose))
        };
        let Some((rest, closeness)) = match_word(name.text, key).or_else(without_punctuation)
        else {
            return Vec::new();
        };
        let readings = self.enter(Segment::Key(key.to_owned()), entry.schema, Some(entry), rest);
        readings.into_iter().map(|reading| Reading { closeness, ..reading }).collect()
    }

    /// Searches a map whose values are of type `value`.
    fn entries(
        &mut self,
        value: &'static Schema,
        map: Option<View<'_>>,
        name: Unmatched<'_>,
    ) -> Vec<Reading> {
        let mut readings = Vec::new();
        if let Some(map) = map {
            map.each_part(&mut |step, entry| {
                if let Step::Key(key) = step {
                    readings.extend(self.existing_entry(key, entry, name));
                }
            });
        }
        // `HTML_PDF__THEME` adds `html_pdf` beside an existing `html`, and not `pdf` inside it.
        let is_overruled = |reading: &Reading| {
            reading.adds_key && !reading.is_delimited && name.text.contains("__")
        };
        // A flattened map would take every stray variable, so only its own keys count.
        if self.flattening == 0 && readings.iter().all(is_overruled) {
            for mut reading in self.new_entries(value, name.text) {
                reading.lookalike = map.and_then(|map| lookalike_in(map, &reading.path));
                readings.push(reading);
            }
        }
        readings
    }

    /// A new key is in lower case, unless the variable spells it in mixed case.
    fn new_entries(&mut self, value: &'static Schema, name: &str) -> Vec<Reading> {
        let mut ending_at = |end: usize| {
            let (key, after) = name.split_at(end);
            let Some(rest) = Unmatched::after_separator(after).filter(|_| end > 0) else {
                return Vec::new();
            };
            let key =
                if key.contains(char::is_lowercase) { key.to_owned() } else { key.to_lowercase() };
            let readings = self.enter(Segment::Key(key), value, None, rest);
            readings.into_iter().map(|reading| Reading { adds_key: true, ..reading }).collect()
        };
        if let Some(end) = name.find("__") {
            return ending_at(end);
        }
        // If the values have properties, `EU_WEST_PORT` may be `eu.west_port` or `eu_west.port`.
        let mut readings = Vec::new();
        if matches!(value.core().shape, Shape::Struct(_) | Shape::Enum(_)) {
            readings.extend(name.match_indices('_').flat_map(|(end, _)| ending_at(end)));
        }
        if readings.is_empty() && takes_string(value.core()) {
            readings = ending_at(name.len());
        }
        readings
    }
}

/// The key of `map` that the new key at the start of `path` was probably meant to be.
fn lookalike_in(map: View<'_>, path: &[Segment]) -> Option<Lookalike> {
    let Segment::Key(added) = map.secrecy.show_detail(path.first()?)? else { return None };
    let mut found = None;
    map.each_part(&mut |step, _| {
        if let Step::Key(existing) = step
            && existing != added
            && has_same_letters(existing, added)
        {
            found = Some(Lookalike { added: added.clone(), existing: existing.to_owned() });
        }
    });
    found
}

/// A string cannot set a table, but an empty one can clear an optional table.
fn takes_string(schema: &'static Schema) -> bool {
    let is_table =
        matches!(schema.core().shape, Shape::Struct(_) | Shape::Container(_) | Shape::Opaque);
    !is_table || schema.core().about.shorthand.is_some() || is_optional(schema)
}

fn is_optional(schema: &'static Schema) -> bool {
    match &schema.shape {
        Shape::Lazy(lazy) => is_optional((lazy.inner)()),
        shape => matches!(shape, Shape::Optional(..)),
    }
}
