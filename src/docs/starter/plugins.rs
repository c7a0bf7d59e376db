//! The entries for what plugins add: extensions, and the elements of containers.

use enhance_runtime::names::is_element_name;
use enhance_runtime::state::ExtensionKind;
use enhance_runtime::value::Value;

use super::entry::{StarterContent, StarterEntry};
use super::{StarterBuilder, bare, docs};
use crate::docs::catalog::{Addition, InstanceDoc, PlaceStep, TYPE_KEY, Ty, TypeIndex};

impl StarterBuilder<'_> {
    pub(super) fn additions(&mut self, instance: Option<&InstanceDoc>) -> Vec<StarterEntry> {
        let Some(instance) = instance else { return Vec::new() };
        let entry = |addition: &Addition| {
            let mut remarks = self.type_docs(&addition.ty);
            remarks.extend(
                self.credit(addition.plugin.as_ref())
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
            StarterEntry::new(addition.name.clone(), remarks, content)
        };
        instance.additions.iter().map(entry).collect()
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
            remarks.extend(self.needs(&self.place.key(name).path()));
            let content = self.content_of(name, &Ty::Named(index), None, instance);
            entries.push(StarterEntry::new((*name).clone(), remarks, content));
        }
        for (kind, index) in catalog.creatable(base) {
            let key = kind.map(|kind| format!("my-{kind}")).filter(|it| is_element_name(it));
            let mut key = key.unwrap_or("example".to_owned());
            while entries.iter().any(|entry| entry.key == key) {
                key.push('_');
            }
            let tag = kind.map(|kind| bare((TYPE_KEY.to_owned(), kind.into())));
            let (remark, properties) = match known.iter().find(|it| it.1.own_type == Some(index)) {
                Some((like, _)) if tag.is_some() => {
                    (format!("A new element, with the settings of {like}."), Vec::new())
                }
                _ => {
                    let steps = kind.map(|kind| PlaceStep::Tag(TYPE_KEY, kind.to_owned()));
                    let properties = self
                        .below([PlaceStep::AnyName].into_iter().chain(steps), |it| {
                            it.of_struct(index, None, None)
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
            let registered = catalog[base].kinds.iter().find(|it| Some(&*it.name) == kind);
            let plugin =
                registered.and_then(|it| it.plugin.as_ref()).filter(|it| catalog.is_optional(it));
            let remarks = [remark].into_iter().chain(self.credit(plugin)).collect();
            let content = StarterContent::Table(tag.into_iter().chain(properties).collect());
            entries.push(StarterEntry::new(key, remarks, content));
        }
        entries
    }
}
