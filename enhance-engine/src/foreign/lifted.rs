//! A foreign type inside any options, boxes, collections and properties.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use enhance_runtime::field::{
    Field, Role, SetMethodKind, box_schema, list_schema, map_schema, option_schema, role,
};
use enhance_runtime::schema::Schema;
use indexmap::{IndexMap, IndexSet};

use super::readers::{HasPlaceholder, Reads};
use crate::lazy::{Property, property_shape};

/// A field type whose innermost values the reader `C` reads. The compiler infers `Layers`, which
/// keeps the impls apart: `Option<Vec<Level>>` has `Around<Around<Bare>>`.
pub trait Lift<C, Layers>: Sized + Send + Sync + 'static {
    /// Decides which arguments the setters take.
    type Role: Role;

    /// What a validator receives: the type itself, or the `T` of a `Property<T>`.
    type Final: 'static;

    /// The schema of the field.
    fn lifted_schema() -> &'static Schema;
}

/// A [`Lift`] with an empty value or a placeholder.
pub trait LiftBlank<C, Layers>: Lift<C, Layers> {
    /// What the field holds until it is set.
    fn lifted_blank() -> Self;
}

/// The layers of the foreign type itself.
pub struct Bare;
/// One more `Option`, collection or `Property` around `Layers`.
pub struct Around<Layers>(Layers);

/// The role of a `Property<T>`, where `T` holds a foreign type and has the role `R`.
pub struct LazyForeign<T, R>(PhantomData<(T, R)>);

impl<T, R: Role> Role for LazyForeign<T, R> {
    type Call = <R::Call as SetMethodKind>::Lazily;
}

impl<C: Reads<T>, T: Send + Sync + 'static> Lift<C, Bare> for T {
    type Role = role::Foreign<C, T>;
    type Final = Self;

    fn lifted_schema() -> &'static Schema {
        const { &Schema::plain::<T>(C::SHAPE) }
    }
}

impl<C: HasPlaceholder<T>, T: Send + Sync + 'static> LiftBlank<C, Bare> for T {
    fn lifted_blank() -> Self {
        C::placeholder()
    }
}

/// `$inner` is `Lift` for a layer that starts empty, and `LiftBlank` for one that holds a `T`.
macro_rules! layers {
    ($($layer:ty, [$($bounds:tt)*], $role:ty, $schema:expr, $inner:ident => $blank:expr;)*) => {$(
        impl<C, Layers, T: Lift<C, Layers> $($bounds)*> Lift<C, Around<Layers>> for $layer {
            type Role = $role;
            type Final = Self;

            fn lifted_schema() -> &'static Schema {
                const { &$schema(T::lifted_schema) }
            }
        }

        impl<C, Layers, T: $inner<C, Layers> $($bounds)*> LiftBlank<C, Around<Layers>> for $layer {
            fn lifted_blank() -> Self {
                $blank
            }
        }
    )*};
}

layers! {
    Option<T>, [], role::Optional<T, T::Role>, option_schema::<T>, Lift => None;
    Box<T>, [], T::Role, box_schema::<T>, LiftBlank => Box::new(T::lifted_blank());
    [T; N], [, const N: usize], role::Array<T::Role>, list_schema::<Self>,
        LiftBlank => std::array::from_fn(|_| T::lifted_blank());
    Vec<T>, [], role::List<T::Role>, list_schema::<Self>, Lift => Self::new();
    BTreeSet<T>, [+ Ord], role::List<T::Role>, list_schema::<Self>, Lift => Self::new();
    HashSet<T, H>, [+ Hash + Eq, H: BuildHasher + Default + Send + Sync + 'static],
        role::List<T::Role>, list_schema::<Self>, Lift => Self::default();
    IndexSet<T, H>, [+ Hash + Eq, H: BuildHasher + Default + Send + Sync + 'static],
        role::List<T::Role>, list_schema::<Self>, Lift => Self::default();
    BTreeMap<K, T>, [, K: Field + Ord],
        role::Table<K::Role, T::Role>, map_schema::<Self>, Lift => Self::new();
    HashMap<K, T, H>, [, K: Field + Hash + Eq, H: BuildHasher + Default + Send + Sync + 'static],
        role::Table<K::Role, T::Role>, map_schema::<Self>, Lift => Self::default();
    IndexMap<K, T, H>, [, K: Field + Hash + Eq, H: BuildHasher + Default + Send + Sync + 'static],
        role::Table<K::Role, T::Role>, map_schema::<Self>, Lift => Self::default();
}

impl<C, Layers, T: Lift<C, Layers> + Clone> Lift<C, Around<Layers>> for Property<T> {
    type Role = LazyForeign<T, T::Role>;
    type Final = T;

    fn lifted_schema() -> &'static Schema {
        const {
            &Schema::plain::<Self>(property_shape::<T>(T::lifted_schema, || {
                Box::new(Self::with_schema(T::lifted_schema))
            }))
        }
    }
}

impl<C, Layers, T: Lift<C, Layers> + Clone> LiftBlank<C, Around<Layers>> for Property<T> {
    fn lifted_blank() -> Self {
        Self::with_schema(T::lifted_schema)
    }
}
