//! The ways to read a foreign type. A *reader* is a user's [`Converter`], [`ByText`] or [`BySerde`].

use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use enhance_runtime::convert::{Converter, FromText, Placeholder, converter_shape, scalar_shape};
use enhance_runtime::schema::{ScalarKind, Shape};

/// A reader of `T`.
pub trait Reads<T>: 'static {
    /// The shape of a `T` that is read in this way.
    const SHAPE: Shape;
}

/// A reader with a `T` for a field to hold until it is set.
pub trait HasPlaceholder<T>: Reads<T> {
    fn placeholder() -> T;
}

impl<C: Converter<Target = T>, T> Reads<T> for C {
    const SHAPE: Shape = converter_shape::<C>();
}

impl<C: Placeholder<Target = T>, T> HasPlaceholder<T> for C {
    fn placeholder() -> T {
        <C as Placeholder>::placeholder()
    }
}

/// A type that `#[managed(from_str)]` can read and write.
#[diagnostic::on_unimplemented(
    message = "`from_str` needs `{Self}` to be read from a string and written as one",
    label = "implement `FromStr`, with an error that implements `Display`, and `Display`"
)]
pub trait Textual {
    /// Its shape.
    const SHAPE: Shape;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr<Err: Display> + Display + Send + Sync + 'static> Textual for T {
    const SHAPE: Shape = scalar_shape::<FromText<T>>(ScalarKind::Custom(""));
}

/// The reader for `from_str`.
pub struct ByText;

impl<T: Textual> Reads<T> for ByText {
    const SHAPE: Shape = T::SHAPE;
}

impl<T: Textual + Default> HasPlaceholder<T> for ByText {
    fn placeholder() -> T {
        T::default()
    }
}

/// The reader for `serde`. It names `T`, because serde could also read the collection around it.
pub struct BySerde<T>(PhantomData<T>);

#[cfg(feature = "serde")]
impl<T> Reads<T> for BySerde<T>
where
    T: serde_core::Serialize + serde_core::de::DeserializeOwned + Send + Sync + 'static,
{
    const SHAPE: Shape =
        scalar_shape::<super::serde::Deserialized<T>>(ScalarKind::Custom("a serialized value"));
}

impl<T: Default> HasPlaceholder<T> for BySerde<T>
where
    Self: Reads<T>,
{
    fn placeholder() -> T {
        T::default()
    }
}

/// Stands for any reader of `T`, to ask whether a field holds a `T`.
pub struct Exactly<T>(PhantomData<T>);

impl<T: 'static> Reads<T> for Exactly<T> {
    const SHAPE: Shape = Shape::Opaque;
}
