//! The inputs of a closure whose paths are known only at run time.

use enhance_engine::handle::Closed;
use enhance_engine::read::Readable;

use super::rule::{Input, TypeRef};

/// The second parameter of a closure for [`Model::create_with_inputs`](crate::Model::create_with_inputs),
/// with one [`Closed`] value for each path.
///
/// | Type | Takes |
/// |---|---|
/// | `Vec<Closed<T>>` | Any number of inputs of one type. With `Value` for `T`, they can be anything |
/// | `[Closed<T>; N]` | `N` inputs of one type |
/// | `(Closed<A>, Closed<B>, ..)` | Up to eight inputs of different types |
#[diagnostic::on_unimplemented(
    message = "a closure cannot take its inputs as `{Self}`",
    note = "take a `Vec`, an array or a tuple of `Closed<T>`"
)]
pub trait RuleInputs: 'static {
    /// How many there must be, unless any number will do.
    #[doc(hidden)]
    const COUNT: Option<usize>;

    #[doc(hidden)]
    fn type_at(position: usize) -> Option<&'static TypeRef>;

    #[doc(hidden)]
    fn read(inputs: &[Input]) -> Self;
}

impl<T: ?Sized + Readable> RuleInputs for Vec<Closed<T>> {
    const COUNT: Option<usize> = None;

    fn type_at(_: usize) -> Option<&'static TypeRef> {
        Some(TypeRef::of::<T>())
    }

    fn read(inputs: &[Input]) -> Self {
        inputs.iter().map(Input::closed).collect()
    }
}

impl<T: ?Sized + Readable, const N: usize> RuleInputs for [Closed<T>; N] {
    const COUNT: Option<usize> = Some(N);

    fn type_at(_: usize) -> Option<&'static TypeRef> {
        Some(TypeRef::of::<T>())
    }

    fn read(inputs: &[Input]) -> Self {
        std::array::from_fn(|position| inputs[position].closed())
    }
}

macro_rules! tuples {
    ($(($($name:ident $position:tt),+))*) => {$(
        impl<$($name: ?Sized + Readable),+> RuleInputs for ($(Closed<$name>,)+) {
            const COUNT: Option<usize> = Some([$($position),+].len());

            fn type_at(position: usize) -> Option<&'static TypeRef> {
                [$(TypeRef::of::<$name>()),+].get(position).copied()
            }

            fn read(inputs: &[Input]) -> Self {
                ($(inputs[$position].closed(),)+)
            }
        }
    )*};
}

tuples! {
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}
