//! How well the keys of a table fit a variant.

use enhance_runtime::keys::parse_key;
use enhance_runtime::names::Spelling;
use enhance_runtime::route::{ADD, EXT, ORDER, REMOVE, REPLACE};
use enhance_runtime::schema::{Members, Shape, any_shown_name, shows_name};
use enhance_runtime::wording::nearest;

use super::forms::WrittenForm;

/// Flattening this deep can only be a type that flattens itself.
const DEEPEST_FLATTENING: usize = 16;

/// The keys that any table can have.
const DIRECTIVES: [&str; 4] = [REPLACE, ADD, REMOVE, ORDER];

/// Only this many unknown keys are compared with the known ones, so that a large table stays cheap.
const MOST_KEYS_COMPARED: usize = 8;

/// What is wrong with a table for one variant. Less is closer, and the default is a perfect fit.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Misfit {
    /// The keys that the variant does not know.
    pub unknown: usize,
    /// Those among them that are not misspellings of its own keys.
    pub unrelated: usize,
    /// The required keys that the table lacks.
    pub missing: usize,
}

impl Misfit {
    /// For the closest of `forms`, or `None` if none of them is a table.
    pub fn of(forms: &[WrittenForm], keys: &[&str], coerces: bool) -> Option<Self> {
        forms.iter().filter_map(|form| Self::of_form(*form, keys, coerces)).min()
    }

    fn of_form(form: WrittenForm, keys: &[&str], coerces: bool) -> Option<Self> {
        Some(match form {
            WrittenForm::FreeForm => Self::default(),
            WrittenForm::Map(key_schema) => {
                Self::counting(keys, |key| parse_key(key_schema, key).is_ok(), Vec::new)
            }
            WrittenForm::Fields(members) => {
                let coerces = members.owner.coerces(coerces, true);
                let is_extensible = members.owner.enhancements().extensible;
                let knows = |key: &str| {
                    members.resolve(key, coerces).is_some() || (is_extensible && key == EXT)
                };
                let missing = count_missing(members, keys, spelling(coerces), 0);
                Self { missing, ..Self::counting(keys, knows, || members.names()) }
            }
            WrittenForm::Tagged(schema) => {
                let Shape::Enum(choice) = &schema.shape else { return None };
                let spelling = spelling(schema.coerces(coerces, true));
                let names = || {
                    let mut names = Vec::new();
                    any_shown_name(schema, &mut |name, _| {
                        names.push(name);
                        false
                    });
                    names
                };
                let names_variant = match choice.tagging.key() {
                    Some(tag) => {
                        choice.default_variant().is_some()
                            || keys.iter().any(|key| spelling.matches(key, tag, &[]))
                    }
                    None => keys.len() == 1,
                };
                let knows = |key: &str| shows_name(schema, key, spelling);
                Self { missing: usize::from(!names_variant), ..Self::counting(keys, knows, names) }
            }
            _ => return None,
        })
    }

    fn counting(
        keys: &[&str],
        knows: impl Fn(&str) -> bool,
        names: impl Fn() -> Vec<&'static str>,
    ) -> Self {
        let unknown: Vec<_> =
            keys.iter().filter(|key| !DIRECTIVES.contains(key) && !knows(key)).collect();
        let compared = unknown.iter().take(MOST_KEYS_COMPARED);
        let misspelled = compared.filter(|key| !nearest(key, names()).is_empty()).count();
        Self { unknown: unknown.len(), unrelated: unknown.len() - misspelled, missing: 0 }
    }

    /// The misfit for a value that exists already, whose required keys need not be repeated.
    pub fn ignoring_missing(self) -> Self {
        Self { missing: 0, ..self }
    }
}

fn spelling(coerces: bool) -> Spelling {
    if coerces { Spelling::Loose } else { Spelling::Exact }
}

fn count_missing(members: Members, keys: &[&str], spelling: Spelling, depth: usize) -> usize {
    let starts_filled = members.variant.is_none() && members.owner.about.starts_from_default;
    let mut missing = 0;
    for property in members.properties.iter().filter(|property| !property.is_internal()) {
        if property.is_flattened()
            && depth < DEEPEST_FLATTENING
            && let Some(flattened) = Members::of_struct(property.schema())
        {
            missing += count_missing(flattened, keys, spelling, depth + 1);
        } else if (property.options().required || (property.is_required() && !starts_filled))
            && !keys.iter().any(|key| property.answers_to(key, spelling))
        {
            missing += 1;
        }
    }
    missing
}
