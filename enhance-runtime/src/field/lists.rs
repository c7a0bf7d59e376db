//! `Vec`, arrays and sets.

use std::collections::{BTreeSet, HashSet};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use indexmap::IndexSet;

use super::{Blank, Field};
use crate::erased::{Boxed, Erased, cast, cast_mut, mismatch, unbox};
use crate::field::role;
use crate::schema::{ListKind, ListOps, ListShape, Schema, SchemaFn, Shape};

/// What the list types have in common.
pub trait Sequence: Sized + Send + Sync + 'static {
    type Element: Send + Sync + 'static;
    const KIND: ListKind;

    fn elements(&self) -> impl ExactSizeIterator<Item = &Self::Element>;
    fn collect(elements: impl Iterator<Item = Self::Element>) -> Self;

    fn slice(&self) -> &[Self::Element] {
        &[]
    }

    fn slice_mut(&mut self) -> &mut [Self::Element] {
        &mut []
    }

    fn join(&mut self, _more: Self) {}

    fn keep_first(&mut self, _length: usize) {}

    fn take_all(&mut self) -> impl Iterator<Item = Self::Element> {
        std::iter::empty()
    }
}

struct ListOf<S>(PhantomData<fn() -> S>);

impl<S: Sequence> ListOps for ListOf<S> {
    fn elements<'a>(&self, list: &'a Erased) -> Box<dyn ExactSizeIterator<Item = &'a Erased> + 'a> {
        Box::new(cast::<S>(list).elements().map(|element| element as &Erased))
    }

    fn count(&self, list: &Erased) -> usize {
        cast::<S>(list).elements().len()
    }

    fn get<'a>(&self, list: &'a Erased, position: usize) -> Option<&'a Erased> {
        Some(cast::<S>(list).slice().get(position)?)
    }

    fn get_mut<'a>(&self, list: &'a mut Erased, position: usize) -> Option<&'a mut Erased> {
        Some(cast_mut::<S>(list).slice_mut().get_mut(position)?)
    }

    fn build(&self, elements: Vec<Boxed>) -> Boxed {
        Box::new(S::collect(elements.into_iter().map(unbox)))
    }

    fn extend(&self, list: &mut Erased, more: Boxed) {
        cast_mut::<S>(list).join(unbox(more));
    }

    fn truncate(&self, list: &mut Erased, length: usize) {
        cast_mut::<S>(list).keep_first(length);
    }

    fn drain(&self, list: &mut Erased) -> Vec<Boxed> {
        cast_mut::<S>(list).take_all().map(|element| Box::new(element) as Boxed).collect()
    }
}

/// The schema of the list type `S`.
pub const fn list_schema<S: Sequence>(element: SchemaFn) -> Schema {
    Schema::plain::<S>(Shape::List(ListShape {
        element,
        kind: S::KIND,
        ops: &ListOf::<S>(PhantomData),
    }))
}

macro_rules! growable {
    ($list:ty, $kind:ident, [$($bounds:tt)*], $($more:item)*) => {
        impl<T: Send + Sync + 'static $($bounds)*> Sequence for $list {
            type Element = T;
            const KIND: ListKind = ListKind::$kind;

            fn elements(&self) -> impl ExactSizeIterator<Item = &T> {
                self.iter()
            }

            fn collect(elements: impl Iterator<Item = T>) -> Self {
                elements.collect()
            }

            fn join(&mut self, more: Self) {
                self.extend(more);
            }

            fn take_all(&mut self) -> impl Iterator<Item = T> {
                std::mem::take(self).into_iter()
            }

            $($more)*
        }

        impl<T: Field $($bounds)*> Field for $list {
            type Role = role::List<T::Role>;
            type Final = Self;

            fn field_schema() -> &'static Schema {
                const { &list_schema::<Self>(T::field_schema) }
            }
        }

        impl<T: Field $($bounds)*> Blank for $list {
            fn blank() -> Self {
                Self::default()
            }
        }
    };
}

growable! {
    Vec<T>, Vec, [],
    fn keep_first(&mut self, length: usize) {
        self.truncate(length);
    }

    fn slice(&self) -> &[T] {
        self
    }

    fn slice_mut(&mut self) -> &mut [T] {
        self
    }
}
growable!(BTreeSet<T>, Set, [+ Ord],);
growable!(IndexSet<T, H>, Set, [+ Hash + Eq, H: BuildHasher + Default + Send + Sync + 'static],);
growable!(HashSet<T, H>, HashSet, [+ Hash + Eq, H: BuildHasher + Default + Send + Sync + 'static],);

impl<T: Send + Sync + 'static, const N: usize> Sequence for [T; N] {
    type Element = T;
    const KIND: ListKind = ListKind::Array(N);

    fn elements(&self) -> impl ExactSizeIterator<Item = &T> {
        self.iter()
    }

    fn collect(mut elements: impl Iterator<Item = T>) -> Self {
        std::array::from_fn(|_| elements.next().unwrap_or_else(|| mismatch()))
    }

    fn slice(&self) -> &[T] {
        self
    }

    fn slice_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<T: Field, const N: usize> Field for [T; N] {
    type Role = role::Array<T::Role>;
    type Final = Self;

    fn field_schema() -> &'static Schema {
        const { &list_schema::<Self>(T::field_schema) }
    }
}

impl<T: Blank, const N: usize> Blank for [T; N] {
    fn blank() -> Self {
        std::array::from_fn(|_| T::blank())
    }
}
