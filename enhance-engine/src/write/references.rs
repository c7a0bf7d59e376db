//! What a `ModelRef`, or a list of them, takes in place of paths.
//!
//! `$("tasks.pack")` arrives as a table of that element's values, with a [`Referent`] in its origin.
//! The parts of a copied table share that origin, so a referent counts only while the data is still
//! a table: the `after = "tasks.lint"` inside a copy of `tasks.pack` stays `tasks.lint`.

use std::sync::Arc;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{Derivation, Origin, Referent};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::Value;

use super::context::WriteContext;
use crate::lazy::Supplier;
use crate::model_id::ModelId;
use crate::read::{foreign_reference, is_foreign_path};

/// Replaces a copy of an element with its path. A path of another model is reported.
pub(super) fn as_reference(context: &mut WriteContext<'_>, item: Item) -> Option<Item> {
    if let Data::Value(Value::String(path)) = &item.data
        && is_foreign_path(path, &item.origin, context.session.model)
    {
        let problem = foreign_reference(&context.subject(), path, context.inherited.secrecy);
        context.report(problem, &item.origin);
        return None;
    }
    if let Some(derivation) = item.origin.derivation()
        && let (Some(Referent::Element | Referent::Container(_)), [path]) =
            (&derivation.referent, &derivation.inputs[..])
        && is_tables(&item.data)
    {
        return Some(reference_to(path, &item.origin, &[]));
    }
    if matches!(&item.data, Data::Value(Value::Map(_)) | Data::Table(_)) {
        let message = format!("{} names an element, so it cannot take a table", context.subject());
        let problem = Problem::new(ProblemKind::InvalidValue, message).with_help(
            "give the element's path or `$(\"path\")` itself; in Rust, a variable must be a `Closed<T>`",
        );
        context.report(problem, &item.origin);
        return None;
    }
    Some(item)
}

/// Whether `data` is no list, but stands for a list of references.
pub(super) fn names_elements(data: &Data, origin: &Origin) -> bool {
    matches!(data, Data::Lazy(_)) || copied_paths(Some(data), origin).is_some()
}

/// Replaces each provider with its producers, and each container with its elements. `origin` is
/// that of the whole list, which may itself be a copy of one of those.
pub(super) fn expand_references(
    items: Vec<Item>,
    origin: &Origin,
    model: Option<ModelId>,
) -> Vec<Item> {
    if let Some(paths) = copied_paths(items.first().map(|item| &item.data), origin) {
        return paths
            .iter()
            .map(|path| reference_to(path, origin, foreign_producers(origin)))
            .collect();
    }
    let mut references = Vec::with_capacity(items.len());
    for Item { data, origin } in items {
        let to_reference = |path: &String| reference_to(path, &origin, foreign_producers(&origin));
        match (copied_paths(Some(&data), &origin), data) {
            (Some(paths), _) => references.extend(paths.iter().map(to_reference)),
            (None, Data::Lazy(supplier)) => {
                let supplier = Supplier::of(&supplier);
                let foreign = model.map(|model| supplier.producers_outside(model));
                for path in supplier.producers() {
                    references.push(reference_to(
                        &path,
                        &origin,
                        foreign.as_deref().unwrap_or(&[]),
                    ));
                }
            }
            (None, Data::List(elements)) => {
                references.extend(expand_references(elements, &origin, model))
            }
            (None, data) => references.push(data.at(origin.clone())),
        }
    }
    references
}

/// The elements that a copy of an input stands for. `data` is that copy, or its first element.
fn copied_paths<'a>(data: Option<&Data>, origin: &'a Origin) -> Option<&'a [String]> {
    let derivation = origin.derivation()?;
    match derivation.referent.as_ref()? {
        Referent::InModel(_) => None,
        Referent::Produced => Some(&derivation.producers),
        Referent::Element => data.is_some_and(is_tables).then_some(&derivation.inputs[..]),
        // An empty `ModelSet` is an empty list, and so is an empty list of references in a copy.
        Referent::Container(paths) => {
            (paths.is_empty() || data.is_some_and(is_tables)).then_some(&paths[..])
        }
    }
}

/// Whether `data` is a table, or a list of them.
fn is_tables(data: &Data) -> bool {
    match data {
        Data::Table(_) | Data::Value(Value::Map(_)) => true,
        Data::List(elements) => elements.first().is_some_and(|first| is_tables(&first.data)),
        Data::Value(Value::List(elements)) => matches!(elements.first(), Some(Value::Map(_))),
        _ => false,
    }
}

/// Those of the producers that a copy stands for that are in another model.
fn foreign_producers(origin: &Origin) -> &[String] {
    match origin.derivation().map(|derivation| &**derivation) {
        Some(Derivation { referent: Some(Referent::Produced), foreign, .. }) => foreign,
        _ => &[],
    }
}

/// The path holds nothing of the element's value, so it has none of its secrets or producers. If it
/// is among the `foreign` paths, it is marked so that [`as_reference`] reports it.
fn reference_to(path: &str, origin: &Origin, foreign: &[String]) -> Item {
    let mark = || Arc::new(Derivation { foreign: vec![path.to_owned()], ..Derivation::default() });
    let is_foreign = foreign.iter().any(|foreign| foreign == path);
    Data::Value(path.into()).at(origin.derived(is_foreign.then(mark)))
}
