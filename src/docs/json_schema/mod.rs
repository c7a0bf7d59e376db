//! A JSON Schema of one file: it accepts what the loader accepts, as far as a schema can.

mod containers;
mod enums;
mod facts;
mod finish;
mod keywords;
mod mode;
mod objects;
mod scalars;
mod shapes;
mod spelling;
mod table;

use enhance_runtime::route::{ADD, REMOVE, REPLACE};
use enhance_runtime::schema::{ListKind, Notes};
use enhance_runtime::value::{Map, Value};

use self::keywords::{Keywords, any_of, any_table, of_type};
use self::mode::ReadingMode;
use self::table::TableSpec;
use super::catalog::{
    Catalog, ElementDoc, Form, InstanceDoc, PLUGINS_KEY, PlaceStep, Ty, TypeIndex,
};
use super::host::{FileSyntax, HostDetails};
use super::prose::Prose;
use crate::config::Format;

pub(super) fn write(catalog: &Catalog, host: &HostDetails) -> String {
    let mut builder = SchemaBuilder {
        catalog,
        syntax: host.syntax,
        mode: ReadingMode::default(),
        definitions: Map::new(),
        enums_in_place: Vec::new(),
    };
    let mut schema = Map::new()
        .with("$schema", "https://json-schema.org/draft/2020-12/schema")
        .with("title", host.title(catalog))
        // VS Code reads these two, and the loader accepts both in JSON.
        .with("allowComments", true)
        .with("allowTrailingCommas", true);
    schema.merge(match &catalog.root {
        Some(Ty::Named(index)) => builder.node(*index),
        Some(root) => builder.schema(root, None),
        None => builder.model(),
    });
    // A YAML file that has only comments is null.
    if schema.get("type").and_then(Value::as_str) == Some("object") {
        schema.set("type", ["object", "null"]);
    }
    if !builder.definitions.is_empty() {
        builder.definitions.sort_keys();
        schema.set("$defs", builder.definitions);
    }
    finish::finish(&mut schema, "#");
    // Each default in it has been checked, so this cannot fail.
    Format::Json.write(&schema.into()).unwrap_or_default()
}

struct SchemaBuilder<'c> {
    catalog: &'c Catalog,
    syntax: FileSyntax,
    /// How the value that is being described is read.
    mode: ReadingMode,
    definitions: Map,
    /// The enums that are being described in place, to stop at one that holds itself.
    enums_in_place: Vec<TypeIndex>,
}

