//! The schemas of enums with data, and of the tables that they are flattened into.

use enhance_runtime::schema::Tagging;
use enhance_runtime::value::{Map, Value};

use super::facts::renamed;
use super::keywords::{Keywords, any_of, any_table, at_most_one, when};
use super::spelling::{allow_spellings, has_any_key};
use super::table::{DefaultVariant, PendingEnum, TableSpec, names};
use super::{SchemaBuilder, annotated, nullable};
use crate::docs::catalog::{Form, InstanceDoc, Payload, TableBody, Ty, TypeIndex, Variant};

fn fields(variant: &Variant) -> Option<&TableBody> {
    if let Payload::Fields(body) = &variant.payload { Some(body) } else { None }
}

fn starting<'v>(
    variants: &'v [Variant],
    tag: &str,
    default: Option<&Value>,
) -> Option<&'v Variant> {
    match default.and_then(|value| value.get(tag)).and_then(Value::as_str) {
        Some(name) => variants.iter().find(|variant| variant.name == name),
        None => variants.iter().find(|variant| variant.is_default),
    }
}

impl<'c> SchemaBuilder<'c> {
    pub(super) fn table<'t>(&mut self, mut table: TableSpec<'t>) -> Map
    where
        'c: 't,
    {
        let Some(choice) = table.choices.pop() else { return self.closed_table(table) };
        table.chosen.push(choice.index);
        match &self.catalog[choice.index].form {
            Form::Enum { tagging: Tagging::Internal(tag), variants } => {
                self.tagged(table, tag, variants, choice.start)
            }
            Form::Enum { tagging: Tagging::Untagged, variants } => {
                self.flattened_untagged(&table, variants)
            }
            Form::Enum { tagging: Tagging::External, variants } => {
                table.fixed.merge(self.payloads(variants, choice.start.value()));
                let mut schema = self.table(table);
                schema.add_constraint(at_most_one(
                    &variants.iter().flat_map(Variant::names).collect::<Vec<_>>(),
                ));
                schema
            }
            _ => self.table(table),
        }
    }

    /// One whole table for each variant, since `additionalProperties` sees only its own schema.
    fn tagged<'t>(
        &mut self,
        mut table: TableSpec<'t>,
        tag: &'static str,
        variants: &'t [Variant],
        start: DefaultVariant<'_>,
    ) -> Map
    where
        'c: 't,
    {
        let all_names = self.mode.variant_names(variants.iter().flat_map(Variant::names));
        table.fixed.set(tag, all_names.clone());
        table.rejected.extend(
            variants.iter().filter_map(fields).flat_map(|body| &body.properties).flat_map(names),
        );
        let schema_for = |builder: &mut Self, variant: Option<&'t Variant>| {
            let Some(variant) = variant else { return builder.table(table.clone()) };
            let defaults =
                builder.catalog.variant_defaults(Tagging::Internal(tag), variant, start.value());
            builder.table(table.clone().with_variant(variant, defaults))
        };
        let mut schema = any_table().with("properties", Map::new().with(tag, all_names));
        if self.mode.coerces {
            allow_spellings(&mut schema, [tag]);
        }
        let untagged = match start {
            DefaultVariant::Default(default) => schema_for(self, starting(variants, tag, default)),
            DefaultVariant::Any => {
                any_of(variants.iter().map(|variant| schema_for(self, Some(variant))))
            }
        };
        for variant in variants {
            let then = annotated(schema_for(self, Some(variant)), &variant.notes);
            schema.add_constraint(when(self.mode.has_tag(tag, variant.names()), then));
        }
        schema.add_constraint(when(self.mode.lacks_tag(tag), untagged));
        schema
    }

    /// What each name of an externally tagged variant holds.
    fn payloads(&mut self, variants: &'c [Variant], default: Option<&Value>) -> Map {
        let mut payloads = Map::new();
        for variant in variants {
            let payload = match &variant.payload {
                Payload::Unit => {
                    Map::new().with("type", ["object", "null"]).with("maxProperties", 0)
                }
                _ => self.payload(Tagging::External, variant, default),
            };
            let payload = annotated(payload, &variant.notes);
            for name in variant.names() {
                let is_old = variant.renamed_from.contains(&name);
                let payload = payload.clone();
                payloads.set(name, if is_old { renamed(payload, variant.name) } else { payload });
            }
        }
        payloads
    }

    /// What a variant with data holds, in an enum that starts as `default`.
    pub(super) fn payload(
        &mut self,
        tagging: Tagging,
        variant: &'c Variant,
        default: Option<&Value>,
    ) -> Map {
        let defaults = self.catalog.variant_defaults(tagging, variant, default);
        match &variant.payload {
            Payload::Value(ty) => self.field(ty, variant.field_options, Some(&defaults)),
            _ => self.table(TableSpec::default().with_variant(variant, defaults)),
        }
    }

    /// An enum with data, on its own. With a `default`, the schema is that of one place.
    pub(super) fn enum_with_data(
        &mut self,
        index: TypeIndex,
        tagging: Tagging,
        variants: &'c [Variant],
        default: Option<&Value>,
    ) -> Map {
        if tagging == Tagging::Untagged {
            return self.untagged(variants, default);
        }
        let needs_no_value = |variant: &&Variant| match &variant.payload {
            Payload::Value(ty) => self.catalog.body(ty).is_some(),
            Payload::Fields(body) => body.rest.is_none() || !body.properties.is_empty(),
            Payload::Unit => true,
        };
        let bare_names: Vec<_> =
            variants.iter().filter(needs_no_value).flat_map(Variant::names).collect();
        let table = match tagging.key() {
            Some(_) => {
                let start =
                    default.map_or(DefaultVariant::Any, |_| DefaultVariant::Default(default));
                let choices = vec![PendingEnum { index, start }];
                self.table(TableSpec { choices, ..TableSpec::default() })
            }
            None => {
                let fixed = self.payloads(variants, default);
                let table = self.closed_table(TableSpec { fixed, ..TableSpec::default() });
                table.with("minProperties", 1).with("maxProperties", 1)
            }
        };
        any_of(
            [table]
                .into_iter()
                .chain((!bare_names.is_empty()).then(|| self.mode.variant_names(bare_names))),
        )
    }

    /// A value in one place, where `default` decides what a table without a tag means.
    pub(super) fn value(
        &mut self,
        ty: &Ty,
        default: Option<&Value>,
        instance: Option<&InstanceDoc>,
    ) -> Map {
        if let Some(schema) = self.enum_in_place(ty, default) {
            return schema;
        }
        let mut schema = self.schema(ty, instance);
        self.require_variant(&mut schema, ty, default);
        schema
    }

    /// An enum whose `default` changes those of a variant's keys, so that the definition which its
    /// other uses share would be wrong here.
    fn enum_in_place(&mut self, ty: &Ty, default: Option<&Value>) -> Option<Map> {
        let catalog = self.catalog;
        let Ty::Named(index) = *catalog.core(ty) else { return None };
        let Form::Enum { tagging, variants } = &catalog[index].form else { return None };
        let is_changed =
            |variant: &Variant| !catalog.variant_defaults(*tagging, variant, default).is_empty();
        if self.enums_in_place.contains(&index) || !variants.iter().any(is_changed) {
            return None;
        }
        self.enums_in_place.push(index);
        let schema = self
            .in_type(index, |builder| builder.enum_with_data(index, *tagging, variants, default));
        self.enums_in_place.pop();
        let schema = annotated(schema, &catalog[index].notes);
        Some(if catalog.is_nullable(ty) { nullable(schema) } else { schema })
    }

    pub(super) fn require_variant(&mut self, schema: &mut Map, ty: &Ty, default: Option<&Value>) {
        let catalog = self.catalog;
        let Ty::Named(index) = *catalog.core(ty) else { return };
        let Form::Enum { tagging: Tagging::Internal(tag), variants } = &catalog[index].form else {
            return;
        };
        let name = self.mode.definition_name(catalog, index);
        let constraint = self.in_type(index, |builder| {
            let Some(variant) = starting(variants, tag, default) else {
                return has_any_key(&[*tag], builder.mode.coerces);
            };
            let position =
                variants.iter().position(|other| other.name == variant.name).unwrap_or_default();
            let untagged = builder.reference(format!("{name}.{position}"), |builder| {
                let table = TableSpec { chosen: vec![index], ..TableSpec::default() };
                builder.table(table.with_variant(variant, InstanceDoc::default()))
            });
            when(builder.mode.lacks_tag(tag), untagged)
        });
        schema.add_constraint(constraint);
    }
}
