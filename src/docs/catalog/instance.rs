//! What belongs to one value rather than to its type: extensions, and a container's elements.

use indexmap::IndexMap;

use super::types::{Addition, TypeIndex};

/// What is known of one value beyond its type. Only a value that has something to tell has one.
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

    /// For a container: what a new element of type `ty` can be expected to get, which is what
    /// rules gave to all its like.
    pub fn for_new_element(&self, ty: TypeIndex) -> Self {
        let alike: Vec<_> = self.parts.values().filter(|it| it.own_type == Some(ty)).collect();
        let Some(first) = alike.first() else { return Self::default() };
        let is_shared = |addition: &&Addition| {
            let is_same = |it: &Addition| it.name == addition.name && !it.is_from_creator;
            alike.iter().all(|instance| instance.additions.iter().any(is_same))
        };
        let additions: Vec<_> = first.additions.iter().filter(is_shared).cloned().collect();
        let part = |it: &Addition| Some((it.name.clone(), first.parts.get(&it.name)?.clone()));
        Self { parts: additions.iter().filter_map(part).collect(), additions, own_type: None }
    }
}
