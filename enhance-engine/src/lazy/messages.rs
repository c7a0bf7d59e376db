//! What lazy values say when they fail. No value is ever shown.

use std::fmt;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Error, Problem, ProblemKind};
use enhance_runtime::wording::listing;

use super::exposure::Exposure;
use super::graph::{
    AbsenceReason, AbsenceTrail, Addition, Attachment, Link, Lock, PropertyName, Purpose,
    VertexKind, Wiring,
};
use super::shared::lock;

/// A longer chain or loop keeps both its ends and loses its middle.
const MOST_LINKS_SHOWN: usize = 64;

impl PropertyName {
    pub fn of(link: &Link) -> Option<Self> {
        let VertexKind::Cell(state) = &link.kind else { return None };
        Some(lock(state).name(&link.origin))
    }

    pub fn attachment(&self) -> Option<&Attachment> {
        match self {
            Self::Attached(attachment) => Some(attachment),
            Self::Unattached(..) => None,
        }
    }

    fn path(&self) -> &str {
        self.attachment().map_or("", |attachment| &attachment.path)
    }

    /// A problem whose `message` names this property.
    fn problem(&self, kind: ProblemKind, message: String) -> Problem {
        Problem::new(kind, message).with_path(self.path()).with_name(self.to_string())
    }
}

impl fmt::Display for PropertyName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attached(at) => write!(f, "property `{}` of `{}`", at.path, at.owner.name()),
            Self::Unattached(schema, origin) => {
                write!(f, "the `Property<{}>` made at {origin}", schema().name())
            }
        }
    }
}

/// The method that made a vertex.
pub(super) fn maker(link: &Link) -> &'static str {
    match link.kind {
        VertexKind::Fixed(_) => "of",
        VertexKind::Absent => "absent",
        VertexKind::Computed(_) => "from_fn",
        VertexKind::Mapped(_, Purpose::Filter, _) => "filter",
        VertexKind::Mapped(..) => "map",
        VertexKind::FlatMapped(..) => "flat_map",
        VertexKind::Zipped(..) => "zip",
        VertexKind::OrElse(..) => "or_else",
        VertexKind::Cached(..) => "cached",
        VertexKind::BuiltBy(..) => "built_by",
        VertexKind::Cell(_) => "property",
    }
}

impl AbsenceReason {
    pub fn through(name: PropertyName, wiring: &Wiring) -> Self {
        let convention = wiring.convention.as_ref().map(|assignment| assignment.origin.clone());
        match (&wiring.explicit, convention) {
            (Some(assignment), hidden_convention) => {
                Self::Set { name, origin: assignment.origin.clone(), hidden_convention }
            }
            (None, Some(origin)) => Self::Convention(name, origin),
            (None, None) => Self::Unset(name),
        }
    }

    fn links(&self) -> usize {
        if let Self::Elided(count) = self { *count } else { 1 }
    }
}

impl fmt::Display for AbsenceReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset(name) => write!(f, "{name} is not set and has no convention"),
            Self::Set { name, origin, hidden_convention } => {
                write!(f, "{name} was set at {origin} to a provider with no value")?;
                match hidden_convention {
                    Some(convention) => write!(f, ", which hides its convention from {convention}"),
                    None => Ok(()),
                }
            }
            Self::Convention(name, origin) => {
                write!(f, "{name} has a convention from {origin} with no value")
            }
            Self::Provider(maker, origin) => write!(f, "`{maker}` at {origin} gave no value"),
            Self::Elided(count) => write!(f, "… and so on through {count} more links"),
        }
    }
}

impl AbsenceTrail {
    pub fn ending_at(link: &Link) -> Self {
        Self([AbsenceReason::Provider(maker(link), link.origin.clone())].into())
    }

    pub fn push_nearer(&mut self, reason: AbsenceReason) {
        self.0.push_front(reason);
        self.shorten();
    }

    /// This trail, and then the one that was tried next.
    pub fn then(mut self, mut fallback: Self) -> Self {
        self.0.append(&mut fallback.0);
        self.shorten();
        self
    }

