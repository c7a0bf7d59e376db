//! The names of environment variables.

use std::collections::{HashMap, HashSet};

use super::host::HostDetails;
use crate::docs::catalog::{Catalog, Form, PlacePattern, PlaceStep};
use crate::variables::variable_word;

pub(super) struct VariableSpeller {
    prefix: String,
    /// The names with single underscores that more than one property has.
    ambiguous: HashSet<String>,
}

impl VariableSpeller {
    pub fn new(catalog: &Catalog, host: &HostDetails) -> Self {
        let prefix = match host.env_prefix.as_deref().map(|prefix| prefix.trim_end_matches('_')) {
            Some("") => String::new(),
            given => format!("{}_", given.unwrap_or("<PREFIX>")),
        };
        let mut owners = HashMap::new();
        let mut ambiguous = HashSet::new();
        for described in &catalog.types {
            let Form::Struct(body) = &described.form else { continue };
            let places = described.places.iter();
            for place in places
                .flat_map(|place| body.properties.iter().map(|property| place.key(property.name)))
            {
                let Some(name) = spell(&place, "_") else { continue };
                if *owners.entry(name.clone()).or_insert_with(|| place.path()) != place.path() {
                    ambiguous.insert(name);
                }
            }
        }
        Self { prefix, ambiguous }
    }

    pub fn prefix(&self) -> &str {
        &self.prefix
    }

    pub fn name(&self, place: &PlacePattern) -> Option<String> {
        let plain = spell(place, "_")?;
        let name = if self.ambiguous.contains(&plain) { spell(place, "__")? } else { plain };
        Some(format!("{}{name}", self.prefix))
    }
}

fn spell(place: &PlacePattern, between_levels: &str) -> Option<String> {
    let mut name = String::new();
    let mut separator = "";
    for step in &place.0 {
        // A key that the user chooses can contain `_`, so only `__` can end it.
        let (word, next) = match step {
            PlaceStep::Key(key) => (variable_word(key), between_levels),
            PlaceStep::Index => ("0".to_owned(), between_levels),
            PlaceStep::AnyKey => ("<KEY>".to_owned(), "__"),
            PlaceStep::AnyName => ("<NAME>".to_owned(), "__"),
            PlaceStep::Tag(..) => continue,
            PlaceStep::Member => return None,
        };
        name.extend([separator, &word]);
        separator = next;
    }
    Some(name)
}
