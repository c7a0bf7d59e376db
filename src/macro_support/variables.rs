//! Passes on values that a block cannot move, since it may run many times.

use std::borrow::Borrow;

use crate::Property;

/// A variable, a field or an element of a list.
pub struct BorrowedPlace<'a, T: ?Sized>(pub &'a T);

impl<T: ?Sized> Clone for BorrowedPlace<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for BorrowedPlace<'_, T> {}

/// Passes a place as an argument without moving out of it.
pub trait Lends {
    /// A clone, or else a reference.
    type Argument;

    /// The argument.
    fn __lend(self) -> Self::Argument;
}

/// A property is passed by reference, which links to it. A clone would not see later changes.
impl<'a, T> Lends for &&BorrowedPlace<'a, Property<T>> {
    type Argument = &'a Property<T>;

    fn __lend(self) -> &'a Property<T> {
        self.0
    }
}

impl<T: Clone> Lends for &BorrowedPlace<'_, T> {
    type Argument = T;

    fn __lend(self) -> T {
        self.0.clone()
    }
}

impl<'a, T: ?Sized> Lends for BorrowedPlace<'a, T> {
    type Argument = &'a T;

    fn __lend(self) -> &'a T {
        self.0
    }
}

/// A variable that a deferred block can have a copy of.
#[diagnostic::on_unimplemented(
    message = "a block that runs later needs its own copy of this `{Self}`, which is not `Clone`",
    label = "used in a nested block",
    note = "declare the variable inside that block, or share it through an `Arc`"
)]
pub trait Copied: Sized {
    /// A clone.
    fn copy(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Copied for T {
    fn copy(&self) -> Self {
        self.clone()
    }
}

/// Keeps a variable for a deferred block, in which it has the same type.
pub trait Keeps {
    /// What has to be cloned.
    type Variable;
    /// A [`KeptValue`] or a [`KeptReferent`].
    type Kept;

    /// The copy.
    fn keep_copy(self) -> Self::Kept
    where
        Self::Variable: Copied;
}

/// A copy of a variable.
pub struct KeptValue<T>(T, fn(&T) -> T);

/// A copy of what a variable refers to, which may be part of an input.
pub struct KeptReferent<T: ?Sized + ToOwned>(T::Owned);

impl<T: ?Sized + ToOwned> Keeps for &BorrowedPlace<'_, &T> {
    type Variable = ();
    type Kept = KeptReferent<T>;

    fn keep_copy(self) -> KeptReferent<T> {
        KeptReferent(T::to_owned(self.0))
    }
}

impl<T> Keeps for BorrowedPlace<'_, T> {
    type Variable = T;
    type Kept = KeptValue<T>;

    fn keep_copy(self) -> KeptValue<T>
    where
        T: Copied,
    {
        KeptValue(self.0.copy(), T::copy)
    }
}

impl<T> KeptValue<T> {
    /// The variable, for one run.
    pub fn get(&self) -> T {
        (self.1)(&self.0)
    }
}

impl<T: ?Sized + ToOwned> KeptReferent<T> {
    /// The variable, for one run.
    pub fn get(&self) -> &T {
        self.0.borrow()
    }
}
