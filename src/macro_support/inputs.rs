//! The forms in which a rule takes an input.

use std::any::TypeId;

use enhance_engine::secrecy::InputUse;
use enhance_runtime::secrecy::Secrecy;

use super::{ByName, TypeProbe};
use crate::model::rule::{Binding, Input};
use crate::{Closed, Origin, Readable, Value};

/// `&T`, in a form that needs no parentheses around a `dyn Trait`.
pub type Ref<'a, T> = &'a T;

/// The path and the origin of a binding, without its type.
pub struct BindingSite {
    path: Option<&'static str>,
    origin: Origin,
}

impl BindingSite {
    /// `paths` is a list so that `cfg` can empty it. With none, the binding is by type.
    pub fn new(paths: &[&'static str], origin: Origin) -> Self {
        Self { path: paths.first().copied(), origin }
    }

    pub(super) fn binding<T: ?Sized + Readable>(self) -> Binding {
        self.path.map_or_else(Binding::by_type::<T>, Binding::at::<T>).written_at(self.origin)
    }
}

/// `&T` or `Closed<T>`.
pub trait InputForm {
    /// `Self`, borrowed from the model.
    type Read<'a>;

    /// What it binds to.
    fn binding(site: BindingSite) -> Binding;

    /// Reads what it has bound to.
    fn read(input: &Input) -> Self::Read<'_>;
}

impl<T: ?Sized + Readable> InputForm for &T {
    type Read<'a> = &'a T;

    fn binding(site: BindingSite) -> Binding {
        match site.path.filter(|_| TypeId::of::<T>() == TypeId::of::<Value>()) {
            Some(path) => Binding::untyped(path).written_at(site.origin),
            None => site.binding::<T>(),
        }
    }

    fn read(input: &Input) -> &T {
        input.get()
    }
}

impl<T: ?Sized + Readable> InputForm for Closed<T> {
    type Read<'a> = Self;

    fn binding(site: BindingSite) -> Binding {
        site.binding::<T>()
    }

    fn read(input: &Input) -> Self {
        input.closed()
    }
}

/// A `$("path")` that is all of a value to write.
pub struct WholeInput;

impl InputForm for WholeInput {
    type Read<'a> = &'a Value;

    fn binding(site: BindingSite) -> Binding {
        <&Value>::binding(site).evaluated_on_demand()
    }

    fn read(input: &Input) -> &Value {
        input.value()
    }
}

/// What the property at `destination` makes of a [`WholeInput`].
pub fn input_use(destination: ByName<'_>) -> InputUse {
    InputUse::at(destination.cursor.view(), &destination.path)
}

/// Starts a statement that writes a whole typed `input`, so that the copy is secret if it is.
pub fn start_copy(mut destination: ByName<'_>, input: &Input) {
    let secrecy = &mut destination.cursor.session().secrecy;
    *secrecy = secrecy.or(input.view().secrecy);
}

/// Ends that statement.
pub fn end_copy(mut destination: ByName<'_>) {
    destination.cursor.session().secrecy = Secrecy::Public;
}

/// `$("path")`.
pub fn value(input: &Input) -> Value {
    input.value().clone()
}

/// `let x: T = $();`.
pub trait Owns {
    /// `T` if it can be cloned, or else a `Closed<T>`.
    type Owned;

    /// Reads the input.
    fn __own(self, input: &Input) -> Self::Owned;
}

impl<T: Readable + Clone> Owns for &TypeProbe<T> {
    type Owned = T;

    fn __own(self, input: &Input) -> T {
        input.get::<T>().clone()
    }
}

impl<T: ?Sized + Readable> Owns for TypeProbe<T> {
    type Owned = Closed<T>;

    fn __own(self, input: &Input) -> Closed<T> {
        input.closed()
    }
}
