//! The sources of the keys of one table.

use enhance_runtime::value::{Map, Value};

use crate::docs::catalog::{Catalog, Form, InstanceDoc, MapTypes, TableBody, TypeIndex};

/// Everything that gives a table its keys.
#[derive(Clone, Default)]
pub(super) struct TableSpec<'t> {
    pub bodies: Vec<&'t TableBody>,
    /// The enums whose keys stand in it, and which are yet to be looked at.
    pub choices: Vec<PendingEnum<'t>>,
    /// Those that have been, so that an enum which flattens itself ends.
    pub chosen: Vec<TypeIndex>,
    /// Keys whose schemas are settled.
    pub fixed: Map,
    /// Keys that belong to another variant.
    pub rejected: Vec<&'static str>,
    pub rest: Option<&'t MapTypes>,
    pub is_extensible: bool,
    pub instance: Option<&'t InstanceDoc>,
}

#[derive(Clone, Copy)]
pub(super) struct PendingEnum<'t> {
    pub index: TypeIndex,
    pub start: DefaultVariant<'t>,
}

/// The variant that a table without a tag goes to.
#[derive(Clone, Copy)]
pub(super) enum DefaultVariant<'t> {
    /// The one that this default has, or else the enum's own.
    Default(Option<&'t Value>),
    /// It depends on the property, which says so itself.
    Any,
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

    pub fn with_body(mut self, body: &'t TableBody) -> Self {
        self.bodies.push(body);
        self.rest = self.rest.or(body.rest.as_ref());
        let choices = body.choices.iter().filter(|(index, _)| !self.chosen.contains(index));
        self.choices.extend(choices.map(|(index, it)| PendingEnum {
            index: *index,
            start: DefaultVariant::Default(it.as_ref()),
        }));
        self
    }
}
