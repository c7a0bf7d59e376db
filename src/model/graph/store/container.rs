//! The containers inside an element.

use std::sync::{Arc, OnceLock};

use enhance_runtime::conversion::PathHandling;
use enhance_runtime::names::matches_loosely;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::route::Route;
use enhance_runtime::schema::ContainerShape;
use enhance_runtime::secrecy::Secrecy;
use foldhash::HashMap;

use super::link::ElementId;
use super::names::{NameIndex, folded};
use crate::model::rule::RuleInfo;

/// Identifies one container of one element.
#[derive(Clone, Copy)]
pub struct ContainerId {
    pub owner: ElementId,
    pub position: usize,
}

/// A container inside an element, or the element itself if that is a container.
pub struct Container {
    pub route: Route,
    /// Its path below the element.
    pub segments: Vec<Segment>,
    pub path: String,
    pub shape: &'static ContainerShape,
    pub secrecy: Secrecy,
    pub paths: PathHandling,
    pub children: Vec<ElementId>,
    pub order: Vec<Precedence>,
    /// By name. An element that was created again is here too.
    pub removed: HashMap<String, RemovedChild>,
    /// The names of the children, once a suggestion has needed them.
    pub names: OnceLock<NameIndex>,
}

/// Where a child of a map was last removed.
pub struct RemovedChild {
    pub origin: Origin,
    /// The rule that removed it.
    pub rule: Arc<RuleInfo>,
}

/// A request that one child of a map comes before another.
pub struct Precedence {
    pub names: [String; 2],
    pub origin: Origin,
}

impl Container {
    pub fn ordered_names(&self) -> Vec<[String; 2]> {
        self.order.iter().map(|precedence| precedence.names.clone()).collect()
    }

    /// The removal of the child at `segment`, if there was one.
    pub fn removal_of(&self, segment: &Segment) -> Option<&RemovedChild> {
        if let Segment::Key(name) = segment { self.removed.get(name) } else { None }
    }

    /// The full path of the child called `name`.
    pub fn path_of(&self, name: &str) -> String {
        if self.path.is_empty() { name.to_owned() } else { format!("{}.{name}", self.path) }
    }

    /// Whether `path`, relative to the container's element, continues into the container.
    fn holds(&self, path: &[Segment]) -> bool {
        let same = |(own, given): (&Segment, &Segment)| match (own, given) {
            (Segment::Key(own), Segment::Key(given)) => own == given || matches_loosely(given, own),
            _ => own == given,
        };
        path.len() > self.segments.len() && self.segments.iter().zip(path).all(same)
    }
}

/// The containers of one element.
#[derive(Default)]
pub struct Containers {
    all: Vec<Container>,
    /// Their positions by folded path, so that a lookup does not scan every container.
    by_folded_path: HashMap<String, Vec<usize>>,
}

impl Containers {
    pub fn all(&self) -> &[Container] {
        &self.all
    }

    pub fn children_mut(&mut self, position: usize) -> &mut Vec<ElementId> {
        &mut self.all[position].children
    }

    pub fn order_mut(&mut self, position: usize) -> &mut Vec<Precedence> {
        &mut self.all[position].order
    }

    pub fn removed_mut(&mut self, position: usize) -> &mut HashMap<String, RemovedChild> {
        &mut self.all[position].removed
    }

    /// Adds a container, and returns its position.
    pub fn push(&mut self, container: Container) -> usize {
        let mut folded_path = String::new();
        for segment in &container.segments {
            push_folded(&mut folded_path, segment);
        }
        self.by_folded_path.entry(folded_path).or_default().push(self.all.len());
        self.all.push(container);
        self.all.len() - 1
    }

    /// The container that `path` continues into. An exact spelling takes precedence.
    pub fn holding(&self, path: &[Segment]) -> Option<&Container> {
        if let [only] = &self.all[..] {
            return only.holds(path).then_some(only);
        }
        let mut prefix = String::new();
        for segment in path {
            let positions = self.by_folded_path.get(&prefix).into_iter().flatten();
            let best = positions
                .map(|position| &self.all[*position])
                .filter(|container| container.holds(path))
                .min_by_key(|container| !path.starts_with(&container.segments));
            if best.is_some() {
                return best;
            }
            push_folded(&mut prefix, segment);
        }
        None
    }
}

fn push_folded(path: &mut String, segment: &Segment) {
    match segment {
        Segment::Index(position) => path.push_str(&position.to_string()),
        Segment::Key(key) | Segment::Variable(key) => path.extend(folded(key)),
    }
    path.push('.');
}
