//! The names of environment variables.

use std::collections::{HashMap, HashSet};

use crate::variables::variable_word;

use super::Host;
use crate::docs::catalog::{Catalog, Form, Hop, Place};

pub(super) struct Variables {
    prefix: String,
    /// The names with single underscores that more than one property has.
    ambiguous: HashSet<String>,
}

impl Variables {
    pub fn new(catalog: &Catalog, host: &Host) -> Self {
        let prefix = match host.env_prefix.as_deref().map(|it| it.trim_end_matches('_')) {
            Some("") => String::new(),
            given => format!("{}_", given.unwrap_or("<PREFIX>")),
        };
        let (mut owners, mut ambiguous) = (HashMap::new(), HashSet::new());
        for described in &catalog.types {
            let Form::Struct(body) = &described.form else { continue };
            let places = described.places.iter();
            for place in
                places.flat_map(|place| body.properties.iter().map(|it| place.key(it.name)))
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

    pub fn name(&self, place: &Place) -> Option<String> {
        let plain = spell(place, "_")?;
        let name = if self.ambiguous.contains(&plain) { spell(place, "__")? } else { plain };
        Some(format!("{}{name}", self.prefix))
    }
}

fn spell(place: &Place, between_levels: &str) -> Option<String> {
    let (mut name, mut separator) = (String::new(), "");
    for hop in &place.0 {
        // Nothing tells where a key that the user chose ends, except `__`.
        let (word, next) = match hop {
            Hop::Key(key) => (variable_word(key), between_levels),
            Hop::Index => ("0".to_owned(), between_levels),
            Hop::AnyKey => ("<KEY>".to_owned(), "__"),
            Hop::AnyName => ("<NAME>".to_owned(), "__"),
            Hop::Tag(..) => continue,
            Hop::Member => return None,
        };
        name.extend([separator, &word]);
        separator = next;
    }
    Some(name)
}
