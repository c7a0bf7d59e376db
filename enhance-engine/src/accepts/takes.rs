//! Which arguments each role takes.
//!
//! In every trait here, `A` is the argument and `Mode` is [`Strict`] or [`Loose`]. Many impls would
//! overlap, so each has a different `Marker`, which the compiler infers from the one that fits.
//!
//! | Trait | Includes | Example for a `Vec<u8>` |
//! |---|---|---|
//! | [`Own`] | The type's own values | `[1, 2]` |
//! | [`Takes`] | `Own`, or a `Value` | `Value::from([1, 2])` |
//! | [`Outermost`] | What a property takes but its elements do not | `1` under `coerce`; a provider for a `Property` |
//! | [`Assigns`] | `Takes` or `Outermost` | Any of those above |
//! | [`Directs`] | Instructions that are not values | `Empty`, `Reset`, `Convention(..)` |
//! | [`Sets`] | `Assigns` or `Directs`: all that `set_x` takes | |
//! | [`Grows`] | What `x(..)` adds to a collection | `1` or `[1, 2]` |

use std::marker::PhantomData;

use enhance_runtime::argument::{Argument, Convention, Empty, Reset, entry, typed};
use enhance_runtime::data::{Data, Entry};
use enhance_runtime::field::Field;
use enhance_runtime::field::role::{self, form};
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::Schema;
use enhance_runtime::value::{Map, Value};

use super::kinds::{Live, NamesElements, OtherScalar, PathLike, TextLike, Untyped};
use super::modes::{Loose, OneOrMany, Strict};
use crate::foreign::{LazyForeign, Reads};
use crate::handle::ModelRef;
use crate::lazy::Linkable;
use crate::many::{Many, Pair};

/// The `N`th way in which a role takes an argument, and the way of what is nested in it.
pub struct Way<const N: u8, Nested = ()>(PhantomData<Nested>);

/// The role of a `ModelRef<T>`.
type Reference<T> = role::Scalar<ModelRef<T>, form::AlwaysText>;

