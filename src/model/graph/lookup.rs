//! Indexes that keep many rules among many containers and elements linear.

use std::sync::OnceLock;

use enhance_runtime::names::matches_loosely;
use enhance_runtime::path::Segment;
use foldhash::HashMap;

use super::element::Container;
use super::{ElementId, Graph};

/// The containers of one element.
#[derive(Default)]
pub(super) struct Containers {
    all: Vec<Container>,
    /// Their positions, by what every spelling of a path has in common.
    by_outline: HashMap<String, Vec<usize>>,
}

impl Containers {
    pub fn all(&self) -> &[Container] {
        &self.all
    }

    pub fn children_mut(&mut self, position: usize) -> &mut Vec<ElementId> {
        &mut self.all[position].children
    }

    /// Gives its position.
    pub fn push(&mut self, container: Container) -> usize {
        let mut outline = String::new();
        container.segments.iter().for_each(|segment| push_outline(&mut outline, segment));
        self.by_outline.entry(outline).or_default().push(self.all.len());
        self.all.push(container);
        self.all.len() - 1
    }

    /// The one that `path` goes on into. An exact spelling wins.
    pub fn holding(&self, path: &[Segment]) -> Option<&Container> {
        if let [only] = &self.all[..] {
            return only.holds(path).then_some(only);
        }
        let mut outline = String::new();
        path.iter().find_map(|segment| {
            let alike = self.by_outline.get(&outline).into_iter().flatten();
            push_outline(&mut outline, segment);
            let holding = alike.map(|position| &self.all[*position]).filter(|it| it.holds(path));
            holding.min_by_key(|it| !path.starts_with(&it.segments))
        })
    }
}

fn push_outline(outline: &mut String, segment: &Segment) {
    match segment {
        Segment::Index(position) => outline.push_str(&position.to_string()),
        Segment::Key(key) | Segment::Variable(key) => outline.extend(folded(key)),
    }
    outline.push('.');
}

fn folded(name: &str) -> impl DoubleEndedIterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}

impl Container {
    /// Whether `path`, below the container's element, goes on into the container.
    fn holds(&self, path: &[Segment]) -> bool {
        let same = |(own, given): (&Segment, &Segment)| match (own, given) {
            (Segment::Key(own), Segment::Key(given)) => own == given || matches_loosely(given, own),
            _ => own == given,
        };
        path.len() > self.segments.len() && self.segments.iter().zip(path).all(same)
    }
}

/// Up to this many names are all compared with a typo.
const FEW_NAMES: usize = 100;
/// Of more, this many on each side of it in each order.
const NEIGHBOURS: usize = 7;

/// Names sorted as read forwards and as read backwards. A typo leaves one end of a name whole, so it
/// lands near that name in one of the orders.
pub(super) struct NameIndex([Vec<(String, ElementId)>; 2]);

fn readings(name: &str) -> [String; 2] {
    [folded(name).collect(), folded(name).rev().collect()]
}

impl Graph {
    /// The names of those `elements` that are worth comparing with `typo`.
    pub(super) fn names_near(
        &self,
        typo: &str,
        elements: &[ElementId],
        index: &OnceLock<NameIndex>,
    ) -> Vec<&str> {
        if elements.len() <= FEW_NAMES {
            return elements.iter().map(|id| self[*id].name()).collect();
        }
        let NameIndex(orders) = index.get_or_init(|| {
            let mut orders = [Vec::new(), Vec::new()];
            for id in elements {
                let both = orders.iter_mut().zip(readings(self[*id].name()));
                both.for_each(|(order, reading)| order.push((reading, *id)));
            }
            orders.iter_mut().for_each(|order| order.sort_unstable());
            NameIndex(orders)
        });
        let mut near = Vec::new();
        for (order, reading) in orders.iter().zip(readings(typo)) {
            let middle = order.partition_point(|(known, _)| *known < reading);
            let start = middle.saturating_sub(NEIGHBOURS).min(order.len() - 2 * NEIGHBOURS);
            near.extend(order[start..].iter().take(2 * NEIGHBOURS).map(|(_, id)| *id));
        }
        near.sort_unstable();
        near.dedup();
        near.into_iter().map(|id| self[id].name()).collect()
    }
}
