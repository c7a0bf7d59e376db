//! The topics of types.

use enhance_runtime::schema::{Enhancements, Tagging};
use enhance_runtime::state::ExtensionKind;

use super::members::PropertyOwner;
use super::wording::{self, Audience, deprecation, paths, stability};
use super::writer::TopicWriter;
use crate::docs::catalog::{
    Addition, Form, PlacePattern, RegisteredKind, TableBody, Ty, TypeIndex,
};
use crate::docs::page::{PageRow, Phrase, Topic};
use crate::variables::variable_word;

impl TopicWriter<'_> {
    pub(super) fn type_topic(&self, index: TypeIndex) -> Topic {
        let described = &self.catalog[index];
        let mut topic = Topic::named("type", &described.name, self.type_anchor(index));
        topic.badges = stability(&described.notes);
        topic.prose(self.prose_in(index, &described.notes));
        let places = ("Found at", Phrase::new().codes(paths(&described.places)));
        topic.facts([places].into_iter().chain(self.type_facts(index)));
        self.members(&mut topic, index);
        topic
    }

    pub(super) fn type_facts(&self, index: TypeIndex) -> Vec<(&'static str, Phrase)> {
        let described = &self.catalog[index];
        let mut facts =
            vec![deprecation(&described.notes), ("Registered as", self.registrations(index))];
        match &described.form {
            Form::Struct(body) => {
                facts.extend(self.other_keys(body));
                facts.extend(conveniences(described.enhancements));
            }
            Form::Enum { tagging: Tagging::Internal(tag), .. } => {
                let form = Phrase::from("a table whose ").code(*tag).text(" names the variant");
                facts.push(("Written as", form));
            }
            Form::Enum { tagging: Tagging::Untagged, .. } => {
                facts.push(("Written as", self.type_name(&Ty::Named(index), Audience::Users)));
            }
            Form::Enum { tagging: Tagging::External, .. } => {
                facts.push((
                    "Written as",
                    "a variant's name, or a table with that name as its one key".into(),
                ));
            }
            Form::Alias(inner) => facts.extend([
                ("Written as", self.type_name(inner, Audience::Authors)),
                ("Allowed", self.allowed(inner)),
            ]),
            Form::Choice(_) | Form::Trait => {}
        }
        if described.is_validated {
            facts.push(("Notes", "It has a validator.".into()));
        }
        facts
    }

    fn registrations(&self, index: TypeIndex) -> Phrase {
        let kinds = self.catalog.types.iter().enumerate().flat_map(|(base, described)| {
            described.kinds.iter().filter(move |kind| kind.ty == index).map(move |kind| {
                let registered = Phrase::new()
                    .code(&kind.name)
                    .text(", a ")
                    .then(self.type_link(TypeIndex(base)));
                match kind.plugin.as_deref() {
                    Some(plugin) => {
                        registered.text(" from the plugin ").then(self.plugin_link(Some(plugin)))
                    }
                    None => registered,
                }
            })
        });
        Phrase::new().list(kinds, "; ")
    }

    /// Adds all that a type has: properties, variants, element types, extensions and methods.
    pub(super) fn members(&self, topic: &mut Topic, index: TypeIndex) {
        let described = &self.catalog[index];
        let handle = handle_name(&described.name);
        let owner = PropertyOwner {
            index,
            variant: None,
            places: described.places.clone(),
            handle: Some(&handle),
        };
        match &described.form {
            Form::Struct(body) => self.struct_members(topic, index, body, &owner),
            Form::Choice(variants) => {
                topic.topics(
                    "Values",
                    variants.iter().map(|variant| self.choice(index, variant)).collect(),
                );
            }
            Form::Enum { tagging, variants } => {
                topic.topics(
                    "Variants",
                    variants.iter().map(|variant| self.variant(index, *tagging, variant)).collect(),
                );
            }
            Form::Alias(_) | Form::Trait => {}
        }
        self.element_types(topic, index);
        topic.topics(
            "Methods",
            described.methods.iter().map(|method| self.method(index, method, &owner)).collect(),
        );
    }

    fn struct_members(
        &self,
        topic: &mut Topic,
        index: TypeIndex,
        body: &TableBody,
        owner: &PropertyOwner<'_>,
    ) {
        let described = &self.catalog[index];
        self.properties(topic, body, owner);
        let additions = described
            .additions
            .iter()
            .flat_map(|(addition, places)| self.addition(addition, places));
        let head = &["Name", "Kind", "Type", "Default", "Plugin"];
        topic.table("Extensions", head, additions.collect());
    }

    pub(super) fn element_types(&self, topic: &mut Topic, base: TypeIndex) {
        let row = |kind: &RegisteredKind| {
            let summary = Phrase::new().summary(&self.prose(&self.catalog[kind.ty].notes));
            let plugin = self.plugin_link(kind.plugin.as_deref());
            vec![Phrase::new().code(&kind.name), self.type_link(kind.ty), plugin, summary].into()
        };
        let rows = self.catalog[base].kinds.iter().map(row).collect();
        topic.table("Element types", &["Name", "Type", "Plugin", "Description"], rows);
    }

    /// The row of an addition to the values at `owners`, and those of what was added to it.
    fn addition(&self, addition: &Addition, owners: &[PlacePattern]) -> Vec<PageRow> {
        let places: Vec<_> = owners.iter().map(|owner| owner.key(&addition.name)).collect();
        let kind = match addition.kind {
            ExtensionKind::Extra => "extra property",
            ExtensionKind::Dynamic => "property",
            ExtensionKind::Named => "extension",
            ExtensionKind::MixedIn => "extension, whose keys also work on the owner",
        };
        let row = vec![
            Phrase::new().codes(paths(&places)),
            kind.into(),
            self.type_name(&addition.ty, Audience::Authors),
            addition
                .value
                .as_ref()
                .filter(|value| !value.is_null())
                .map(wording::value)
                .unwrap_or_default(),
            self.plugin_link(addition.plugin.as_deref()),
        ];
        let is_dynamic = matches!(addition.ty, Ty::DynamicExtension);
        let instance =
            places.first().filter(|_| is_dynamic).and_then(|place| self.catalog.instance_at(place));
        let inner = instance
            .into_iter()
            .flat_map(|instance| &instance.additions)
            .flat_map(|nested| self.addition(nested, &places));
        std::iter::once(row.into()).chain(inner).collect()
    }
}

fn conveniences(chosen: Enhancements) -> impl Iterator<Item = (&'static str, Phrase)> {
    let all = [
        (
            chosen.coerce,
            "Coercion",
            "Numbers and booleans can be strings, one value can be a list, and names can be in any letter case.",
        ),
        (
            chosen.extensible,
            "Extensible",
            "Plugins can add extensions to it, and extra properties under `ext`.",
        ),
    ];
    all.into_iter().filter(|(applies, ..)| *applies).map(|(_, label, words)| (label, words.into()))
}

/// `read_cache` for `cache::ReadCache<T>`.
fn handle_name(type_name: &str) -> String {
    let plain = type_name.split(['<', ' ']).next().and_then(|path| path.rsplit("::").next());
    variable_word(plain.unwrap_or_default()).to_lowercase()
}
