//! The elements of a model, the rules on them, and the order in which those run.
//!
//! A rule is first *pending*, then *bound* to elements. An element *opens* when its own rules have
//! run, which reveals the elements of its containers, and *closes* once those have closed and it
//! has been validated. Nothing here recurses over the graph.

mod advice;
mod alone;
mod ask;
mod bind;
#[cfg(feature = "cache")]
mod cached;
mod close;
mod contents;
mod cycles;
mod dispatch;
mod element;
mod expand;
mod failure;
mod filling;
mod input;
mod job;
#[cfg(feature = "cache")]
mod keys;
mod late;
mod link;
mod lookup;
mod masking;
mod outline;
#[cfg(feature = "parallel")]
mod parallel;
mod pending;
mod place;
mod probe;
mod run;
mod schedule;
mod survey;
mod tables;
mod variables;
mod words;

use std::any::TypeId;
use std::ops::{Index, IndexMut};
use std::sync::{Arc, OnceLock};

pub(super) use alone::build_alone;
pub(crate) use enhance_runtime::route::TYPE_KEY;
pub(super) use job::guarded;

use enhance_runtime::problem::Problem;
use enhance_runtime::scope::Scope;
use foldhash::HashMap;

use super::outline::RegisteredType;
use super::plugins::Plugins;
use super::rule::{Action, RuleInfo};
use contents::Contents;
use element::Element;
use late::TypeUse;
use link::Link;
use lookup::NameIndex;
use pending::Pending;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ElementId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct RuleId(u32);

/// A rule whose inputs have been found. One rule can be on many elements.
struct BoundRule {
    info: Arc<RuleInfo>,
    inputs: Box<[Link]>,
    action: Action,
}

pub(super) struct Graph {
    pub scope: Scope,
    pub plugins: Plugins,
    pub types: Vec<RegisteredType>,
    /// Those that belong to no element.
    pub warnings: Vec<Problem>,
    /// The warnings of what the last attempt to close everything did not get to.
    unchecked: Vec<Problem>,
    pending: Vec<Pending>,
    next_sequence: u32,
    elements: Vec<Element>,
    rules: Vec<BoundRule>,
    /// The elements that have a name of their own, in creation order.
    top_level: Vec<ElementId>,
    /// Their names, once a suggestion has needed them.
    top_level_names: OnceLock<NameIndex>,
    by_path: HashMap<Arc<str>, ElementId>,
    /// Top-level elements and services.
    by_type: HashMap<TypeId, Vec<ElementId>>,
    type_uses: HashMap<TypeId, Vec<TypeUse>>,
    contents: HashMap<TypeId, Contents>,
    /// Cycles, which no later rule can mend.
    cycles: Vec<Problem>,
    /// Types that were found to contain themselves without end, and the element that showed it.
    endless: Vec<(TypeId, ElementId)>,
    /// Where paths start, for the containers of a lone node.
    root: Option<ElementId>,
    has_started: bool,
    /// Whether each input so far was created before its rule's subject, which rules out a cycle.
    is_in_order: bool,
    /// Whether so many rules have failed to bind at once that suggestions are kept short.
    is_swamped: bool,
    /// Tells the marks of one traversal from those of the ones before.
    traversal: u32,
    #[cfg(feature = "cache")]
    cache: Option<cached::Cache>,
}

impl Graph {
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            plugins: Plugins::default(),
            types: Vec::new(),
            warnings: Vec::new(),
            unchecked: Vec::new(),
            pending: Vec::new(),
            next_sequence: 0,
            elements: Vec::new(),
            rules: Vec::new(),
            top_level: Vec::new(),
            top_level_names: OnceLock::new(),
            type_uses: HashMap::default(),
            by_path: HashMap::default(),
            by_type: HashMap::default(),
            contents: HashMap::default(),
            cycles: Vec::new(),
            endless: Vec::new(),
            root: None,
            has_started: false,
            is_in_order: true,
            is_swamped: false,
            traversal: 0,
            #[cfg(feature = "cache")]
            cache: None,
        }
    }

    fn push_element(&mut self, element: Element) -> ElementId {
        let id = ElementId(self.elements.len() as u32);
        if !element.is_service() {
            self.by_path.insert(Arc::clone(&element.path), id);
        }
        if element.parent().is_none() {
            self.by_type.entry(element.blueprint.schema.id()).or_default().push(id);
        }
        if element.parent().is_none() && !element.is_service() {
            self.top_level.push(id);
            self.top_level_names.take();
        }
        self.elements.push(element);
        id
    }

    fn push_rule(&mut self, info: Arc<RuleInfo>, inputs: Vec<Link>, action: Action) -> RuleId {
        let id = RuleId(self.rules.len() as u32);
        self.rules.push(BoundRule { info, inputs: inputs.into(), action });
        id
    }

    fn top_level(&self) -> impl Iterator<Item = ElementId> {
        self.top_level.iter().copied()
    }

    /// The element itself, and then each one that it lies in.
    fn lineage(&self, id: ElementId) -> impl Iterator<Item = ElementId> {
        std::iter::successors(Some(id), |id| self[*id].parent())
    }
}

macro_rules! index_by {
    ($id:ty, $field:ident: $output:ty) => {
        impl Index<$id> for Graph {
            type Output = $output;

            fn index(&self, id: $id) -> &$output {
                &self.$field[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Graph {
            fn index_mut(&mut self, id: $id) -> &mut $output {
                &mut self.$field[id.0 as usize]
            }
        }
    };
}
index_by!(ElementId, elements: Element);
index_by!(RuleId, rules: BoundRule);
