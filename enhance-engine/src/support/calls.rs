//! Calls of exposed methods and of an enhanced trait's methods.

use std::cell::Cell;
use std::fmt::Display;

use enhance_runtime::argument::Argument;
use enhance_runtime::data::Item;
use enhance_runtime::erased::{Erased, mismatch};
use enhance_runtime::origin::Origin;
use enhance_runtime::value::Value;

use crate::read::{Cast, CastChain, value_of};

/// What a caller supplies for a `&T`.
pub type Owned<T> = <T as ToOwned>::Owned;

/// The arguments of a call.
pub fn items<const N: usize>(arguments: [Item; N]) -> Vec<Item> {
    arguments.into()
}

/// The result of a call that had no argument to reject.
pub fn certain<R>(result: Option<R>) -> R {
    result.unwrap_or_else(|| mismatch())
}

/// An element as the `dyn Trait` that its handle stands for.
pub fn as_trait<'a, T: ?Sized + 'static>(
    value: &'a mut Erased,
    cast: Option<&CastChain>,
) -> &'a mut T {
    Cast::write(value, cast).unwrap_or_else(|| mismatch())
}

/// Whether a method that returns no value succeeded.
pub fn outcome<T, E: Display>(result: Result<T, E>) -> Result<(), String> {
    result.map(drop).map_err(|error| error.to_string())
}

/// What a caller by name gets from such a method.
pub fn no_reply(outcome: Result<(), String>) -> Result<Value, String> {
    outcome.map(|()| Value::Null)
}

/// What a method returned. In `(&&&&returned).__reply()`, method lookup drops one `&` at a time,
/// and so finds the first impl of [`Reply`] whose bounds hold.
pub struct Returned<R>(Cell<Option<R>>);

impl<R> Returned<R> {
    /// Holds `result` for one reply.
    pub fn new(result: R) -> Self {
        Self(Cell::new(Some(result)))
    }

    fn take(&self) -> R {
        certain(self.0.take())
    }
}

/// Turns what a method returned into what a caller by name gets.
pub trait Reply {
    /// The value, null where it has no such form, or the error's text.
    fn __reply(&self) -> Result<Value, String>;
}

impl<T: Argument, E: Display> Reply for &&&Returned<Result<T, E>> {
    fn __reply(&self) -> Result<Value, String> {
        self.take().map(to_value).map_err(|error| error.to_string())
    }
}

impl<T, E: Display> Reply for &&Returned<Result<T, E>> {
    fn __reply(&self) -> Result<Value, String> {
        no_reply(outcome(self.take()))
    }
}

impl<T: Argument> Reply for &Returned<T> {
    fn __reply(&self) -> Result<Value, String> {
        Ok(to_value(self.take()))
    }
}

impl<T> Reply for Returned<T> {
    fn __reply(&self) -> Result<Value, String> {
        Ok(Value::Null)
    }
}

fn to_value(result: impl Argument) -> Value {
    value_of(&result.into_data(&Origin::caller()))
}
