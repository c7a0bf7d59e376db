//! The operations through which non-generic code reaches into a value.

use std::any::{Any, TypeId};
use std::sync::Arc;

use super::{SchemaFn, Variant};
use crate::closed::Sealed;
use crate::convert::{Conversion, Raw, Refusal};
use crate::cursor::Cursor;
use crate::data::Item;
use crate::erased::{Boxed, Erased};
use crate::lazy::LazyCell;
use crate::value::Value;
use crate::write::Dialect;

/// The family of a scalar, as far as messages and docs tell families apart.
#[derive(Clone, Copy)]
pub enum ScalarKind {
    /// `bool`.
    Bool,
    /// A primitive or `NonZero` integer.
    #[allow(missing_docs)]
    Integer { min: i128, max: u128, non_zero: bool },
    /// `f32` or `f64`.
    Float,
    /// An integer of any size.
    BigInteger,
    /// A decimal of any size.
    BigDecimal,
    /// `char`.
    Char,
    /// `String`.
    Text,
    /// `PathBuf`.
    Path,
    /// `Duration`.
    Duration,
    /// An IP or socket address, with a phrase that says which.
    Address(&'static str),
    /// An enum without data.
    Choice(&'static [Variant]),
    /// A user's type, with a phrase that says what it accepts, or an empty one.
    Custom(&'static str),
    /// The path of another element.
    Reference(&'static dyn ReferenceOps),
}

/// Converts to and from one scalar type.
pub trait ScalarOps: Sync {
    /// Converts into `target`, which a refusal leaves alone.
    fn assign(
        &self,
        target: &mut Erased,
        raw: Raw<'_>,
        how: &mut Conversion<'_>,
    ) -> Result<(), Refusal>;
    /// The same for an `Option` of the type.
    fn assign_some(
        &self,
        target: &mut Erased,
        raw: Raw<'_>,
        how: &mut Conversion<'_>,
    ) -> Result<(), Refusal>;
    /// The same for a `Vec` of the type, from `count` values.
    fn assign_all(
        &self,
        target: &mut Erased,
        raws: &mut dyn Iterator<Item = Raw<'_>>,
        count: usize,
        how: &mut Conversion<'_>,
    ) -> Result<(), Refusal>;
    /// Converts into a new value.
    fn build(&self, raw: Raw<'_>, how: &mut Conversion<'_>) -> Result<Boxed, Refusal>;
    /// The form that `build` reads back.
    fn export(&self, value: &Erased) -> Value;
}

/// Reaches into an `Option`.
#[allow(missing_docs)]
pub trait OptionOps: Sync {
    fn get<'a>(&self, option: &'a Erased) -> Option<&'a Erased>;
    fn get_mut<'a>(&self, option: &'a mut Erased) -> Option<&'a mut Erased>;
    fn build(&self, inner: Option<Boxed>) -> Boxed;
}

/// A newtype or a `Box`.
#[allow(missing_docs)]
pub struct Wrapper {
    pub inner: SchemaFn,
    pub get: fn(&Erased) -> &Erased,
    pub get_mut: fn(&mut Erased) -> &mut Erased,
    pub wrap: fn(Boxed) -> Boxed,
}

/// A `Vec`, an array or a set.
#[allow(missing_docs)]
pub struct List {
    pub element: SchemaFn,
    pub kind: ListKind,
    pub ops: &'static dyn ListOps,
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

/// A map.
#[allow(missing_docs)]
pub struct Keyed {
    pub key: SchemaFn,
    pub value: SchemaFn,
    /// False for a `HashMap`, which exports therefore sort.
    pub is_ordered: bool,
    pub ops: &'static dyn MapOps,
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
    /// Inserts the entries of another map of the same type.
    fn extend(&self, map: &mut Erased, more: Boxed);
}

/// A `Property<T>`.
pub struct Lazy {
    /// The schema of `T`.
    pub inner: SchemaFn,
    /// The property's shared state.
    pub cell: fn(&Erased) -> &LazyCell,
    /// Clones a `T`.
    pub clone_inner: fn(&Erased) -> Boxed,
    /// A new property.
    pub blank: fn() -> Boxed,
}

/// The type of a container's elements or of a reference's target: a struct or a `dyn Trait`.
#[derive(Clone, Copy)]
pub struct ElementType {
    /// The type's identity.
    pub id: TypeId,
    /// The name with its module paths.
    pub full_name: fn() -> &'static str,
    /// `None` for a `dyn Trait`.
    pub schema: Option<SchemaFn>,
    /// A trait's doc comment.
    pub docs: &'static str,
}

/// Reads a concrete value as the `dyn Trait` that its container holds. It is a
/// [`Cast<dyn Trait>`](crate::managed::Cast).
pub type ErasedCast = &'static (dyn Any + Send + Sync);

/// Reaches into a `ModelRef<T>`.
pub trait ReferenceOps: Sync {
    /// Describes `T`.
    fn target(&self) -> ElementType;
    /// The path of the element that the reference names.
    fn path<'a>(&self, reference: &'a Erased) -> &'a str;
    /// Fills the reference in, and says whether `target` is a `T`.
    fn resolve(&self, reference: &mut Erased, target: &Arc<Sealed>) -> bool;
}

/// What the runtime needs of a container. The rules inside one are the model's business.
pub trait ContainerOps: Sync {
    /// The type of the elements.
    fn element(&self) -> ElementType;
    /// Whether the elements have names.
    fn is_named(&self) -> bool;
    /// A new container.
    fn blank(&self) -> Boxed;
    /// Notes a write, which takes effect when the elements are built.
    fn write(&self, container: Cursor<'_>, item: Item, dialect: &Dialect);
    /// The requests that wait for the elements to be built, in a form that the model knows.
    fn requests<'a>(&self, container: &'a mut Erased) -> &'a mut Erased;
    /// Puts built elements in.
    fn fill(&self, container: &mut Erased, elements: Vec<Arc<Sealed>>);
    /// How many requests wait for the elements to be built.
    fn pending(&self, container: &Erased) -> usize;
    /// Forgets all but the first `count` waiting requests.
    fn truncate_pending(&self, container: &mut Erased, count: usize);
    /// Builds the elements of a container that stands in no model.
    fn build_elements(&self, container: Cursor<'_>);
    /// The elements that have been built, in creation order.
    fn elements<'a>(&self, container: &'a Erased) -> Vec<&'a Arc<Sealed>>;
    /// The built element called `name`.
    fn get<'a>(&self, container: &'a Erased, name: &str) -> Option<&'a Arc<Sealed>>;
}
