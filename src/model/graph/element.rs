//! One element, from its creation to its closing.

use std::any::TypeId;
use std::num::NonZeroU32;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::node::Parts;
use enhance_engine::read::View;
use enhance_engine::read::{KeepAlive, Sealed};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::Problem;
use enhance_runtime::route::Route;
use enhance_runtime::schema::ContainerShape;
use enhance_runtime::schema::ErasedCast;
use enhance_runtime::secrecy::Secrecy;
use smallvec::SmallVec;

use super::link::Link;
use super::lookup::{Containers, NameIndex};
use super::probe::is_undecided;
use super::{ElementId, RuleId};
use crate::model::rule::{Blueprint, RuleInfo, TypeRef};

pub(super) struct Element {
    pub path: Arc<str>,
    pub blueprint: Blueprint,
    pub standing: Standing,
    pub creator: Arc<RuleInfo>,
    /// The rules on it, in the order in which they run once it has started.
    pub steps: SmallVec<[Step; 1]>,
    pub phase: Phase,
    /// Whether its own rules have run, whatever became of it afterwards.
    pub is_open: bool,
    /// Whether it has opened, and is of a type that can hold no handle to another element.
    pub is_plain: bool,
    nested: Option<Box<Nested>>,
    /// For traversals: one mark for opening it and one for closing it.
    pub marks: [u32; 2],
}

/// Where an element stands.
pub(super) enum Standing {
    TopLevel,
    /// It is left alone until a rule is on it or takes it as an input.
    BuiltIn {
        is_used: bool,
    },
    Service,
    Contained(Box<Contained>),
}

pub(super) struct Contained {
    pub parent: ElementId,
    /// The element type of its container.
    pub base: TypeId,
    pub cast: Option<ErasedCast>,
    pub type_name: Option<Arc<str>>,
    /// Whether its container is a secret, or lies in one.
    pub is_secret: bool,
}

pub(super) enum Phase {
    /// No rule has run. An inserted element has its value already.
    Waiting(Option<Box<Parts>>),
    /// Its value is with the job that runs its rules.
    Running,
    Open(Box<Parts>),
    Closed(Arc<Sealed>),
    Failed(Box<Failure>),
}

#[derive(Default)]
pub(super) struct Failure {
    pub problems: Vec<Problem>,
    /// The failed elements that it needed.
    pub causes: Vec<ElementId>,
    /// Where it has no problems of its own: the first element behind it that has.
    pub culprit: Option<ElementId>,
    /// What its rules had made of it. It is never handed to a rule or a caller.
    pub remains: Option<Arc<Sealed>>,
}

/// A rule on one element.
pub(super) struct Step {
    pub rule: RuleId,
    /// For a rule on something inside the element, or one that names the type of its subject.
    pub subject: Option<Box<Subject>>,
    pub elapsed: Option<Elapsed>,
}

/// A `Duration` to seven digits in a quarter of the room, as every step has one: the bits of its
/// seconds as an `f32`.
#[derive(Clone, Copy)]
pub(super) struct Elapsed(NonZeroU32);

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

/// A subject that is still to be found when the rule runs.
#[derive(Clone)]
pub(super) struct Subject {
    pub rest: Vec<Segment>,
    pub wanted: Option<&'static TypeRef>,
    pub origin: Origin,
    pub is_optional: bool,
}

/// What only elements with containers or references need.
#[derive(Default)]
pub(super) struct Nested {
    pub containers: Containers,
    pub references: Vec<(Route, Link)>,
    /// Rules whose subjects lie in its containers, which wait for it to open.
    pub deferred: Vec<(RuleId, Subject)>,
    /// Inputs that lie in its containers, by rule and position, which are checked when it opens.
    pub watchers: Vec<(RuleId, usize)>,
}

