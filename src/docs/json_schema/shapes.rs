//! The schemas of values that have several shapes: `untagged`, `shorthand` and `one_or_many`.

use enhance_runtime::schema::{PropertyOptions, Tagging};
use enhance_runtime::value::{Map, Value};

use super::facts::constrain;
use super::keywords::{Keywords, any_of, of_type};
use super::mode::ReadingMode;
use super::table::{DefaultVariant, PendingEnum, TableSpec};
use super::{SchemaBuilder, annotated};
use crate::docs::catalog::{Form, InstanceDoc, Payload, TableBody, Ty, Variant};

impl<'c> SchemaBuilder<'c> {
    pub(super) fn untagged(&mut self, variants: &'c [Variant], default: Option<&Value>) -> Map {
        any_of(variants.iter().map(|variant| {
            let names = self.mode.variant_names(variant.names());
            let schema = match &variant.payload {
                Payload::Unit if variant.is_null => any_of([of_type("null"), names]),
                Payload::Unit => names,
                _ => self.payload(Tagging::Untagged, variant, default),
            };
            annotated(schema, &variant.notes)
        }))
    }

    /// One whole table for each variant that has keys to give to `table`.
    pub(super) fn flattened_untagged<'t>(
        &mut self,
        table: &TableSpec<'t>,
        variants: &'c [Variant],
    ) -> Map
    where
        'c: 't,
    {
        let catalog = self.catalog;
        let mut tables = vec![table.clone()];
        for variant in variants {
            let mut table = table.clone();
            match &variant.payload {
                Payload::Unit => continue,
                Payload::Fields(body) => table = table.with_body(body),
                Payload::Value(ty) => match (catalog.core(ty), catalog.form(ty)) {
                    (Ty::Map(entries), _) => table.rest = table.rest.or(Some(entries)),
                    (_, Some(Form::Struct(body))) => table = table.with_body(body),
                    (Ty::Named(index), Some(Form::Enum { .. }))
                        if !table.chosen.contains(index) =>
                    {
                        let start = DefaultVariant::Default(None);
                        table.choices.push(PendingEnum { index: *index, start });
                    }
                    _ => continue,
                },
            }
            tables.push(table);
        }
        any_of(tables.into_iter().map(|table| self.table(table)))
    }

    /// A field of type `ty`, apart from its default and its docs.
    pub(super) fn field(
        &mut self,
        ty: &Ty,
        options: &PropertyOptions,
        instance: Option<&InstanceDoc>,
    ) -> Map {
        let is_verbatim = options.verbatim.unwrap_or(self.mode.is_verbatim);
        self.in_mode(ReadingMode { is_verbatim, ..self.mode }, |builder| {
            builder.constrained(ty, options, None, instance)
        })
    }

    /// A value of type `ty`, in the forms and within the limits that `options` give.
    pub(super) fn constrained(
        &mut self,
        ty: &Ty,
        options: &PropertyOptions,
        default: Option<&Value>,
        instance: Option<&InstanceDoc>,
    ) -> Map {
        let mut schema = self.value(ty, default, instance);
        if (options.one_or_many || options.append) && !self.mode.coerces {
            schema = self.with_single_element(schema, ty);
        }
        constrain(self.catalog, &mut schema, ty, options, default);
        schema
    }

    /// Lets `list`, the schema of `ty`, accept one element too.
    pub(super) fn with_single_element(&mut self, list: Map, ty: &Ty) -> Map {
        let catalog = self.catalog;
        let Ty::List(element, _) = catalog.core(ty) else { return list };
        let single = except(self.list_element(element), ["array", "null"]);
        self.or_reference(any_of([list, single]))
    }

    /// Lets `table`, the schema of `body`, accept its shorthand too.
    pub(super) fn with_shorthand(&mut self, table: Map, body: &TableBody) -> Map {
        let Some(key) = body.shorthand else { return table };
        let mut properties = body.properties.iter();
        let short = match properties
            .find(|property| property.name == key || property.options.aliases.contains(&key))
        {
            Some(property) => self.in_mode(self.mode.in_property(property), |builder| {
                builder.field(&property.ty, property.options, None)
            }),
            // The key belongs to a flattened enum or map, so its type depends on the value.
            None => Map::new(),
        };
        let short = except(short, ["object", "null"]);
        any_of([table, short.with("description", format!("Sets `{key}`."))])
    }
}

/// What `schema` accepts, without the values of these JSON types.
fn except(mut schema: Map, types: [&str; 2]) -> Map {
    schema.add_constraint(Map::new().with("not", Map::new().with("type", types)));
    schema
}
