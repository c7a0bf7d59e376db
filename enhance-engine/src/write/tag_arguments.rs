//! Making the order of arguments irrelevant to which variant their fields go to.
//!
//! Arguments are written one by one, and selecting another variant discards the fields of the one
//! before. So in `store.retries=9 store.type=cloud`, the first argument looks ahead, and is written
//! as `store = { type = "cloud", retries = 9 }`. The second then changes nothing.

use enhance_runtime::data::Data;
use enhance_runtime::names::{Matches, matches_loosely};
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Enum, variant_named};
use enhance_runtime::source::PathAssignment;

use super::mode::WriteMode;

/// The variants that the other arguments of a source select for one enum.
#[derive(Default)]
pub(super) struct OtherTags {
    /// The last one before this argument.
    pub earlier: Option<usize>,
    /// The last one after it.
    pub later: Option<usize>,
}

/// `data` is what is left of the current argument at an enum with this `tag`.
pub(super) fn other_tags(choice: &Enum, tag: &str, data: &Data, mode: WriteMode<'_>) -> OtherTags {
    let (Some((arguments, position)), Data::At(..)) = (&mode.source.arguments, data) else {
        return OtherTags::default();
    };
    let (own_path, _) = &arguments[*position];
    let enum_path = &own_path[..own_path.len().saturating_sub(segments_in(data))];
    let is_tag =
        |segment: &Segment| matches!(segment, Segment::Key(key) if matches_loosely(key, tag));
    let selected = |(path, value): &PathAssignment| {
        let rest = path.strip_prefix(enum_path)?;
        let is_selection = rest.len() <= 1 && rest.iter().all(is_tag);
        match variant_named(choice.variants, value.as_ref().filter(|_| is_selection)?, true) {
            Matches::One(variant) => Some(variant),
            _ => None,
        }
    };
    OtherTags {
        earlier: arguments[..*position].iter().rev().find_map(selected),
        later: arguments[*position + 1..].iter().rev().find_map(selected),
    }
}

fn segments_in(data: &Data) -> usize {
    match data {
        Data::At(_, item) => 1 + segments_in(&item.data),
        _ => 0,
    }
}