/// A container inside an element, or the element itself.
pub(super) struct Container {
    pub route: Route,
    /// Its path below the element.
    pub segments: Vec<Segment>,
    pub path: String,
    pub shape: &'static ContainerShape,
    pub is_secret: bool,
    pub children: Vec<ElementId>,
    /// The names of the children, once a suggestion has needed them.
    pub names: OnceLock<NameIndex>,
}

impl Element {
    pub fn new(
        path: Arc<str>,
        blueprint: Blueprint,
        standing: Standing,
        creator: Arc<RuleInfo>,
        phase: Phase,
    ) -> Self {
        Self {
            path,
            blueprint,
            standing,
            creator,
            steps: SmallVec::new(),
            phase,
            is_open: false,
            is_plain: false,
            nested: None,
            marks: [0; 2],
        }
    }

    pub fn contained(&self) -> Option<&Contained> {
        match &self.standing {
            Standing::Contained(contained) => Some(contained),
            _ => None,
        }
    }

    pub fn parent(&self) -> Option<ElementId> {
        self.contained().map(|contained| contained.parent)
    }

    pub fn is_secret(&self) -> bool {
        self.contained().is_some_and(|contained| contained.is_secret)
    }

    /// Its value between opening and closing.
    pub fn open_view(&self) -> Option<View<'_>> {
        let Phase::Open(parts) = &self.phase else { return None };
        let mut view = View::new(&*parts.value, self.blueprint.schema, &parts.state);
        view.secrecy = Secrecy::when(self.is_secret());
        Some(view)
    }

    pub fn is_service(&self) -> bool {
        matches!(self.standing, Standing::Service)
    }

    pub fn is_built_in(&self) -> bool {
        matches!(self.standing, Standing::BuiltIn { .. })
    }

    pub fn is_waiting(&self) -> bool {
        matches!(self.phase, Phase::Waiting(_))
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.phase, Phase::Failed(_))
    }

    pub fn sealed(&self) -> Option<&Arc<Sealed>> {
        match &self.phase {
            Phase::Closed(sealed) => Some(sealed),
            _ => None,
        }
    }

    pub fn mark_used(&mut self) {
        if let Standing::BuiltIn { is_used } = &mut self.standing {
            *is_used = true;
        }
    }

    /// Whether the element itself can be read as that type.
    pub fn is_a(&self, wanted: &TypeRef) -> bool {
        self.blueprint.schema.id() == wanted.id
            || self.contained().is_some_and(|it| it.base == wanted.id)
    }

    pub fn name(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or_default()
    }

    pub fn containers(&self) -> &[Container] {
        self.nested.as_ref().map_or(&[], |nested| nested.containers.all())
    }

    /// The container that `path`, below this element, goes on into.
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
        self.nested.as_ref().is_some_and(|it| !it.deferred.is_empty() || !it.watchers.is_empty())
    }

    /// Whether its own rules have to run before every rule can be said to bind.
    pub fn hides_targets(&self) -> bool {
        let schema = self.blueprint.schema;
        let mut subjects = self.steps.iter().filter_map(|step| step.subject.as_deref());
        self.is_awaited()
            || self.has_failed() && self.nested.is_some()
            || subjects.any(|subject| is_undecided(schema, &subject.rest))
            || schema.any_nested(|schema| schema.is_container())
    }

    pub fn nested_mut(&mut self) -> &mut Nested {
        self.nested.get_or_insert_default()
    }

    pub fn seal(
        &self,
        Parts { value, state, session }: Parts,
        needed: Vec<Arc<Sealed>>,
    ) -> Arc<Sealed> {
        Arc::new(Sealed {
            path: Arc::clone(&self.path),
            value,
            schema: self.blueprint.schema,
            state,
            cast: self.contained().and_then(|it| it.cast),
            type_name: self.contained().and_then(|it| it.type_name.clone()),
            scope: session.scope,
            warnings: session.warnings.into(),
            history: session.history.unwrap_or_default().into(),
            secrecy: Secrecy::when(self.is_secret()),
            keep_alive: KeepAlive::new(needed),
        })
    }
}
