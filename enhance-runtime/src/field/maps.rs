//! Maps, whose keys are scalars.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use indexmap::IndexMap;

use super::{Blank, Field};
use crate::erased::{Boxed, Erased, cast, cast_mut, unbox};
use crate::field::role;
use crate::schema::{MapOps, MapShape, Schema, SchemaFn, Shape};

struct MapOf<M>(PhantomData<fn() -> M>);

/// What the map types have in common.
pub trait Keyed: Sized + Send + Sync + 'static {
    type Key: Field;
    const IS_ORDERED: bool;
    const OPS: &'static dyn MapOps;
}

/// The schema of the map type `M`.
pub const fn map_schema<M: Keyed>(value: SchemaFn) -> Schema {
    let key = M::Key::field_schema;
    Schema::plain::<M>(Shape::Map(MapShape { key, value, is_ordered: M::IS_ORDERED, ops: M::OPS }))
}

macro_rules! map {
    ($map:ty, ordered: $is_ordered:literal, $remove:ident, $reserve:expr, [$($bounds:tt)*]) => {
        impl<V: Send + Sync + 'static, K: Field $($bounds)*> Keyed for $map {
            type Key = K;
            const IS_ORDERED: bool = $is_ordered;
            const OPS: &'static dyn MapOps = &MapOf::<Self>(PhantomData);
        }

        impl<V: Send + Sync + 'static, K: Field $($bounds)*> MapOps for MapOf<$map> {
            fn entries<'a>(&self, map: &'a Erased) -> Box<dyn Iterator<Item = (&'a Erased, &'a Erased)> + 'a> {
                Box::new(cast::<$map>(map).iter().map(|(key, value)| (key as &Erased, value as &Erased)))
            }

            fn get<'a>(&self, map: &'a Erased, key: &Erased) -> Option<&'a Erased> {
                Some(cast::<$map>(map).get(cast::<K>(key))?)
            }

            fn get_mut<'a>(&self, map: &'a mut Erased, key: &Erased) -> Option<&'a mut Erased> {
                Some(cast_mut::<$map>(map).get_mut(cast::<K>(key))?)
            }

            fn empty(&self) -> Boxed {
                Box::new(<$map>::default())
            }

            fn reserve(&self, map: &mut Erased, more: usize) {
                let reserve: fn(&mut $map, usize) = $reserve;
                reserve(cast_mut(map), more);
            }

            fn insert(&self, map: &mut Erased, key: Boxed, value: Boxed) {
                cast_mut::<$map>(map).insert(unbox(key), unbox(value));
            }

            fn remove(&self, map: &mut Erased, key: &Erased) {
                cast_mut::<$map>(map).$remove(cast::<K>(key));
            }

            fn drain(&self, map: &mut Erased) -> Vec<(Boxed, Boxed)> {
                let entries = std::mem::take(cast_mut::<$map>(map)).into_iter();
                entries.map(|(key, value)| (Box::new(key) as Boxed, Box::new(value) as Boxed)).collect()
            }

            fn extend(&self, map: &mut Erased, more: Boxed) {
                cast_mut::<$map>(map).extend(unbox::<$map>(more));
            }
        }

        impl<V: Field, K: Field $($bounds)*> Field for $map {
            type Role = role::Table<K::Role, V::Role>;
            type Final = Self;

            fn field_schema() -> &'static Schema {
                const { &map_schema::<Self>(V::field_schema) }
            }
        }

        impl<V: Field, K: Field $($bounds)*> Blank for $map {
            fn blank() -> Self {
                Self::default()
            }
        }
    };
}

map!(BTreeMap<K, V>, ordered: true, remove, |_, _| {}, [+ Ord]);
map!(IndexMap<K, V, H>, ordered: true, shift_remove, IndexMap::reserve, [+ Hash + Eq, H: BuildHasher + Default + Send + Sync + 'static]);
map!(HashMap<K, V, H>, ordered: false, remove, HashMap::reserve, [+ Hash + Eq, H: BuildHasher + Default + Send + Sync + 'static]);
