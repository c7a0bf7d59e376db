//! What the reference says, as a page.

mod elements;
mod guide;
mod host;
mod members;
mod types;
mod usage;
mod variables;
mod wording;

pub(super) use self::host::HostDetails;

use std::collections::HashSet;

use self::variables::VariableSpeller;
use super::catalog::{Catalog, Ty, TypeIndex};
use super::page::{Chapter, Page};

/// Writes the topics of one reference.
struct TopicWriter<'a> {
    catalog: &'a Catalog,
    host: &'a HostDetails,
    variables: VariableSpeller,
}

pub(super) fn page(catalog: &Catalog, host: &HostDetails) -> Page {
    let writer = TopicWriter { catalog, host, variables: VariableSpeller::new(catalog, host) };
    // A type shares the topic of the first top-level element of that type.
    let mut described = HashSet::new();
    let elements = catalog.elements.iter().map(|element| match element.ty {
        Ty::Named(index) if element.is_top_level && described.insert(index) => {
            writer.element(element, Some(index))
        }
        _ => writer.element(element, None),
    });
    let elements = elements.collect();
    let mut types: Vec<_> = (0..catalog.types.len())
        .map(TypeIndex)
        .filter(|index| !described.contains(index))
        .collect();
    let is_root = |index: TypeIndex| matches!(catalog.root, Some(Ty::Named(root)) if root == index);
    types.sort_by_key(|index| (!is_root(*index), &catalog[*index].name));
    let chapters = vec![
        Chapter { title: "Guide", topics: vec![writer.guide()] },
        Chapter { title: "Elements", topics: elements },
        Chapter {
            title: "Types",
            topics: types.into_iter().map(|index| writer.type_topic(index)).collect(),
        },
        Chapter {
            title: "Plugins",
            topics: catalog.plugins.iter().map(|plugin| writer.plugin(plugin)).collect(),
        },
    ];
    Page { title: host.title(catalog), chapters }
}
