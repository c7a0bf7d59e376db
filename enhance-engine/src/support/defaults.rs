//! `#[managed(default = ..)]`.

use std::marker::PhantomData;

use enhance_runtime::argument::{Argument, item, typed};
use enhance_runtime::data::Item;
use enhance_runtime::erased::Boxed;
use enhance_runtime::field::Field;
use enhance_runtime::origin::Origin;

use crate::accepts::{Accepts, Loose, Strict};

/// Prepares the default of a field of type `T`, with the caller as its origin. The value's type is
/// a parameter of each function, so that the compiler blames the value for a mismatch.
pub struct DefaultOf<Gate, T>(PhantomData<(Gate, T)>);

impl<Gate, T> DefaultOf<Gate, T> {
    /// For a `T` that is known where it is declared.
    #[track_caller]
    pub fn item<A, Marker>(value: A) -> Boxed
    where
        Gate: TakesDefault<T, A, Marker>,
    {
        Box::new(Gate::item(value))
    }

    /// For a `T` that depends on a type parameter.
    #[track_caller]
    pub fn generic_item<A: GenericDefault<T, Marker>, Marker>(value: A) -> Boxed {
        Box::new(value.item())
    }
}

/// A field of type `T` can have an `A` as its default.
#[diagnostic::on_unimplemented(
    message = "a `{A}` cannot be the default or the example of a property of type `{T}`",
    label = "wrong kind of value",
    note = "pass a `{T}` or a string, such as \"30s\" for a duration; for an `Option`, pass the value without `Some(..)`",
    note = "to use a function's result, call it: `default = function()`"
)]
pub trait TakesDefault<T, A, Marker> {
    /// Prepares the default for writing, with the caller as its origin.
    #[track_caller]
    fn item(value: A) -> Item;
}

#[diagnostic::do_not_recommend]
impl<R, T: Accepts<A, Loose, Marker>, A, Marker> TakesDefault<T, A, Marker> for R {
    fn item(value: A) -> Item {
        T::item(value)
    }
}

/// The default of a field whose type `T` is generic. What `T` takes is known only at run time.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be the default of a property of type `{T}`",
    note = "the default of a generic field is of the field's own type, or a value to convert"
)]
pub trait GenericDefault<T, Marker> {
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
        item(self, &Origin::caller())
    }
}
