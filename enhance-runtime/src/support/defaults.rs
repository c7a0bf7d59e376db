//! `#[managed(default = ..)]`.

use std::marker::PhantomData;

use crate::accepts::{Accepts, Loose, Strict};
use crate::argument::{Argument, typed};
use crate::data::Item;
use crate::field::Field;
use crate::origin::Origin;

/// Prepares the default of a field of type `T`, with the caller as its origin. The value's type is
/// a parameter of each function, so that the compiler blames the value for a mismatch.
pub struct DefaultOf<Gate, T>(PhantomData<(Gate, T)>);

impl<Gate, T> DefaultOf<Gate, T> {
    /// For a `T` that is known where it is declared.
    #[track_caller]
    pub fn item<A, M>(value: A) -> Item
    where
        Gate: TakesDefault<T, A, M>,
    {
        Gate::item(value)
    }

    /// For a `T` that depends on a type parameter.
    #[track_caller]
    pub fn generic_item<A: GenericDefault<T, M>, M>(value: A) -> Item {
        value.item()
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
