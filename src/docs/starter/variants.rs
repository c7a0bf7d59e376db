//! An example of each variant of an enum with data, since a setting can show only one.

use enhance_runtime::schema::Tagging;
use enhance_runtime::value::{Map, Value};

use super::entry::Alternative;
use super::{StarterBuilder, docs};
use crate::docs::catalog::{Form, Payload, Ty, Variant};

impl StarterBuilder<'_> {
    /// `settings` gives the keys with which a value of `ty` is written.
    pub(super) fn alternatives(
        &self,
        ty: &Ty,
        shown: Option<&Value>,
        settings: impl Fn(Value) -> Vec<(String, Value)>,
    ) -> Vec<Alternative> {
        let Some(Form::Enum { tagging, variants }) = self.catalog.form(ty) else {
            return Vec::new();
        };
        let alternative = |variant: &Variant| {
            let value =
                self.with_every_field(*tagging, variant).filter(|value| Some(value) != shown)?;
            let heading = format!("Or {}.", variant.name);
            let remark = [heading].into_iter().chain(docs(&variant.notes)).collect::<Vec<_>>();
            Some(Alternative { remark: remark.join(" "), settings: settings(value) })
        };
        variants
            .iter()
            .filter(|variant| variant.notes.deprecated.is_none())
            .filter_map(alternative)
            .collect()
    }

    fn with_every_field(&self, tagging: Tagging, variant: &Variant) -> Option<Value> {
        let catalog = self.catalog;
        let Payload::Fields(body) = &variant.payload else {
            return catalog.variant_example(tagging, variant);
        };
        let mut table: Map = tagging.key().map(|tag| (tag, variant.name)).into_iter().collect();
        for field in body.properties.iter().filter(|field| self.is_offered(field)) {
            let default = field.initial.value().filter(|_| !field.options.append);
            let value = default.cloned().or_else(|| catalog.property_example(field));
            // The key is worth showing even if no valid value is known.
            table.insert(field.name.to_owned(), value.unwrap_or_else(|| "<value>".into()));
        }
        Some(variant.written(tagging, table.into()))
    }
}
