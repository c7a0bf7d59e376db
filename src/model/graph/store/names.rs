//! An index that keeps spelling suggestions cheap among many elements.

use super::link::ElementId;

/// How many names on each side of a typo are compared with it, in each sort order.
const NEIGHBOURS: usize = 7;

/// Names sorted as read forwards and as read backwards. A typo leaves one end of a name intact, so
/// it lands near that name in one of the two orders.
pub struct NameIndex([Vec<(String, ElementId)>; 2]);

impl NameIndex {
    pub fn new<'a>(names: impl Iterator<Item = (&'a str, ElementId)>) -> Self {
        let mut orders = [Vec::new(), Vec::new()];
        for (name, id) in names {
            for (order, key) in orders.iter_mut().zip(sort_keys(name)) {
                order.push((key, id));
            }
        }
        for order in &mut orders {
            order.sort_unstable();
        }
        Self(orders)
    }

    /// The elements whose names sort near `typo`, in creation order.
    pub fn near(&self, typo: &str) -> Vec<ElementId> {
        let mut near = Vec::new();
        for (order, key) in self.0.iter().zip(sort_keys(typo)) {
            let middle = order.partition_point(|(known, _)| *known < key);
            let last_start = order.len().saturating_sub(2 * NEIGHBOURS);
            let start = middle.saturating_sub(NEIGHBOURS).min(last_start);
            near.extend(order[start..].iter().take(2 * NEIGHBOURS).map(|(_, id)| *id));
        }
        near.sort_unstable();
        near.dedup();
        near
    }
}

fn sort_keys(name: &str) -> [String; 2] {
    [folded(name).collect(), folded(name).rev().collect()]
}

/// What all spellings of a name share: `buildDir` and `build-dir` both give `builddir`.
pub fn folded(name: &str) -> impl DoubleEndedIterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}
