//! The built-in scalars.

/// Makes a field type of a scalar that is its own [`Notation`](super::Notation).
macro_rules! scalar_field {
    ($scalar:ty, $role:ty, $kind:expr, $blank:expr) => {
        impl $crate::field::Field for $scalar {
            type Role = $role;
            type Final = Self;

            fn field_schema() -> &'static $crate::schema::Schema {
                const {
                    &$crate::schema::Schema::plain::<Self>($crate::convert::scalar_shape::<Self>(
                        $kind,
                    ))
                }
            }
        }

        impl $crate::field::Blank for $scalar {
            #[inline]
            fn blank() -> Self {
                $blank
            }
        }
    };
}

/// Lets a scalar that `Value` has no variant for be written as it is.
macro_rules! typed_argument {
    ($scalar:ty) => {
        impl $crate::argument::Argument for $scalar {
            fn into_data(self, _: &$crate::origin::Origin) -> $crate::data::Data {
                $crate::argument::typed(self)
            }
        }
    };
}

mod address;
#[cfg(feature = "big-numbers")]
mod big;
mod crates;
mod decimal;
mod duration;
mod float;
mod integer;
mod text;
