//! The entries for what plugins add: extensions, and the elements of containers.

use enhance_runtime::names::is_element_name;
use enhance_runtime::state::ExtensionKind;
use enhance_runtime::value::{Map, Value};

use super::entry::{StarterContent, StarterEntry};
use super::{StarterBuilder, docs, plain_entry};
use crate::docs::catalog::{Addition, InstanceDoc, PlaceStep, TYPE_KEY, Ty, TypeIndex};

impl StarterBuilder<'_> {
    pub(super) fn additions(&mut self, instance: Option<&InstanceDoc>) -> Vec<StarterEntry> {
        let Some(instance) = instance else { return Vec::new() };
        let entry = |addition: &Addition| {
            let mut remarks = self.type_docs(&addition.ty);
            remarks.extend(
                self.plugin_remark(addition.plugin.as_ref())
                    .filter(|_| addition.kind != ExtensionKind::Dynamic),
            );
            let content = match (addition.kind, &addition.value) {
                (ExtensionKind::Extra | ExtensionKind::Dynamic, None | Some(Value::Null)) => {
                    StarterContent::Unknown
                }
                (_, value) => {
                    self.content_of(&addition.name, &addition.ty, value.as_ref(), Some(instance))
                }
            };
            let entry = StarterEntry::new(addition.name.clone(), remarks, content);
            let is_optional =
                addition.plugin.as_ref().is_some_and(|plugin| self.catalog.is_optional(plugin));
            if is_optional { entry.optional() } else { entry }
        };
        instance.additions.iter().map(entry).collect()
    }

    /// A list with one new element of each type that a file can add to a set.
    pub(super) fn set_example(&self, base: TypeIndex) -> StarterContent {
        let mut elements = Vec::new();
        for (kind, index) in self.catalog.creatable(base) {
            if let Some(Value::Map(required)) = self.catalog.example(&Ty::Named(index)) {
                let mut element: Map = kind.map(|kind| (TYPE_KEY, kind)).into_iter().collect();
                element.append_table(required);
                elements.push(element.into());
            }
        }
        StarterContent::Value(Value::List(elements))
    }

    /// The keys that the elements of a set take.
    pub(super) fn set_hint(&self, base: TypeIndex) -> Option<String> {
        let mut hints = vec!["An example of a list, which replaces all the elements.".to_owned()];
        for (kind, index) in self.catalog.creatable(base) {
            let element = Ty::Named(index);
            let properties = self.catalog.body(&element)?.properties.iter();
            let offered = properties.filter(|property| self.is_offered(property));
            let names: Vec<_> = offered.map(|property| property.name).collect();
            let of_type = kind.map(|kind| format!(" of type {kind}")).unwrap_or_default();
            if !names.is_empty() {
                hints.push(format!("One{of_type} takes: {}.", names.join(", ")));
            }
        }
        Some(hints.join(" "))
    }

    /// The elements that rules create, and then an example of each type that a file can create.
    pub(super) fn elements(
        &mut self,
        base: TypeIndex,
        instance: Option<&InstanceDoc>,
    ) -> Vec<StarterEntry> {
        let catalog = self.catalog;
        let known: Vec<_> = instance.into_iter().flat_map(|instance| &instance.parts).collect();
        let mut entries = Vec::new();
        for (name, element) in &known {
            let Some(index) = element.own_type else { continue };
            let mut remarks = docs(&catalog[index].notes);
            remarks.extend(self.plugin_requirement(&self.place.key(name).path()));
            let content = self.content_of(name, &Ty::Named(index), None, instance);
            entries.push(StarterEntry::new((*name).clone(), remarks, content));
        }
        for (kind, index) in catalog.creatable(base) {
            let key = kind.map(|kind| format!("my-{kind}")).filter(|name| is_element_name(name));
            let mut key = key.unwrap_or("example".to_owned());
            while entries.iter().any(|entry| entry.key == key) {
                key.push('_');
            }
            let tag = kind.map(|kind| plain_entry((TYPE_KEY.to_owned(), kind.into())));
            let (remark, properties) =
                match known.iter().find(|(_, element)| element.own_type == Some(index)) {
                    Some((like, _)) if tag.is_some() => {
                        (format!("A new element, with the settings of {like}."), Vec::new())
                    }
                    _ => {
                        let steps = kind.map(|kind| PlaceStep::Tag(TYPE_KEY, kind.to_owned()));
                        let properties =
                            self.below([PlaceStep::AnyName].into_iter().chain(steps), |builder| {
                                let new = instance.map(|known| known.for_new_element(index));
                                builder.of_struct(index, new.as_ref().filter(|new| !new.is_empty()))
                            });
                        (
                            docs(&catalog[index].notes)
                                .into_iter()
                                .chain(["A new element.".to_owned()])
                                .collect::<Vec<_>>()
                                .join("\n"),
                            properties,
                        )
                    }
                };
            let registered =
                catalog[base].kinds.iter().find(|registered| Some(&*registered.name) == kind);
            let plugin = registered
                .and_then(|registered| registered.plugin.as_ref())
                .filter(|plugin| catalog.is_optional(plugin));
            let remarks = [remark].into_iter().chain(self.plugin_remark(plugin)).collect();
            let content = StarterContent::Table(tag.into_iter().chain(properties).collect());
            entries.push(StarterEntry::new(key, remarks, content).optional());
        }
        entries
    }
}
