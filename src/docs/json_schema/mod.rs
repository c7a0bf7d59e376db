//! A JSON Schema of one file: it accepts what the loader accepts, in canonical spelling.

mod containers;
mod facts;
mod keywords;
mod objects;
mod scalars;
mod shapes;
mod table;

use enhance_runtime::route::{ADD, REMOVE, REPLACE};
use enhance_runtime::schema::{ListKind, Notes, Tagging};
use enhance_runtime::value::{Map, Value};

use self::keywords::{Keywords, any_of, of_type};
use self::table::TableSpec;
use super::catalog::{Catalog, Form, InstanceDoc, PLUGINS_KEY, Ty, TypeIndex};
use super::prose::Prose;
use crate::config::Format;

pub(super) fn write(catalog: &Catalog, title: &str) -> String {
    let mut builder = SchemaBuilder { catalog, definitions: Map::new() };
    let mut schema = Map::new()
        .with("$schema", "https://json-schema.org/draft/2020-12/schema")
        .with("title", title);
    schema.merge(match &catalog.root {
        Some(Ty::Named(index)) => builder.node(*index),
        Some(root) => builder.schema(root, None),
        None => builder.model(),
    });
    if !builder.definitions.is_empty() {
        builder.definitions.sort_keys();
        schema.set("$defs", builder.definitions);
    }
    // Each default in it has been checked, so this cannot fail.
    Format::Json.write(&schema.into()).unwrap_or_default()
}

struct SchemaBuilder<'c> {
    catalog: &'c Catalog,
    definitions: Map,
}