impl SchemaBuilder<'_> {
    fn in_mode(&mut self, mode: ReadingMode, describe: impl FnOnce(&mut Self) -> Map) -> Map {
        let outer = std::mem::replace(&mut self.mode, mode);
        let schema = describe(self);
        self.mode = outer;
        schema
    }

    fn in_type(&mut self, index: TypeIndex, describe: impl FnOnce(&mut Self) -> Map) -> Map {
        self.in_mode(self.mode.in_type(self.catalog, index), describe)
    }

    /// The keys at the top of a file that are not settings.
    fn file_keys(&self) -> Map {
        let mut keys = Map::new().with("$schema", of_type("string"));
        if self.syntax.allows_extends {
            let files =
                Map::new().with("type", ["string", "array"]).with("items", of_type("string"));
            keys.set("extends", files.with("description", "The files to load before this one."));
        }
        keys
    }

    /// `schema`, or a `${..}` reference to such a value where the host expands those.
    fn or_reference(&self, schema: Map) -> Map {
        if self.syntax.interpolates {
            any_of([schema, of_type("string").with("pattern", keywords::INTERPOLATION)])
        } else {
            schema
        }
    }

    fn node(&mut self, index: TypeIndex) -> Map {
        let catalog = self.catalog;
        let Form::Struct(body) = &catalog[index].form else { return self.described(index, None) };
        let fixed = if body.rest.is_none() { self.file_keys() } else { Map::new() };
        let table =
            TableSpec { fixed, ..TableSpec::of_struct(catalog, index, Some(&catalog.instance)) };
        annotated(self.in_type(index, |builder| builder.table(table)), &catalog[index].notes)
    }

    fn model(&mut self) -> Map {
        let mut elements = self.file_keys();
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
        let mut loose = Vec::new();
        for element in self.catalog.elements.iter().filter(|element| element.is_flattened) {
            loose.extend(self.add_flattened(&mut elements, element));
        }
        for (key, schema, description) in [
            (ADD, any_table(), "What to add to collections, by element."),
            (REMOVE, any_table(), "What to remove from collections and containers, by element."),
            (REPLACE, of_type("array"), "The containers to empty before this file is merged."),
        ] {
            elements.set(key, schema.with("description", description));
        }
        let mut strict = of_type("object")
            .with("properties", elements.clone())
            .with("additionalProperties", false);
        spelling::allow_spellings(&mut strict, loose);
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
        any_table()
            .with("properties", elements)
            .with("if", keywords::has(PLUGINS_KEY, applies))
            .with("else", Map::new().with("propertyNames", names))
    }

    /// Adds the keys of a flattened element to `top_level`. Returns those that coerce.
    fn add_flattened(&mut self, top_level: &mut Map, element: &ElementDoc) -> Vec<&'static str> {
        let catalog = self.catalog;
        let Some(body) = catalog.body(&element.ty) else { return Vec::new() };
        for property in &body.properties {
            self.add_property(top_level, property, catalog.instance.parts.get(&element.path));
        }
        if let Some(instance) = catalog.instance.parts.get(&element.path) {
            self.add_additions(top_level, instance);
        }
        // What the keys of a flattened enum take depends on its variant, so any value passes.
        for setting in catalog.settings().iter().filter(|_| !body.choices.is_empty()) {
            let mut steps = setting.place.0.iter();
            if let Some(PlaceStep::Key(key)) =
                steps.find(|step| !matches!(step, PlaceStep::Tag(..)))
            {
                top_level.entry(key.clone()).or_insert(self.schema(&Ty::Any, None).into());
            }
        }
        let coerced = body.properties.iter().filter(|property| property.coerces);
        coerced.map(|property| property.name).collect()
    }

    /// What a value of type `ty` takes. With a `instance`, that includes what was added to it.
    fn schema(&mut self, ty: &Ty, instance: Option<&InstanceDoc>) -> Map {
        let instance = instance.filter(|instance| !instance.is_empty());
        match ty {
            Ty::Scalar(kind, _) => self.scalar(kind),
            // In its default mode, tombi allows no key that a schema does not mention.
            Ty::Any => Map::new().with("additionalProperties", true),
            Ty::Opaque(_) => keywords::nothing(),
            Ty::Optional(inner) => nullable(self.schema(inner, instance)),
            Ty::List(element, kind) => {
                let list = of_type("array").with("items", self.list_element(element));
                let list = match kind {
                    ListKind::Array(length) => {
                        list.with("minItems", *length).with("maxItems", *length)
                    }
                    _ => list,
                };
                let takes_one = !matches!(kind, ListKind::Array(length) if *length != 1);
                if self.mode.coerces && takes_one {
                    self.with_single_element(list, ty)
                } else {
                    self.or_reference(list)
                }
            }
            Ty::Map(entries) => {
                self.table(TableSpec { rest: Some(entries), instance, ..TableSpec::default() })
            }
            Ty::DynamicExtension => self.table(TableSpec { instance, ..TableSpec::default() }),
            Ty::Container { base, is_named } => self.container(*base, *is_named, instance),
            Ty::Named(index) if instance.is_some() => self.described(*index, instance),
            Ty::Named(index) => self
                .reference(self.mode.definition_name(self.catalog, *index), |builder| {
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
        self.in_type(index, |builder| builder.form(index, instance))
    }

    fn form(&mut self, index: TypeIndex, instance: Option<&InstanceDoc>) -> Map {
        let described = &self.catalog[index];
        let schema = match &described.form {
            Form::Struct(body) => {
                let table = self.table(TableSpec::of_struct(self.catalog, index, instance));
                self.with_shorthand(table, body)
            }
            Form::Choice(variants) => self.or_reference(
                self.mode.variant_names(variants.iter().flat_map(|variant| variant.names())),
            ),
            Form::Enum { tagging, variants } => {
                self.enum_with_data(index, *tagging, variants, None)
            }
            Form::Alias(inner) => self.schema(inner, instance),
            Form::Trait => keywords::nothing(),
        };
        annotated(schema, &described.notes)
    }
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
