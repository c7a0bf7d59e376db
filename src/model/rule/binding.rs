//! How a rule names its subject and its inputs.

use std::any::TypeId;

use enhance_engine::read::Readable;
use enhance_engine::write::Wanted;
use enhance_runtime::data::ShortString;
use enhance_runtime::origin::Origin;
use enhance_runtime::wording::short_type_name;

/// The subject or an input of a rule: a path, a type or both.
#[derive(Clone)]
pub struct Binding {
    /// A printed path. `None` binds by type.
    pub(crate) path: Option<ShortString>,
    /// `None` takes whatever is there.
    pub(crate) wanted: Option<&'static TypeRef>,
    pub(crate) origin: Origin,
    /// Whether a path that leads nowhere only warns, and drops the rule.
    pub(crate) is_optional: bool,
    pub(crate) evaluation: InputEvaluation,
}

/// When the providers in an untyped input run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InputEvaluation {
    /// Before the rule, which does not run if one fails.
    BeforeRule,
    /// Only if the rule needs the value. `depends_on($("tasks.pack"))` does not.
    OnDemand,
}

/// A Rust type that a binding asks for.
pub struct TypeRef {
    /// A function, because `TypeId::of` is not `const` in the oldest supported Rust.
    id: fn() -> TypeId,
    pub(crate) wanted: Wanted,
}

impl TypeRef {
    /// Describes `T`.
    pub const fn of<T: ?Sized + Readable>() -> &'static Self {
        const { &Self { id: TypeId::of::<T>, wanted: Wanted::of::<T>() } }
    }

    pub(crate) fn id(&self) -> TypeId {
        (self.id)()
    }

    pub(crate) fn name(&self) -> String {
        short_type_name((self.wanted.full_name)())
    }
}

impl Binding {
    /// The `T` at `path`.
    #[track_caller]
    pub fn at<T: ?Sized + Readable>(path: impl AsRef<str>) -> Self {
        Self { wanted: Some(TypeRef::of::<T>()), ..Self::untyped(path) }
    }

    /// The one top-level element or service of type `T`.
    #[track_caller]
    pub fn by_type<T: ?Sized + Readable>() -> Self {
        Self { path: None, ..Self::at::<T>("") }
    }

    /// Whatever is at `path`. As an input it gives a `Value`.
    #[track_caller]
    pub fn untyped(path: impl AsRef<str>) -> Self {
        Self {
            path: Some(ShortString::new(path)),
            wanted: None,
            origin: Origin::caller(),
            is_optional: false,
            evaluation: InputEvaluation::BeforeRule,
        }
    }

    /// Says where the binding is written, if not at the caller of its constructor.
    #[must_use]
    pub fn written_at(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// For an untyped input that is written to a property as a whole.
    pub(crate) fn evaluated_on_demand(self) -> Self {
        Self { evaluation: InputEvaluation::OnDemand, ..self }
    }

    /// Makes a subject that does not exist a warning, which drops the rule.
    #[must_use]
    pub fn optional(self, is_optional: bool) -> Self {
        Self { is_optional, ..self }
    }
}