impl SchemaBuilder<'_> {
    fn node(&mut self, index: TypeIndex) -> Map {
        let catalog = self.catalog;
        let Form::Struct(body) = &catalog[index].form else { return self.described(index, None) };
        let fixed = if body.rest.is_none() { schema_key() } else { Map::new() };
        let table =
            TableSpec { fixed, ..TableSpec::of_struct(catalog, index, Some(&catalog.instance)) };
        annotated(self.table(table), &catalog[index].notes)
    }

    fn model(&mut self) -> Map {
        let mut elements = schema_key();
        let plugins = self.catalog.plugins.iter().filter(|plugin| plugin.has_id);
        let ids: Vec<_> = plugins.clone().map(|plugin| &plugin.name).collect();
        let id = keywords::one_of_names(ids);
        let list = any_of([of_type("array").with("items", id.clone()), id, of_type("null")]);
        elements.set(PLUGINS_KEY, list.with("description", "The plugins to apply, by their ids."));
        for element in self.catalog.elements.iter().filter(|element| element.is_top_level) {
            if !matches!(element.ty, Ty::Opaque(_)) {
                let schema =
                    self.schema(&element.ty, self.catalog.instance.parts.get(&element.path));
                let notes = element.creator().map_or(Notes::NONE, |rule| rule.notes);
                elements.set(&element.path, annotated(schema, &notes));
            }
        }
        for (key, kind, description) in [
            (ADD, "object", "What to add to collections, by element."),
            (REMOVE, "object", "What to remove from collections and containers, by element."),
            (REPLACE, "array", "The containers to empty before this file is merged."),
        ] {
            elements.set(key, of_type(kind).with("description", description));
        }
        let strict = of_type("object")
            .with("properties", elements.clone())
            .with("additionalProperties", false);
        let waiting: Vec<_> = plugins
            .filter(|plugin| !self.catalog.knows_contents_of(plugin))
            .map(|plugin| &plugin.name)
            .collect();
        if waiting.is_empty() {
            return strict;
        }
        // Nothing is known of the elements that such a plugin would create.
        let id = keywords::one_of_names(waiting);
        let applies = any_of([of_type("array").with("contains", id.clone()), id]);
        let names = keywords::one_of_names(elements.keys());
        of_type("object")
            .with("properties", elements)
            .with("if", keywords::has(PLUGINS_KEY, applies))
            .with("else", Map::new().with("propertyNames", names))
    }

    /// What a value of type `ty` takes. With a `instance`, that includes what was added to it.
    fn schema(&mut self, ty: &Ty, instance: Option<&InstanceDoc>) -> Map {
        let instance = instance.filter(|instance| !instance.is_empty());
        match ty {
            Ty::Scalar(kind, _) => scalars::scalar(kind),
            Ty::Any => Map::new(),
            Ty::Opaque(_) => keywords::nothing(),
            Ty::Optional(inner) => nullable(self.schema(inner, instance)),
            Ty::List(element, kind) => {
                let list = of_type("array").with("items", self.list_element(element));
                match kind {
                    ListKind::Array(length) => {
                        list.with("minItems", *length).with("maxItems", *length)
                    }
                    _ => list,
                }
            }
            Ty::Map(entries) => {
                self.table(TableSpec { rest: Some(entries), instance, ..TableSpec::default() })
            }
            Ty::DynamicExtension => self.table(TableSpec { instance, ..TableSpec::default() }),
            Ty::Container { base, is_named } => self.container(*base, *is_named, instance),
            Ty::Named(index) if instance.is_some() => self.described(*index, instance),
            Ty::Named(index) => self.reference(self.catalog[*index].slug.clone(), |builder| {
                builder.described(*index, None)
            }),
        }
    }

    fn list_element(&mut self, element: &Ty) -> Map {
        let mut schema = self.value(element, None, None);
        self.require_complete(&mut schema, element, &mut Vec::new());
        schema
    }

    /// A reference to the definition `name`, which `define` gives the first time.
    fn reference(&mut self, name: String, define: impl FnOnce(&mut Self) -> Map) -> Map {
        if !self.definitions.contains_key(&name) {
            // Reserve the name first, so that a recursive type refers to it.
            self.definitions.set(&name, Value::Null);
            let definition = define(self);
            self.definitions.set(&name, definition);
        }
        Map::new().with("$ref", format!("#/$defs/{name}"))
    }

    fn described(&mut self, index: TypeIndex, instance: Option<&InstanceDoc>) -> Map {
        let described = &self.catalog[index];
        let schema = match &described.form {
            Form::Struct(body) => {
                let table = self.table(TableSpec::of_struct(self.catalog, index, instance));
                self.with_shorthand(table, body)
            }
            Form::Choice(variants) => {
                keywords::one_of_names(variants.iter().flat_map(|variant| variant.names()))
            }
            Form::Enum { tagging: Tagging::Untagged, variants } => self.untagged(variants),
            Form::Enum { tagging, variants } => self.enum_with_data(index, tagging.key(), variants),
            Form::Alias(inner) => self.schema(inner, instance),
            Form::Trait => keywords::nothing(),
        };
        annotated(schema, &described.notes)
    }
}

/// The key by which a file names its schema, and which the loader skips.
fn schema_key() -> Map {
    Map::new().with("$schema", of_type("string"))
}

fn nullable(schema: Map) -> Map {
    match schema.get("type") {
        Some(Value::String(name))
            if !["anyOf", "allOf", "enum"].iter().any(|keyword| schema.contains_key(*keyword)) =>
        {
            let names = [name.clone(), "null".to_owned()];
            schema.with("type", names)
        }
        _ => any_of([schema, of_type("null")]),
    }
}

/// Adds the docs and the stability, which editors show.
fn annotated(mut schema: Map, notes: &Notes) -> Map {
    let deprecation =
        notes.deprecated.filter(|note| !note.is_empty()).map(|note| format!("Deprecated: {note}"));
    let incubation = notes.incubating.then(|| "Incubating: this may change.".to_owned());
    let docs = Some(Prose::plain(&notes.markdown())).filter(|docs| !docs.is_empty());
    let paragraphs: Vec<_> = [docs, deprecation, incubation].into_iter().flatten().collect();
    if !paragraphs.is_empty() {
        schema.shift_insert(0, "description".to_owned(), paragraphs.join("\n\n").into());
    }
    if notes.deprecated.is_some() {
        schema.set("deprecated", true);
    }
    schema
}
