//! Matching the names of environment variables against a schema.

use enhance_engine::read::View;
use enhance_runtime::path::Segment;
use enhance_runtime::route::{EXT, Step};
use enhance_runtime::schema::{PropertySchema, Schema, Shape, any_shown_name};
use enhance_runtime::state::ExtensionKind;

/// Names are matched recursively, so their length bounds the stack and the work.
const LONGEST_NAME: usize = 256;

/// A name as it appears in an environment variable: `MAX_AGE` for `max-age`, `max_age` or `maxAge`.
pub fn variable_word(name: &str) -> String {
    let mut word = String::new();
    let mut previous = ' ';
    for c in name.chars() {
        if c.is_uppercase() && (previous.is_lowercase() || previous.is_numeric()) {
            word.push('_');
        }
        if c.is_alphanumeric() {
            word.extend(c.to_uppercase())
        } else {
            word.push('_')
        }
        previous = c;
    }
    word
}

/// What follows `name` and its `_` or `__` at the start of `variable`; empty if they are the same.
pub fn after_variable_word<'v>(variable: &'v str, name: &str) -> Option<&'v str> {
    let word = variable_word(name);
    let (head, rest) = variable.split_at_checked(word.len())?;
    if word.is_empty() || !head.eq_ignore_ascii_case(&word) {
        return None;
    }
    if rest.is_empty() {
        return Some("");
    }
    let below = rest.strip_prefix("__").or_else(|| rest.strip_prefix('_'))?;
    if below.is_empty() { None } else { Some(below) }
}

/// Every path that a variable's name, without its prefix, can mean in a value of type `schema`. Its
/// `view`, if it exists yet, adds its keys and its extensions.
pub fn find_variable(
    schema: &'static Schema,
    view: Option<View<'_>>,
    name: &str,
) -> Vec<Vec<Segment>> {
    let mut search = VariableSearch { path: Vec::new(), found: Vec::new(), steps_left: MAX_STEPS };
    if name.len() <= LONGEST_NAME {
        search.below(schema, view, name);
    }
    search.found
}

/// Maps of maps can split a long name in very many ways.
const MAX_STEPS: usize = 10_000;

/// A depth-first search. Each level consumes a name from the start of the variable's name.
struct VariableSearch {
    path: Vec<Segment>,
    found: Vec<Vec<Segment>>,
    steps_left: usize,
}

impl VariableSearch {
    fn enter(
        &mut self,
        segment: Segment,
        schema: &'static Schema,
        view: Option<View<'_>>,
        rest: &str,
    ) {
        self.path.push(segment);
        self.below(schema, view, rest);
        self.path.pop();
    }

    /// Enters `key`, if `name` starts with `spelled`, which is the key or one of its aliases.
    fn enter_if_matches(
        &mut self,
        key: &str,
        spelled: &str,
        schema: &'static Schema,
        view: Option<View<'_>>,
        name: &str,
    ) {
        if let Some(rest) = after_variable_word(name, spelled) {
            self.enter(Segment::Key(key.to_owned()), schema, view, rest);
        }
    }

    fn accept(&mut self, last: Option<Segment>) {
        let path: Vec<_> = self.path.iter().cloned().chain(last).collect();
        if !self.found.contains(&path) {
            self.found.push(path);
        }
    }

    /// Finds what `name` can mean inside a value of the `declared` type.
    fn below(&mut self, declared: &'static Schema, view: Option<View<'_>>, name: &str) {
        let Some(steps_left) = self.steps_left.checked_sub(1) else { return };
        self.steps_left = steps_left;
        let schema = declared.core();
        let view = view.map(|view| view.unwrapped()).filter(|view| view.schema.id() == schema.id());
        if name.is_empty() {
            // Text cannot set a table, but empty text can clear an optional one.
            let is_table =
                matches!(schema.shape, Shape::Struct(_) | Shape::Container(_) | Shape::Opaque);
            if !is_table || matches!(declared.shape, Shape::Optional(..)) {
                self.accept(None);
            }
            return;
        }
        match &schema.shape {
            Shape::Struct(_) | Shape::Enum(_) => self.members(schema, view, name),
            Shape::Map(map) => self.entries((map.value)(), view, name),
            Shape::Dynamic => self.entries(schema, view, name),
            Shape::List(list) => {
                let digits =
                    &name[..name.find(|c: char| !c.is_ascii_digit()).unwrap_or(name.len())];
                if let (Ok(position), Some(rest)) =
                    (digits.parse(), after_variable_word(name, digits))
                {
                    let element = view.and_then(|view| view.enter(Step::Index(position)));
                    self.enter(Segment::Index(position), (list.element)(), element, rest);
                }
            }
            // The elements may not exist yet, so the container matches the rest later.
            Shape::Container(_) => self.accept(Some(Segment::Variable(name.to_owned()))),
            _ => {}
        }
    }

