//! What the methods of providers and properties take. The compiler infers each `M`, which keeps
//! the impls apart.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::graph::Kind;
use super::{Property, Provided, Provider};
use crate::field::Field;
use crate::origin::Origin;
use crate::problem::Result;

/// The `N`th way to be an input, and the way of what is nested in it.
pub struct Way<const N: u8, Nested = ()>(Nested);

/// A provider or a property, by value or by reference.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a provider or a property",
    note = "`Provider::of(value)` provides a plain value"
)]
pub trait Linkable {
    type Value: Provided;

    fn into_link(self) -> Provider<Self::Value>;
}

macro_rules! linkable {
    ($([$($bounds:tt)*] $source:ty => |$it:ident| $provider:expr;)*) => {$(
        impl<T: $($bounds)*> Linkable for $source {
            type Value = T;

            fn into_link(self) -> Provider<T> {
                let $it = self;
                $provider
            }
        }

        impl<T: $($bounds)*> Supplies<T, Way<0>> for $source {
            fn supply(self, _: &Origin) -> Provider<T> {
                self.into_link()
            }
        }
    )*};
}

linkable! {
    [Provided] Provider<T> => |it| it;
    [Provided] &Provider<T> => |it| it.clone();
    [Field + Clone] Property<T> => |it| it.provider();
    [Field + Clone] &Property<T> => |it| it.provider();
}

/// A `T`, or a provider or a property of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not supply a `{T}`",
    note = "pass a `{T}`, a `Provider<{T}>` or a `&Property<{T}>`; `map` changes a provider's type"
)]
pub trait Supplies<T, M> {
    fn supply(self, origin: &Origin) -> Provider<T>;
}

impl<T: Provided, A: Becomes<T, M>, M> Supplies<T, Way<1, M>> for A {
    fn supply(self, origin: &Origin) -> Provider<T> {
        Provider::new(Kind::Fixed(Arc::new(self.convert())), origin.clone())
    }
}

/// A `T`, or a borrowed or literal form of one.
pub trait Becomes<T, M> {
    fn convert(self) -> T;
}

impl<T> Becomes<T, Way<0>> for T {
    fn convert(self) -> T {
        self
    }
}

impl<T: Clone> Becomes<T, Way<1>> for &T {
    fn convert(self) -> T {
        self.clone()
    }
}

macro_rules! borrowed {
    ($($target:ty: $($form:ty),*;)*) => {$($(
        impl Becomes<$target, Way<2>> for $form {
            fn convert(self) -> $target {
                self.into()
            }
        }
    )*)*};
}

borrowed! {
    String: &str;
    PathBuf: &str, String, &String, &Path;
}

/// What the closure of [`Provider::from_fn`] may return.
#[diagnostic::on_unimplemented(
    message = "a provider of `{T}` cannot be computed from a `{Self}`",
    note = "return the value, an `Option` of it or an `enhance::Result` of it; the value must be `Clone + Send + Sync`"
)]
pub trait Computed<T, M> {
    fn outcome(self) -> Result<Option<T>>;
}

impl<T: Provided> Computed<T, Way<0>> for T {
    fn outcome(self) -> Result<Option<T>> {
        Ok(Some(self))
    }
}

impl<T> Computed<T, Way<1>> for Option<T> {
    fn outcome(self) -> Result<Option<T>> {
        Ok(self)
    }
}

impl<T> Computed<T, Way<2>> for Result<T> {
    fn outcome(self) -> Result<Option<T>> {
        self.map(Some)
    }
}
