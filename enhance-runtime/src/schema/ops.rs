//! The operations through which non-generic code reaches into a value.

use std::any::{Any, TypeId};

use crate::conversion::{Conversion, Raw, Rejection};
use crate::erased::{Boxed, Erased, cast_mut, mismatch, unbox};
use crate::scope::Scope;
use crate::value::Value;

/// The Rust side of a schema.
#[derive(Clone, Copy)]
pub struct RustType {
    /// The type's identity. `TypeId::of` is not `const` on the oldest supported Rust.
    pub id: fn() -> TypeId,
    /// The name with its module paths.
    pub full_name: fn() -> &'static str,
    /// Exchanges two values of the type.
    pub swap: fn(&mut Erased, &mut Erased),
}

impl RustType {
    /// Describes `T`.
    pub const fn of<T: Any>() -> Self {
        Self { id: TypeId::of::<T>, full_name: std::any::type_name::<T>, swap: swap::<T> }
    }
}

fn swap<T: Any>(a: &mut Erased, b: &mut Erased) {
    std::mem::swap(cast_mut::<T>(a), cast_mut::<T>(b));
}

/// Reaches the field behind the property at a position. For an enum, the position counts within
/// the current variant.
#[derive(Clone, Copy)]
pub struct Access {
    /// For reading.
    pub field: fn(&Erased, usize) -> &Erased,
    /// For writing.
    pub field_mut: fn(&mut Erased, usize) -> &mut Erased,
}

/// Converts to and from one scalar type.
pub trait ScalarOps: Sync {
    /// Converts into `target`, which a rejection leaves alone.
    fn assign(
        &self,
        target: &mut Erased,
        raw: Raw<'_>,
        conversion: &mut Conversion<'_>,
    ) -> Result<(), Rejection>;
    /// The same for an `Option` of the type.
    fn assign_some(
        &self,
        target: &mut Erased,
        raw: Raw<'_>,
        conversion: &mut Conversion<'_>,
    ) -> Result<(), Rejection>;
    /// The same for a `Vec` of the type, from `count` values.
    fn assign_all(
        &self,
        target: &mut Erased,
        raws: &mut dyn Iterator<Item = Raw<'_>>,
        count: usize,
        conversion: &mut Conversion<'_>,
    ) -> Result<(), Rejection>;
    /// Converts into a new value.
    fn build(&self, raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Boxed, Rejection>;
    /// The form that `build` reads back.
    fn export(&self, value: &Erased) -> Value;
    /// Whether this is a field marked `serde`.
    fn uses_serde(&self) -> bool;
    /// What is accepted, if the scalar's kind does not say.
    fn accepts(&self) -> Option<&'static str>;
}

/// Reaches into an `Option`.
#[allow(missing_docs)]
pub trait OptionOps: Sync {
    fn get<'a>(&self, option: &'a Erased) -> Option<&'a Erased>;
    fn get_mut<'a>(&self, option: &'a mut Erased) -> Option<&'a mut Erased>;
    fn build(&self, inner: Option<Boxed>) -> Boxed;
}

/// What tells lists apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListKind {
    /// It grows, and its elements have positions.
    Vec,
    /// It has this many elements.
    Array(usize),
    /// It has no duplicates, and an order of its own.
    Set,
    /// It has no duplicates and no order, so exports sort it.
    HashSet,
}

impl ListKind {
    /// Whether elements can be addressed and changed in place.
    pub fn has_positions(self) -> bool {
        matches!(self, Self::Vec | Self::Array(_))
    }
}

/// Reaches into a list.
#[allow(missing_docs)]
pub trait ListOps: Sync {
    fn elements<'a>(&self, list: &'a Erased) -> Box<dyn ExactSizeIterator<Item = &'a Erased> + 'a>;
    fn count(&self, list: &Erased) -> usize;
    /// `None` past the end, and always for a set.
    fn get<'a>(&self, list: &'a Erased, position: usize) -> Option<&'a Erased>;
    /// `None` past the end, and always for a set.
    fn get_mut<'a>(&self, list: &'a mut Erased, position: usize) -> Option<&'a mut Erased>;
    /// An array must be given its exact number of elements.
    fn build(&self, elements: Vec<Boxed>) -> Boxed;
    /// Adds the elements of another list of the same type. An array stays as it is.
    fn extend(&self, list: &mut Erased, more: Boxed);
    /// Keeps the first `length` elements of a `Vec`. Other lists stay as they are.
    fn truncate(&self, list: &mut Erased, length: usize);
    /// Takes out every element. An array stays as it is.
    fn drain(&self, list: &mut Erased) -> Vec<Boxed>;
}

/// Reaches into a map.
#[allow(missing_docs)]
pub trait MapOps: Sync {
    fn entries<'a>(
        &self,
        map: &'a Erased,
    ) -> Box<dyn Iterator<Item = (&'a Erased, &'a Erased)> + 'a>;
    fn get<'a>(&self, map: &'a Erased, key: &Erased) -> Option<&'a Erased>;
    fn get_mut<'a>(&self, map: &'a mut Erased, key: &Erased) -> Option<&'a mut Erased>;
    fn empty(&self) -> Boxed;
    /// Makes room for more entries, where the kind of map can.
    fn reserve(&self, map: &mut Erased, more: usize);
    /// A key that is already there keeps its place.
    fn insert(&self, map: &mut Erased, key: Boxed, value: Boxed);
    fn remove(&self, map: &mut Erased, key: &Erased);
    /// Takes out every entry, in order.
    fn drain(&self, map: &mut Erased) -> Vec<(Boxed, Boxed)>;
    /// Inserts the entries of another map of the same type.
    fn extend(&self, map: &mut Erased, more: Boxed);
}

/// The converted arguments of one call.
pub struct Arguments<'a> {
    values: std::vec::IntoIter<Boxed>,
    scope: &'a Scope,
}

impl<'a> Arguments<'a> {
    /// Holds `values`, which are in the order of the method's parameters.
    pub fn new(values: Vec<Boxed>, scope: &'a Scope) -> Self {
        Self { values: values.into_iter(), scope }
    }

    /// The next argument, as the type that its parameter names.
    pub fn take<T: Any>(&mut self) -> T {
        unbox(self.values.next().unwrap_or_else(|| mismatch()))
    }

    /// The scope of the receiver.
    pub fn scope(&self) -> &'a Scope {
        self.scope
    }
}
