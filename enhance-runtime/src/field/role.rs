//! Every field type has a role, and the role alone decides which arguments its setters take. So
//! an alias changes nothing, and a derived type needs no impls that the orphan rule forbids.

use std::marker::PhantomData;

use super::{Field, Role, SetMethodKind};
use crate::schema::Schema;

/// `x(value)` is `set_x(value)`.
pub struct Replaces;
/// `x(value)` adds to a collection.
pub struct Adds;
/// `x(|x| ..)` configures a nested `T`.
pub struct Configures<T>(PhantomData<T>);

impl SetMethodKind for Replaces {
    type Lazily = Self;
}

impl SetMethodKind for Adds {
    type Lazily = Self;
}

impl<T> SetMethodKind for Configures<T> {
    type Lazily = Replaces;
}

/// A scalar `T` or an enum. It takes a `T`, and whatever its [form] adds.
pub struct Scalar<T, Form>(PhantomData<(T, Form)>);
/// `String`.
pub struct Text;
/// `Value`.
pub struct Dynamic;
/// A foreign type `T`, which `C` reads.
pub struct Foreign<C, T>(PhantomData<(C, T)>);
/// A struct or a container.
pub struct Block<T>(PhantomData<T>);
/// A struct `T` with `shorthand`.
pub struct Shorthand<T>(PhantomData<T>);
/// An untagged enum `T`.
pub struct Untagged<T>(PhantomData<T>);
/// A newtype or a box `T` around an `Inner`.
pub struct Wraps<T, Inner>(PhantomData<(T, Inner)>);
/// An `Option<T>`, where `T` has the role `R`.
pub struct Optional<T, R>(PhantomData<(T, R)>);
/// A `Vec` or a set.
pub struct List<R>(PhantomData<R>);
/// An array, which cannot grow.
pub struct Array<R>(PhantomData<R>);
/// A map.
pub struct Table<K, V>(PhantomData<(K, V)>);
/// A `Property`.
pub struct Lazy<R>(PhantomData<R>);

/// What a [`Scalar`] takes besides its own type.
pub mod form {
    /// Text under `coerce`: `bool` and the primitive integers.
    pub struct Parsed;
    /// A `Literal`, and text under `coerce`. There is one such type, so that literals infer.
    pub struct Numeric<Literal>(std::marker::PhantomData<Literal>);
    /// Text always, since files write it as text.
    pub struct AlwaysText;
    /// Text and borrowed paths.
    pub struct Path;
}

macro_rules! calls {
    ($([$($generics:tt)*] $role:ty => $call:ty;)*) => {$(
        impl<$($generics)*> Role for $role {
            type Call = $call;
        }
    )*};
}

calls! {
    [T, Form] Scalar<T, Form> => Replaces;
    [] Text => Replaces;
    [] Dynamic => Replaces;
    [C, T] Foreign<C, T> => Replaces;
    [T] Block<T> => Configures<T>;
    [T] Shorthand<T> => Configures<T>;
    [T] Untagged<T> => Replaces;
    [R] List<R> => Adds;
    [R] Array<R> => Replaces;
    [K, V] Table<K, V> => Adds;
    [R: Role] Lazy<R> => <R::Call as SetMethodKind>::Lazily;
}

impl<T, R: Role> Role for Optional<T, R> {
    type Call = R::Call;
    const IS_OPTIONAL: bool = true;
}

impl<T, Inner: Field> Role for Wraps<T, Inner> {
    type Call = <Inner::Role as Role>::Call;
    const IS_OPTIONAL: bool = <Inner::Role as Role>::IS_OPTIONAL;

    fn wrapped() -> Option<&'static Schema> {
        Some(Inner::field_schema())
    }
}
