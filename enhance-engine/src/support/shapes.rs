//! The parts of a schema that are the same for every derived type.

use std::any::Any;
use std::marker::PhantomData;

use enhance_runtime::conversion::{Conversion, Raw, Rejection};
use enhance_runtime::convert::{Converter, Notation, converter_shape, find_variant, scalar_shape};
use enhance_runtime::erased::{Boxed, mismatch};
use enhance_runtime::field::{Blank, Field, Role};
use enhance_runtime::schema::{
    About, Enhancements, Method, Notes, ScalarKind, Schema, Shape, Variant,
};
use enhance_runtime::value::Value;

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

    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<T, Rejection> {
        find_variant(T::VARIANTS, raw, conversion).map(T::at)
    }

    fn export(value: &T) -> Value {
        value.name().into()
    }
}

/// The shape of an enum without data.
pub const fn choice_shape<T: Choice>() -> Shape {
    scalar_shape::<ByName<T>>(ScalarKind::Choice(T::VARIANTS))
}

/// The shape of a type marked `#[managed(with = C)]`.
pub const fn converted_shape<T, C: Converter<Target = T>>() -> Shape {
    converter_shape::<C>()
}

/// The `About` of a type that has no `#[managed(..)]` options.
pub const fn about(notes: Notes, enhancements: Enhancements, methods: &'static [Method]) -> About {
    About { notes, enhancements, methods, ..About::NOTHING }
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
