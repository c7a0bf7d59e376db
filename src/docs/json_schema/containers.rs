//! The schemas of containers, whose elements name their types.

use enhance_runtime::value::Map;

use super::keywords::{Keywords, any_table, has, lacks, nothing, of_type, one_of_names, when};
use super::table::TableSpec;
use super::{SchemaBuilder, annotated};
use crate::docs::catalog::{Form, InstanceDoc, TYPE_KEY, TypeIndex};

const ELEMENT_NAME: &str = "^[A-Za-z_][A-Za-z0-9_-]*$";
const ORDER_KEY: &str = r"^\$order$";

impl SchemaBuilder<'_> {
    pub(super) fn container(
        &mut self,
        base: TypeIndex,
        is_named: bool,
        instance: Option<&InstanceDoc>,
    ) -> Map {
        let creatable = self.catalog.creatable(base);
        let new = match instance.filter(|instance| {
            creatable.iter().any(|(_, index)| !instance.for_new_element(*index).is_empty())
        }) {
            Some(instance) => self.new_element(base, Some(instance)),
            None => self.reference(format!("{}.element", self.catalog[base].slug), |builder| {
                builder.new_element(base, None)
            }),
        };
        if !is_named {
            // An empty table adds nothing, as an empty list does.
            return Map::new()
                .with("type", ["array", "object"])
                .with("items", new)
                .with("maxProperties", 0);
        }
        let mut known = Map::new();
        for (name, element) in instance.into_iter().flat_map(|instance| &instance.parts) {
            if let Some(index) = element.own_type {
                known.set(name, self.element(base, index, Some(element)));
            }
        }
        let order = of_type("array").with("description", "Lists of names that come in this order.");
        let mut schema = of_type("object")
            .with(
                "propertyNames",
                Map::new().with("pattern", format!("{ELEMENT_NAME}|{ORDER_KEY}")),
            )
            .with("patternProperties", Map::new().with(ORDER_KEY, order));
        if !known.is_empty() {
            schema.set("properties", known);
        }
        schema.with("additionalProperties", new)
    }

    /// An element that no rule creates, so that the file has to say what it is.
    fn new_element(&mut self, base: TypeIndex, container: Option<&InstanceDoc>) -> Map {
        let catalog = self.catalog;
        let mut schema_for = |index| {
            self.element(
                base,
                index,
                container.map(|container| container.for_new_element(index)).as_ref(),
            )
        };
        let creatable = catalog.creatable(base);
        let kinds = &catalog[base].kinds;
        let untyped =
            creatable.iter().find(|(kind, _)| kind.is_none()).map(|(_, index)| schema_for(*index));
        if kinds.is_empty() {
            return untyped.unwrap_or_else(nothing);
        }
        let names = one_of_names(kinds.iter().map(|kind| &kind.name));
        let mut schema = any_table().with("properties", Map::new().with(TYPE_KEY, names));
        for kind in kinds {
            schema.add_constraint(when(
                has(TYPE_KEY, one_of_names([&kind.name])),
                schema_for(kind.ty),
            ));
        }
        match untyped {
            Some(untyped) => schema.add_constraint(when(lacks(TYPE_KEY), untyped)),
            None => schema.set("required", [TYPE_KEY]),
        }
        schema
    }

    /// An element of type `index`, which may repeat a name that its type is registered under.
    fn element(
        &mut self,
        base: TypeIndex,
        index: TypeIndex,
        instance: Option<&InstanceDoc>,
    ) -> Map {
        let catalog = self.catalog;
        if let Form::Alias(container) = &catalog[index].form {
            return self.schema(container, instance);
        }
        let define = |builder: &mut Self| {
            let mut table = TableSpec::of_struct(catalog, index, instance);
            let names: Vec<_> = catalog[base]
                .kinds
                .iter()
                .filter(|kind| kind.ty == index)
                .map(|kind| &kind.name)
                .collect();
            if !names.is_empty() {
                table.fixed.set(TYPE_KEY, one_of_names(names));
            }
            annotated(builder.in_type(index, |builder| builder.table(table)), &catalog[index].notes)
        };
        match instance {
            Some(instance) if !instance.is_empty() => define(self),
            _ => self.reference(
                format!("{}.element.{}", catalog[base].slug, catalog[index].slug),
                define,
            ),
        }
    }
}
