//! Everything that the output of `#[rules]` and `model!` names, in one flat module, so that it
//! relies on nothing in the user's scope.
//!
//! Where the type of a value decides what happens, generated code uses autoref specialization: it
//! calls a method on a reference to a [`TypeProbe`] or a [`BorrowedPlace`]. Method lookup removes
//! one `&` at a time, and so finds the most specific impl first.

mod block;
mod by_name;
mod checks;
mod inputs;
mod nested;
mod outcome;
mod rules;
mod settings;
mod typed;
mod variables;

pub use std::any::Any;
pub use std::default::Default;
pub use std::marker::{PhantomData, Sized};
pub use std::ops::FnOnce;
pub use std::option::Option::{self, None, Some};
pub use std::primitive::{bool, str};
pub use std::vec::Vec;

pub use block::*;
pub use by_name::*;
pub use checks::*;
pub use enhance_runtime::path::Segment;
pub use inputs::*;
pub use outcome::*;
pub use rules::*;
pub use settings::*;
pub use typed::*;
pub use variables::*;

pub use crate::model::request::{NewType, Timing};
pub use crate::model::rule::{Purity, Rule, Stage, TypeRef};
pub use crate::{Argument, Configurable, Handle, Model, Origin, Plugin, Rules, Value};

// Generated code uses these short names. The definitions have names that are unique in the crate.
pub use self::{
    ApplyResult as Applied, BindingSite as Site, BlockSubject as Subject, BorrowedPlace as Place,
    TypeProbe as Probe, WithDynamicMembers as Open,
};

/// Stands for the type `T` in a method call.
pub struct TypeProbe<T: ?Sized>(PhantomData<fn(&T)>);

impl<T: ?Sized> TypeProbe<T> {
    /// The probe for `T`.
    pub const NEW: Self = Self(PhantomData);

    /// Stands for the type of a value.
    pub fn of(_: &T) -> Self {
        Self::NEW
    }
}

impl<T: ?Sized> Clone for TypeProbe<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for TypeProbe<T> {}

/// The location of the call, to which a macro gives the span of a user's token.
#[track_caller]
pub fn here() -> Origin {
    Origin::caller()
}

/// A list whose elements may have `cfg` attributes.
pub fn list<T, const N: usize>(elements: [T; N]) -> Vec<T> {
    elements.into()
}

/// A placeholder for an expression that the macro rejected. The macro also emits an error, so this
/// never runs.
pub fn mistake<T>() -> T {
    enhance_runtime::erased::mismatch()
}
