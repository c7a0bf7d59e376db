//! The types that a property can have.

mod lifted;
mod lists;
mod maps;
mod optional;

pub use lifted::{Lift, LiftBlank};

use crate::accepts::role::{self, Role};
use crate::schema::{Schema, Shape};
use crate::value::Value;

/// A type that a property can have: a scalar, a collection of such types, or a type that derives
/// `Managed`. Generic code uses it as a bound; only the derive implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a property",
    label = "not a type that `enhance` can read and write",
    note = "for a type of your own, add `#[derive(Managed)]` to it",
    note = "for a foreign type, name a converter with `#[managed(with = ..)]`",
    note = "to leave the field out, mark it `#[managed(skip)]`"
)]
pub trait Field: Sized + Send + Sync + 'static {
    /// Decides which arguments the setters take.
    #[doc(hidden)]
    type Role: Role;

    /// What a validator receives: the type itself, or the `T` of a `Property<T>`.
    #[doc(hidden)]
    type Final: 'static;

    #[doc(hidden)]
    fn field_schema() -> &'static Schema;
}

/// A [`Field`] that has an empty value or a placeholder, and so can stand in a struct with no
/// `Option` or `Property` around it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no empty value or placeholder for this field to hold until it is set",
    label = "this must be an `Option` or a `Property`",
    note = "write `Option<{Self}>` or `Property<{Self}>`, with `#[managed(required)]` if it must be set",
    note = "for a type parameter, add the bound `enhance::Blank`"
)]
pub trait Blank: Field {
    #[doc(hidden)]
    fn blank() -> Self;
}

impl Field for Value {
    type Role = role::Dynamic;
    type Final = Self;

    fn field_schema() -> &'static Schema {
        const { &Schema::plain::<Self>(Shape::Dynamic) }
    }
}

impl Blank for Value {
    fn blank() -> Self {
        Self::Null
    }
}
