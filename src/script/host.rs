//! Functions that a host makes available to scripts.

use std::fmt::Display;

use enhance_runtime::value::Value;

/// A closure that scripts can call: up to six [`Parameter`]s, and a result that is [`Returned`].
/// `Marker` is inferred.
#[diagnostic::on_unimplemented(
    message = "scripts cannot call this function",
    note = "annotate each parameter as `Value`, `bool`, an integer, `f64`, `String`, or a `Vec` or an `Option` of one",
    note = "return `()`, anything that converts into `Value`, or a `Result` of either"
)]
pub trait Function<Marker>: Send + Sync + 'static {
    #[doc(hidden)]
    const ARITY: usize;

    #[doc(hidden)]
    fn call_with(&self, arguments: Vec<Value>) -> Result<Value, String>;
}

/// What a [`Function`] can take: [`Value`], `bool`, an integer, `f64`, `String`, or a `Vec` or an
/// `Option` of one. Nothing is coerced.
pub trait Parameter: Sized {
    #[doc(hidden)]
    fn expected() -> String;

    #[doc(hidden)]
    fn from_value(value: Value) -> Option<Self>;
}

/// What a [`Function`] can return: `()`, anything that converts into [`Value`], or a `Result` of
/// either, whose error is thrown in the script. `Marker` is inferred.
pub trait Returned<Marker> {
    #[doc(hidden)]
    fn into_value(self) -> Result<Value, String>;
}

impl Returned<()> for () {
    fn into_value(self) -> Result<Value, String> {
        Ok(Value::Null)
    }
}

impl<T: Into<Value>> Returned<Value> for T {
    fn into_value(self) -> Result<Value, String> {
        Ok(self.into())
    }
}

impl<T: Returned<M>, E: Display, M> Returned<Option<M>> for Result<T, E> {
    fn into_value(self) -> Result<Value, String> {
        self.map_err(|error| error.to_string())?.into_value()
    }
}

macro_rules! parameters {
    ($($parameter:ty: $expected:expr, |$value:ident| $read:expr;)*) => {$(
        impl Parameter for $parameter {
            fn expected() -> String {
                $expected.into()
            }

            fn from_value($value: Value) -> Option<Self> {
                $read
            }
        }
    )*};
}
parameters! {
    Value: "any value", |value| Some(value);
    bool: "a boolean", |value| value.as_bool();
    f64: "a number", |value| value.as_f64();
    String: "a string", |value| value.as_str().map(str::to_owned);
}

macro_rules! integers {
    ($($integer:ty)*) => {
        parameters! {$(
            $integer: format!("an integer from {} to {}", Self::MIN, Self::MAX), |value| value.as_number()?.decimal().parse().ok();
        )*}
    };
}
integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

impl<T: Parameter> Parameter for Vec<T> {
    fn expected() -> String {
        format!("an array whose elements are each {}", T::expected())
    }

    fn from_value(value: Value) -> Option<Self> {
        let Value::List(elements) = value else { return None };
        elements.into_iter().map(T::from_value).collect()
    }
}

impl<T: Parameter> Parameter for Option<T> {
    fn expected() -> String {
        format!("{}, or null", T::expected())
    }

    fn from_value(value: Value) -> Option<Self> {
        if value.is_null() { Some(None) } else { T::from_value(value).map(Some) }
    }
}

fn argument<T: Parameter>(arguments: &mut [Value], position: usize) -> Result<T, String> {
    let value = std::mem::take(&mut arguments[position]);
    let given = value.type_name();
    T::from_value(value).ok_or_else(|| {
        format!("argument {} must be {}, and is {given}", position + 1, T::expected())
    })
}

macro_rules! functions {
    ($($arity:literal: $($parameter:ident $position:literal)*;)*) => {$(
        impl<F, R, M, $($parameter: Parameter),*> Function<fn($($parameter),*) -> (R, M)> for F
        where
            F: Fn($($parameter),*) -> R + Send + Sync + 'static,
            R: Returned<M>,
        {
            const ARITY: usize = $arity;

            fn call_with(&self, mut _arguments: Vec<Value>) -> Result<Value, String> {
                self($(argument::<$parameter>(&mut _arguments, $position)?),*).into_value()
            }
        }
    )*};
}
functions! {
    0: ;
    1: P0 0;
    2: P0 0 P1 1;
    3: P0 0 P1 1 P2 2;
    4: P0 0 P1 1 P2 2 P3 3;
    5: P0 0 P1 1 P2 2 P3 3 P4 4;
    6: P0 0 P1 1 P2 2 P3 3 P4 4 P5 5;
}
