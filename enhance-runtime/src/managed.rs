//! The traits that `#[derive(Managed)]` and `#[enhance]` implement.

use std::any::{Any, TypeId};

use crate::cursor::Cursor;
use crate::erased::{Erased, cast, cast_mut};
use crate::handle::Handle;
use crate::schema::{ElementType, Enhancements, ErasedCast, Method, Schema};

/// A type whose structure `enhance` knows. Implement it with `#[derive(Managed)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a managed type",
    note = "add `#[derive(Managed)]` to `{Self}`"
)]
pub trait Managed: Any + Send + Sync {
    /// The type's names, types, docs, defaults and flags.
    fn schema() -> &'static Schema
    where
        Self: Sized;
}

/// The handle through which a `T` is written to: `Dsl<Archive>` is `ArchiveDsl`.
pub type Dsl<'a, T> = <T as Configurable>::Dsl<'a>;

/// A type that has a handle: a struct that derives `Managed`, an enhanced `dyn Trait`, or a
/// container.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no handle to configure it through",
    note = "a struct gets one from `#[derive(Managed)]`, and a `dyn Trait` from `#[enhance]` on the trait"
)]
pub trait Configurable: Readable {
    /// The handle.
    type Dsl<'a>: Handle<Subject = Self>;

    #[doc(hidden)]
    fn handle(cursor: Cursor<'_>) -> Self::Dsl<'_>;
}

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

/// A type that a container can hold: a struct that derives `Managed`, or an enhanced `dyn Trait`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a model element",
    label = "not a managed struct or an enhanced `dyn Trait`",
    note = "an element is a struct with `#[derive(Managed)]`, or a `dyn Trait` whose trait has `#[enhance]`",
    note = "for plain values, use a `Vec` or a map"
)]
pub trait Element: Configurable {
    #[doc(hidden)]
    const TYPE: ElementType;
}

impl ElementType {
    /// Describes a struct.
    pub const fn of_struct<T: Managed>() -> Self {
        Self { schema: Some(T::schema), ..Self::of_trait::<T>("") }
    }

    /// Describes a `dyn Trait`.
    pub const fn of_trait<T: ?Sized + 'static>(docs: &'static str) -> Self {
        Self { id: TypeId::of::<T>(), full_name: std::any::type_name::<T>, schema: None, docs }
    }
}

/// A type that marked itself `#[enhance(extensible)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not extensible, so it has no extra properties or extensions",
    note = "add `#[enhance(extensible)]` to `{Self}`"
)]
pub trait Extensible {}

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

/// The answers for a type without `#[enhance]`. That attribute defines inherent constants of the
/// same names, which win, so the derive learns of it in either order.
pub trait NotEnhanced {
    /// Shadowed by `#[enhance(..)]` on the type.
    const __ENHANCEMENTS: Enhancements = Enhancements::NONE;
    /// Shadowed by `#[enhance]` on an impl block.
    const __ENHANCED_METHODS: &'static [Method] = &[];
}

impl<T: ?Sized> NotEnhanced for T {}
