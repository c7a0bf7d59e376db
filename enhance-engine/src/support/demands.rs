//! What a field's options demand of its type, each in words that say how to fix it.
//!
//! Most of these are asked of a gate: the role of the field's type `T`, or [`Within::Gate`] for a
//! field with a converter. A field that cannot be a property has no gate, so the compiler says that
//! alone and asks nothing further.

use std::fmt::Display;

use enhance_runtime::convert::{Lift, LiftBlank};
use enhance_runtime::field::role::{self, form};
use enhance_runtime::field::{Blank, Field, Managed, Role};
use enhance_runtime::schema::Schema;

use crate::accepts::{Accepts, Strict};

/// `#[enhance]` on a type needs the derive beside it.
#[diagnostic::on_unimplemented(
    message = "`#[enhance]` needs `{Self}` to be a managed type",
    label = "add `#[derive(Managed)]` to this"
)]
pub trait Derived {
    /// Naming this makes the demand.
    const YES: bool = true;
}

#[diagnostic::do_not_recommend]
impl<T: Managed> Derived for T {}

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

/// A field of type `T` holds a converter's target `Self`, inside any `Option`s and `Vec`s.
#[diagnostic::on_unimplemented(
    message = "this field is a `{T}`, but its converter gives a `{Self}`",
    label = "must be the converter's `Target`, or an `Option` or a `Vec` of it"
)]
pub trait Within<T, Layers> {
    /// Exists if so.
    type Gate;
}

#[diagnostic::do_not_recommend]
impl<T> Within<T, ()> for T {
    type Gate = ();
}

#[diagnostic::do_not_recommend]
impl<Target: Within<T, Layers>, T, Layers> Within<Option<T>, Option<Layers>> for Target {
    type Gate = ();
}

#[diagnostic::do_not_recommend]
impl<Target: Within<T, Layers>, T, Layers> Within<Vec<T>, Vec<Layers>> for Target {
    type Gate = ();
}

/// A field of type `T` is read and written by the converter `C`.
pub trait Converts<T, C, Layers> {
    /// The field's schema.
    fn schema() -> &'static Schema;
}

impl<Gate, T: Lift<C, Layers>, C, Layers> Converts<T, C, Layers> for Gate {
    fn schema() -> &'static Schema {
        T::lifted_schema()
    }
}

/// [`Starts`] for a field with the converter `C`.
#[diagnostic::on_unimplemented(
    message = "the converter `{C}` supplies no placeholder for this field to hold until it is set",
    label = "make this an `Option`, or implement `enhance::Placeholder` for `{C}`"
)]
pub trait StartsWith<T, C, Layers> {
    /// That value.
    fn blank() -> T;
}

#[diagnostic::do_not_recommend]
impl<Gate, T: LiftBlank<C, Layers>, C, Layers> StartsWith<T, C, Layers> for Gate {
    fn blank() -> T {
        T::lifted_blank()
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
    [S] role::Shorthand<S>;
    [E] role::Untagged<E>;
    [K, V] role::Table<K, V>;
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

/// A field of type `T` can be marked `replace`.
#[diagnostic::on_unimplemented(
    message = "a `{T}` is never merged, so `replace` has no effect",
    label = "`replace` needs a managed struct, an enum with data, or a map"
)]
pub trait Merges<T> {
    /// The option's value.
    const YES: bool = true;
}

/// The roles of the types that tables are merged into.
pub trait Merging {}
impl<S> Merging for role::Block<S> {}
impl<S> Merging for role::Shorthand<S> {}
impl<E> Merging for role::Untagged<E> {}
impl<E: Managed> Merging for role::Scalar<E, form::Written> {}
impl<K, V> Merging for role::Table<K, V> {}
impl Merging for role::Dynamic {}
impl<S, R: Merging> Merging for role::Optional<S, R> {}
impl<S, Inner: Field<Role: Merging>> Merging for role::Wraps<S, Inner> {}
impl<R: Merging> Merging for role::Lazy<R> {}

#[diagnostic::do_not_recommend]
impl<R: Merging, T> Merges<T> for R {}

/// A field of type `T` can be marked `one_or_many`.
#[diagnostic::on_unimplemented(
    message = "a `{T}` is not a list, so a single value cannot become its one element",
    label = "`one_or_many` needs a list or a set"
)]
pub trait HoldsMany<T> {
    /// The option's value.
    const YES: bool = true;
}

/// The roles of lists and sets.
pub trait Listing {}
impl<R> Listing for role::List<R> {}
impl<S, R: Listing> Listing for role::Optional<S, R> {}
impl<S, Inner: Field<Role: Listing>> Listing for role::Wraps<S, Inner> {}
impl<R: Listing> Listing for role::Lazy<R> {}

#[diagnostic::do_not_recommend]
impl<R: Listing, T> HoldsMany<T> for R {}

/// A field of type `T` can be marked `name`.
#[diagnostic::on_unimplemented(
    message = "a `{T}` cannot hold an element's name",
    label = "`name` needs a `String`, or another type that is written as text"
)]
pub trait HoldsName<T, Marker> {
    /// The option's value.
    const YES: bool = true;
}

#[diagnostic::do_not_recommend]
impl<R, T: Accepts<&'static str, Strict, Marker>, Marker> HoldsName<T, Marker> for R {}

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
    /// The rejection's message, if it is one.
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