    fn shorten(&mut self) {
        let kept = MOST_LINKS_SHOWN / 2;
        let length = self.0.len();
        if length > MOST_LINKS_SHOWN + 1 {
            let elided = self
                .0
                .drain(kept..length - kept)
                .map(|reason| reason.links())
                .fold(0, usize::saturating_add);
            self.0.insert(kept, AbsenceReason::Elided(elided));
        }
    }

    fn explain(&self, problem: Problem) -> Problem {
        problem.with_notes(self.0.iter().map(ToString::to_string))
    }
}

pub(super) fn missing(link: &Link, trail: &AbsenceTrail) -> Problem {
    let problem = match PropertyName::of(link) {
        Some(name) => name.problem(ProblemKind::Missing, format!("{name} has no value")),
        None => Problem::new(ProblemKind::Missing, "the provider has no value"),
    };
    let problem = problem.with_origin(link.decided_at());
    match trail.0.front() {
        Some(AbsenceReason::Unset(_)) if trail.0.len() == 1 && !problem.path().is_empty() => {
            problem.with_help("set it, or give it a convention")
        }
        Some(AbsenceReason::Set { hidden_convention: Some(_), .. }) => {
            trail.explain(problem).with_help(
                "`unset` it to use the convention, or give the provider a fallback with `or_else`",
            )
        }
        _ => trail
            .explain(problem)
            .with_help("give one of these a value, or add a fallback with `or_else`"),
    }
}

pub(super) fn absent_addition(
    name: &PropertyName,
    addition: &Addition,
    trail: &AbsenceTrail,
) -> Problem {
    let is_secret =
        name.attachment().is_some_and(|attachment| attachment.exposure != Exposure::Public);
    let (what, help) = match &addition.keys[..] {
        [] => {
            ("an element added to".to_owned(), "give it a value, or add it with `add_if_present`")
        }
        _ if is_secret => {
            ("an entry of".to_owned(), "give it a value, or a fallback with `or_else`")
        }
        keys => (
            format!("the entry {} of", listing(keys, "and")),
            "give it a value, or a fallback with `or_else`",
        ),
    };
    let problem = name.problem(ProblemKind::Missing, format!("{what} {name} has no value"));
    trail.explain(problem).with_origin(addition.assignment.origin.clone()).with_help(help)
}

pub(super) fn nothing_to_add_to(
    name: &PropertyName,
    addition: &Addition,
    trail: &AbsenceTrail,
) -> Problem {
    let message = format!("{name} has no value to add to, so this addition would be lost");
    let problem =
        name.problem(ProblemKind::Missing, message).with_origin(addition.assignment.origin.clone());
    trail
        .explain(problem)
        .with_help("give the provider a value, or an empty fallback with `or_else`")
}

pub(super) fn cannot_grow(name: &PropertyName, write: Origin) -> Problem {
    let message = format!("cannot add to {name}, which is not a list, a set or a map");
    name.problem(ProblemKind::InvalidValue, message).with_origin(write).with_help("set it instead")
}

pub(super) fn locked(name: &PropertyName, lock: &Lock, write: &Origin) -> Problem {
    let reason = match lock {
        Lock::Disallowed(at) => format!("changes were disallowed at {at}"),
        Lock::Finalized(at) => format!("its value was made final at {at}"),
        Lock::Read { asked, read: Some(at) } => {
            format!("it was made final on read at {asked}, and read at {at}")
        }
        Lock::Read { asked, read: None } => {
            format!("it was made final on read at {asked}, and has been read")
        }
    };
    name.problem(ProblemKind::Locked, format!("{name} is locked: {reason}"))
        .with_origin(write.clone())
        .with_help("make this change before the property is locked")
}

