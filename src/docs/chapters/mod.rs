//! What the reference says, as a page.

mod elements;
mod guide;
mod members;
mod types;
mod usage;
mod variables;
mod wording;

use std::collections::HashSet;

use self::variables::Variables;
use super::catalog::{Catalog, Ty, TypeIndex};
use super::page::{Chapter, Page};

/// What the host says of itself.
#[derive(Clone, Default)]
pub(super) struct Host {
    pub title: Option<String>,
    pub env_prefix: Option<String>,
    pub command: Option<String>,
}

impl Host {
    pub fn title(&self, catalog: &Catalog) -> String {
        match (&self.title, &catalog.root, &self.command) {
            (Some(title), ..) => title.clone(),
            (None, Some(Ty::Named(root)), _) => format!("{} settings", catalog[*root].name),
            (None, _, Some(command)) => format!("{command} settings"),
            (None, _, None) => "Settings".to_owned(),
        }
    }
}

/// Writes the topics of one reference.
struct Author<'a> {
    catalog: &'a Catalog,
    host: &'a Host,
    variables: Variables,
}

pub(super) fn page(catalog: &Catalog, host: &Host) -> Page {
    let author = Author { catalog, host, variables: Variables::new(catalog, host) };
    // A type is described with the first top-level element that is one.
    let mut described = HashSet::new();
    let elements = catalog.elements.iter().map(|element| match element.ty {
        Ty::Named(index) if element.is_top_level && described.insert(index) => {
            author.element(element, Some(index))
        }
        _ => author.element(element, None),
    });
    let elements = elements.collect();
    let mut types: Vec<_> =
        (0..catalog.types.len()).map(TypeIndex).filter(|it| !described.contains(it)).collect();
    let is_root = |index: TypeIndex| matches!(catalog.root, Some(Ty::Named(root)) if root == index);
    types.sort_by_key(|index| (!is_root(*index), &catalog[*index].name));
    let chapters = vec![
        Chapter { title: "Guide", topics: vec![author.guide()] },
        Chapter { title: "Elements", topics: elements },
        Chapter {
            title: "Types",
            topics: types.into_iter().map(|it| author.type_topic(it)).collect(),
        },
        Chapter {
            title: "Plugins",
            topics: catalog.plugins.iter().map(|it| author.plugin(it)).collect(),
        },
    ];
    Page { title: host.title(catalog), chapters }
}
