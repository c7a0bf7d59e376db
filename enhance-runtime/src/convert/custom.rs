//! Conversion for users' own types.

use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use super::notation::{Notation, scalar_shape};
use crate::conversion::{Conversion, Leniency, Raw, Rejection};
use crate::schema::{ScalarKind, Shape};
use crate::scope::Scope;
use crate::value::Value;

/// Reads and writes a type that cannot derive `Managed`, for `#[managed(with = ..)]`.
///
/// A converter also applies inside `Option`, `Box`, lists, sets, `Property` and to the values of
/// maps. A bare field needs a `default` or a [`Placeholder`].
///
/// A table may hold a secret, so an error never shows one that was given to a converter, and
/// its values are masked in the converter's reason.
///
/// ```
/// use enhance::Value;
/// use enhance::prelude::*;
///
/// struct Octal;
///
/// impl Converter for Octal {
///     type Target = u32;
///     const ACCEPTS: &'static str = "octal digits in quotes, such as \"755\"";
///
///     fn convert(value: &Value, _: &Scope) -> Result<u32, String> {
///         let digits = value.as_str().ok_or("it is not text")?;
///         u32::from_str_radix(digits, 8).map_err(|_| "it is not octal".to_owned())
///     }
///
///     fn export(mode: &u32) -> Value {
///         format!("{mode:o}").into()
///     }
/// }
///
/// #[derive(Managed)]
/// struct Install {
///     #[managed(with = Octal)]
///     mode: Option<u32>,
/// }
///
/// let mut install = Node::<Install>::new(Scope::global());
/// install.set("mode", "755")?;
/// assert_eq!(install.mode, Some(0o755));
/// # Ok::<(), enhance::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a converter",
    label = "`with` takes a type that implements `enhance::Converter`"
)]
pub trait Converter: 'static {
    /// The type of the field.
    type Target: Send + Sync + 'static;

    /// What messages and docs say is accepted, such as ``"a colour, such as `#ff8800`"``.
    const ACCEPTS: &'static str;

    /// Converts `value`, which is never null. Relative paths resolve through `scope`.
    ///
    /// # Errors
    ///
    /// A lower-case clause that says why, such as "it has no `#`". The message around it already
    /// names the property and the value.
    fn convert(value: &Value, scope: &Scope) -> Result<Self::Target, String>;

    /// The form that `convert` reads back.
    fn export(value: &Self::Target) -> Value;
}

/// Lets a [`Converter`]'s type be used in a field without an `Option` around it. Such a property is
/// required unless it has a default.
#[diagnostic::on_unimplemented(
    message = "the converter `{Self}` supplies no placeholder for this field to hold until it is set",
    note = "make the field an `Option`, or implement `enhance::Placeholder` for `{Self}`"
)]
pub trait Placeholder: Converter {
    /// What the field holds until it is set. It is never exported.
    fn placeholder() -> Self::Target;
}

/// Reads and writes a [`Converter`]'s type.
pub struct Custom<C>(PhantomData<C>);

impl<C: Converter> Notation for Custom<C> {
    type Target = C::Target;

    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<C::Target, Rejection> {
        C::convert(&raw.to_value(), conversion.scope).map_err(Rejection::Because)
    }

    fn export(value: &C::Target) -> Value {
        C::export(value)
    }
}

/// The shape of a [`Converter`]'s type.
pub const fn converter_shape<C: Converter>() -> Shape {
    scalar_shape::<Custom<C>>(ScalarKind::Custom(C::ACCEPTS))
}

/// Reads a type through `FromStr` and writes it through `Display`.
pub struct FromText<T>(PhantomData<T>);

impl<T> Notation for FromText<T>
where
    T: FromStr<Err: Display> + Display + Send + Sync + 'static,
{
    type Target = T;

    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<T, Rejection> {
        let parsed = match raw {
            Raw::Text(text) => text.parse(),
            Raw::Other(_) => return Err(Rejection::WrongKind),
            _ if conversion.leniency == Leniency::Coerce => raw.to_value().to_string().parse(),
            _ => return Err(Rejection::WrongKind),
        };
        parsed.map_err(|error: T::Err| Rejection::because(error.to_string()))
    }

    fn export(value: &T) -> Value {
        Value::String(value.to_string())
    }
}