    fn members(&mut self, schema: &'static Schema, view: Option<View<'_>>, name: &str) {
        let Shape::Enum(choice) = &schema.shape else {
            self.properties(schema.properties(), view, name);
            if let Some(view) = view {
                self.extensions(view, name);
            }
            return;
        };
        if let Some(tag) =
            choice.tagging.key().filter(|tag| after_variable_word(name, tag) == Some(""))
        {
            self.accept(Some(Segment::Key(tag.to_owned())));
        }
        for variant in choice.variants {
            if choice.tagging.key().is_some() {
                self.properties(variant.properties, None, name);
            } else if let Some(rest) = after_variable_word(name, variant.name) {
                self.path.push(Segment::Key(variant.name.to_owned()));
                match variant.properties {
                    [only] if only.name.is_empty() => self.below(only.schema(), None, rest),
                    properties => self.properties(properties, None, rest),
                }
                self.path.pop();
            }
        }
    }

    fn properties(
        &mut self,
        properties: &'static [PropertySchema],
        view: Option<View<'_>>,
        name: &str,
    ) {
        for (position, property) in
            properties.iter().enumerate().filter(|(_, property)| !property.is_internal())
        {
            let part = view.and_then(|view| view.field(position));
            if !property.is_flattened() {
                for spelled in [property.name].iter().chain(property.aliases()) {
                    self.enter_if_matches(property.name, spelled, property.schema(), part, name);
                }
                continue;
            }
            // A flattened map would take every stray variable, so only its own keys count.
            let starts = &mut |known: &'static str, aliases: &[&str]| {
                [known]
                    .iter()
                    .chain(aliases)
                    .any(|known| after_variable_word(name, known).is_some())
            };
            if any_shown_name(property.schema(), starts) {
                self.below(property.schema(), part, name);
            } else if let Some(part) = part {
                self.existing_entries(part.unwrapped(), name);
            }
        }
    }

    fn extensions(&mut self, view: View<'_>, name: &str) {
        for (key, extension) in view.state.extensions() {
            let part = view.enter(Step::Extension(key));
            self.enter_if_matches(key, key, extension.schema, part, name);
            match (extension.kind, after_variable_word(name, EXT)) {
                (ExtensionKind::Extra, Some(rest)) => {
                    self.enter_if_matches(key, key, extension.schema, part, rest)
                }
                (ExtensionKind::MixedIn, _) => self.below(extension.schema, part, name),
                _ => {}
            }
        }
    }

    fn existing_entries(&mut self, view: View<'_>, name: &str) {
        view.each_part(&mut |step, part| {
            if let Step::Key(key) = step {
                self.enter_if_matches(key, key, part.schema, Some(part), name);
            }
        });
    }

    /// A key that exists keeps its spelling. A new one is in lower case, unless the variable
    /// spells it in mixed case.
    fn entries(&mut self, value: &'static Schema, view: Option<View<'_>>, name: &str) {
        let before = self.found.len();
        if let Some(view) = view {
            self.existing_entries(view, name);
        }
        let holds_scalar = view
            .and_then(|view| view.free_form())
            .is_some_and(|value| value.as_map().is_none() && !value.is_null());
        if self.found.len() > before || holds_scalar {
            return;
        }
        // Each split is the end of the new key and the start of the rest. `__` forces one. Otherwise,
        // if the values have properties, `EU_WEST_PORT` may be `eu.west_port` or `eu_west.port`.
        let forced = name.find("__").map(|end| (end, end + 2));
        let nests = matches!(value.core().shape, Shape::Struct(_) | Shape::Enum(_));
        let guessed = name.match_indices('_').map(|(end, _)| (end, end + 1)).filter(|_| nests);
        let splits: Vec<_> = match forced {
            Some(forced) => vec![forced],
            None if matches!(value.core().shape, Shape::Struct(_)) => guessed.collect(),
            None => guessed.chain([(name.len(), name.len())]).collect(),
        };
        for (end, next) in splits.into_iter().filter(|(end, _)| *end > 0) {
            let key = &name[..end];
            let key =
                if key.contains(char::is_lowercase) { key.to_owned() } else { key.to_lowercase() };
            if next < name.len() || self.found.len() == before {
                self.enter(Segment::Key(key), value, None, &name[next..]);
            }
        }
    }
}
