//! One element, from its creation to its closing.

use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::Duration;

use enhance_engine::read::{CastChain, KeepAlive, Sealed, View};
use enhance_engine::type_facts::TypeFacts;
use enhance_engine::write::Cursor;
use enhance_runtime::conversion::PathHandling;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::Problem;
use enhance_runtime::route::Route;
use enhance_runtime::schema::Schema;
use enhance_runtime::secrecy::Secrecy;
use smallvec::SmallVec;

use super::container::{Container, Containers};
use super::link::{ElementId, Link, RuleId};
use crate::model::graph::probe::is_undecided;
use crate::model::rule::{Blueprint, RuleInfo, TypeRef};
use crate::node::Parts;

pub struct ModelElement {
    pub path: Arc<str>,
    pub blueprint: Blueprint,
    pub kind: ElementKind,
    pub creator: Arc<RuleInfo>,
    /// The traits that it and its properties can be read as.
    pub casts: Option<Arc<CastChain>>,
    /// The rules on it. They are sorted into running order when it starts.
    pub steps: SmallVec<[Step; 1]>,
    pub phase: Phase,
    /// Whether its own rules have run, even if it has since closed or failed.
    pub is_open: bool,
    /// Whether it has opened, and is of a type that can hold no handle to another element.
    pub is_plain: bool,
    nested: Option<Box<Nested>>,
    /// The last traversal that visited the goal of opening it, and that of closing it.
    pub marks: [u32; 2],
}

/// How an element belongs to the model.
pub enum ElementKind {
    TopLevel,
    /// Closing everything skips it, unless a rule is on it or takes it as an input.
    BuiltIn {
        is_used: bool,
    },
    /// A read-only value that has no path. Rules take it as an input by its type.
    Service,
    Contained(Box<Contained>),
}

/// An element's place in a container.
pub struct Contained {
    pub parent: ElementId,
    pub type_name: Option<Arc<str>>,
    /// Whether its container is a secret, or lies in one.
    pub secrecy: Secrecy,
    pub paths: PathHandling,
}

pub enum Phase {
    /// No rule has run. An inserted element has its value already.
    Waiting(Option<Box<Parts>>),
    /// Its value has moved to the job that runs its rules.
    Running,
    Open(Box<Parts>),
    Closed(Arc<Sealed>),
    Failed(Box<ElementFailure>),
}

#[derive(Default)]
pub struct ElementFailure {
    pub problems: Vec<Problem>,
    /// The failed elements that it needed.
    pub causes: Vec<ElementId>,
    /// If it has no problems of its own: the first of its transitive causes that has.
    pub culprit: Option<ElementId>,
    /// Its value when it failed. It is never handed to a rule or a caller.
    pub remains: Option<Arc<Sealed>>,
}

/// A rule on one element.
pub struct Step {
    pub rule: RuleId,
    /// For a rule on something inside the element, or one that names the type of its subject.
    pub subject: Option<Box<InnerSubject>>,
    pub elapsed: Option<Elapsed>,
}

/// A `Duration` stored as the bits of its seconds as an `f32`, because every step has one. That
/// keeps seven digits in a quarter of the space.
#[derive(Clone, Copy)]
pub struct Elapsed(NonZeroU32);

impl From<Duration> for Elapsed {
    fn from(time: Duration) -> Self {
        Self(NonZeroU32::new(time.as_secs_f32().to_bits()).unwrap_or(NonZeroU32::MIN))
    }
}

impl From<Elapsed> for Duration {
    fn from(Elapsed(bits): Elapsed) -> Self {
        Self::from_secs_f32(f32::from_bits(bits.get()))
    }
}

/// A subject below an element, which is located when the rule runs.
#[derive(Clone)]
pub struct InnerSubject {
    pub rest: Vec<Segment>,
    pub wanted: Option<&'static TypeRef>,
    pub origin: Origin,
    pub is_optional: bool,
}

/// What only elements with containers or references need.
#[derive(Default)]
pub struct Nested {
    pub containers: Containers,
    pub references: Vec<(Route, Link)>,
    /// Rules whose subjects lie in its containers, which wait for it to open.
    pub deferred: Vec<(RuleId, InnerSubject)>,
    /// Inputs that lie in its containers, by rule and position, which are checked when it opens.
    pub watchers: Vec<(RuleId, usize)>,
}

impl ModelElement {
    pub fn new(
        path: Arc<str>,
        blueprint: Blueprint,
        kind: ElementKind,
        creator: Arc<RuleInfo>,
        phase: Phase,
    ) -> Self {
        Self {
            path,
            blueprint,
            kind,
            creator,
            casts: None,
            steps: SmallVec::new(),
            phase,
            is_open: false,
            is_plain: false,
            nested: None,
            marks: [0; 2],
        }
    }

    pub fn contained(&self) -> Option<&Contained> {
        match &self.kind {
            ElementKind::Contained(contained) => Some(contained),
            _ => None,
        }
    }