/// `members` each need the next, and the last needs the first.
pub(super) fn cycle(members: &[Link]) -> Problem {
    // Steps such as `map` would only lengthen the drawing.
    let is_landmark =
        |link: &&Link| matches!(link.kind, VertexKind::Cell(_) | VertexKind::Computed(_));
    let mut shown: Vec<_> = members.iter().filter(is_landmark).collect();
    if shown.is_empty() {
        shown.extend(members);
    }
    let first_property = shown.iter().position(|link| matches!(link.kind, VertexKind::Cell(_)));
    shown.rotate_left(first_property.unwrap_or(0));
    let elided = shown.len().saturating_sub(MOST_LINKS_SHOWN);
    if elided > 0 {
        shown.drain(MOST_LINKS_SHOWN / 2..MOST_LINKS_SHOWN / 2 + elided);
    }
    let label = |link: &&Link| match PropertyName::of(link) {
        Some(PropertyName::Attached(attachment)) => format!("`{}`", attachment.path),
        Some(unattached) => unattached.to_string(),
        None => format!("`{}` at {}", maker(link), link.origin),
    };
    let mut labels: Vec<_> = shown.iter().chain(shown.first()).map(label).collect();
    if elided > 0 {
        labels.insert(MOST_LINKS_SHOWN / 2, format!("… {elided} more"));
    }
    let drawing = labels.join(" -> ");
    let problem = match shown.first().and_then(|link| PropertyName::of(link)) {
        Some(name) => name.problem(
            ProblemKind::Cycle,
            format!("{name} needs its own value, in a cycle: {drawing}"),
        ),
        None => Problem::new(
            ProblemKind::Cycle,
            format!("a provider needs its own value, in a cycle: {drawing}"),
        ),
    };
    let note = |link: &&Link| {
        Some(format!("{} is linked at {}", PropertyName::of(link)?, link.decided_at()?))
    };
    problem
        .with_notes(shown.iter().filter_map(note))
        .with_origin(shown.first().and_then(|link| link.decided_at()))
        .with_help("to build on a property's earlier value, use `update(|old| ..)`")
}

pub(super) fn cycle_across_threads(members: &[Link]) -> Problem {
    cycle(members).with_note(
        "its closure is running on too many threads at once, as if each had started the next",
    )
}

pub(super) fn nested_too_deeply() -> Problem {
    Problem::new(
        ProblemKind::Limit,
        "providers read each other inside closures too deeply for the stack",
    )
    .with_help("link them with `map`, `flat_map` or `zip`, which take no stack")
}

pub(super) fn endless_choices(link: &Link) -> Problem {
    Problem::new(
        ProblemKind::Limit,
        "`flat_map` keeps leading to another `flat_map`, with no end in sight",
    )
    .with_origin(link.origin.clone())
}

/// Gives `origin` to the problems that have none.
pub(super) fn placed(error: Error, origin: Option<Origin>) -> Error {
    error.map_problems(|problem| match problem.origin() {
        Some(_) => problem,
        None => problem.with_origin(origin.clone()),
    })
}

/// The first and the last named properties that a failure passed on its way out.
#[derive(Default)]
pub(super) struct FailureContext {
    source: Option<PropertyName>,
    reader: Option<PropertyName>,
}

impl FailureContext {
    pub fn pass(&mut self, link: &Link) {
        if let Some(name @ PropertyName::Attached(_)) = PropertyName::of(link) {
            let passed = self.reader.replace(name);
            self.source = self.source.take().or(passed);
        }
    }

    /// Reports `error` under the name of the property that was read.
    pub fn explain(&self, error: Error) -> Error {
        let Some(reader) = &self.reader else { return error };
        let source = self.source.as_ref().map(PropertyName::to_string);
        error.map_problems(|cause| {
            if cause.names().contains(&reader.to_string()) {
                return cause.with_path(reader.path());
            }
            let mut problem = reader
                .problem(cause.kind(), format!("cannot read {reader}: {}", cause.message()))
                .with_origin(cause.origin().cloned())
                .disclosing(cause.disclosure());
            if let Some(source) = &source
                && !cause.names().contains(source)
            {
                problem = problem.with_note(format!("the failure came from {source}"));
            }
            for name in cause.names() {
                problem = problem.with_name(name);
            }
            problem.with_notes(cause.notes()).with_optional_help(cause.help())
        })
    }
}
