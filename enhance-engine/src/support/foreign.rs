//! What `with`, `from_str` and `serde` demand of a field's type, in words that say how to fix it.
//!
//! The first three traits give the field's gate; see `demands.rs`.

use std::marker::PhantomData;

use enhance_runtime::erased::{Boxed, unbox};
use enhance_runtime::field::option_schema;
use enhance_runtime::schema::Schema;

use super::demands::Decoy;
use crate::foreign::{BySerde, ByText, Exactly, Lift, LiftBlank};
use crate::write::convert_default;

/// A field of type `T` holds a converter's target `Self`.
#[diagnostic::on_unimplemented(
    message = "this field is a `{T}`, but its converter gives a `{Self}`",
    label = "must be the converter's `Target`, or an `Option`, a collection or a `Property` of it"
)]
pub trait Within<T, Layers> {
    /// The field's role.
    type Gate;
}

#[diagnostic::do_not_recommend]
impl<Target, T: Lift<Exactly<Target>, Layers>, Layers> Within<T, (Layers,)> for Target {
    type Gate = T::Role;
}

#[diagnostic::do_not_recommend]
impl<Target: Decoy, T> Within<T, ()> for Target {
    type Gate = ();
}

/// A field of this type can be marked `from_str`.
#[diagnostic::on_unimplemented(
    message = "`from_str` cannot read a `{Self}`",
    label = "must implement `FromStr` and `Display`, or be an `Option`, a collection or a `Property` of such a type",
    note = "the error of `FromStr` must implement `Display`; `from_str` does not apply to the keys of a map"
)]
pub trait HoldsText<Layers> {
    /// The field's role.
    type Gate;
}

#[diagnostic::do_not_recommend]
impl<T: Lift<ByText, Layers>, Layers> HoldsText<(Layers,)> for T {
    type Gate = T::Role;
}

#[diagnostic::do_not_recommend]
impl<T: Decoy> HoldsText<()> for T {
    type Gate = ();
}

/// A field of this type, with `Inner` as its innermost values, can be marked `serde`.
#[cfg_attr(
    feature = "serde",
    diagnostic::on_unimplemented(
        message = "`serde` cannot read a `{Self}`",
        label = "`{Inner}` must implement `Serialize` and `DeserializeOwned`",
        note = "`serde` does not apply to the keys of a map"
    )
)]
#[cfg_attr(
    not(feature = "serde"),
    diagnostic::on_unimplemented(
        message = "`#[managed(serde)]` needs the `serde` feature of `enhance-dsl`",
        label = "enable that feature in `Cargo.toml`"
    )
)]
pub trait HoldsSerde<Inner, Layers> {
    /// The field's role.
    type Gate;
}

#[diagnostic::do_not_recommend]
impl<T: Lift<BySerde<Inner>, Layers>, Inner, Layers> HoldsSerde<Inner, (Layers,)> for T {
    type Gate = T::Role;
}

#[diagnostic::do_not_recommend]
impl<T: Decoy, Inner> HoldsSerde<Inner, ()> for T {
    type Gate = ();
}

/// A field of type `T` is read and written by the reader `C`.
pub trait Converts<T, C, Layers> {
    /// What a validator receives.
    type Final;

    /// The field's schema.
    fn schema() -> &'static Schema;
}

impl<Gate, T: Lift<C, Layers>, C, Layers> Converts<T, C, Layers> for Gate {
    type Final = T::Final;

    fn schema() -> &'static Schema {
        T::lifted_schema()
    }
}

/// A field of type `T` with the reader `C` and no default has something to hold until it is set.
#[diagnostic::on_unimplemented(
    message = "this `{T}` field has no default and no placeholder to hold until it is set",
    label = "write `Option<{T}>`, with `#[managed(required)]` if it must be set",
    note = "or give the field a `#[managed(default = ..)]`",
    note = "a placeholder comes from `enhance::Placeholder` for a `with` converter, and from `Default` for `from_str` and `serde`"
)]
pub trait StartsWith<T, C, Layers> {
    /// That value.
    fn blank() -> T;
}

#[diagnostic::do_not_recommend]
impl<Gate, T: LiftBlank<C, Layers>, C, Layers> StartsWith<T, C, Layers> for Gate {
    fn blank() -> T {
        T::lifted_blank()
    }
}

/// Gives the blank value of a field of type `T` that has the reader `C` and a default.
///
/// Generated code calls `Start::new().blank(default)`. That is the inherent method if `T` has an
/// empty value or a placeholder, and otherwise the method of [`StartsAsDefault`].
pub struct Start<Gate, T, C, Layers>(PhantomData<(Gate, T, C, Layers)>);

impl<Gate: Converts<T, C, Layers>, T, C, Layers> Start<Gate, T, C, Layers> {
    /// Its bound lets the compiler infer `Layers`.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self(PhantomData)
    }
}

impl<Gate, T: LiftBlank<C, Layers>, C, Layers> Start<Gate, T, C, Layers> {
    /// The empty value or the placeholder.
    pub fn blank(self, _field: &str, _default: fn() -> Boxed) -> T {
        T::lifted_blank()
    }
}

/// See [`Start`].
pub trait StartsAsDefault<T> {
    /// The converted default.
    ///
    /// # Panics
    ///
    /// If the default is rejected, since no other `T` is known.
    fn blank(self, field: &str, default: fn() -> Boxed) -> T;
}

impl<Gate, T: Lift<C, Layers>, C, Layers> StartsAsDefault<T> for Start<Gate, T, C, Layers> {
    fn blank(self, field: &str, default: fn() -> Boxed) -> T {
        let mut slot = None::<T>;
        let schema = const { &option_schema::<T>(T::lifted_schema) };
        let problems = convert_default(&mut slot, schema, field, unbox(default()));
        slot.unwrap_or_else(|| {
            let reason = problems.first().map(ToString::to_string).unwrap_or_default();
            panic!(
                "the default of `{field}` is not valid, and its type has no placeholder\n{reason}"
            )
        })
    }
}
