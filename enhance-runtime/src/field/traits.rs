//! The traits of managed types and of their fields.

use std::any::Any;

use crate::schema::{ElementType, Schema};

/// A type whose structure `enhance` knows. Implement it with `#[derive(Managed)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a managed type",
    note = "add `#[derive(Managed)]` to `{Self}`"
)]
#[rustfmt::skip] // rustc quotes the next line in errors that leave out the message above.
pub trait Managed: Any + Send + Sync { // Fix: add `#[derive(Managed)]` to the type.
    /// The type's names, types, docs, defaults and flags.
    fn schema() -> &'static Schema
    where
        Self: Sized;
}

/// A type that a property can have: a scalar, a collection of such types, or a type that derives
/// `Managed`. Generic code uses it as a bound; only the derive implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a property",
    label = "not a type that `enhance` can read and write",
    note = "for a type of your own, add `#[derive(Managed)]` to it",
    note = "for a foreign type, add `#[managed(from_str)]`, `#[managed(serde)]` or `#[managed(with = ..)]` to the field",
    note = "for a tuple, declare a struct; for a reference, use `String` or another owned type; for an `Arc` or an `Rc`, use the type itself or `Box`; for a queue, use `Vec`; for a `Provider`, use `Property`; for a `Closed`, use `ModelRef`; for trait objects, use `ModelSet` or `ModelMap`",
    note = "to leave out the field, or the method that takes it, mark that `#[managed(skip)]`"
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

/// A [`Field`] that has an empty value or a placeholder, and so can be used in a struct with no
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

/// Decides which arguments the setters of a field take. The `role` module has the impls.
pub trait Role {
    /// What `x(..)` does: `Replaces`, `Adds` or `Configures`.
    type Call: SetMethodKind;

    /// Whether the field is an `Option`, perhaps inside a newtype or a box.
    const IS_OPTIONAL: bool = false;

    /// The schema of what a newtype or a box holds.
    fn wrapped() -> Option<&'static Schema> {
        None
    }
}

/// What a set-method does.
pub trait SetMethodKind {
    /// What it does where the field is a `Property`.
    type Lazily: SetMethodKind;
}

impl ElementType {
    /// Describes a struct.
    pub const fn of_struct<T: Managed>() -> Self {
        Self { schema: Some(T::schema), ..Self::of_trait::<T>("") }
    }
}
