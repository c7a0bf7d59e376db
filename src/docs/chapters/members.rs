//! The topics of properties, variants and methods.

use enhance_runtime::schema::Tagging;
use enhance_runtime::value::Value;

use super::TopicWriter;
use super::usage::{PropertyOwner, rust_literal, script_literal};
use super::wording::{self, deprecation, member_anchor, paths, stability};
use crate::docs::catalog::{
    AccessKind, Method, Payload, PlacePattern, Property, TableBody, TypeIndex, Variant,
};
use crate::docs::page::{Badge, PageBlock, PageRow, Phrase, Topic};

impl TopicWriter<'_> {
    /// One line for each property, which leads to its topic below the one at `anchor`.
    pub(super) fn overview(
        &self,
        body: &TableBody,
        owner: &PropertyOwner<'_>,
        anchor: &str,
    ) -> Vec<PageRow> {
        let row = |property: &Property| {
            let name = Phrase::new().link(property.name, member_anchor(anchor, property.name));
            let is_preset = self.is_preset(property, owner);
            let default = if property.is_required && !is_preset {
                Phrase::new().badge(Badge::Required)
            } else {
                wording::default(property, is_preset)
            };
            let mut summary = Phrase::new().summary(&self.prose(&property.notes));
            for badge in stability(&property.notes) {
                summary = summary.badge(badge);
            }
            vec![name, self.type_name(&property.ty), default, summary].into()
        };
        body.properties.iter().map(row).collect()
    }

    /// The topics of the properties in `body`, whose owner has the topic `parent`.
    pub(super) fn properties(
        &self,
        body: &TableBody,
        owner: &PropertyOwner<'_>,
        parent: (&str, &str),
    ) -> Vec<Topic> {
        body.properties.iter().map(|property| self.property(property, owner, parent)).collect()
    }

    fn property(
        &self,
        property: &Property,
        owner: &PropertyOwner<'_>,
        (anchor, parent): (&str, &str),
    ) -> Topic {
        let mut topic =
            Topic::named("property", property.name, member_anchor(anchor, property.name));
        let places: Vec<_> = owner.places.iter().map(|place| place.key(property.name)).collect();
        let paths = paths(&places);
        topic.full_name =
            Some(paths.first().cloned().unwrap_or(format!("{parent}.{}", property.name)));
        let is_preset = self.is_preset(property, owner);
        let flags = [
            (property.is_required && !is_preset, Badge::Required),
            (property.is_read_only, Badge::ReadOnly),
            (property.secrecy.is_secret(), Badge::Secret),
        ];
        for (applies, badge) in flags {
            if applies {
                topic.badges.push(badge);
            }
        }
        topic.badges.extend(stability(&property.notes));
        topic.prose(self.prose(&property.notes));
        let rules = |access_kind| Phrase::new().codes(self.catalog.rules_that(access_kind, &paths));
        let coercions = if property.coerces { self.coercions(&property.ty) } else { Phrase::new() };
        let options = property.options;
        let example = options.example.map(|example| wording::value(&example()));
        topic.facts([
            deprecation(&property.notes),
            ("Type", self.type_name(&property.ty)),
            ("Default", wording::default(property, is_preset)),
            ("Allowed", self.allowed_with(&property.ty, options)),
            ("Length", self.length(&property.ty, options)),
            ("Example", example.unwrap_or_default()),
            ("Also takes", if property.is_read_only { Phrase::new() } else { coercions }),
            (
                "Shorthand",
                self.catalog.body(&property.ty).map(wording::shorthand).unwrap_or_default(),
            ),
            ("Relative to", self.path_base(&property.ty)),
            wording::aliases(options.aliases, options.renamed_from),
            wording::old_names(options.renamed_from),
            ("Also read from", Phrase::new().codes(options.env.iter().copied())),
            ("Notes", self.remarks(property)),
            ("Set by", rules(AccessKind::Sets)),
            ("Read by", rules(AccessKind::Reads)),
            ("Checked by", rules(AccessKind::Checks)),
        ]);
        topic.usage(self.usage(property, owner));
        topic
    }

    /// Whether plugins set `property` in every place where it appears.
    fn is_preset(&self, property: &Property, owner: &PropertyOwner<'_>) -> bool {
        let is_preset = |place: &PlacePattern| self.catalog.is_preset(&place.key(property.name));
        !owner.places.is_empty()
            && !self.catalog.is_block(&property.ty)
            && owner.places.iter().all(is_preset)
    }

    fn remarks(&self, property: &Property) -> Phrase {
        let holds_parts = self.catalog.has_settable_parts(&property.ty);
        let remarks = [
            (
                property.options.append,
                "A file, a variable or an argument adds to this list, and does not replace it.",
            ),
            (property.options.replace, wording::REPLACED),
            (property.options.one_or_many, "A single value is a list of one."),
            (property.is_read_only && holds_parts, "What it holds can still change."),
            (
                property.is_lazy,
                "Rust code can link it to a provider, which is read when the value is needed.",
            ),
            (property.options.validate.is_some(), "Its final value is validated."),
        ];
        Phrase::new().list(
            remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, remark)| remark.into()),
            " ",
        )
    }

    /// The keys that a table takes besides its properties.
    pub(super) fn other_keys(&self, body: &TableBody) -> [(&'static str, Phrase); 3] {
        let choices = body.choices.iter().map(|(index, default)| match default {
            Some(default) => {
                self.type_link(*index).text(", by default ").then(wording::value(default))
            }
            None => self.type_link(*index),
        });
        let rest = body.rest.as_ref().map(|rest| self.type_name(&rest.value));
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
        let mut topic = Topic::named("variant", variant.name, anchor.clone());
        if variant.is_default {
            topic.badges.push(Badge::Default);
        }
        topic.badges.extend(stability(&variant.notes));
        topic.prose(self.prose(&variant.notes));
        let example = self.catalog.variant_example(tagging, variant);
        let mut facts = vec![
            deprecation(&variant.notes),
            ("Written as", example.as_ref().map(wording::value).unwrap_or_default()),
            wording::aliases(variant.aliases, variant.renamed_from),
            wording::old_names(variant.renamed_from),
        ];
        let mut fields = Vec::new();
        match &variant.payload {
            Payload::Unit => {}
            Payload::Value(ty) => facts.extend([
                ("Holds", self.type_name(ty)),
                ("Allowed", self.allowed_with(ty, variant.field_options)),
                ("Length", self.length(ty, variant.field_options)),
                ("Relative to", self.path_base(ty)),
            ]),
            Payload::Fields(body) => {
                facts.extend(self.other_keys(body));
                let places =
                    described.places.iter().map(|place| place.in_variant(tagging, variant.name));
                let owner = PropertyOwner { places: places.collect(), handle: None };
                fields = self.properties(body, &owner, (&anchor, &full_name));
            }
        }
        topic.facts(facts);
        topic.blocks.push(PageBlock::Topics(fields));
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
        topic.prose(self.prose(&variant.notes));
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
        let anchor = member_anchor(&format!("method-{}", described.slug), method.name);
        let mut topic =
            Topic::named("method", format!("{}({})", method.name, names.join(", ")), anchor);
        topic.full_name = Some(format!("{}.{}", described.name, method.name));
        topic.badges = stability(&method.notes);
        topic.prose(self.prose(&method.notes));
        let parameters = method
            .parameters
            .iter()
            .map(|(name, ty)| Phrase::new().code(*name).text(": ").then(self.type_name(ty)));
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
        topic.usage([
            (
                "Script",
                self.in_script(
                    owner.places.first(),
                    vec![call(|value| Some(script_literal(value)))],
                ),
            ),
            ("Rust", rust.into_iter().collect()),
        ]);
        topic
    }
}
