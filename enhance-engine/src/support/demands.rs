//! What a field's options demand of its type, each in words that say how to fix it.
//!
//! Most of these are asked of a gate: the role of the field's type `T`, or one from `foreign.rs` for
//! a foreign type. A field that cannot be a property has no gate, so the compiler says that
//! alone and asks nothing further.

use std::fmt::Display;

use enhance_runtime::field::role::{self, form};
use enhance_runtime::field::{Blank, Field, Managed, Role};

use crate::accepts::{Accepts, Strict};
use crate::foreign::LazyForeign;

/// Nothing implements this. It is the bound of a *decoy*: a second blanket impl that never applies.
///
/// If a trait has one blanket impl, rustc takes its associated types even where its bounds fail,
/// and reports those bounds. With a decoy it has to choose, so it reports the trait itself, in the
/// words of `on_unimplemented`, and checks nothing that depends on the associated type.
pub trait Decoy {}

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

// Nothing implements the next two traits, which guard the stubs of methods that a struct has not
// opted into. For a method, rustc ignores `on_unimplemented` and quotes the trait's line instead.

/// The struct has `set_x(..)` methods.
pub trait EnhancedWithSetters<'dsl> {} // Fix: add `#[enhance(setters)]` to the struct.

/// The struct has `x(..)` methods.
pub trait EnhancedWithSetMethods<'dsl> {} // Fix: add `#[enhance(set_methods, actions)]`.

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
    [E: Managed] role::Scalar<E, form::AlwaysText>;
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
impl<E: Managed> Merging for role::Scalar<E, form::AlwaysText> {}
impl<K, V> Merging for role::Table<K, V> {}
impl Merging for role::Dynamic {}
impl<S, R: Merging> Merging for role::Optional<S, R> {}
impl<S, Inner: Field<Role: Merging>> Merging for role::Wraps<S, Inner> {}
impl<R: Merging> Merging for role::Lazy<R> {}
impl<S, R: Merging> Merging for LazyForeign<S, R> {}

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
pub trait ListRole {}
impl<R> ListRole for role::List<R> {}
impl<S, R: ListRole> ListRole for role::Optional<S, R> {}
impl<S, Inner: Field<Role: ListRole>> ListRole for role::Wraps<S, Inner> {}
impl<R: ListRole> ListRole for role::Lazy<R> {}
impl<S, R: ListRole> ListRole for LazyForeign<S, R> {}

#[diagnostic::do_not_recommend]
impl<R: ListRole, T> HoldsMany<T> for R {}

/// A field of type `T` can be marked `name`.
#[diagnostic::on_unimplemented(
    message = "a `{T}` cannot hold an element's name",
    label = "`name` needs a `String`, or another type that is written as a string"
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
