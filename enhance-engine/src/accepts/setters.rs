//! The traits that generated setters name. Each finds the field's role, and asks `takes.rs`.
//!
//! A diagnostic cannot depend on a trait's parameters. So an owner with `coerce` has traits of its
//! own, whose notes do not advise it.

use std::marker::PhantomData;

use enhance_runtime::data::Item;
use enhance_runtime::field::{Field, Role, role};
use enhance_runtime::origin::Origin;

use super::kinds::{Growable, Untyped};
use super::modes::{Loose, NoActions, WithActions};
use super::takes::{Directs, Grows, Sets, Way};
use crate::foreign::Lift;
use crate::handle::{Configurable, Dsl, visitor};
use crate::write::Cursor;

/// Stands for a field of type `T` whose innermost values the reader `C` reads.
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
    note = "to convert between strings and numbers, or one value to a list, add `#[enhance(coerce)]` to the struct",
    note = "for an `Option`, pass the value without `Some(..)`",
    note = "a number must have the property's own type; convert it with `as` or `try_from`",
    note = "only a `Property<T>` field takes a provider, and its value must fit `T`; convert that with `map`"
)]
pub trait Accepts<A, Mode, Marker> {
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
impl<T: HasRole<L, Role: Sets<A, Mode, Marker>>, L, A, Mode, Marker> Accepts<A, Mode, (L, Marker)>
    for T
{
    #[inline]
    fn item(value: A) -> Item {
        let origin = Origin::caller();
        <T::Role as Sets<A, Mode, Marker>>::data(value, &origin).at(origin)
    }
}

/// The set-method of a property of this type takes an `A`. `Actions` is [`WithActions`] or
/// [`NoActions`].
#[diagnostic::on_unimplemented(
    message = "a property of type `{Self}` cannot take a `{A}`",
    label = "wrong kind of value",
    note = "to convert between strings and numbers, add `#[enhance(coerce)]` to the struct",
    note = "for an `Option`, pass the value without `Some(..)`",
    note = "a number must have the property's own type; convert it with `as` or `try_from`",
    note = "only a `Property<T>` field takes a provider, and its value must fit `T`; convert that with `map`",
    note = "a nested struct takes a closure if its owner has `#[enhance(actions)]`, and is then replaced with `set_*`"
)]
pub trait SetMethod<A, Mode, Actions, Marker> {
    /// Writes to, adds to or configures the owner's property at `position`.
    #[track_caller]
    fn call(owner: &mut Cursor<'_>, position: usize, value: A);
}

#[diagnostic::do_not_recommend]
impl<T: HasRole<L>, L, A, Mode, Actions, Marker> SetMethod<A, Mode, Actions, (L, Marker)> for T
where
    <T::Role as Role>::Call: Calls<T::Role, A, Mode, Actions, Marker>,
{
    #[inline]
    fn call(owner: &mut Cursor<'_>, position: usize, value: A) {
        <T::Role as Role>::Call::call(owner, position, value, Origin::caller());
    }
}

/// [`Accepts`], for an owner with `coerce`.
#[diagnostic::on_unimplemented(
    message = "a property of type `{Self}` cannot be set to a `{A}`",
    label = "expected a `{Self}`, or a value that converts to it",
    note = "for an `Option`, pass the value without `Some(..)`",
    note = "a number must have the property's own type; convert it with `as` or `try_from`",
    note = "only a `Property<T>` field takes a provider, and its value must fit `T`; convert that with `map`"
)]
pub trait CoercingSetter<A, Marker> {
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
impl<T: Accepts<A, Loose, Marker>, A, Marker> CoercingSetter<A, Marker> for T {
    #[inline]
    fn item(value: A) -> Item {
        <T as Accepts<A, Loose, Marker>>::item(value)
    }
}

/// [`SetMethod`], for an owner with `coerce`.
#[diagnostic::on_unimplemented(
    message = "a property of type `{Self}` cannot take a `{A}`",
    label = "wrong kind of value",
    note = "for an `Option`, pass the value without `Some(..)`",
    note = "a number must have the property's own type; convert it with `as` or `try_from`",
    note = "only a `Property<T>` field takes a provider, and its value must fit `T`; convert that with `map`",
    note = "a nested struct takes a closure here, and is replaced with `set_*`"
)]
pub trait CoercingSetMethod<A, Marker> {
    /// Writes to, adds to or configures the owner's property at `position`.
    #[track_caller]
    fn call(owner: &mut Cursor<'_>, position: usize, value: A);
}

#[diagnostic::do_not_recommend]
impl<T: SetMethod<A, Loose, WithActions, Marker>, A, Marker> CoercingSetMethod<A, Marker> for T {
    #[inline]
    fn call(owner: &mut Cursor<'_>, position: usize, value: A) {
        <T as SetMethod<A, Loose, WithActions, Marker>>::call(owner, position, value);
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
pub trait Calls<R, A, Mode, Actions, Marker> {
    /// Does it.
    fn call(owner: &mut Cursor<'_>, position: usize, value: A, origin: Origin);
}

macro_rules! writes {
    ($([$($generics:tt)*] $call:ty, $actions:ty, $way:ty: $trait:ident;)*) => {$(
        impl<R: $trait<A, Mode, Marker>, A, Mode, Marker, $($generics)*> Calls<R, A, Mode, $actions, $way> for $call {
            #[inline]
            fn call(owner: &mut Cursor<'_>, position: usize, value: A, origin: Origin) {
                owner.call_set_method(position, R::data(value, &origin).at(origin));
            }
        }
    )*};
}

writes! {
    [Actions] role::Replaces, Actions, Marker: Sets;
    [T] role::Configures<T>, NoActions, Marker: Sets;
    [Actions] role::Adds, Actions, Way<0, Marker>: Grows;
    [Actions] role::Adds, Actions, Way<1, Marker>: Directs;
}

impl<R, A: Untyped, Mode, Actions> Calls<R, A, Mode, Actions, Way<2>> for role::Adds {
    fn call(owner: &mut Cursor<'_>, position: usize, value: A, origin: Origin) {
        owner.call_set_method(position, value.into_data(&origin).at(origin));
    }
}

/// The one impl for a nested type, so that the closure's parameter infers.
impl<R, T, A, Mode> Calls<R, A, Mode, WithActions, ()> for role::Configures<T>
where
    Self: Runs<A>,
{
    fn call(owner: &mut Cursor<'_>, position: usize, action: A, origin: Origin) {
        Self::run(owner, position, action, origin);
    }
}

impl<T: Configurable, A: FnOnce(&mut Dsl<'_, T>)> Runs<A> for role::Configures<T> {
    fn run(owner: &mut Cursor<'_>, position: usize, action: A, origin: Origin) {
        owner.configure_field(position, &origin, &mut visitor::<T>(action));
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
impl<T: Growable, C, A> Refillable<A> for With<T, C> {}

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
impl<T: Growable, C, A, Actions> Editable<A, Actions> for With<T, C> {}
