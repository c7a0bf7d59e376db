//! What belongs to one value rather than to its type: extensions, and a container's elements.

use indexmap::IndexMap;

use super::types::{Addition, TypeIndex};

/// The extensions and elements of one value. Parts that have neither are left out.
#[derive(Clone, Default)]
pub(in crate::docs) struct InstanceDoc {
    pub additions: Vec<Addition>,
    /// By the name of a property, an extension, an entry or an element.
    pub parts: IndexMap<String, InstanceDoc>,
    /// The type of a container's element.
    pub own_type: Option<TypeIndex>,
}

impl InstanceDoc {
    pub fn is_empty(&self) -> bool {
        self.additions.is_empty() && self.parts.is_empty()
    }

    /// For a container: the extensions that a new element of type `ty` can expect, which are those
    /// that rules added to every existing element of that type.
    pub fn for_new_element(&self, ty: TypeIndex) -> Self {
        let alike: Vec<_> =
            self.parts.values().filter(|element| element.own_type == Some(ty)).collect();
        let Some(first) = alike.first() else { return Self::default() };
        let is_shared = |addition: &&Addition| {
            let is_same = |other: &Addition| other.name == addition.name && !other.is_from_creator;
            alike.iter().all(|instance| instance.additions.iter().any(is_same))
        };
        let additions: Vec<_> = first.additions.iter().filter(is_shared).cloned().collect();
        let part = |addition: &Addition| {
            Some((addition.name.clone(), first.parts.get(&addition.name)?.clone()))
        };
        Self { parts: additions.iter().filter_map(part).collect(), additions, own_type: None }
    }
}
