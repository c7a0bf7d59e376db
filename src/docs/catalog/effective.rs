//! The default that a setting has in one place, after plugins and the defaults around it.

use enhance_runtime::route::EXT;
use enhance_runtime::schema::Tagging;
use enhance_runtime::value::{Map, Value};

use super::instance::{Dependence, FlattenedPart, InstanceDoc, PresetValue};
use super::queries::Catalog;
use super::types::{Form, Initial, Payload, Property, TableBody, TypeIndex, Variant, flattened};

/// What a user with no file gets for one setting.
#[derive(Clone)]
pub(in crate::docs) struct EffectiveDefault {
    pub initial: Initial,
    pub follows: Dependence,
    pub is_required: bool,
}

impl EffectiveDefault {
    pub fn of(initial: Initial) -> Self {
        Self { initial, follows: Dependence::NONE, is_required: false }
    }
}

impl Catalog {
    /// The default of `property` in the value `owner`, and what is known of the property's own
    /// parts there. Every output takes its defaults from here.
    pub fn resolve(
        &self,
        property: &Property,
        owner: Option<&InstanceDoc>,
    ) -> (EffectiveDefault, InstanceDoc) {
        let part = owner.and_then(|owner| owner.parts.get(property.name));
        let mut part = part.cloned().unwrap_or_default();
        let mut default = EffectiveDefault::of(property.initial.clone());
        match part.preset.take() {
            None => default.is_required = property.is_required,
            Some(_) if property.secrecy.is_secret() => default.initial = Initial::Hidden,
            Some(_) if property.options.default_doc.is_some() => {
                default.initial = Initial::Computed
            }
            Some(preset) => {
                default.follows = preset.follows;
                match (preset.value, &mut default.initial) {
                    (PresetValue::Whole(whole), initial) => *initial = whole,
                    (PresetValue::Added(added), Initial::Value(Value::List(list))) => {
                        list.extend(added)
                    }
                    (PresetValue::Added(added), initial @ Initial::Unset) if !added.is_empty() => {
                        *initial = Initial::Value(added.into());
                    }
                    (PresetValue::Added(_), _) => {}
                }
            }
        }
        if let Some(body) = self.body(&property.ty) {
            let is_changed_inside = !part.parts.is_empty() || !part.flattened.is_empty();
            if let Initial::Value(Value::Map(table)) = &default.initial {
                self.inherit(&mut part, body, table);
            } else if default.initial == Initial::Hidden && !self.is_nullable(&property.ty) {
                part.hide_defaults(body);
            }
            if is_changed_inside {
                default = EffectiveDefault::of(Initial::Nested);
            }
        }
        (default, part)
    }

    /// Takes the keys of `default`, the default of a whole table, as the defaults of its parts.
    fn inherit(&self, instance: &mut InstanceDoc, body: &TableBody, default: &Map) {
        instance.inherit_properties(body, default);
        let mut others = default.clone();
        others.retain(|key, _| key != EXT && !body.has_property(key));
        for (index, declared) in &body.choices {
            let mut own = others.clone();
            own.retain(|key, _| self.is_key_of_enum(*index, key));
            others.retain(|key, _| !own.contains_key(key));
            if own != declared.iter().cloned().flat_map(flattened).collect() {
                let initial = Initial::of(own.into());
                instance.flattened.entry(FlattenedPart::Enum(*index)).or_insert(initial);
            }
        }
        if body.rest.is_some() && others != body.rest_default {
            instance.flattened.entry(FlattenedPart::Map).or_insert(Initial::of(others.into()));
        }
    }

    /// Whether the enum has `key` in the table that it is flattened into, for any variant.
    fn is_key_of_enum(&self, index: TypeIndex, key: &str) -> bool {
        let Form::Enum { tagging, variants } = &self[index].form else { return false };
        let has_key = |variant: &Variant| match tagging {
            Tagging::External => variant.name == key,
            _ => self.body_of(variant).is_some_and(|body| body.has_property(key)),
        };
        tagging.key() == Some(key) || variants.iter().any(has_key)
    }

    /// The keys of a variant, if it holds a table.
    fn body_of<'c>(&'c self, variant: &'c Variant) -> Option<&'c TableBody> {
        match &variant.payload {
            Payload::Fields(body) => Some(body),
            Payload::Value(ty) => self.body(ty),
            Payload::Unit => None,
        }
    }

    /// What `default`, the default of an enum, makes of the defaults of the keys in `variant`.
    pub fn variant_defaults(
        &self,
        tagging: Tagging,
        variant: &Variant,
        default: Option<&Value>,
    ) -> InstanceDoc {
        let content = default.and_then(|default| variant.content_in(tagging, default)?.as_map());
        let mut instance = InstanceDoc::default();
        if let (Some(body), Some(mut content)) = (self.body_of(variant), content.cloned()) {
            content.retain(|key, _| Some(key.as_str()) != tagging.key());
            self.inherit(&mut instance, body, &content);
        }
        instance
    }
}
