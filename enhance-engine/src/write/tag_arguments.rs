//! Making the order of arguments irrelevant to which variant their fields go to.
//!
//! Arguments are written one by one, and selecting another variant discards the fields of the one
//! before. So in `store.retries=9 store.type=cloud`, the first argument looks ahead, and is written
//! as `store = { type = "cloud", retries = 9 }`. The second then changes nothing.

use enhance_runtime::data::Data;
use enhance_runtime::names::{Matches, matches_loosely};
use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Enum, variant_named};
use enhance_runtime::source::{Assignments, PathAssignment};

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
    let (own_path, _) = &arguments.in_order[*position];
    let enum_path = &own_path[..own_path.len().saturating_sub(segments_in(data))];
    let is_tag =
        |segment: &Segment| matches!(segment, Segment::Key(key) if matches_loosely(key, tag));
    let selected = |candidate: &usize| {
        let (path, value) = &arguments.in_order[*candidate];
        let rest = path.strip_prefix(enum_path)?;
        let is_selection = rest.len() <= 1 && rest.iter().all(is_tag);
        match variant_named(choice.variants, value.as_ref().filter(|_| is_selection)?, true) {
            Matches::One(variant) => Some(variant),
            _ => None,
        }
    };
    let candidates = arguments.near_path.get(enum_path).map_or(&[][..], Vec::as_slice);
    let earlier = &candidates[..candidates.partition_point(|other| other < position)];
    let later = &candidates[candidates.partition_point(|other| other <= position)..];
    OtherTags {
        earlier: earlier.iter().rev().find_map(selected),
        later: later.iter().rev().find_map(selected),
    }
}

/// Indexes the arguments of a source, so that each can find the tags beside it.
pub fn index_assignments(in_order: Vec<PathAssignment>) -> Assignments {
    let mut assignments = Assignments { in_order, near_path: Default::default() };
    for (position, (path, value)) in assignments.in_order.iter().enumerate() {
        if let (Some((_, parent)), Some(_)) = (path.split_last(), value) {
            for near in [&path[..], parent] {
                assignments.near_path.entry(near.to_vec()).or_default().push(position);
            }
        }
    }
    assignments
}

fn segments_in(data: &Data) -> usize {
    match data {
        Data::At(_, item) => 1 + segments_in(&item.data),
        _ => 0,
    }
}
