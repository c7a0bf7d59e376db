//! The names of environment variables.

use std::collections::{HashMap, HashSet, VecDeque};

use enhance_runtime::path::strip_ancestor;
use enhance_runtime::schema::Tagging;

use crate::docs::catalog::{Catalog, Form, Payload, PlacePattern, PlaceStep, SettingDoc, Ty};
use crate::docs::host::HostDetails;
use crate::variables::{variable_prefix, variable_word};

pub(super) struct VariableSpeller {
    prefix: String,
    /// The names with single underscores that can mean more than one thing, as can any name that
    /// continues one of them.
    ambiguous: HashSet<String>,
}

impl VariableSpeller {
    pub fn new(catalog: &Catalog, all: &[SettingDoc], host: &HostDetails) -> Self {
        let prefix = host.env_prefix.as_deref().map_or("<PREFIX>_".to_owned(), variable_prefix);
        let mut settings: HashMap<String, Vec<(String, Continuations)>> = HashMap::new();
        for SettingDoc { place, ty, .. } in all {
            if let Some(name) = spell(place, "_") {
                settings.entry(name).or_default().push((place.path(), continuations(catalog, ty)));
            }
        }
        let mut ambiguous = HashSet::new();
        for (name, alike) in &settings {
            let (path, _) = &alike[0];
            if alike.iter().any(|(other, _)| other != path) {
                ambiguous.insert(name.clone());
            }
            // `DB_NAME` is ambiguous if it is `db_name` and there is also a map `db`.
            for start in starts(name) {
                let is_rival = |(other, continuations): &(String, Continuations)| {
                    *continuations == Continuations::Unlisted
                        && strip_ancestor(path, other).is_none()
                };
                if settings.get(start).is_some_and(|others| others.iter().any(is_rival)) {
                    ambiguous.insert(start.to_owned());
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
        let is_ambiguous = starts(&plain).any(|start| self.ambiguous.contains(start));
        let name = if is_ambiguous { spell(place, "__")? } else { plain };
        Some(format!("{}{name}", self.prefix))
    }
}

/// The steps from a value of type `ty` to the scalars in its maps, lists and newtype variants, with
/// the type of each. The properties of a struct are not included, since each has its own entry.
pub(super) fn nested_leaves<'c>(catalog: &'c Catalog, ty: &'c Ty) -> Vec<(Vec<PlaceStep>, &'c Ty)> {
    /// A type can contain itself, and a few levels show the pattern.
    const MOST_STEPS: usize = 4;

    let is_scalar = |ty: &Ty| {
        matches!(catalog.core(ty), Ty::Scalar(..) | Ty::Any)
            || matches!(catalog.form(ty), Some(Form::Choice(_)))
    };
    let mut leaves = Vec::new();
    let mut open = VecDeque::from([(Vec::new(), ty)]);
    while let Some((steps, ty)) = open.pop_front() {
        let mut enter = |step: PlaceStep, inner| {
            if steps.len() < MOST_STEPS {
                open.push_back(([&steps[..], &[step]].concat(), inner));
            }
        };
        match (catalog.core(ty), catalog.form(ty)) {
            (Ty::Map(entries), _) => enter(PlaceStep::AnyKey, &entries.value),
            // One variable sets a whole list of scalars.
            (Ty::List(element, _), _) if is_scalar(element) && !steps.is_empty() => {
                leaves.push((steps, &**element));
            }
            (Ty::List(element, kind), _) if !is_scalar(element) && kind.has_positions() => {
                enter(PlaceStep::Index, element);
            }
            (_, Some(Form::Enum { tagging: Tagging::External, variants })) => {
                for variant in variants {
                    if let Payload::Value(content) = &variant.payload {
                        enter(PlaceStep::Key(variant.name.to_owned()), content);
                    }
                }
            }
            _ if is_scalar(ty) && !steps.is_empty() => leaves.push((steps, ty)),
            _ => {}
        }
    }
    leaves
}

/// `A`, `A_B` and `A_B_C` for `A_B_C`.
fn starts(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('_').map(|(end, _)| &name[..end]).chain([name])
}

/// Which names can continue the name of a setting.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Continuations {
    /// Only those of other settings in the catalog.
    Listed,
    /// Others too, such as the keys of a map.
    Unlisted,
}

fn continuations(catalog: &Catalog, ty: &Ty) -> Continuations {
    match ty {
        Ty::Scalar(..) | Ty::Opaque(_) => Continuations::Listed,
        Ty::Optional(inner) => continuations(catalog, inner),
        Ty::Named(index) => match &catalog.types[index.0].form {
            Form::Struct(body) if body.rest.is_none() => Continuations::Listed,
            Form::Choice(_) | Form::Enum { .. } | Form::Alias(Ty::Scalar(..)) => {
                Continuations::Listed
            }
            _ => Continuations::Unlisted,
        },
        _ => Continuations::Unlisted,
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
