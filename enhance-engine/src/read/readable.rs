//! Reading an element as its own type, or as a `dyn Trait` that it implements.

use std::any::{Any, TypeId};
use std::sync::Arc;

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
    fn read<'a>(value: &'a Erased, cast: Option<&CastChain>) -> Option<&'a Self>;
}

impl<T: Any + Send + Sync> Readable for T {
    #[inline]
    fn read<'a>(value: &'a Erased, _: Option<&CastChain>) -> Option<&'a Self> {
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

/// Says that the elements of a container of `T` can be selected by `Self`: a struct that the
/// container can hold, or any enhanced `dyn Trait`.
#[diagnostic::on_unimplemented(
    message = "a container of `{T}` cannot hold a `{Self}`",
    note = "an element must be of the container's type, or implement its `#[enhance]` trait"
)]
pub trait Selects<T: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + Includes<S>, S> Selects<T> for S {}

/// One way to read the type `concrete` as the `dyn Trait` `view`.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct ViewCast {
    pub concrete: TypeId,
    pub view: TypeId,
    pub cast: ErasedCast,
}

/// The traits that an element, and the values inside it, can be read as. This is a linked list, so
/// that an element can put its container's trait in front of the views that its model shares.
pub struct CastChain {
    first: ViewCast,
    rest: Option<Arc<CastChain>>,
}

impl CastChain {
    /// Adds `first` to `chain`, unless it is there already.
    pub fn add(chain: &mut Option<Arc<Self>>, first: ViewCast) {
        if !Self::has(chain.as_deref(), first.concrete, first.view) {
            *chain = Some(Arc::new(Self { first, rest: chain.take() }));
        }
    }

    /// Every cast, the latest first.
    pub fn iter(chain: Option<&Self>) -> impl Iterator<Item = ViewCast> {
        std::iter::successors(chain, |link| link.rest.as_deref()).map(|link| link.first)
    }

    /// Whether `concrete` can be read as `view`.
    pub fn has(chain: Option<&Self>, concrete: TypeId, view: TypeId) -> bool {
        Self::iter(chain).any(|known| known.concrete == concrete && known.view == view)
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

    fn find(value: &Erased, casts: Option<&CastChain>) -> Option<&'static Self> {
        let concrete = Any::type_id(value);
        let mut of_value = CastChain::iter(casts).filter(|known| known.concrete == concrete);
        of_value.find_map(|known| known.cast.downcast_ref())
    }

    /// Reads `value` as a `T`, if one of `casts` leads there.
    pub fn read<'a>(value: &'a Erased, casts: Option<&CastChain>) -> Option<&'a T> {
        Some((Self::find(value, casts)?.get)(value))
    }

    /// Writes to `value` as a `T`, if one of `casts` leads there.
    pub fn write<'a>(value: &'a mut Erased, casts: Option<&CastChain>) -> Option<&'a mut T> {
        Some((Self::find(value, casts)?.get_mut)(value))
    }
}
