//! The other spellings of keys and variant names that `coerce` accepts.

use enhance_runtime::names::fold;
use enhance_runtime::value::{Map, Value};

use super::finish::same_as_property;
use super::keywords::{Keywords, any_of, has, lacks, of_type, one_of_names, required_key};
use super::mode::ReadingMode;

/// The pattern for what `matches_loosely` accepts: `[mM][aA][xX][-_ ]?[aA][gG][eE]` for `max_age`.
fn loose_pattern<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    let is_separator = |letter: char| matches!(letter, '-' | '_' | ' ');
    let spellings = |name: &str| {
        let mut pattern = String::new();
        let mut previous = ' ';
        for letter in name.chars() {
            let starts_word =
                letter.is_uppercase() && !previous.is_uppercase() && !is_separator(previous);
            previous = letter;
            if is_separator(letter) || starts_word {
                pattern.push_str("[-_ ]?");
            }
            let cases: String = letter.to_lowercase().chain(letter.to_uppercase()).collect();
            match letter {
                _ if is_separator(letter) => {}
                _ if letter.is_alphabetic() => pattern.extend(["[", &cases, "]"]),
                _ if r"^$\.*+?()[]{}|/".contains(letter) => pattern.extend(['\\', letter]),
                _ => pattern.push(letter),
            }
        }
        pattern
    };
    format!(r"^\s*({})\s*$", names.into_iter().map(spellings).collect::<Vec<_>>().join("|"))
}

/// Lets `table` accept each of `names` in any spelling. An exact name takes precedence, which a
/// schema cannot say, so names that differ only in spelling stay exact.
pub(super) fn allow_spellings<'n>(table: &mut Map, names: impl IntoIterator<Item = &'n str>) {
    let Some(Value::Map(properties)) = table.get("properties") else { return };
    let folded: Vec<_> = properties.keys().map(|key| fold(key)).collect();
    let mut patterns = Map::new();
    for name in names {
        let own = fold(name);
        if folded.iter().filter(|other| **other == own).count() == 1 {
            patterns.set(&loose_pattern([name]), same_as_property(properties, name));
        }
    }
    if !patterns.is_empty() {
        table.set("patternProperties", patterns);
    }
}

/// A table that has one of `names` as a key, in any spelling if it `coerces`.
pub(super) fn has_any_key(names: &[&str], coerces: bool) -> Map {
    let exact = names.iter().map(|name| required_key(name));
    let no_key_matches = Map::new().with(
        "propertyNames",
        Map::new().with("not", Map::new().with("pattern", loose_pattern(names.iter().copied()))),
    );
    any_of(exact.chain(coerces.then(|| Map::new().with("not", no_key_matches))))
}

impl ReadingMode {
    /// A string that names one of the variants `names`.
    pub(super) fn variant_names<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Map {
        let names: Vec<_> = names.into_iter().collect();
        let exact = one_of_names(names.iter().copied());
        if self.coerces && !names.is_empty() {
            any_of([exact, of_type("string").with("pattern", loose_pattern(names))])
        } else {
            exact
        }
    }

    /// A table whose `tag` is one of `names`.
    pub(super) fn has_tag<'n>(&self, tag: &str, names: impl IntoIterator<Item = &'n str>) -> Map {
        let names = self.variant_names(names);
        if self.coerces {
            let spellings = Map::new().with(&loose_pattern([tag]), names);
            has_any_key(&[tag], true).with("patternProperties", spellings)
        } else {
            has(tag, names)
        }
    }

    pub(super) fn lacks_tag(&self, tag: &str) -> Map {
        if self.coerces { lacks(tag).with("not", has_any_key(&[tag], true)) } else { lacks(tag) }
    }
}
