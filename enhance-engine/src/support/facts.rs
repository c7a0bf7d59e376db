//! What `range` and `length` demand of a field's type, and the values of `range` and `example`.

use std::num::NonZero;
pub use std::ops::Bound;
use std::time::Duration;

use enhance_runtime::convert::Notation;
use enhance_runtime::data::Item;
use enhance_runtime::erased::{Boxed, unbox};
use enhance_runtime::field::{Field, role};
use enhance_runtime::value::Value;

use crate::foreign::LazyForeign;
use crate::read::value_of;

/// A field of type `T` can have a `range`.
#[diagnostic::on_unimplemented(
    message = "a `{T}` cannot have a `range`",
    label = "`range` needs an integer, a float or a `Duration`, or a collection of them",
    note = "to limit the size of a string or a collection, use `length`"
)]
pub trait TakesRange<T> {
    /// The type that is compared: the `u8` of an `Option<Vec<u8>>`.
    type Quantity;
}

/// A field of type `T` can have a `length`.
#[diagnostic::on_unimplemented(
    message = "a `{T}` cannot have a `length`",
    label = "`length` needs a string, a `Vec`, a set or a map",
    note = "to limit a number or a duration, use `range`"
)]
pub trait TakesLength<T> {
    /// Naming this makes the demand.
    const YES: bool = true;
}

macro_rules! takes_range {
    ($([$($generics:tt)*] $role:ty => $inner:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($generics)*> TakesRange<T> for $role {
            type Quantity = <$inner as TakesRange<T>>::Quantity;
        }
    )*};
}

takes_range! {
    [S, R: TakesRange<T>] role::Optional<S, R> => R;
    [R: TakesRange<T>] role::Lazy<R> => R;
    [R: TakesRange<T>] role::List<R> => R;
    [R: TakesRange<T>] role::Array<R> => R;
    [K, V: TakesRange<T>] role::Table<K, V> => V;
    [S, Inner: Field<Role: TakesRange<T>>] role::Wraps<S, Inner> => Inner::Role;
}

macro_rules! takes_length {
    ($([$($generics:tt)*] $role:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($generics)*> TakesLength<T> for $role {}
    )*};
}

takes_length! {
    [] role::Text;
    [R] role::List<R>;
    [K, V] role::Table<K, V>;
    [S, R: TakesLength<T>] role::Optional<S, R>;
    [R: TakesLength<T>] role::Lazy<R>;
    [S, R: TakesLength<T>] LazyForeign<S, R>;
    [S, Inner: Field<Role: TakesLength<T>>] role::Wraps<S, Inner>;
}

/// A range of `Self` can end at an `End`.
#[diagnostic::on_unimplemented(
    message = "a range of `{Self}` cannot end at a `{End}`",
    label = "wrong kind of value",
    note = "an end has the field's own type; that of a duration may be in quotes, such as \"30s\""
)]
pub trait EndsAt<End> {
    /// The end, as an export would write it.
    fn value(end: End) -> Value;
}

macro_rules! quantities {
    ($($scalar:ty => $quantity:ty,)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, Form> TakesRange<T> for role::Scalar<$scalar, Form> {
            type Quantity = $quantity;
        }
    )*};
}

macro_rules! ends {
    ($($quantity:ty: $end:ty => $convert:expr,)*) => {$(
        #[diagnostic::do_not_recommend]
        impl EndsAt<$end> for $quantity {
            fn value(end: $end) -> Value {
                $convert(end)
            }
        }
    )*};
}

macro_rules! integers {
    ($($integer:ty)*) => {
        quantities! { $($integer => $integer, NonZero<$integer> => $integer,)* }
        ends! { $($integer: $integer => Value::from,)* }
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
quantities! { f32 => f32, f64 => f64, Duration => Duration, }
ends! {
    f32: f32 => Value::from,
    f32: i32 => |whole| Value::from(whole as f32),
    f64: f64 => Value::from,
    f64: i32 => |whole| Value::from(f64::from(whole)),
    Duration: Duration => |duration| Duration::export(&duration),
}

/// One end of a range of `Quantity`.
pub fn range_end<Quantity: EndsAt<End>, End>(end: End) -> Value {
    Quantity::value(end)
}

/// An end that was written in quotes.
pub fn duration(seconds: u64, nanoseconds: u32) -> Duration {
    Duration::new(seconds, nanoseconds)
}

/// The value of an `example`, which was prepared as a default is.
pub fn example_value(item: Boxed) -> Value {
    value_of(&unbox::<Item>(item).data)
}
