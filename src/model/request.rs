//! What a container is asked to do once its elements are built.

use std::any::TypeId;
use std::sync::{Arc, Mutex, PoisonError};

use enhance_engine::handle::Element;
use enhance_engine::read::container_ops;
use enhance_engine::read::{Cast, Includes};
use enhance_engine::write::{Cursor, Wanted};
use enhance_runtime::data::Item;
use enhance_runtime::field::Managed;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ErasedCast, Schema, Shape};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::Actor;

use super::rule::{Action, Binding, Label, Rule, Stage, TypeRef};

/// The call that orders the elements of a map.
pub(crate) const ORDER_METHOD: &str = "order";

/// The rule inside a [`Request`]. Its subject is an element, and its inputs are its own: only
/// building that element needs them.
pub struct Body {
    /// What it says of itself.
    pub label: Label,
    /// Its inputs.
    pub inputs: Vec<Binding>,
    /// What it does. In a request that can match many elements, it must be repeatable.
    pub action: Action,
}

/// The type of an element to create.
pub enum NewType {
    /// The container's own element type.
    Declared,
    /// A struct that the compiler has checked the container can hold.
    Checked(&'static Schema, ErasedCast),
    /// A struct, which must be the container's element type or registered for it.
    Struct(&'static Schema),
    /// The type that is registered under this name.
    Registered(String),
}

impl NewType {
    /// An `S` in a container of `T`.
    pub fn checked<T: ?Sized + Includes<S>, S: Element + Managed>() -> Self {
        Self::Checked(S::schema(), Cast::<T>::from::<S>())
    }

    /// An `S` in a container whose type the compiler does not know.
    pub fn of<S: Element + Managed>() -> Self {
        Self::Struct(S::schema())
    }
}

/// Which elements a request is for.
pub enum Selection {
    /// The one at this path below the container, which may go on into its properties. It must
    /// exist, and be of the type if one is given.
    Named(Vec<Segment>, Option<&'static TypeRef>),
    /// All, or all of one type.
    All(Option<&'static TypeRef>),
}

/// When a request's rule runs on its element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// Before its creator.
    BeforeEach,
    /// With `mutate` rules, or with the user's where one of those asks.
    InTurn,
    /// With `finalize` rules.
    AfterEach,
    /// With `validate` rules. The action is a check.
    ValidateEach,
}

/// The rules of a `#[rules]` type, which an element takes once however often it is given them.
pub struct RuleSet {
    /// `None` for a type with settings, whose values may differ, so that each one applies.
    pub(crate) id: Option<TypeId>,
    /// Where they are applied.
    pub(crate) origin: Origin,
    pub(crate) rules: Vec<Rule>,
}

/// Something that a container is asked to do.
pub enum Request {
    /// Create an element, with `Body` as its creator. A set ignores the name.
    Create(String, NewType, Body),
    /// Run a rule on some elements.
    Configure(Selection, Timing, Body),
    /// [`Configure`](Self::Configure), where the selection's type is given by name.
    ConfigureAs(String, Selection, Timing, Body),
    /// Run the rules of a `#[rules]` type, whose subjects are relative to each element.
    Scoped(Selection, RuleSet),
    /// Merge data, which may create elements and write to them.
    Write(Item, SourceOptions),
}

/// A request, and the rule that made it.
pub(crate) struct Requested {
    pub request: Request,
    pub actor: Option<Arc<dyn Actor>>,
}

/// The form in which containers keep their requests. The mutex only makes them `Sync`.
pub(crate) type Requests = Mutex<Vec<Requested>>;

pub(crate) fn requests_of<'c>(container: &'c mut Cursor<'_>) -> Option<&'c mut Vec<Requested>> {
    let Shape::Container(shape) = &container.schema().shape else { return None };
    let requests =
        container_ops(shape).requests(container.value_mut()).downcast_mut::<Requests>()?;
    Some(requests.get_mut().unwrap_or_else(PoisonError::into_inner))
}

impl Request {
    /// Hands the request to the container at `path` below `subject`, which may lie inside an
    /// element that is not built yet. Anything else there is reported.
    pub fn submit(self, subject: &mut Cursor<'_>, path: &[Segment]) {
        let origin = self.origin().clone();
        let (route, rest) = match subject.view().locate(path) {
            Err(not_found) if not_found.at.view.schema.is_container() => {
                (not_found.at.route, not_found.at.rest.to_vec())
            }
            Ok(_) | Err(_) => {
                let mut request = Some(self);
                let wanted = Wanted::BLOCK;
                return subject.visit_path(path, wanted, &origin, &mut |mut container| {
                    if let Some(request) = request.take() {
                        request.push(&mut container);
                    }
                });
            }
        };
        let (element, inside) = rest.split_at(1);
        let inside = inside.to_vec();
        let action = Action::write_once(move |mut element, _| {
            self.submit(&mut element, &inside);
            Ok(())
        });
        let label = Label::at(format!("a block for `{}`", print_path(path)), origin);
        let body = Body { label, inputs: Vec::new(), action };
        let mut request =
            Some(Self::Configure(Selection::Named(element.to_vec(), None), Timing::InTurn, body));
        subject.follow(&route, &mut |mut container| {
            if let Some(request) = request.take() {
                request.push(&mut container);
            }
        });
    }

    pub(crate) fn push(self, container: &mut Cursor<'_>) {
        let actor = container.session().actor.clone();
        if let Some(requests) = requests_of(container) {
            return requests.push(Requested { request: self, actor });
        }
        let message = format!(
            "`{}` is of type {}, which is not a container",
            container.path(),
            container.schema().name()
        );
        let problem = Problem::new(ProblemKind::WrongType, message)
            .with_help("only a `ModelMap` or a `ModelSet` has elements to create or to select");
        container.report(problem.with_origin(self.origin().clone()));
    }

    pub(crate) fn origin(&self) -> &Origin {
        match self {
            Self::Create(_, _, body)
            | Self::Configure(_, _, body)
            | Self::ConfigureAs(.., body) => &body.label.origin,
            Self::Scoped(_, rules) => &rules.origin,
            Self::Write(item, _) => &item.origin,
        }
    }
}

impl Timing {
    /// The stage on the element, for a request that was made in `asked`.
    pub(crate) fn stage(self, asked: Stage) -> Stage {
        match self {
            Self::BeforeEach => Stage::BeforeEach,
            Self::InTurn if matches!(asked, Stage::User | Stage::Arguments) => asked,
            Self::InTurn => Stage::Mutate,
            Self::AfterEach => Stage::Finalize,
            Self::ValidateEach => Stage::Validate,
        }
    }
}
