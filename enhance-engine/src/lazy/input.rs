//! What the methods of providers and properties take. The compiler infers each `Marker`, which keeps
//! the impls apart.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;

use super::graph::VertexKind;
use super::shared::Provided;
use super::typed::{Property, Provider};

/// The marker of the `N`th impl of a trait, with the marker of whatever that impl relies on.
pub struct Case<const N: u8, Nested = ()>(Nested);

/// A provider or a property, by value or by reference.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a provider or a property",
    note = "`Provider::of(value)` provides a plain value"
)]
pub trait Linkable {
    /// What it provides.
    type Value: Provided;

    /// A live link to it.
    fn into_link(self) -> Provider<Self::Value>;
}

macro_rules! linkable {
    ($([$($bounds:tt)*] $linkable:ty => |$name:ident| $provider:expr;)*) => {$(
        impl<T: $($bounds)*> Linkable for $linkable {
            type Value = T;

            fn into_link(self) -> Provider<T> {
                let $name = self;
                $provider
            }
        }

        impl<T: $($bounds)*> Supplies<T, Case<0>> for $linkable {
            fn supply(self, _: &Origin) -> Provider<T> {
                self.into_link()
            }
        }
    )*};
}

linkable! {
    [Provided] Provider<T> => |source| source;
    [Provided] &Provider<T> => |source| source.clone();
    [Provided] Property<T> => |source| source.provider();
    [Provided] &Property<T> => |source| source.provider();
}

/// A `T`, or a provider or a property of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not supply a `{T}`",
    note = "pass a `{T}`, a `Provider<{T}>` or a `&Property<{T}>`; `map` changes a provider's type"
)]
pub trait Supplies<T, Marker> {
    fn supply(self, origin: &Origin) -> Provider<T>;
}

impl<T: Provided, A: Becomes<T, Marker>, Marker> Supplies<T, Case<1, Marker>> for A {
    fn supply(self, origin: &Origin) -> Provider<T> {
        Provider::new(VertexKind::Fixed(Arc::new(self.convert())), origin.clone())
    }
}

/// A `T`, or a borrowed or literal form of one.
pub trait Becomes<T, Marker> {
    fn convert(self) -> T;
}

impl<T> Becomes<T, Case<0>> for T {
    fn convert(self) -> T {
        self
    }
}

impl<T: Clone> Becomes<T, Case<1>> for &T {
    fn convert(self) -> T {
        self.clone()
    }
}

macro_rules! borrowed {
    ($($target:ty: $($form:ty),*;)*) => {$($(
        impl Becomes<$target, Case<2>> for $form {
            fn convert(self) -> $target {
                self.into()
            }
        }
    )*)*};
}

borrowed! {
    String: &str;
    Box<str>: &str, String;
    Arc<str>: &str, String;
    Cow<'static, str>: &'static str, String;
    PathBuf: &str, String, &String, &Path;
}

/// What the closure of [`Provider::from_fn`] may return.
#[diagnostic::on_unimplemented(
    message = "a provider of `{T}` cannot be computed from a `{Self}`",
    note = "return the value, an `Option` of it or an `enhance::Result` of it; the value must be `Clone + Send + Sync`"
)]
pub trait Computed<T, Marker> {
    fn outcome(self) -> Result<Option<T>>;
}

impl<T: Provided> Computed<T, Case<0>> for T {
    fn outcome(self) -> Result<Option<T>> {
        Ok(Some(self))
    }
}

impl<T> Computed<T, Case<1>> for Option<T> {
    fn outcome(self) -> Result<Option<T>> {
        Ok(self)
    }
}

impl<T> Computed<T, Case<2>> for Result<T> {
    fn outcome(self) -> Result<Option<T>> {
        self.map(Some)
    }
}