    pub fn parent(&self) -> Option<ElementId> {
        self.contained().map(|contained| contained.parent)
    }

    pub fn secrecy(&self) -> Secrecy {
        self.contained().map_or_else(Secrecy::default, |contained| contained.secrecy)
    }

    pub fn paths(&self) -> PathHandling {
        self.contained().map_or(PathHandling::Resolve, |contained| contained.paths)
    }

    /// Its value between opening and closing.
    pub fn open_view(&self) -> Option<View<'_>> {
        let Phase::Open(parts) = &self.phase else { return None };
        let mut view = View::new(&*parts.value, self.blueprint.schema, &parts.state);
        view.secrecy = self.secrecy();
        Some(view)
    }

    /// A cursor on its value, which the caller has taken out of its phase.
    pub fn cursor<'a>(&'a self, parts: &'a mut Parts) -> Cursor<'a> {
        let Parts { value, state, session } = parts;
        Cursor::root(&mut **value, self.blueprint.schema, state, session, &self.path)
            .inside(self.secrecy())
            .with_paths(self.paths())
    }

    pub fn is_service(&self) -> bool {
        matches!(self.kind, ElementKind::Service)
    }

    pub fn is_built_in(&self) -> bool {
        matches!(self.kind, ElementKind::BuiltIn { .. })
    }

    pub fn is_waiting(&self) -> bool {
        matches!(self.phase, Phase::Waiting(_))
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.phase, Phase::Failed(_))
    }

    /// Whether it has closed or failed.
    pub fn is_finished(&self) -> bool {
        matches!(self.phase, Phase::Closed(_) | Phase::Failed(_))
    }

    pub fn sealed(&self) -> Option<&Arc<Sealed>> {
        match &self.phase {
            Phase::Closed(sealed) => Some(sealed),
            _ => None,
        }
    }

    pub fn mark_used(&mut self) {
        if let ElementKind::BuiltIn { is_used } = &mut self.kind {
            *is_used = true;
        }
    }

    /// Whether the element itself can be read as that type.
    pub fn is_a(&self, wanted: &TypeRef) -> bool {
        self.reads_as(self.blueprint.schema, wanted)
    }

    /// Whether a value of type `schema`, in this element, can be read as `wanted`.
    pub fn reads_as(&self, schema: &Schema, wanted: &TypeRef) -> bool {
        schema.id() == wanted.id()
            || CastChain::has(self.casts.as_deref(), schema.id(), wanted.id())
    }

    /// Whether it belongs to another model.
    pub fn is_imported(&self) -> bool {
        self.sealed().is_some_and(|sealed| sealed.is_alias())
    }

    pub fn name(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or_default()
    }

    pub fn containers(&self) -> &[Container] {
        self.nested.as_ref().map_or(&[], |nested| nested.containers.all())
    }

    /// The container that `path`, relative to this element, continues into.
    pub fn container_of(&self, path: &[Segment]) -> Option<&Container> {
        self.nested.as_ref()?.containers.holding(path)
    }

    pub fn children(&self) -> impl DoubleEndedIterator<Item = ElementId> {
        self.containers().iter().flat_map(|container| container.children.iter().copied())
    }

    pub fn references(&self) -> &[(Route, Link)] {
        self.nested.as_ref().map_or(&[], |nested| &nested.references)
    }

    /// Whether a rule waits for it to open before it can bind.
    pub fn is_awaited(&self) -> bool {
        self.nested
            .as_ref()
            .is_some_and(|nested| !nested.deferred.is_empty() || !nested.watchers.is_empty())
    }

    /// Whether some rule's binding can be checked only after this element has opened.
    pub fn hides_targets(&self) -> bool {
        let schema = self.blueprint.schema;
        let mut subjects = self.steps.iter().filter_map(|step| step.subject.as_deref());
        self.is_awaited()
            || (self.has_failed() && self.nested.is_some())
            || subjects.any(|subject| is_undecided(schema, &subject.rest))
            || TypeFacts::of(schema).has_containers
    }

    pub fn nested_mut(&mut self) -> &mut Nested {
        self.nested.get_or_insert_default()
    }

    /// Makes its value read-only. The result keeps the `needed` elements alive.
    pub fn seal(
        &self,
        Parts { value, state, session }: Parts,
        needed: Vec<Arc<Sealed>>,
    ) -> Arc<Sealed> {
        Arc::new(Sealed {
            path: Arc::clone(&self.path),
            model: session.model,
            value,
            schema: self.blueprint.schema,
            state,
            cast: self.casts.clone(),
            type_name: self.contained().and_then(|contained| contained.type_name.clone()),
            scope: session.scope,
            warnings: session.warnings.into(),
            history: session.history.unwrap_or_default().into(),
            secrecy: self.secrecy(),
            secrets: Default::default(),
            keep_alive: KeepAlive::new(needed),
        })
    }
}
