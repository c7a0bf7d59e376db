//! The elements that a value depends on.

use std::sync::Arc;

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
