//! The bounds on generated setters, which turn a wrong argument into a compile error.

pub(crate) mod kinds;
pub mod role;
mod takes;

use std::marker::PhantomData;

use kinds::Untyped;
use role::Role;
use takes::{Directs, Grows, Sets, Way};

use crate::cursor::Cursor;
use crate::data::Item;
use crate::field::{Field, Lift};
use crate::managed::{Configurable, Dsl};
use crate::origin::Origin;

/// The owner did not opt into `coerce`.
pub struct Strict;
/// The owner opted into `coerce`.
pub struct Loose;
/// The owner opted into `actions`.
pub struct WithActions;
/// The owner did not opt into `actions`.
pub struct NoActions;

/// Stands for a field of type `T` that has the converter `C`.
pub struct With<T, C>(PhantomData<(T, C)>);

/// A field type, or a [`With`].
pub trait HasRole<Layers> {
    /// Its role.
    type Role: Role;
}

impl<T: Field> HasRole<()> for T {
    type Role = T::Role;
}

impl<T: Lift<C, Layers>, C, Layers> HasRole<(Layers,)> for With<T, C> {
    type Role = T::Role;
}

/// A property of this type can be set to an `A`.
#[diagnostic::on_unimplemented(
    message = "a property of type `{Self}` cannot be set to a `{A}`",
    label = "wrong kind of value",
    note = "a property takes its own type, text where files write it as text, `Empty`, `Reset` or `Convention(..)`",
    note = "text for a number, a number for text and one value for a list need `#[enhance(coerce)]` on the owner"
)]
pub trait Accepts<A, F, M> {
    /// Prepares the argument for writing, with the caller as its origin.
    #[track_caller]
    fn item(value: A) -> Item;

    /// Writes to the owner's property at `position`.
    #[track_caller]
    #[inline]
    fn set(owner: &mut Cursor<'_>, position: usize, value: A) {
        owner.write_field(position, Self::item(value));
    }
}

#[diagnostic::do_not_recommend]
impl<T: HasRole<L, Role: Sets<A, F, M>>, L, A, F, M> Accepts<A, F, (L, M)> for T {
    #[inline]
    fn item(value: A) -> Item {
        let origin = Origin::caller();
        <T::Role as Sets<A, F, M>>::data(value, &origin).at(origin)
    }
}

