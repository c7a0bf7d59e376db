//! The tables of elements and rules.

use std::any::TypeId;
use std::ops::{Index, IndexMut};
use std::sync::{Arc, OnceLock};

use enhance_engine::model_id::ModelId;
use enhance_engine::read::{CastChain, Sealed, ViewCast};
use enhance_runtime::names::is_element_name;
use enhance_runtime::path::{Segment, push_segments};
use enhance_runtime::problem::Problem;
use enhance_runtime::schema::Schema;
use enhance_runtime::scope::Scope;
use foldhash::HashMap;

#[cfg(feature = "cache")]
use super::cache::CacheState;
use super::container::{Container, ContainerId};
use super::contents::Contents;
use super::element::ModelElement;
use super::link::{ElementId, Link, RuleId};
use super::names::NameIndex;
use super::pending::{Pending, Stub, TypeUse};
use crate::model::outline::RegisteredType;
use crate::model::plugin_registry::PluginRegistry;
use crate::model::rule::{Action, RuleInfo, TypeRef};
use crate::node::Parts;
use crate::variables::DeclaredVariables;

/// A rule whose inputs have been found. One rule can be on many elements.
pub struct BoundRule {
    pub info: Arc<RuleInfo>,
    pub inputs: Box<[Link]>,
    pub action: Action,
}

/// Why a graph's rules run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GraphPurpose {
    /// For the values.
    Use,
    /// To see what they add. Validation rules add nothing, and do not run.
    Survey,
    /// The same, and containers get *probes*: empty elements that show what a user's would get.
    SurveyWithProbes,
}

/// Everything that a model holds. Index it with an [`ElementId`] or a [`RuleId`].
pub struct Graph {
    id: ModelId,
    elements: Vec<ModelElement>,
    rules: Vec<BoundRule>,
    /// The elements that are neither services nor in a container, in creation order.
    top_level: Vec<ElementId>,
    /// Their names, once a suggestion has needed them.
    top_level_names: OnceLock<NameIndex>,
    by_path: HashMap<Arc<str>, ElementId>,
    /// Top-level elements and services.
    by_type: HashMap<TypeId, Vec<ElementId>>,
    views: Option<Arc<CastChain>>,
    /// The last number that [`Self::new_traversal`] returned.
    traversal: u32,

    pub purpose: GraphPurpose,
    /// Whether a container that has opened has a rule such as `before_each`.
    pub has_rules_for_every_element: bool,
    pub scope: Scope,
    pub plugins: PluginRegistry,
    pub types: Vec<RegisteredType>,
    /// The traits that are registered as a view of some type, which scripts select by name.
    pub view_traits: Vec<&'static TypeRef>,
    /// The elements whose properties sources may give at the top level.
    pub flattened: Vec<(String, &'static Schema)>,
    /// The element that paths start from, in the graph of a node's container.
    pub root: Option<ElementId>,
    /// Whether any element has started to run its rules, or has failed.
    pub has_started: bool,
    /// The warnings that belong to no element.
    pub warnings: Vec<Problem>,
    /// Warnings about the elements that the last attempt to close everything did not reach.
    pub unchecked: Vec<Problem>,
    /// The types that were found to create themselves endlessly, each with the element that showed it.
    pub self_creating_types: Vec<(TypeId, ElementId)>,
    /// Each environment that was loaded, for the properties that name a variable with `env`.
    pub environments: Vec<(Arc<RuleInfo>, Arc<DeclaredVariables>)>,
    pub binding: BindingState,
    #[cfg(feature = "cache")]
    pub cache: Option<CacheState>,
}

/// What binding remembers from one call to the next.
#[derive(Default)]
pub struct BindingState {
    pub pending: Vec<Pending>,
    pub stubs: Vec<Stub>,
    /// The `RuleInfo::sequence` of the next rule.
    pub next_sequence: u32,
    pub type_uses: HashMap<TypeId, Vec<TypeUse>>,
    /// The cycles found so far. No later rule can fix one.
    pub cycles: Vec<Problem>,
    /// Whether some input is not older than its rule's subject. Until then there can be no cycle.
    pub has_forward_input: bool,
    /// Whether so many rules have failed to bind at once that suggestions consider few candidates.
    pub limit_suggestions: bool,
}

impl Graph {
    pub fn new(scope: Scope) -> Self {
        Self {
            id: ModelId::next(),
            elements: Vec::new(),
            rules: Vec::new(),
            top_level: Vec::new(),
            top_level_names: OnceLock::new(),
            by_path: HashMap::default(),
            by_type: HashMap::default(),
            views: None,
            traversal: 0,
            purpose: GraphPurpose::Use,
            has_rules_for_every_element: false,
            scope,
            plugins: PluginRegistry::default(),
            types: Vec::new(),
            view_traits: Vec::new(),
            flattened: Vec::new(),
            root: None,
            has_started: false,
            warnings: Vec::new(),
            unchecked: Vec::new(),
            self_creating_types: Vec::new(),
            environments: Vec::new(),
            binding: BindingState::default(),
            #[cfg(feature = "cache")]
            cache: None,
        }
    }

    /// The model that this is the graph of. That of a node's container has none.
    pub fn model_id(&self) -> Option<ModelId> {
        self.root.is_none().then_some(self.id)
    }

    /// Makes room for this many more elements and rules.
    pub fn reserve(&mut self, elements: usize, rules: usize) {
        self.elements.reserve(elements);
        self.by_path.reserve(self.elements.capacity() - self.elements.len());
        self.rules.reserve(rules);
    }

    pub fn next_element_id(&self) -> ElementId {
        ElementId(self.elements.len() as u32)
    }

