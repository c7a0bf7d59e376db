//! The properties, variants and methods of a type, for plugin authors.

use enhance_runtime::schema::Tagging;
use enhance_runtime::value::Value;

use super::rust_calls::{rust_calls, rust_literal};
use super::syntax::script_literal;
use super::wording::{self, Audience, deprecation, member_anchor, method_anchor, paths, stability};
use super::writer::TopicWriter;
use crate::docs::catalog::{
    AccessKind, MemberId, Method, Payload, PlacePattern, Property, TableBody, TypeIndex, Variant,
};
use crate::docs::page::{Badge, CodeSample, PageBlock, PageRow, Phrase, Topic};

/// What a property belongs to.
pub(super) struct PropertyOwner<'a> {
    pub index: TypeIndex,
    pub variant: Option<&'static str>,
    pub places: Vec<PlacePattern>,
    /// What Rust code calls the handle. An enum's fields have none.
    pub handle: Option<&'a str>,
}

impl PropertyOwner<'_> {
    fn member(&self, property: &Property) -> MemberId {
        MemberId { owner: self.index, variant: self.variant, name: property.name }
    }
}

impl TopicWriter<'_> {
    /// Adds a row for each property, which links to its entry. One that no file can reach has no
    /// entry, so it gets a topic here.
    pub(super) fn properties(
        &self,
        topic: &mut Topic,
        body: &TableBody,
        owner: &PropertyOwner<'_>,
    ) {
        let rows = body.properties.iter().map(|property| self.property_row(property, owner));
        topic.table("Properties", &["Property", "Type", "Handle methods", "Rules"], rows.collect());
        let unlisted = body
            .properties
            .iter()
            .filter(|property| !self.first_settings.contains_key(&owner.member(property)));
        topic.blocks.push(PageBlock::Topics(
            unlisted.map(|property| self.property(property, owner)).collect(),
        ));
    }

    fn property_row(&self, property: &Property, owner: &PropertyOwner<'_>) -> PageRow {
        let places: Vec<_> = owner.places.iter().map(|place| place.key(property.name)).collect();
        let paths = paths(&places);
        let mut rules = Phrase::new();
        for (label, kind) in [
            ("Set by ", AccessKind::Sets),
            ("Read by ", AccessKind::Reads),
            ("Checked by ", AccessKind::Checks),
        ] {
            let names = self.catalog.rules_that(kind, &paths);
            if !names.is_empty() {
                rules = rules.aside(Phrase::from(label).codes(names));
            }
        }
        if property.options.validate.is_some() {
            rules = rules.aside("Has a validator".into());
        }
        let mut type_name = self.type_name(&property.ty, Audience::Authors);
        if property.is_lazy {
            type_name = type_name.text(", or a provider");
        }
        let calls =
            owner.handle.map(|handle| rust_calls(self, property, handle)).unwrap_or_default();
        let calls =
            calls.into_iter().fold(Phrase::new(), |all, call| all.aside(Phrase::new().code(call)));
        let name = Phrase::new().link(property.name, self.property_anchor(owner.member(property)));
        vec![name, type_name, calls, rules].into()
    }

    fn property(&self, property: &Property, owner: &PropertyOwner<'_>) -> Topic {
        let mut topic =
            Topic::named("property", property.name, self.property_anchor(owner.member(property)));
        topic.full_name = Some(format!("{}.{}", self.catalog[owner.index].name, property.name));
        let (default, _) = self.catalog.resolve(property, None);
        topic.badges.extend(default.is_required.then_some(Badge::Required));
        topic.badges.extend(stability(&property.notes));
        topic.prose(self.prose_in(owner.index, &property.notes));
        topic.facts([
            deprecation(&property.notes),
            ("Default", wording::default(&default, property.options)),
            ("Allowed", self.allowed_with(&property.ty, property.options)),
            ("Length", self.length(&property.ty, property.options)),
        ]);
        topic
    }

    /// The keys that a table takes besides its properties.
    pub(super) fn other_keys(&self, body: &TableBody) -> [(&'static str, Phrase); 3] {
        let choices = body.choices.iter().map(|(index, default)| match default {
            Some(default) => {
                self.type_link(*index).text(", by default ").then(wording::value(default))
            }
            None => self.type_link(*index),
        });
        let rest = body.rest.as_ref().map(|rest| self.type_name(&rest.value, Audience::Authors));
        [
            ("Has the keys of", Phrase::new().list(choices, "; ")),
            ("Any other key", rest.unwrap_or_default()),
            ("Retired keys", Phrase::new().codes(body.retired.iter().copied())),
        ]
    }

    /// A variant of an enum with data.
    pub(super) fn variant(&self, index: TypeIndex, tagging: Tagging, variant: &Variant) -> Topic {
        let described = &self.catalog[index];
        let anchor = member_anchor(&self.type_anchor(index), variant.name);
        let full_name = format!("{}.{}", described.name, variant.name);
        let mut topic = Topic::named("variant", variant.name, anchor);
        if variant.is_default {
            topic.badges.push(Badge::Default);
        }
        topic.badges.extend(stability(&variant.notes));
        topic.prose(self.prose_in(index, &variant.notes));
        let example = self.catalog.variant_example(tagging, variant);
        let mut facts = vec![
            deprecation(&variant.notes),
            ("Written as", example.as_ref().map(wording::value).unwrap_or_default()),
            wording::aliases(variant.aliases, variant.renamed_from),
            wording::old_names(variant.renamed_from),
        ];
        match &variant.payload {
            Payload::Unit => {}
            Payload::Value(ty) => facts.extend([
                ("Holds", self.type_name(ty, Audience::Authors)),
                ("Allowed", self.allowed_with(ty, variant.field_options)),
                ("Length", self.length(ty, variant.field_options)),
            ]),
            Payload::Fields(body) => facts.extend(self.other_keys(body)),
        }
        topic.facts(facts);
        if let Payload::Fields(body) = &variant.payload {
            let places =
                described.places.iter().map(|place| place.in_variant(tagging, variant.name));
            let owner = PropertyOwner {
                index,
                variant: Some(variant.name),
                places: places.collect(),
                handle: None,
            };
            self.properties(&mut topic, body, &owner);
        }
        Topic { full_name: Some(full_name), ..topic }
    }

    /// A variant of an enum without data.
    pub(super) fn choice(&self, index: TypeIndex, variant: &Variant) -> Topic {
        let mut topic = Topic::named(
            "value",
            variant.name,
            member_anchor(&self.type_anchor(index), variant.name),
        );
        topic.full_name = Some(format!("{}.{}", self.catalog[index].name, variant.name));
        if variant.is_default {
            topic.badges.push(Badge::Default);
        }
        topic.badges.extend(stability(&variant.notes));
        topic.prose(self.prose_in(index, &variant.notes));
        topic.facts([
            deprecation(&variant.notes),
            wording::aliases(variant.aliases, variant.renamed_from),
            wording::old_names(variant.renamed_from),
        ]);
        topic
    }

    pub(super) fn method(
        &self,
        index: TypeIndex,
        method: &Method,
        owner: &PropertyOwner<'_>,
    ) -> Topic {
        let described = &self.catalog[index];
        let names: Vec<_> = method.parameters.iter().map(|(name, _)| *name).collect();
        let anchor = method_anchor(&described.slug, method.name);
        let mut topic =
            Topic::named("method", format!("{}({})", method.name, names.join(", ")), anchor);
        topic.full_name = Some(format!("{}.{}", described.name, method.name));
        topic.badges = stability(&method.notes);
        topic.prose(self.prose_in(index, &method.notes));
        let parameters = method.parameters.iter().map(|(name, ty)| {
            Phrase::new().code(*name).text(": ").then(self.type_name(ty, Audience::Authors))
        });
        topic.facts([
            deprecation(&method.notes),
            ("Takes", Phrase::new().list(parameters, "; ")),
            ("Returns", Phrase::new().codes(method.returns)),
        ]);
        let call = |literal: fn(&Value) -> Option<String>| {
            let arguments = method.parameters.iter().map(|(name, ty)| {
                self.catalog.example(ty).as_ref().and_then(literal).unwrap_or(format!("<{name}>"))
            });
            format!("{}({})", method.name, arguments.collect::<Vec<_>>().join(", "))
        };
        let rust = owner.handle.map(|handle| format!("{handle}.{};", call(rust_literal)));
        let statement = call(|value| Some(script_literal(value)));
        let script =
            self.in_script(owner.places.first().unwrap_or(&PlacePattern::default()), &statement);
        let samples = [("Rust", "rust", rust), ("Script", "rhai", script)];
        let sample = |(label, language, code): (_, _, Option<String>)| {
            Some(CodeSample { label, language, code: code? })
        };
        topic.all_samples(samples.into_iter().filter_map(sample).collect());
        topic
    }
}
