//! The parts of a schema that are the same for every derived type.

use std::any::Any;
use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use crate::accepts::role::Role;
use crate::convert::{
    Conversion, Converter, FromText, Notation, Raw, Refusal, converter_shape, find_variant,
    scalar_shape,
};
use crate::erased::{Boxed, mismatch};
use crate::field::{Blank, Field};
use crate::schema::{ScalarKind, Schema, Shape, Variant};
use crate::value::Value;

/// Erases `value`.
pub fn boxed<T: Any + Send + Sync>(value: T) -> Boxed {
    Box::new(value)
}

/// A blank `T`, erased.
pub fn boxed_blank<T: Blank>() -> Boxed {
    Box::new(T::blank())
}

/// The schema of what the newtype `T` holds.
pub fn wrapped_schema<T: Field>() -> &'static Schema {
    T::Role::wrapped().unwrap_or_else(|| mismatch())
}

/// An enum without data.
pub trait Choice: Sized + Send + Sync + 'static {
    /// In the order in which they were declared.
    const VARIANTS: &'static [Variant];

    /// Where this variant is among [`Self::VARIANTS`].
    fn position(&self) -> usize;

    /// The variant at `position`.
    fn at(position: usize) -> Self;

    /// This variant's name in files.
    fn name(&self) -> &'static str {
        Self::VARIANTS[self.position()].name
    }
}

struct ByName<T>(PhantomData<T>);

impl<T: Choice> Notation for ByName<T> {
    type Target = T;

    fn parse(raw: Raw<'_>, how: &mut Conversion<'_>) -> Result<T, Refusal> {
        find_variant(T::VARIANTS, raw, how).map(T::at)
    }

    fn export(value: &T) -> Value {
        value.name().into()
    }
}

/// The shape of an enum without data.
pub const fn choice_shape<T: Choice>() -> Shape {
    scalar_shape::<ByName<T>>(ScalarKind::Choice(T::VARIANTS))
}

/// A type that `#[managed(from_str)]` can read and write.
#[diagnostic::on_unimplemented(
    message = "`from_str` needs `{Self}` to be read from text and written as text",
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

/// The shape of a type marked `#[managed(with = C)]`.
pub const fn converted_shape<T, C: Converter<Target = T>>() -> Shape {
    converter_shape::<C>()
}
