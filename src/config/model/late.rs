//! Cutting a table that is loaded after its element's own rules have run. The elements in that
//! one's containers may still take their parts of it.

use enhance_engine::read::value_of;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::value::Value;

use super::pieces::Piece;
use crate::model::{Model, TYPE_KEY};

/// What comes too late stays whole, to be refused once.
pub(super) fn cut(Piece { mut path, item }: Piece, model: &Model) -> Vec<Piece> {
    let mut item = item.opened();
    if model.takes_rules_at(&path) {
        drop_own_type(&mut item, model.type_name_at(&path).as_deref());
        return vec![Piece { path, item }];
    }
    if !leads_to_waiting(&item, &mut path, model) {
        return vec![Piece { path, item }];
    }
    let parts = match item.data {
        Data::At(segment, inner) => vec![(segment, *inner)],
        Data::Table(entries) => {
            entries.into_iter().map(|Entry { key, item }| (Segment::Key(key), item)).collect()
        }
        data => return vec![Piece { path, item: data.at(item.origin) }],
    };
    let below =
        |(segment, item)| cut(Piece { path: [&path[..], &[segment]].concat(), item }, model);
    parts.into_iter().flat_map(below).collect()
}

fn leads_to_waiting(item: &Item, path: &mut Vec<Segment>, model: &Model) -> bool {
    let mut below = |segment: Segment, item: &Item| {
        path.push(segment);
        let is_found = model.takes_rules_at(path) || leads_to_waiting(item, path, model);
        path.pop();
        is_found
    };
    match &item.data {
        Data::At(segment, inner) => below(segment.clone(), inner),
        Data::Table(entries) => {
            entries.iter().any(|entry| below(Segment::Key(entry.key.clone()), &entry.item))
        }
        Data::Value(Value::Map(map)) => {
            let opened = Data::Value(map.clone().into()).at(item.origin.clone()).opened();
            leads_to_waiting(&opened, path, model)
        }
        _ => false,
    }
}

/// A `type` key is for the container, which has no more use for one that is right.
fn drop_own_type(item: &mut Item, own: Option<&str>) {
    let is_own = |key: &str, item: &Item| {
        key == TYPE_KEY && own.is_some_and(|own| value_of(&item.data) == own)
    };
    match &mut item.data {
        Data::Table(entries) => entries.retain(|entry| !is_own(&entry.key, &entry.item)),
        Data::At(Segment::Key(key), inner) if is_own(key, inner) => {
            item.data = Data::Table(Vec::new())
        }
        _ => {}
    }
}