/// The set-method of a property of this type takes an `A`. `Actions` is [`WithActions`] or
/// [`NoActions`].
#[diagnostic::on_unimplemented(
    message = "a property of type `{Self}` cannot take a `{A}`",
    label = "wrong kind of value",
    note = "a property takes its own type or text where files write it as text; a collection takes one element or many",
    note = "text for a number and a number for text need `#[enhance(coerce)]` on the owner",
    note = "a nested type takes a closure under `#[enhance(actions)]`, and is then replaced with `set_*`"
)]
pub trait SetMethod<A, F, Actions, M> {
    /// Writes to, adds to or configures the owner's property at `position`.
    #[track_caller]
    fn call(owner: &mut Cursor<'_>, position: usize, value: A);
}

#[diagnostic::do_not_recommend]
impl<T: HasRole<L>, L, A, F, Actions, M> SetMethod<A, F, Actions, (L, M)> for T
where
    <T::Role as Role>::Call: Calls<T::Role, A, F, Actions, M>,
{
    #[inline]
    fn call(owner: &mut Cursor<'_>, position: usize, value: A) {
        <T::Role as Role>::Call::call(owner, position, value, Origin::caller());
    }
}

/// A property of this type can be configured by the closure `A`.
#[diagnostic::on_unimplemented(
    message = "a property of type `{Self}` has no action that takes this",
    label = "an action takes a closure, for a nested managed struct",
    note = "to pass values this way, add `set_methods` or `coerce` to the owner's `#[enhance(..)]`"
)]
pub trait Action<A> {
    /// Configures the owner's property at `position`.
    #[track_caller]
    fn run(owner: &mut Cursor<'_>, position: usize, action: A);
}

#[diagnostic::do_not_recommend]
impl<T: Field<Role: Role<Call: Runs<A>>>, A> Action<A> for T {
    fn run(owner: &mut Cursor<'_>, position: usize, action: A) {
        <T::Role as Role>::Call::run(owner, position, action, Origin::caller());
    }
}

/// The kind of set-method that runs the closure `A`.
pub trait Runs<A> {
    /// Runs it on the owner's property at `position`.
    fn run(owner: &mut Cursor<'_>, position: usize, action: A, origin: Origin);
}

/// What one kind of set-method does with an `A`, for a field of role `R`.
pub trait Calls<R, A, F, Actions, M> {
    /// Does it.
    fn call(owner: &mut Cursor<'_>, position: usize, value: A, origin: Origin);
}

macro_rules! writes {
    ($([$($generics:tt)*] $call:ty, $actions:ty, $way:ty: $trait:ident;)*) => {$(
        impl<R: $trait<A, F, M>, A, F, M, $($generics)*> Calls<R, A, F, $actions, $way> for $call {
            #[inline]
            fn call(owner: &mut Cursor<'_>, position: usize, value: A, origin: Origin) {
                owner.call_set_method(position, R::data(value, &origin).at(origin));
            }
        }
    )*};
}

writes! {
    [Actions] role::Replaces, Actions, M: Sets;
    [T] role::Configures<T>, NoActions, M: Sets;
    [Actions] role::Adds, Actions, Way<0, M>: Grows;
    [Actions] role::Adds, Actions, Way<1, M>: Directs;
}

impl<R, A: Untyped, F, Actions> Calls<R, A, F, Actions, Way<2>> for role::Adds {
    fn call(owner: &mut Cursor<'_>, position: usize, value: A, origin: Origin) {
        owner.call_set_method(position, value.into_data(&origin).at(origin));
    }
}

/// The one impl for a nested type, so that the closure's parameter infers.
impl<R, T, A, F> Calls<R, A, F, WithActions, ()> for role::Configures<T>
where
    Self: Runs<A>,
{
    fn call(owner: &mut Cursor<'_>, position: usize, action: A, origin: Origin) {
        Self::run(owner, position, action, origin);
    }
}

impl<T: Configurable, A: FnOnce(&mut Dsl<'_, T>)> Runs<A> for role::Configures<T> {
    fn run(owner: &mut Cursor<'_>, position: usize, action: A, origin: Origin) {
        owner.configure_field(position, &origin, &mut crate::handle::visitor::<T>(action));
    }
}

/// A read-only property of this type may be refilled. `A` only defers the check to the call.
#[diagnostic::on_unimplemented(
    message = "this property is read-only",
    label = "cannot be replaced",
    note = "only a collection marked `#[managed(read_only)]` can be refilled; remove the option to allow writes"
)]
pub trait Refillable<A> {}

#[diagnostic::do_not_recommend]
impl<T: Field<Role: Role<Call = role::Adds>>, A> Refillable<A> for T {}
#[diagnostic::do_not_recommend]
impl<T, C, A> Refillable<A> for With<Vec<T>, C> {}

/// A read-only property of this type may be added to or configured.
#[diagnostic::on_unimplemented(
    message = "this property is read-only",
    label = "cannot be replaced",
    note = "under `#[managed(read_only)]` a collection can be added to and a nested value configured; remove the option to allow other writes"
)]
pub trait Editable<A, Actions> {}

/// The set-methods that replace nothing.
pub trait InPlace<Actions> {}
impl<Actions> InPlace<Actions> for role::Adds {}
impl<T> InPlace<WithActions> for role::Configures<T> {}

#[diagnostic::do_not_recommend]
impl<T: Field<Role: Role<Call: InPlace<Actions>>>, A, Actions> Editable<A, Actions> for T {}
#[diagnostic::do_not_recommend]
impl<T, C, A, Actions> Editable<A, Actions> for With<Vec<T>, C> {}
