//! The schemas of tables whose keys are known: structs, maps, and what is added to them.

use enhance_runtime::route::{ADD, EXT, REMOVE, REPLACE};
use enhance_runtime::state::ExtensionKind;
use enhance_runtime::value::{Map, Value};

use super::facts::{describe, renamed};
use super::keywords::{Keywords, any_table, at_most_one, nothing, of_type, one_of_names};
use super::scalars::map_keys;
use super::spelling::{allow_spellings, has_any_key};
use super::table::{TableSpec, names};
use super::{SchemaBuilder, annotated};
use crate::config::{Format, write};
use crate::docs::catalog::{Form, InstanceDoc, Property, Ty, TypeIndex};

/// `default`, if a schema can show it.
fn publishable(default: Option<&Value>) -> Option<&Value> {
    default.filter(|value| !value.is_null() && write::check(Format::Json, value).is_ok())
}

fn with_default(schema: Map, default: Option<&Value>) -> Map {
    match publishable(default) {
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

impl SchemaBuilder<'_> {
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

    pub(super) fn closed_table(&mut self, table: TableSpec<'_>) -> Map {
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
        let default = publishable(default);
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
