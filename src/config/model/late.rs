//! Cutting a table that is loaded after the rules of its element have run.
//!
//! Once `tasks` has been configured, a new rule on `tasks` is an error. But if `tasks.a` has not
//! been configured yet, `[tasks.a]` can still apply, as a rule on `tasks.a`.

use enhance_engine::read::value_of;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::value::Value;

use super::pieces::Piece;
use crate::model::{Model, TYPE_KEY};

/// Splits off the parts that can still apply. A table with no such part stays whole, so that it
/// causes only one error.
pub(super) fn cut(Piece { mut path, item }: Piece, model: &Model) -> Vec<Piece> {
    let mut item = item.opened();
    if model.takes_rules_at(&path) {
        drop_matching_type(&mut item, model.type_name_at(&path).as_deref());
        return vec![Piece { path, item }];
    }
    if !reaches_open_element(&item, &mut path, model) {
        return vec![Piece { path, item }];
    }
    let parts = match item.data {
        Data::At(segment, inner) => vec![(segment, *inner)],
        Data::Table(entries) => entries
            .into_iter()
            .map(|Entry { key, item }| (Segment::Key(key.into()), item))
            .collect(),
        data => return vec![Piece { path, item: data.at(item.origin) }],
    };
    let below =
        |(segment, item)| cut(Piece { path: [&path[..], &[segment]].concat(), item }, model);
    parts.into_iter().flat_map(below).collect()
}

/// Whether `item` configures an element below `path` that still accepts rules.
fn reaches_open_element(item: &Item, path: &mut Vec<Segment>, model: &Model) -> bool {
    let mut below = |segment: Segment, item: &Item| {
        path.push(segment);
        let is_found = model.takes_rules_at(path) || reaches_open_element(item, path, model);
        path.pop();
        is_found
    };
    match &item.data {
        Data::At(segment, inner) => below(segment.clone(), inner),
        Data::Table(entries) => {
            entries.iter().any(|entry| below(Segment::Key(entry.key.to_string()), &entry.item))
        }
        Data::Value(Value::Map(map)) => {
            let opened = Data::Value(map.clone().into()).at(item.origin.clone()).opened();
            reaches_open_element(&opened, path, model)
        }
        _ => false,
    }
}

/// Removes a `type` key that names the type the element already has. Only its container reads that
/// key, and the element would report it as unknown.
fn drop_matching_type(item: &mut Item, type_name: Option<&str>) {
    let names_same_type = |key: &str, item: &Item| {
        key == TYPE_KEY && type_name.is_some_and(|type_name| value_of(&item.data) == type_name)
    };
    match &mut item.data {
        Data::Table(entries) => entries.retain(|entry| !names_same_type(&entry.key, &entry.item)),
        Data::At(Segment::Key(key), inner) if names_same_type(key, inner) => {
            item.data = Data::Table(Vec::new())
        }
        _ => {}
    }
}
