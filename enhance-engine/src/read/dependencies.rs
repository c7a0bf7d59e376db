//! The elements that a value depends on.

use std::sync::Arc;

use enhance_runtime::path::{push_index, push_key};
use enhance_runtime::schema::{ScalarKind, Shape};
use indexmap::IndexSet;

use super::sealed::Sealed;
use super::view::View;

/// The elements that produce the values of the lazy properties in `view`, each once.
pub fn producers(view: View<'_>) -> Vec<String> {
    let mut producers = IndexSet::new();
    view.walk_with_elements(&mut |_, part| {
        if let Some(cell) = part.lazy_cell() {
            producers.extend(cell.producers());
        }
    });
    producers.into_iter().collect()
}

/// The paths that the references in `view` name, each once.
pub fn references(view: View<'_>) -> Vec<String> {
    let mut paths = IndexSet::new();
    view.walk_with_elements(&mut |_, part| {
        if let Shape::Scalar(ScalarKind::Reference(ops), _) = &part.schema.shape
            && !ops.path(part.value).is_empty()
        {
            paths.insert(ops.path(part.value).to_owned());
        }
    });
    paths.into_iter().collect()
}

/// The element that `view` names, if it is a reference whose owner has closed.
pub fn referenced_element(view: View<'_>) -> Option<&Arc<Sealed>> {
    let Shape::Scalar(ScalarKind::Reference(ops), _) = &view.schema.shape else { return None };
    ops.resolved(view.value)?.downcast_ref()
}

/// The paths of the elements of the container at `path`. Those that the elements themselves have
/// would not do for an imported container, since they belong to another model.
pub fn element_paths(container: View<'_>, path: &str) -> Vec<String> {
    let Shape::Container(shape) = &container.schema.shape else { return Vec::new() };
    let mut paths = Vec::new();
    for (position, element) in container.elements().into_iter().enumerate() {
        let mut path = path.to_owned();
        if shape.is_named {
            push_key(&mut path, element.name());
        } else {
            push_index(&mut path, position);
        }
        paths.push(path);
    }
    paths
}
