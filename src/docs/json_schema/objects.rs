//! The schemas of tables: structs, maps, enums, and what is flattened or added into them.

use enhance_runtime::route::{ADD, EXT, REMOVE, REPLACE};
use enhance_runtime::schema::Tagging;
use enhance_runtime::state::ExtensionKind;
use enhance_runtime::value::{Map, Value};

use super::facts::{describe, renamed};
use super::keywords::{
    Keywords, any_of, any_table, at_most_one, nothing, of_type, one_of_names, when,
};
use super::scalars::map_keys;
use super::spelling::{allow_spellings, has_any_key};
use super::table::{DefaultVariant, PendingEnum, TableSpec};
use super::{SchemaBuilder, annotated};
use crate::config::{Format, write};
use crate::docs::catalog::{
    Form, InstanceDoc, Payload, Property, TableBody, Ty, TypeIndex, Variant,
};

fn fields(variant: &Variant) -> Option<&TableBody> {
    if let Payload::Fields(body) = &variant.payload { Some(body) } else { None }
}

fn names(property: &Property) -> Vec<&'static str> {
    std::iter::once(property.name).chain(property.options.aliases.iter().copied()).collect()
}

fn with_default(schema: Map, default: Option<&Value>) -> Map {
    match default.filter(|value| !value.is_null() && write::check(Format::Json, value).is_ok()) {
        Some(value) => schema.with("default", value.clone()),
        None => schema,
    }
}

