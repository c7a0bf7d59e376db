//! Whether a `${..}` appears in a secret, judging by schemas alone, before any rule has run.

use enhance_engine::secrecy::{LateTypes, sensitivity_in_type};
use enhance_runtime::data::{Data, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::schema::Schema;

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
    let late =
        LateTypes { elements: &|base| Some(model.registered_for(base)), may_add_extensions: true };
    any_reference(&piece.item, &mut path, &|path| {
        element.is_none_or(|element| sensitivity_in_type(element, path, &late).may_be_secret())
    })
}

/// Whether `test` holds for the path of any value that contains a `${path}`.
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
            entries.iter().any(|entry| below(Segment::Key(entry.key.to_string()), &entry.item))
        }
        Data::List(items) => {
            items.iter().enumerate().any(|(index, element)| below(Segment::Index(index), element))
        }
        _ => !References::of(item).paths.is_empty() && test(path),
    }
}
