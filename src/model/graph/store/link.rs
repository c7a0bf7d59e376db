//! How the parts of a graph refer to each other.

use enhance_engine::read::Sealed;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;

use crate::model::rule::{InputEvaluation, TypeRef};

/// An element's position in the graph. Ids grow in creation order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ElementId(pub(super) u32);

impl ElementId {
    pub const FIRST: Self = Self(0);
}

/// A bound rule's position in the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleId(pub(super) u32);

/// A rule's subject or input, resolved as far as the elements that exist so far allow.
///
/// `tasks.pack.level` starts as the element `tasks` with the rest `pack.level`. Once `tasks` has
/// opened, it becomes the element `tasks.pack` with the rest `level`.
#[derive(Clone)]
pub struct Link {
    pub element: ElementId,
    /// The path below that element.
    pub rest: Vec<Segment>,
    pub wanted: Option<&'static TypeRef>,
    pub origin: Origin,
    pub evaluation: InputEvaluation,
}

impl Link {
    /// A link to the whole element, whatever its type.
    pub fn to(element: ElementId, origin: Origin) -> Self {
        Self {
            element,
            rest: Vec::new(),
            wanted: None,
            origin,
            evaluation: InputEvaluation::BeforeRule,
        }
    }

    /// Whether it requests the whole element, as the element's own type.
    pub fn is_all_of(&self, element: &Sealed) -> bool {
        self.rest.is_empty() && self.wanted.is_some_and(|wanted| wanted.id() == element.schema.id())
    }
}

/// What a binding is to its rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BindingRole {
    Subject,
    Input,
}
