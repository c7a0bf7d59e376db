//! What a field's options demand of its type, each in words that say how to mend it.
//!
//! Most of these are implemented for the role of the field's type `T`. A type that cannot be a
//! property has no role, so the compiler says that alone and asks nothing further.

use std::fmt::Display;

use crate::accepts::role::{self, Role, form};
use crate::accepts::{Accepts, Loose, Strict};
use crate::argument::{Argument, typed};
use crate::data::Item;
use crate::field::{Blank, Field};
use crate::managed::Managed;
use crate::origin::Origin;

/// `#[enhance]` on a type needs the derive beside it.
pub trait NeedsDerive: Managed {}

/// A field of type `T` has something to hold until it is set.
#[diagnostic::on_unimplemented(
    message = "`{T}` has no empty value or placeholder for this field to hold until it is set",
    label = "this must be an `Option` or a `Property`",
    note = "write `Option<{T}>` or `Property<{T}>`, with `#[managed(required)]` if it must be set"
)]
pub trait Starts<T> {
    /// That value.
    fn blank() -> T;
}

#[diagnostic::do_not_recommend]
impl<R, T: Blank> Starts<T> for R {
    #[inline]
    fn blank() -> T {
        T::blank()
    }
}

/// A field of type `T` can have an `A` as its default.
#[diagnostic::on_unimplemented(
    message = "a `{A}` cannot be the default of a property of type `{T}`",
    label = "wrong kind of value",
    note = "a default is anything that a coercing setter takes: the property's own type, or text"
)]
pub trait TakesDefault<T, A, M> {
    /// Prepares the default for writing, with the caller as its origin.
    #[track_caller]
    fn item(value: A) -> Item;
}

#[diagnostic::do_not_recommend]
impl<R, T: Accepts<A, Loose, M>, A, M> TakesDefault<T, A, M> for R {
    fn item(value: A) -> Item {
        T::item(value)
    }
}

/// The default of a field whose type `T` is generic. What `T` takes is known only at run time.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be the default of a property of type `{T}`",
    note = "the default of a generic field is of the field's own type, or a value to convert"
)]
pub trait GenericDefault<T, M> {
    /// Prepares the default for writing, with the caller as its origin.
    #[track_caller]
    fn item(self) -> Item;
}

impl<T: Field> GenericDefault<T, Strict> for T {
    fn item(self) -> Item {
        typed(self).at(Origin::caller())
    }
}

impl<T, A: Argument> GenericDefault<T, Loose> for A {
    fn item(self) -> Item {
        crate::argument::item(self, &Origin::caller())
    }
}

/// A field of type `T` can be marked `flatten`.
#[diagnostic::on_unimplemented(
    message = "`{T}` has no properties or keys to flatten into its owner",
    label = "`flatten` needs a managed struct, an enum with data, or a map"
)]
pub trait Flattens<T> {
    /// The option's value.
    const YES: bool = true;
}

macro_rules! flattens {
    ($([$($generics:tt)*] $role:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($generics)*> Flattens<T> for $role {}
    )*};
}

flattens! {
    [S] role::Block<S>;
    [K, V] role::Map<K, V>;
    [] role::Dynamic;
    [E: Managed] role::Scalar<E, form::Written>;
    [S, R: Flattens<T>] role::Optional<S, R>;
    [S, Inner: Field<Role: Flattens<T>>] role::Wraps<S, Inner>;
}

/// A field of type `T` can be marked `append`.
#[diagnostic::on_unimplemented(
    message = "nothing can be added to a `{T}`",
    label = "`append` needs a list or a set"
)]
pub trait Appends<T> {
    /// The option's value.
    const YES: bool = true;
}

/// The set-method that adds.
pub trait Adding {}
impl Adding for role::Adds {}

#[diagnostic::do_not_recommend]
impl<R: Role<Call: Adding>, T> Appends<T> for R {}

/// A field of type `T` can be marked `name`.
#[diagnostic::on_unimplemented(
    message = "a `{T}` cannot hold an element's name",
    label = "`name` needs a `String`, or another type that is written as text"
)]
pub trait HoldsName<T, M> {
    /// The option's value.
    const YES: bool = true;
}

#[diagnostic::do_not_recommend]
impl<R, T: Accepts<&'static str, Strict, M>, M> HoldsName<T, M> for R {}

/// Calls a validator that is a closure, whose parameter takes its type from this bound.
pub fn apply<'a, T, R>(value: &'a T, check: impl FnOnce(&'a T) -> R) -> R {
    check(value)
}

/// What a validator returns.
#[diagnostic::on_unimplemented(
    message = "a validator cannot return `{Self}`",
    label = "return `Result<(), E>`, where `E` implements `Display` and says what is wrong"
)]
pub trait Verdict {
    /// The refusal's message, if it is one.
    fn into_result(self) -> Result<(), String>;
}

#[diagnostic::do_not_recommend]
impl<E: Display> Verdict for Result<(), E> {
    fn into_result(self) -> Result<(), String> {
        self.map_err(|error| error.to_string())
    }
}

/// Reads what a validator returned.
pub fn verdict(returned: impl Verdict) -> Result<(), String> {
    returned.into_result()
}