    pub fn push_element(&mut self, mut element: ModelElement) -> ElementId {
        let id = self.next_element_id();
        if !element.is_service() {
            element.casts = element.casts.or_else(|| self.views());
            self.by_path.insert(Arc::clone(&element.path), id);
        }
        if element.parent().is_none() {
            let own_type = element.blueprint.schema.id();
            self.by_type.entry(own_type).or_default().push(id);
            for cast in CastChain::iter(element.casts.as_deref()) {
                if cast.concrete == own_type {
                    self.by_type.entry(cast.view).or_default().push(id);
                }
            }
        }
        if element.parent().is_none() && !element.is_service() {
            self.top_level.push(id);
            self.top_level_names.take();
        }
        self.elements.push(element);
        id
    }

    /// The casts that every new element gets.
    pub fn views(&self) -> Option<Arc<CastChain>> {
        self.views.clone()
    }

    /// Adds a view for the elements whose rules have not run, present and future.
    pub fn add_view(&mut self, cast: ViewCast) {
        CastChain::add(&mut self.views, cast);
        for (position, element) in self.elements.iter_mut().enumerate() {
            let casts = element.casts.as_deref();
            if !element.is_waiting() || CastChain::has(casts, cast.concrete, cast.view) {
                continue;
            }
            CastChain::add(&mut element.casts, cast);
            if element.parent().is_none() && element.blueprint.schema.id() == cast.concrete {
                self.by_type.entry(cast.view).or_default().push(ElementId(position as u32));
            }
        }
    }

    pub fn push_rule(&mut self, info: Arc<RuleInfo>, inputs: Vec<Link>, action: Action) -> RuleId {
        let id = RuleId(self.rules.len() as u32);
        self.rules.push(BoundRule { info, inputs: inputs.into(), action });
        id
    }

    pub fn rules(&self) -> &[BoundRule] {
        &self.rules
    }

    /// The element with exactly this printed path.
    pub fn find(&self, path: &str) -> Option<ElementId> {
        self.by_path.get(path).copied()
    }

    /// The top-level elements and services that can be read as one type.
    pub fn of_type(&self, id: TypeId) -> &[ElementId] {
        self.by_type.get(&id).map_or(&[], Vec::as_slice)
    }

    pub fn top_level(&self) -> impl Iterator<Item = ElementId> {
        self.top_level.iter().copied()
    }

    /// The top-level elements, and the place for an index of their names.
    pub fn top_level_names(&self) -> (&[ElementId], &OnceLock<NameIndex>) {
        (&self.top_level, &self.top_level_names)
    }

    /// The element itself, then its parent, and so on up to a top-level element.
    pub fn lineage(&self, id: ElementId) -> impl Iterator<Item = ElementId> {
        std::iter::successors(Some(id), |id| self[*id].parent())
    }

    /// Each element with its depth: the top-level ones in creation order, each followed by those
    /// inside it. Unlike the ids, this does not depend on the order in which containers opened.
    pub fn in_order(&self) -> Vec<(ElementId, usize)> {
        let mut stack: Vec<_> = self.top_level().chain(self.root).map(|id| (id, 0)).collect();
        stack.reverse();
        let mut ordered = Vec::with_capacity(self.elements.len());
        while let Some((id, depth)) = stack.pop() {
            ordered.push((id, depth));
            stack.extend(self[id].children().rev().map(|child| (child, depth + 1)));
        }
        ordered
    }

    pub fn container(&self, container_id: ContainerId) -> &Container {
        &self[container_id.owner].containers()[container_id.position]
    }

    pub fn child(&self, container: &Container, segment: &Segment) -> Option<ElementId> {
        match segment {
            Segment::Index(position) => container.children.get(*position).copied(),
            Segment::Key(name) if is_element_name(name) => self.find(&container.path_of(name)),
            _ => None,
        }
    }

    /// The printed path of `rest` below `element`.
    pub fn path_of(&self, element: ElementId, rest: &[Segment]) -> String {
        let mut path = self[element].path.to_string();
        push_segments(&mut path, rest);
        path
    }

    /// The registered names of the types that `container` can hold.
    pub fn types_for(&self, container: &Container) -> Vec<&str> {
        let base = container.shape.element.id();
        self.types.iter().filter(|known| known.is_for(base)).map(|known| &*known.name).collect()
    }

    pub fn contents_of(&self, element: ElementId) -> Contents {
        Contents::of(self[element].blueprint.schema)
    }

    /// The values of those `elements` that have closed.
    pub fn closed_values(&self, elements: &[ElementId]) -> Vec<Arc<Sealed>> {
        elements.iter().filter_map(|id| self[*id].sealed().cloned()).collect()
    }

    /// Makes an element's value read-only. The value may hold handles to its children, to what it
    /// refers to and to its rules' inputs, so it keeps those alive. So does one that has a copy of an
    /// input, for `explain` in a model that imports it.
    pub fn seal(&self, id: ElementId, mut parts: Parts) -> Arc<Sealed> {
        let element = &self[id];
        parts.session.model = self.model_id();
        let mut origins = parts.session.history.iter().flatten().flat_map(|write| &write.origin);
        if element.is_plain && origins.all(|origin| origin.derivation().is_none()) {
            return element.seal(parts, Vec::new());
        }
        let inputs = element.steps.iter().flat_map(|step| &self[step.rule].inputs);
        let links = element.references().iter().map(|(_, link)| link).chain(inputs);
        let needed = links.map(|link| link.element).chain(element.children());
        element.seal(parts, needed.filter_map(|id| self[id].sealed().cloned()).collect())
    }

    /// Returns a number `n` such that no element is marked `n` or `n + 1` yet, which saves clearing
    /// the marks between traversals.
    pub fn new_traversal(&mut self) -> u32 {
        self.traversal += 2;
        self.traversal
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

index_by!(ElementId, elements: ModelElement);
index_by!(RuleId, rules: BoundRule);
