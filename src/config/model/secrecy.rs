//! Whether a `${..}` stands in a secret, as far as schemas tell before any rule has run.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::names::Spelling;
use enhance_runtime::path::Segment;
use enhance_runtime::route::EXT;
use enhance_runtime::schema::{Schema, Shape};

use super::pieces::Piece;
use crate::config::template::References;
use crate::model::Model;

/// `element` is the type of the top-level element that `piece` is for, if that is known yet.
pub(super) fn may_refer_in_secret(
    piece: &Piece,
    element: Option<&'static Schema>,
    model: &Model,
) -> bool {
    let mut path = piece.path[1..].to_vec();
    any_reference(&piece.item, &mut path, &|path| {
        element.is_none_or(|element| may_be_secret(element, path, model))
    })
}

fn any_reference(item: &Item, path: &mut Vec<Segment>, test: &dyn Fn(&[Segment]) -> bool) -> bool {
    let mut below = |segment: Segment, item: &Item| {
        path.push(segment);
        let is_found = any_reference(item, path, test);
        path.pop();
        is_found
    };
    match &item.data {
        Data::At(segment, inner) => below(segment.clone(), inner),
        Data::Table(entries) => {
            entries.iter().any(|it| below(Segment::Key(it.key.clone()), &it.item))
        }
        Data::List(items) => items.iter().enumerate().any(|(at, it)| below(Segment::Index(at), it)),
        _ => !References::of(item).paths.is_empty() && test(path),
    }
}

fn may_be_secret(schema: &'static Schema, path: &[Segment], model: &Model) -> bool {
    let schema = schema.core();
    let Some((segment, rest)) = path.split_first() else { return schema.may_hold_secrets() };
    let below = |inner| may_be_secret(inner, rest, model);
    match (&schema.shape, segment) {
        (Shape::List(list), _) => below((list.element)()),
        (Shape::Map(map), _) => below((map.value)()),
        (Shape::Container(ops), _) => match ops.element().schema {
            Some(element) => below(element()),
            None => model.registered_for(ops.element()).into_iter().any(below),
        },
        (Shape::Struct(_), Segment::Key(key)) => {
            let mut properties = schema.properties().iter();
            match properties.find(|it| Spelling::Loose.matches(key, it.name(), it.aliases())) {
                Some(property) => property.is_secret() || below(property.schema()),
                // It may be a flattened name, or an extension of any type.
                None => {
                    key != EXT && (schema.enhancements().extensible || schema.may_hold_secrets())
                }
            }
        }
        _ => schema.may_hold_secrets(),
    }
}
