//! Reading an element as its own type, or as a `dyn Trait` that it implements.

use std::any::Any;

use enhance_runtime::erased::{Erased, cast, cast_mut};
use enhance_runtime::field::Managed;
use enhance_runtime::schema::ErasedCast;

/// A type that an element can be read as: any `Send + Sync` type, or an enhanced `dyn Trait`.
#[diagnostic::on_unimplemented(
    message = "an element cannot be read as `{Self}`",
    note = "it must be `Send + Sync + 'static`, or a `dyn Trait` whose trait has `#[enhance]`"
)]
pub trait Readable: Send + Sync + 'static {
    #[doc(hidden)]
    fn read(value: &Erased, cast: Option<ErasedCast>) -> Option<&Self>;
}

impl<T: Any + Send + Sync> Readable for T {
    #[inline]
    fn read(value: &Erased, _: Option<ErasedCast>) -> Option<&Self> {
        value.downcast_ref()
    }
}

/// Says that a container of `Self` can hold an `S`: `S` is `Self`, or implements that trait.
#[diagnostic::on_unimplemented(
    message = "a container of `{Self}` cannot hold a `{S}`",
    note = "an element must be of the container's type, or implement its `#[enhance]` trait"
)]
pub trait Includes<S>: 'static {
    #[doc(hidden)]
    fn upcast(element: &S) -> &Self;

    #[doc(hidden)]
    fn upcast_mut(element: &mut S) -> &mut Self;
}

impl<S: Managed> Includes<S> for S {
    fn upcast(element: &S) -> &S {
        element
    }

    fn upcast_mut(element: &mut S) -> &mut S {
        element
    }
}

/// Reads a value of one concrete type as a `T`.
pub struct Cast<T: ?Sized> {
    get: fn(&Erased) -> &T,
    get_mut: fn(&mut Erased) -> &mut T,
}

impl<T: ?Sized + 'static> Cast<T> {
    /// The cast for elements of type `S`.
    pub fn from<S: Any>() -> ErasedCast
    where
        T: Includes<S>,
    {
        const {
            &Self {
                get: |value| T::upcast(cast(value)),
                get_mut: |value| T::upcast_mut(cast_mut(value)),
            }
        }
    }

    /// Reads `value` as a `T`, if `cast` leads there.
    pub fn read(value: &Erased, cast: Option<ErasedCast>) -> Option<&T> {
        Some((cast?.downcast_ref::<Self>()?.get)(value))
    }

    /// Writes to `value` as a `T`, if `cast` leads there.
    pub fn write(value: &mut Erased, cast: Option<ErasedCast>) -> Option<&mut T> {
        Some((cast?.downcast_ref::<Self>()?.get_mut)(value))
    }
}
