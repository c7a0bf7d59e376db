//! Fields of a foreign type, which a [`Converter`] reads and writes.

use super::custom::{Converter, Placeholder, converter_shape};
use crate::field::{Role, list_schema, option_schema, role};
use crate::schema::Schema;

/// A field type that is the target of the converter `C`, inside any `Option`s and `Vec`s. The
/// compiler infers `Layers`, which keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "the converter `{C}` does not convert to `{Self}`",
    note = "the field must be the converter's `Target`, or an `Option` or a `Vec` of it"
)]
pub trait Lift<C, Layers>: Sized + Send + Sync + 'static {
    /// Decides which arguments the setters take.
    type Role: Role;

    /// The schema of the field.
    fn lifted_schema() -> &'static Schema;
}

/// A [`Lift`] with an empty value or a placeholder.
pub trait LiftBlank<C, Layers>: Lift<C, Layers> {
    /// What the field holds until it is set.
    fn lifted_blank() -> Self;
}

pub struct Bare;
pub struct InOption<Layers>(Layers);
pub struct InVec<Layers>(Layers);

impl<C: Converter<Target = T>, T: Send + Sync + 'static> Lift<C, Bare> for T {
    type Role = role::Foreign<C>;

    fn lifted_schema() -> &'static Schema {
        const { &Schema::plain::<T>(converter_shape::<C>()) }
    }
}

impl<C: Placeholder<Target = T>, T: Send + Sync + 'static> LiftBlank<C, Bare> for T {
    fn lifted_blank() -> Self {
        C::placeholder()
    }
}

impl<C, Layers, T: Lift<C, Layers>> Lift<C, InOption<Layers>> for Option<T> {
    type Role = role::Optional<T, T::Role>;

    fn lifted_schema() -> &'static Schema {
        const { &option_schema::<T>(T::lifted_schema) }
    }
}

impl<C, Layers, T: Lift<C, Layers>> LiftBlank<C, InOption<Layers>> for Option<T> {
    fn lifted_blank() -> Self {
        None
    }
}

impl<C, Layers, T: Lift<C, Layers>> Lift<C, InVec<Layers>> for Vec<T> {
    type Role = role::List<T::Role>;

    fn lifted_schema() -> &'static Schema {
        const { &list_schema::<Self>(T::lifted_schema) }
    }
}

impl<C, Layers, T: Lift<C, Layers>> LiftBlank<C, InVec<Layers>> for Vec<T> {
    fn lifted_blank() -> Self {
        Self::new()
    }
}