macro_rules! conversions {
    ($($(#[$docs:meta])* $name:ident;)*) => {$(
        $(#[$docs])*
        pub trait $name<A, Mode, Marker> {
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
        impl<A, Marker, $($generics)*> $trait<A, $flags, $way> for $role
        where
            $inner: $next<A, $flags, Marker>,
        {
            #[inline]
            fn data(value: A, origin: &Origin) -> Data {
                <$inner as $next<A, $flags, Marker>>::data(value, origin)
            }
        }
    )*};
}

as_argument! {
    [T: Argument, Form, Mode] role::Scalar<T, Form>: Own<T, Mode, Way<0>>;
    [T: Argument + Clone, Form, Mode] role::Scalar<T, Form>: Own<&T, Mode, Way<1>>;
    [T, A: TextLike] role::Scalar<T, form::Parsed>: Own<A, Loose, Way<2>>;
    [T, A: TextLike, L] role::Scalar<T, form::Numeric<L>>: Own<A, Loose, Way<2>>;
    [T, L: Argument, Mode] role::Scalar<T, form::Numeric<L>>: Own<L, Mode, Way<3>>;
    [T, A: TextLike, Mode] role::Scalar<T, form::AlwaysText>: Own<A, Mode, Way<2>>;
    [T, A: TextLike, Mode] role::Scalar<T, form::Path>: Own<A, Mode, Way<2>>;
    [T, A: PathLike, Mode] role::Scalar<T, form::Path>: Own<A, Mode, Way<3>>;
    [T: ?Sized, A: NamesElements<Marker>, Mode, Marker] Reference<T>: Own<A, Mode, Way<4, Marker>>;
    [A: TextLike, Mode] role::Text: Own<A, Mode, Way<0>>;
    [A: OtherScalar<Marker>, Marker] role::Text: Own<A, Loose, Way<1, Marker>>;
    [A, Mode, Marker] role::Dynamic: Own<A, Mode, Way<0, Marker>> where [A: Argument, role::Text: Own<A, Loose, Marker>];
    [Mode] role::Dynamic: Own<Map, Mode, Way<1>>;
    [A: Argument + Many<Marker>, Mode, Marker] role::Dynamic: Outermost<A, Mode, Marker>;
    // Which scalars and lists these two take is checked when the value is written. An untagged
    // enum is itself one of the scalars.
    [T, A, Mode, Marker] role::Untagged<T>: Own<A, Mode, Way<0, Marker>> where [A: Argument, role::Text: Own<A, Loose, Marker>];
    [T, A: Argument + Field<Role = role::Block<A>>, Mode] role::Untagged<T>: Own<A, Mode, Way<1>>;
    [T, A: Argument + Field<Role = role::Shorthand<A>>, Mode] role::Untagged<T>: Own<A, Mode, Way<2>>;
    [T, A: Argument + Many<Marker>, Mode, Marker] role::Untagged<T>: Outermost<A, Mode, Marker>;
    [T, A, Mode, Marker] role::Shorthand<T>: Own<A, Mode, Way<2, Marker>> where [A: Argument, role::Text: Own<A, Loose, Marker>];
    [T, A: Argument + Many<Marker>, Mode, Marker] role::Shorthand<T>: Outermost<A, Mode, Marker>;
    [C, T, A: TextLike, Mode] role::Foreign<C, T>: Own<A, Mode, Way<2>>;
    [R, A: Untyped, Mode] R: Takes<A, Mode, Way<1>>;
    [R, Mode] R: Directs<Empty, Mode, Way<0>>;
    [R, Mode] R: Directs<Reset, Mode, Way<1>>;
    [R: Own<A::Output, Mode, Marker>, A: Live, Mode, Marker] role::Lazy<R>: Outermost<A, Mode, Way<1, Marker>>;
    [R: Grows<A::Output, Mode, Marker>, A: Live, Mode, Marker] role::Lazy<R>: Grows<A, Mode, Way<1, Marker>>;
}

delegated! {
    [T, R, Mode] role::Optional<T, R>: Own<Mode, Way<0, Marker>> => R: Own;
    [T, Inner: Field, Mode] role::Wraps<T, Inner>: Own<Mode, Way<2, Marker>> => Inner::Role: Own;
    [R, Mode] role::Lazy<R>: Own<Mode, Marker> => R: Own;
    [R, Mode] R: Takes<Mode, Way<0, Marker>> => R: Own;
    [R] role::List<R>: Outermost<Loose, Marker> => R: Own;
    [R] role::List<R>: Outermost<OneOrMany, Marker> => R: Own;
    [T, R, Mode] role::Optional<T, R>: Outermost<Mode, Marker> => R: Outermost;
    [T, Inner: Field, Mode] role::Wraps<T, Inner>: Outermost<Mode, Marker> => Inner::Role: Outermost;
    [R, Mode] role::Lazy<R>: Outermost<Mode, Way<0, Marker>> => R: Outermost;
    [R, Mode] R: Assigns<Mode, Way<0, Marker>> => R: Takes;
    [R, Mode] R: Assigns<Mode, Way<1, Marker>> => R: Outermost;
    [R, Mode] R: Sets<Mode, Way<0, Marker>> => R: Assigns;
    [R, Mode] R: Sets<Mode, Way<1, Marker>> => R: Directs;
    [R, Mode] role::List<R>: Grows<Mode, Way<0, Marker>> => Self: Own;
    [K, V, Mode] role::Table<K, V>: Grows<Mode, Way<0, Marker>> => Self: Own;
    [T, R, Mode] role::Optional<T, R>: Grows<Mode, Marker> => R: Grows;
    [T, Inner: Field, Mode] role::Wraps<T, Inner>: Grows<Mode, Marker> => Inner::Role: Grows;
    [R, Mode] role::Lazy<R>: Grows<Mode, Way<0, Marker>> => R: Grows;
    [T, R, Mode] LazyForeign<T, R>: Own<Mode, Marker> => R: Own;
    [T, R, Mode] LazyForeign<T, R>: Outermost<Mode, Way<0, Marker>> => R: Outermost;
    [T, R, Mode] LazyForeign<T, R>: Grows<Mode, Way<0, Marker>> => R: Grows;
}

macro_rules! itself {
    ($([$($generics:tt)*] $role:ty;)*) => {$(
        impl<T: Field, Mode, $($generics)*> Own<T, Mode, Way<0>> for $role {
            fn data(value: T, _: &Origin) -> Data {
                typed(value)
            }
        }

        impl<T: Field + Clone, Mode, $($generics)*> Own<&T, Mode, Way<1>> for $role {
            fn data(value: &T, _: &Origin) -> Data {
                typed(value.clone())
            }
        }
    )*};
}

itself! {
    [] role::Block<T>;
    [] role::Shorthand<T>;
    [Inner] role::Wraps<T, Inner>;
}

impl<C: Reads<T>, T: Send + Sync + 'static, Mode> Own<T, Mode, Way<0>> for role::Foreign<C, T> {
    fn data(value: T, _: &Origin) -> Data {
        Data::Typed(Box::new(value), const { &Schema::plain::<T>(C::SHAPE) })
    }
}

impl<C: Reads<T>, T: Send + Sync + 'static, Mode> Own<Box<T>, Mode, Way<1>>
    for role::Foreign<C, T>
{
    fn data(value: Box<T>, origin: &Origin) -> Data {
        <Self as Own<T, Mode, Way<0>>>::data(*value, origin)
    }
}

/// A provider of a foreign type is no [`Argument`], so it has to provide the property's own type.
macro_rules! linked {
    ($($trait:ident),*) => {$(
        impl<T, R, A: Linkable<Value = T>, Mode> $trait<A, Mode, Way<1>> for LazyForeign<T, R> {
            fn data(value: A, _: &Origin) -> Data {
                value.into_link().into_fitting_supplier().into_data()
            }
        }
    )*};
}

linked!(Outermost, Grows);

/// The one impl for an `Option`, so that a bare `None` infers.
impl<T, R: Takes<T, Strict, Marker>, Mode, Marker> Own<Option<T>, Mode, Way<1, Marker>>
    for role::Optional<T, R>
{
    fn data(value: Option<T>, origin: &Origin) -> Data {
        value.map_or(Data::Value(Value::Null), |value| R::data(value, origin))
    }
}

impl<T: Clone, R: Takes<T, Strict, Marker>, Mode, Marker> Own<&Option<T>, Mode, Way<2, Marker>>
    for role::Optional<T, R>
{
    fn data(value: &Option<T>, origin: &Origin) -> Data {
        <Self as Own<Option<T>, Mode, Way<1, Marker>>>::data(value.clone(), origin)
    }
}

impl<R: Takes<A::Item, Mode, Marker>, A: Many<N>, Mode, Marker, N> Own<A, Mode, (Marker, N)>
    for role::List<R>
{
    fn data(value: A, origin: &Origin) -> Data {
        Data::List(
            value.into_iter().map(|element| R::data(element, origin).at(origin.clone())).collect(),
        )
    }
}

delegated! {
    [R, Mode] role::Array<R>: Own<Mode, Marker> => role::List<R>: Own;
}

impl<R: Own<A, Mode, Marker>, A, Mode, Marker> Grows<A, Mode, Way<1, Marker>> for role::List<R> {
    fn data(value: A, origin: &Origin) -> Data {
        Data::List(vec![R::data(value, origin).at(origin.clone())])
    }
}

/// A container or a provider stands for many references, so it needs no `coerce` to be a list.
impl<T: ?Sized, A: NamesElements<Marker>, Marker> Outermost<A, Strict, Marker>
    for role::List<Reference<T>>
{
    fn data(value: A, origin: &Origin) -> Data {
        Data::List(vec![value.into_data(origin).at(origin.clone())])
    }
}

/// A map takes the pair `P` as one entry.
pub trait TakesEntry<P, Mode, Marker> {
    /// Prepares the pair for writing.
    fn entry(pair: P, origin: &Origin) -> Entry;
}

impl<K, V, P: Pair, Mode, Marker, N> TakesEntry<P, Mode, (Marker, N)> for role::Table<K, V>
where
    K: Own<P::Key, Mode, Marker>,
    V: Takes<P::Value, Mode, N>,
{
    fn entry(pair: P, origin: &Origin) -> Entry {
        let (key, value) = pair.split();
        entry(K::data(key, origin), V::data(value, origin), origin)
    }
}

impl<K, V, A: Many<N>, Mode, Marker, N> Own<A, Mode, (Marker, N)> for role::Table<K, V>
where
    Self: TakesEntry<A::Item, Mode, Marker>,
{
    fn data(value: A, origin: &Origin) -> Data {
        Data::Table(value.into_iter().map(|pair| Self::entry(pair, origin)).collect())
    }
}

impl<K, V, A, Mode, Marker> Grows<A, Mode, Way<1, Marker>> for role::Table<K, V>
where
    Self: TakesEntry<A, Mode, Marker>,
{
    fn data(value: A, origin: &Origin) -> Data {
        Data::Table(vec![Self::entry(value, origin)])
    }
}

impl<R: Assigns<A, Mode, Marker>, A, Mode, Marker> Directs<Convention<A>, Mode, Way<2, Marker>>
    for R
{
    fn data(value: Convention<A>, origin: &Origin) -> Data {
        Data::Convention(Box::new(R::data(value.0, origin)))
    }
}
