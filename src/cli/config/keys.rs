//! The keys that users can name.

use std::sync::Arc;

use enhance_engine::read::{Sealed, View};
use enhance_runtime::names::matches_loosely;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{PropertySchema, Schema, Shape};
use enhance_runtime::wording::{nearest, shortened};
use indexmap::IndexMap;

use super::inspected::Inspected;
use crate::cli::declared::{choices, joined};

/// A setting or a section.
pub(super) struct KnownKey {
    pub path: String,
    pub schema: &'static Schema,
    /// There is none for an element, an extension or a tag.
    pub property: Option<&'static PropertySchema>,
    /// The values to suggest.
    pub choices: Vec<&'static str>,
}

impl KnownKey {
    /// Whether it only groups other keys.
    pub fn is_section(&self) -> bool {
        let core = self.schema.core();
        core.is_container()
            || (matches!(core.shape, Shape::Struct(_)) && core.shorthand().is_none())
    }

    pub fn docs(&self) -> String {
        let own = self.property.map(PropertySchema::docs).filter(|docs| !docs.is_empty());
        own.unwrap_or_else(|| self.schema.core().docs())
    }
}

/// By the keys that users write: what the types declare, and then what only the values show, such
/// as the settings of a container's elements.
pub(super) struct KnownKeys(pub IndexMap<String, KnownKey>);

impl KnownKeys {
    pub fn of(inspected: &Inspected<'_>) -> Self {
        let mut keys = Self(IndexMap::new());
        for section in inspected.sections() {
            if !matches!(section.schema.shape, Shape::Opaque) {
                keys.add(inspected, section.path.clone(), section.schema, None);
            }
            section.each_property(&mut |names, property| {
                keys.add(
                    inspected,
                    joined(&section.path, names),
                    property.schema(),
                    Some(property),
                );
            });
        }
        for root in inspected.roots().0 {
            keys.add_parts(inspected, root.view(), &Trail::Root(&root.path));
        }
        keys
    }

    fn add(
        &mut self,
        inspected: &Inspected<'_>,
        path: String,
        schema: &'static Schema,
        property: Option<&'static PropertySchema>,
    ) {
        if let Shape::Enum(choice) = &schema.core().shape
            && let Some(tag) = choice.tagging.key()
        {
            let path = joined(&path, &[tag]);
            let choices = choice.variants.iter().map(|variant| variant.name).collect();
            let known = KnownKey { path, schema, property: None, choices };
            self.0.entry(inspected.user_key(&known.path)).or_insert(known);
        }
        let key = inspected.user_key(&path);
        if !key.is_empty() {
            self.0.entry(key).or_insert(KnownKey {
                path,
                schema,
                property,
                choices: choices(schema),
            });
        }
    }

    fn add_parts(&mut self, inspected: &Inspected<'_>, view: View<'_>, trail: &Trail<'_>) {
        if view.secrecy.is_secret() {
            return;
        }
        for element in view.elements() {
            self.add(inspected, element.path.to_string(), element.schema, None);
            self.add_parts(inspected, element.view(), &Trail::Root(&element.path));
        }
        view.each_part_on(trail, &mut |trail, part| {
            if part.is_internal() {
                return;
            }
            if !matches!(trail, Trail::Below(_, Step::Index(_) | Step::Inner)) {
                let is_field = matches!(trail, Trail::Below(_, Step::Field(..)));
                let property = part.property.filter(|_| is_field).map(|(_, property)| property);
                self.add(inspected, trail.path(), part.schema, property);
            }
            self.add_parts(inspected, part, trail);
        });
    }

    /// The entry that `key` means. It may be a whole path, an alias or another spelling.
    pub fn find(&self, inspected: &Inspected<'_>, key: &str) -> Option<(&String, &KnownKey)> {
        let resolved = || {
            let (element, rest) = inspected.holder(key).ok()??;
            let path = element.view().locate(&rest).ok()?.path(&element.path);
            self.0.get_key_value(&inspected.user_key(&path))
        };
        self.0
            .get_key_value(&inspected.user_key(key))
            .or_else(resolved)
            .or_else(|| self.0.iter().find(|(known, _)| matches_loosely(key, known)))
    }

    pub fn unknown(&self, key: &str) -> Problem {
        let message = format!("there is no setting `{}`", shortened(key));
        let problem = Problem::new(ProblemKind::UnknownName, message);
        match &nearest(key, self.0.keys().map(String::as_str))[..] {
            [] => problem.with_help("`describe` with no key lists them all"),
            near => problem.with_suggestions(near),
        }
    }
}

/// The node or the element that holds the setting `key`, and the rest of the path.
pub(super) fn find_setting(
    inspected: &Inspected<'_>,
    key: &str,
) -> Result<(Arc<Sealed>, Vec<Segment>)> {
    inspected.loaded()?;
    let unknown = || KnownKeys::of(inspected).unknown(key);
    let (element, rest) = inspected.holder(key)?.ok_or_else(unknown)?;
    if let Err(not_found) = element.view().locate(&rest) {
        // It is declared, but inside an absent table or another variant.
        let is_declared = not_found.is_absence() || KnownKeys::of(inspected).0.contains_key(key);
        return Err(if is_declared { not_found.problem(&element.path) } else { unknown() }.into());
    }
    Ok((element, rest))
}
