//! Cutting an interpolated table at its container elements.
//!
//! An element cannot be finished until the inputs of all its rules are. So `${..}` in `[tasks.b]`
//! has to become a rule on `tasks.b`. As a rule on `tasks` it would make every task wait, and
//! `${tasks.a.name}` would be a cycle.

use std::mem;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Schema, Shape};

use crate::config::template::References;
use crate::model::TYPE_KEY;

/// What one rule writes.
pub(super) struct Piece {
    pub path: Vec<Segment>,
    pub item: Item,
}

/// Splits what is written to a top-level element. Containers come before their elements.
pub(super) fn cut(mut whole: Piece, schema: Option<&'static Schema>) -> Vec<Piece> {
    if matches!(whole.item.data, Data::At(..)) {
        return vec![narrow_to_element(whole, schema)];
    }
    let mut pieces = Vec::new();
    extract_elements(&mut whole.item, &mut whole.path, schema, &mut pieces);
    pieces.insert(0, whole);
    pieces
}

/// Moves the elements that have references out of `item`, leaving a table with at most the
/// `type` key, which still creates the element.
fn extract_elements(
    item: &mut Item,
    path: &mut Vec<Segment>,
    schema: Option<&'static Schema>,
    pieces: &mut Vec<Piece>,
) {
    *item = mem::replace(&mut item.data, Data::Empty).at(item.origin.clone()).opened();
    let Data::Table(entries) = &mut item.data else { return };
    for entry in entries.iter_mut().filter(|entry| !References::of(&entry.item).paths.is_empty()) {
        path.push(Segment::Key(entry.key.clone()));
        let position = pieces.len();
        extract_elements(&mut entry.item, path, child_schema(schema, &entry.key), pieces);
        if is_element(&entry.item, path, schema)
            && let Data::Table(own) = &mut entry.item.data
        {
            let settings = own.extract_if(.., |entry| entry.key != TYPE_KEY).collect();
            pieces.insert(
                position,
                Piece {
                    path: path.clone(),
                    item: Data::Table(settings).at(entry.item.origin.clone()),
                },
            );
        }
        path.pop();
    }
}

/// Makes an argument a rule on the innermost element in its path: `tasks.b.name=${x}` becomes
/// `name=${x}` on `tasks.b`.
fn narrow_to_element(
    Piece { mut path, mut item }: Piece,
    mut schema: Option<&'static Schema>,
) -> Piece {
    let mut element_depth = path.len();
    let mut whole = path.clone();
    let mut rest = &item;
    while let Data::At(Segment::Key(key), inner) = &rest.data {
        whole.push(Segment::Key(key.clone()));
        if matches!(inner.data, Data::At(..)) && is_element(inner, &whole, schema) {
            element_depth = whole.len();
        }
        rest = inner;
        schema = child_schema(schema, key);
    }
    while path.len() < element_depth
        && let Data::At(segment, inner) = mem::replace(&mut item.data, Data::Empty)
    {
        path.push(segment);
        item = *inner;
    }
    Piece { path, item }
}

/// Whether `item`, at `path`, has references and is an element of the container that `owner`
/// describes. Without a schema, an item that refers to a sibling is assumed to be an element,
/// because that reference would otherwise be a cycle.
fn is_element(item: &Item, path: &[Segment], owner: Option<&'static Schema>) -> bool {
    let references = References::of(item).paths;
    let parent = &path[..path.len() - 1];
    match owner {
        Some(owner) => owner.core().is_container() && !references.is_empty(),
        None => {
            references.keys().any(|wanted| wanted.starts_with(parent) && !wanted.starts_with(path))
        }
    }
}

fn child_schema(schema: Option<&'static Schema>, key: &str) -> Option<&'static Schema> {
    let schema = schema?.core();
    match &schema.shape {
        Shape::Container(shape) => shape.element.schema.map(|element| element()),
        _ => schema.at(&[Segment::Key(key.to_owned())]),
    }
}
