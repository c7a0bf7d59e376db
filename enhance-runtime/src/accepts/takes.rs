//! Which arguments each role takes. In every trait here `A` is the argument, `F` is [`Strict`] or
//! [`Loose`], and the compiler infers `M`, which keeps the impls apart.

use std::marker::PhantomData;

use super::kinds::{Live, Many, OtherScalar, Pair, PathLike, TextLike, Untyped};
use super::role::{self, form};
use super::{Loose, Strict};
use crate::argument::{Argument, Convention, Empty, Reset, entry, typed};
use crate::convert::Converter;
use crate::data::{Data, Entry};
use crate::field::{Field, Lift};
use crate::origin::Origin;
use crate::value::Map;

/// The `N`th way in which a role takes an argument, and the way of what is nested in it.
pub struct Way<const N: u8, Nested = ()>(PhantomData<Nested>);

macro_rules! conversions {
    ($($(#[$docs:meta])* $name:ident;)*) => {$(
        $(#[$docs])*
        pub trait $name<A, F, M> {
            /// Prepares the argument for writing.
            fn data(value: A, origin: &Origin) -> Data;
        }
    )*};
}

conversions! {
    /// The role takes `A` as a whole value that the compiler can check.
    Own;
    /// [`Own`], or a `Value`.
    Takes;
    /// What only a property takes, and not an element inside one.
    Outermost;
    /// [`Takes`] or [`Outermost`].
    Assigns;
    /// What is not a value: `Empty`, `Reset` and `Convention`.
    Directs;
    /// Everything that `set_x` takes.
    Sets;
    /// Elements to add to a collection.
    Grows;
}

/// Impls whose argument needs no preparation of its own.
macro_rules! as_argument {
    ($([$($generics:tt)*] $role:ty: $trait:ident<$argument:ty, $flags:ty, $way:ty> $(where [$($bounds:tt)*])?;)*) => {$(
        impl<$($generics)*> $trait<$argument, $flags, $way> for $role $(where $($bounds)*)? {
            #[inline]
            fn data(value: $argument, origin: &Origin) -> Data {
                value.into_data(origin)
            }
        }
    )*};
}

/// Impls that leave the argument to another role or trait.
macro_rules! delegated {
    ($([$($generics:tt)*] $role:ty: $trait:ident<$flags:ty, $way:ty> => $inner:ty: $next:ident;)*) => {$(
        impl<A, M, $($generics)*> $trait<A, $flags, $way> for $role
        where
            $inner: $next<A, $flags, M>,
        {
            #[inline]
            fn data(value: A, origin: &Origin) -> Data {
                <$inner as $next<A, $flags, M>>::data(value, origin)
            }
        }
    )*};
}

as_argument! {
    [T: Argument, Form, F] role::Scalar<T, Form>: Own<T, F, Way<0>>;
    [T: Argument + Clone, Form, F] role::Scalar<T, Form>: Own<&T, F, Way<1>>;
    [T, A: TextLike] role::Scalar<T, form::Parsed>: Own<A, Loose, Way<2>>;
    [T, A: TextLike, L] role::Scalar<T, form::Number<L>>: Own<A, Loose, Way<2>>;
    [T, L: Argument, F] role::Scalar<T, form::Number<L>>: Own<L, F, Way<3>>;
    [T, A: TextLike, F] role::Scalar<T, form::Written>: Own<A, F, Way<2>>;
    [T, A: TextLike, F] role::Scalar<T, form::Path>: Own<A, F, Way<2>>;
    [T, A: PathLike, F] role::Scalar<T, form::Path>: Own<A, F, Way<3>>;
    [A: TextLike, F] role::Text: Own<A, F, Way<0>>;
    [A: OtherScalar<M>, M] role::Text: Own<A, Loose, Way<1, M>>;
    [A, F, M] role::Dynamic: Own<A, F, Way<0, M>> where [A: Argument, role::Text: Own<A, Loose, M>];
    [F] role::Dynamic: Own<Map, F, Way<1>>;
    [A: Argument + Many<M>, F, M] role::Dynamic: Outermost<A, F, M>;
    [C, A: TextLike, F] role::Foreign<C>: Own<A, F, Way<2>>;
    [R, A: Untyped, F] R: Takes<A, F, Way<1>>;
    [R, F] R: Directs<Empty, F, Way<0>>;
    [R, F] R: Directs<Reset, F, Way<1>>;
    [R: Own<A::Output, F, M>, A: Live, F, M] role::Lazy<R>: Outermost<A, F, Way<1, M>>;
    [R: Grows<A::Output, F, M>, A: Live, F, M] role::Lazy<R>: Grows<A, F, Way<1, M>>;
}

delegated! {
    [T, R, F] role::Optional<T, R>: Own<F, Way<0, M>> => R: Own;
    [T, Inner: Field, F] role::Wraps<T, Inner>: Own<F, Way<2, M>> => Inner::Role: Own;
    [R, F] role::Lazy<R>: Own<F, M> => R: Own;
    [R, F] R: Takes<F, Way<0, M>> => R: Own;
    [R] role::List<R>: Outermost<Loose, M> => R: Own;
    [T, R, F] role::Optional<T, R>: Outermost<F, M> => R: Outermost;
    [T, Inner: Field, F] role::Wraps<T, Inner>: Outermost<F, M> => Inner::Role: Outermost;
    [R, F] role::Lazy<R>: Outermost<F, Way<0, M>> => R: Outermost;
    [R, F] R: Assigns<F, Way<0, M>> => R: Takes;
    [R, F] R: Assigns<F, Way<1, M>> => R: Outermost;
    [R, F] R: Sets<F, Way<0, M>> => R: Assigns;
    [R, F] R: Sets<F, Way<1, M>> => R: Directs;
    [R, F] role::List<R>: Grows<F, Way<0, M>> => Self: Own;
    [K, V, F] role::Map<K, V>: Grows<F, Way<0, M>> => Self: Own;
    [T, R, F] role::Optional<T, R>: Grows<F, M> => R: Grows;
    [T, Inner: Field, F] role::Wraps<T, Inner>: Grows<F, M> => Inner::Role: Grows;
    [R, F] role::Lazy<R>: Grows<F, Way<0, M>> => R: Grows;
}

macro_rules! itself {
    ($([$($generics:tt)*] $role:ty;)*) => {$(
        impl<T: Field, F, $($generics)*> Own<T, F, Way<0>> for $role {
            fn data(value: T, _: &Origin) -> Data {
                typed(value)
            }
        }

        impl<T: Field + Clone, F, $($generics)*> Own<&T, F, Way<1>> for $role {
            fn data(value: &T, _: &Origin) -> Data {
                typed(value.clone())
            }
        }
    )*};
}

itself! {
    [] role::Block<T>;
    [Inner] role::Wraps<T, Inner>;
}

impl<C: Converter<Target = T>, T: Lift<C, Layers>, F, Layers> Own<T, F, Way<0, Layers>>
    for role::Foreign<C>
{
    fn data(value: T, _: &Origin) -> Data {
        Data::Typed(Box::new(value), T::lifted_schema())
    }
}

/// The one impl for an `Option`, so that a bare `None` infers.
impl<T, R: Takes<T, Strict, M>, F, M> Own<Option<T>, F, Way<1, M>> for role::Optional<T, R> {
    fn data(value: Option<T>, origin: &Origin) -> Data {
        value.map_or(Data::Value(crate::Value::Null), |value| R::data(value, origin))
    }
}

impl<T: Clone, R: Takes<T, Strict, M>, F, M> Own<&Option<T>, F, Way<2, M>>
    for role::Optional<T, R>
{
    fn data(value: &Option<T>, origin: &Origin) -> Data {
        <Self as Own<Option<T>, F, Way<1, M>>>::data(value.clone(), origin)
    }
}

impl<R: Takes<A::Item, F, M>, A: Many<N>, F, M, N> Own<A, F, (M, N)> for role::List<R> {
    fn data(value: A, origin: &Origin) -> Data {
        Data::List(
            value.into_iter().map(|element| R::data(element, origin).at(origin.clone())).collect(),
        )
    }
}

delegated! {
    [R, F] role::Array<R>: Own<F, M> => role::List<R>: Own;
}

impl<R: Own<A, F, M>, A, F, M> Grows<A, F, Way<1, M>> for role::List<R> {
    fn data(value: A, origin: &Origin) -> Data {
        Data::List(vec![R::data(value, origin).at(origin.clone())])
    }
}

/// A map takes the pair `P` as one entry.
pub trait TakesEntry<P, F, M> {
    /// Prepares the pair for writing.
    fn entry(pair: P, origin: &Origin) -> Entry;
}

impl<K, V, P: Pair, F, M, N> TakesEntry<P, F, (M, N)> for role::Map<K, V>
where
    K: Own<P::Key, F, M>,
    V: Takes<P::Value, F, N>,
{
    fn entry(pair: P, origin: &Origin) -> Entry {
        let (key, value) = pair.split();
        entry(K::data(key, origin), V::data(value, origin), origin)
    }
}

impl<K, V, A: Many<N>, F, M, N> Own<A, F, (M, N)> for role::Map<K, V>
where
    Self: TakesEntry<A::Item, F, M>,
{
    fn data(value: A, origin: &Origin) -> Data {
        Data::Table(value.into_iter().map(|pair| Self::entry(pair, origin)).collect())
    }
}

impl<K, V, A, F, M> Grows<A, F, Way<1, M>> for role::Map<K, V>
where
    Self: TakesEntry<A, F, M>,
{
    fn data(value: A, origin: &Origin) -> Data {
        Data::Table(vec![Self::entry(value, origin)])
    }
}

impl<R: Assigns<A, F, M>, A, F, M> Directs<Convention<A>, F, Way<2, M>> for R {
    fn data(value: Convention<A>, origin: &Origin) -> Data {
        Data::Convention(Box::new(R::data(value.0, origin)))
    }
}
