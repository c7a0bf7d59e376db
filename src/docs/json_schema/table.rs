//! The sources of the keys of one table.

use enhance_runtime::value::{Map, Value};

use crate::docs::catalog::{
    Catalog, Form, InstanceDoc, MapTypes, Payload, Property, TableBody, TypeIndex, Variant,
};

/// Everything that gives a table its keys.
#[derive(Clone, Default)]
pub(super) struct TableSpec<'t> {
    pub bodies: Vec<&'t TableBody>,
    /// The enums whose keys appear in the table and that are not expanded yet.
    pub choices: Vec<PendingEnum<'t>>,
    /// The enums that are already expanded, to stop at an enum that flattens itself.
    pub chosen: Vec<TypeIndex>,
    /// Keys whose schemas are already known.
    pub fixed: Map,
    /// Keys that belong to another variant.
    pub rejected: Vec<&'static str>,
    pub rest: Option<&'t MapTypes>,
    pub is_extensible: bool,
    pub instance: Option<&'t InstanceDoc>,
    /// The bodies of variants whose defaults the enum's own default replaces.
    pub variant_defaults: Vec<(&'t TableBody, InstanceDoc)>,
}

#[derive(Clone, Copy)]
pub(super) struct PendingEnum<'t> {
    pub index: TypeIndex,
    pub start: DefaultVariant<'t>,
}

/// The variant that a table without a tag selects.
#[derive(Clone, Copy)]
pub(super) enum DefaultVariant<'t> {
    /// The variant of this default value, or else the enum's default variant.
    Default(Option<&'t Value>),
    /// Any variant. Each property that has this type adds its own constraint.
    Any,
}

impl<'t> DefaultVariant<'t> {
    pub fn value(self) -> Option<&'t Value> {
        match self {
            Self::Default(value) => value,
            Self::Any => None,
        }
    }
}

impl<'t> TableSpec<'t> {
    pub fn of_struct(
        catalog: &'t Catalog,
        index: TypeIndex,
        instance: Option<&'t InstanceDoc>,
    ) -> Self {
        let table = Self {
            is_extensible: catalog[index].enhancements.extensible,
            instance,
            ..Self::default()
        };
        match &catalog[index].form {
            Form::Struct(body) => table.with_body(body),
            _ => table,
        }
    }

    /// Adds the fields of `variant`, if it has any. `defaults` replaces theirs.
    pub fn with_variant(mut self, variant: &'t Variant, defaults: InstanceDoc) -> Self {
        let Payload::Fields(body) = &variant.payload else { return self };
        if !defaults.is_empty() {
            self.variant_defaults.push((body, defaults));
        }
        self.with_body(body)
    }

    /// What replaces the defaults of `body`, which is one of its bodies.
    pub fn instance_of(&self, body: &TableBody) -> Option<&InstanceDoc> {
        let own = self.variant_defaults.iter().find(|(known, _)| std::ptr::eq(*known, body));
        own.map(|(_, defaults)| defaults).or(self.instance)
    }

    pub fn with_body(mut self, body: &'t TableBody) -> Self {
        self.bodies.push(body);
        self.rest = self.rest.or(body.rest.as_ref());
        let choices = body.choices.iter().filter(|(index, _)| !self.chosen.contains(index));
        self.choices.extend(choices.map(|choice| PendingEnum {
            index: choice.0,
            start: DefaultVariant::Default(InstanceDoc::default_choice(self.instance, choice)),
        }));
        self
    }
}

/// The name of `property`, and then its aliases.
pub(super) fn names(property: &Property) -> Vec<&'static str> {
    std::iter::once(property.name).chain(property.options.aliases.iter().copied()).collect()
}