/// The table of extra properties, which rejects the names that its owner already uses.
fn extras(table: &TableSpec<'_>, declared: &Map) -> Map {
    let declared = declared.keys().filter(|name| !table.fixed.contains_key(*name));
    let additions = table.instance.into_iter().flat_map(|instance| &instance.additions);
    let extensions = additions
        .filter(|addition| addition.kind != ExtensionKind::Extra)
        .map(|addition| &addition.name);
    let taken = declared.chain(extensions).map(String::as_str).chain([EXT, ""]);
    any_table()
        .with("description", "Properties of your own, by their names.")
        .with("propertyNames", Map::new().with("not", one_of_names(taken)))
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
        tag: Option<&str>,
        variants: &'c [Variant],
        default: Option<&Value>,
    ) -> Map {
        let needs_no_value = |variant: &&Variant| match &variant.payload {
            Payload::Value(ty) => self.catalog.body(ty).is_some(),
            Payload::Fields(body) => body.rest.is_none() || !body.properties.is_empty(),
            Payload::Unit => true,
        };
        let bare_names: Vec<_> =
            variants.iter().filter(needs_no_value).flat_map(Variant::names).collect();
        let table = match tag {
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
        let schema = self.in_type(index, |builder| match tagging {
            Tagging::Untagged => builder.untagged(variants, default),
            _ => builder.enum_with_data(index, tagging.key(), variants, default),
        });
        self.enums_in_place.pop();
        let schema = annotated(schema, &catalog[index].notes);
        Some(if catalog.is_nullable(ty) { any_of([schema, of_type("null")]) } else { schema })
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

    /// Requires a list element's required keys. Lists are replaced, so no later file can add them.
    /// Returns whether an empty table would lack any.
    pub(super) fn require_complete(
        &self,
        schema: &mut Map,
        ty: &Ty,
        open: &mut Vec<TypeIndex>,
    ) -> bool {
        let Ty::Named(index) = *self.catalog.core(ty) else { return false };
        let Form::Struct(body) = &self.catalog[index].form else { return false };
        if open.contains(&index) {
            return false;
        }
        open.push(index);
        let mut needs_keys = false;
        for property in &body.properties {
            let mut inner = Map::new();
            let is_incomplete = property.initial.value().is_none()
                && self.require_complete(&mut inner, &property.ty, open);
            let may_be_absent = self.catalog.is_nullable(&property.ty)
                || property.is_lazy
                || property.secrecy.is_secret();
            if property.is_required || (is_incomplete && !may_be_absent) {
                needs_keys = true;
                schema.add_constraint(has_any_key(&names(property), property.coerces));
            }
            if !inner.is_empty() {
                let properties = Map::new().with(property.name, inner);
                schema.add_constraint(
                    Map::new().with("properties", properties).with("additionalProperties", true),
                );
            }
        }
        open.pop();
        needs_keys
    }

    fn closed_table(&mut self, table: TableSpec<'_>) -> Map {
        let mut schema = of_type("object");
        let mut properties = table.fixed.clone();
        let mut constraints = Vec::new();
        for body in &table.bodies {
            for property in &body.properties {
                self.add_property(&mut properties, property, table.instance_of(body));
                constraints.push(at_most_one(&names(property)));
            }
        }
        if table.is_extensible {
            let extras = extras(&table, &properties);
            properties.entry(EXT.to_owned()).or_insert(extras.into());
        }
        let is_merged = |property: &Property| {
            property.options.append
                || matches!(
                    self.catalog.core(&property.ty),
                    Ty::Map(_) | Ty::Any | Ty::Container { is_named: true, .. }
                )
        };
        if table.bodies.iter().flat_map(|body| &body.properties).any(is_merged) {
            let description = "The collections to empty before this table is merged.";
            let names = of_type("array").with("items", of_type("string"));
            properties.set(REPLACE, names.with("description", description));
        }
        // A flattened map takes these keys for itself.
        let has_parts =
            |property: &Property| !matches!(self.catalog.core(&property.ty), Ty::Scalar(..));
        if table.rest.is_none()
            && table.bodies.iter().flat_map(|body| &body.properties).any(has_parts)
        {
            for (key, description) in [
                (ADD, "What to add to the collections of this table, by property."),
                (
                    REMOVE,
                    "The elements or keys to remove from the collections of this table, by property.",
                ),
            ] {
                let edits = any_table().with("description", description);
                properties.entry(key.to_owned()).or_insert(edits.into());
            }
        }
        if let Some(instance) = table.instance {
            self.add_additions(&mut properties, instance);
        }
        for retired in table.bodies.iter().flat_map(|body| &body.retired) {
            let ignored = Map::new()
                .with("description", "Retired: this has no effect.")
                .with("deprecated", true);
            properties.entry((*retired).to_owned()).or_insert(ignored.into());
        }
        let mut rest = Value::Bool(table.bodies.first().is_some_and(|body| body.is_open));
        if let Some(entries) = table.rest {
            for body in &table.bodies {
                for (key, default) in InstanceDoc::default_entries(table.instance_of(body), body) {
                    let entry = self.value(&entries.value, Some(default), None);
                    properties.set(key, with_default(entry, Some(default)));
                }
            }
            for rejected in &table.rejected {
                properties.entry((*rejected).to_owned()).or_insert(nothing().into());
            }
            for (key, instance) in table.instance.into_iter().flat_map(|instance| &instance.parts) {
                if !properties.contains_key(key) {
                    properties.set(key, self.value(&entries.value, None, Some(instance)));
                }
            }
            rest = self.value(&entries.value, None, None).into();
            let keys = map_keys(self.catalog, &entries.key, properties.keys().cloned().collect());
            if let Some(keys) = keys {
                schema.set("propertyNames", keys);
            }
        }
        let declared = table.bodies.iter().flat_map(|body| &body.properties);
        let mut loose: Vec<_> = declared
            .filter(|property| property.coerces)
            .flat_map(names)
            .map(str::to_owned)
            .collect();
        if self.mode.coerces && !(table.bodies.is_empty() && table.rest.is_some()) {
            loose = properties
                .keys()
                .filter(|key| !key.starts_with('$') && *key != EXT)
                .cloned()
                .collect();
        }
        if !properties.is_empty() {
            schema.set("properties", properties);
        }
        allow_spellings(&mut schema, loose.iter().map(String::as_str));
        schema.set("additionalProperties", rest);
        for constraint in constraints {
            schema.add_constraint(constraint);
        }
        schema
    }

    pub(super) fn add_property(
        &mut self,
        properties: &mut Map,
        property: &Property,
        owner: Option<&InstanceDoc>,
    ) {
        let (effective, part) = self.catalog.resolve(property, owner);
        let default = effective.initial.value();
        let mut schema = self.in_mode(self.mode.in_property(property), |builder| {
            // Where a plugin computes the value, the declared default is the best guess at its variant.
            let start = default.or(property.initial.value());
            builder.constrained(&property.ty, property.options, start, Some(&part))
        });
        let default = default.filter(|value| write::check(Format::Json, value).is_ok());
        if let Some(value) = default {
            schema.set("default", value.clone());
        }
        if property.is_read_only && !self.catalog.has_settable_parts(&property.ty) {
            // A file may repeat the value, so that an export loads back.
            schema.set("readOnly", true);
            if let Some(value) = default {
                schema.set("const", value.clone());
            }
        }
        if property.secrecy.is_secret() {
            schema.set("writeOnly", true);
        }
        let schema =
            describe(self.catalog, annotated(schema, &property.notes), property, &effective);
        for name in names(property) {
            let is_old = property.options.renamed_from.contains(&name);
            let schema =
                if is_old { renamed(schema.clone(), property.name) } else { schema.clone() };
            properties.entry(name.to_owned()).or_insert(schema.into());
        }
    }

    pub(super) fn add_additions(&mut self, properties: &mut Map, instance: &InstanceDoc) {
        for addition in &instance.additions {
            let schema = self.value(&addition.ty, None, instance.parts.get(&addition.name));
            let schema = with_default(schema, addition.value.as_ref());
            properties.entry(addition.name.clone()).or_insert(schema.into());
        }
        for mixed_in in
            instance.additions.iter().filter(|addition| addition.kind == ExtensionKind::MixedIn)
        {
            for property in
                self.catalog.body(&mixed_in.ty).into_iter().flat_map(|body| &body.properties)
            {
                self.add_property(properties, property, instance.parts.get(&mixed_in.name));
            }
        }
    }
}
