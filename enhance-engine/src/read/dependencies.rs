//! The elements that a value depends on.

use std::sync::Arc;

use enhance_runtime::origin::{Origin, Referent};
use enhance_runtime::path::{push_index, push_key};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::secrecy::{MASK, Secrecy};
use indexmap::IndexSet;

use super::sealed::Sealed;
use super::view::View;
use crate::model_id::ModelId;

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

/// Those of the [`producers`] of `view` that are elements of another model than `model`.
pub(crate) fn producers_outside(view: View<'_>, model: ModelId) -> Vec<String> {
    let mut producers = Vec::new();
    view.walk_with_elements(&mut |_, part| {
        if let Some(cell) = part.lazy_cell() {
            producers.extend(cell.producers_outside(model));
        }
    });
    producers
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

/// Whether the `path` that was written at `origin` names an element of another model than `model`.
pub fn is_foreign_path(path: &str, origin: &Origin, model: Option<ModelId>) -> bool {
    let Some(derivation) = origin.derivation() else { return false };
    match (&derivation.referent, model) {
        (Some(Referent::InModel(owner)), Some(model)) => *owner != Some(model.number()),
        _ => derivation.foreign.iter().any(|foreign| foreign == path),
    }
}

/// The problem with giving the reference that messages call `subject` a `path` of another model.
pub fn foreign_reference(subject: &str, path: &str, secrecy: Secrecy) -> Problem {
    let path = if secrecy.is_secret() { MASK } else { path };
    let message = format!("{subject} cannot refer to `{path}`, which is not in this model");
    Problem::new(ProblemKind::InvalidValue, message)
        .with_note("a path names an element only within its own model")
        .with_help(
            "add the element with `model.import`, and refer to it by the path that it has there",
        )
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
