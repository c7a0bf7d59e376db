//! The methods of [`Property`].

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use enhance_runtime::argument::Argument;
use enhance_runtime::data::Data;
use enhance_runtime::erased::{Boxed, Erased, cast};
use enhance_runtime::field::role;
use enhance_runtime::field::{Blank, Field};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;
use enhance_runtime::schema::{LazyShape, Schema, SchemaFn, Shape};

use super::cell::LazyCell;
use super::debug;
use super::graph::ValueType;
use super::input::{Becomes, Linkable, Supplies};
use super::machine::{self, ReadMode};
use super::shared::{Provided, own};
use super::supplier::Supplier;
use super::typed::{Property, Provider};

impl<T: Field + Clone> Property<T> {
    /// An absent property or, for a collection, an empty one.
    #[track_caller]
    pub fn new() -> Self {
        Self::with_schema(T::field_schema)
    }
}

impl<T: Provided> Property<T> {
    /// A new property whose values are described by `schema`.
    #[track_caller]
    pub(crate) fn with_schema(schema: SchemaFn) -> Self {
        let value_type = ValueType { schema, own: |value| Box::new(own::<T>(value)) };
        Self { cell: LazyCell::new(value_type, Origin::caller()), downcast: debug::downcast }
    }

    /// Gives an explicit value or link, which beats any convention and discards earlier additions.
    ///
    /// # Errors
    ///
    /// The property is locked.
    #[track_caller]
    pub fn set<Marker>(&mut self, value: impl Supplies<T, Marker>) -> Result<()> {
        let origin = Origin::caller();
        self.cell.set(Supplier::fitting(value.supply(&origin).link), origin)
    }

    /// Gives the value or link that applies while there is no explicit one.
    ///
    /// # Errors
    ///
    /// The property is locked.
    #[track_caller]
    pub fn convention<Marker>(&mut self, value: impl Supplies<T, Marker>) -> Result<()> {
        let origin = Origin::caller();
        self.cell.convention(Supplier::fitting(value.supply(&origin).link), origin)
    }

    /// Discards the explicit value and the additions, so that the convention applies again.
    ///
    /// # Errors
    ///
    /// The property is locked.
    #[track_caller]
    pub fn unset(&mut self) -> Result<()> {
        self.cell.unset(Origin::caller())
    }

    /// Sets the property to what `change` makes of it as it is wired now. Unlike a link to the
    /// property itself, this makes no loop.
    ///
    /// # Errors
    ///
    /// The property is locked.
    #[track_caller]
    pub fn update<R: Supplies<T, Marker>, Marker>(
        &mut self,
        change: impl FnOnce(Provider<T>) -> R,
    ) -> Result<()> {
        self.cell.check_unlocked(&Origin::caller())?;
        self.set(change(self.clone().provider()))
    }

    /// Evaluates the property now, keeps the result, absence too, and locks it.
    ///
    /// # Errors
    ///
    /// The evaluation failed, which leaves the property as it was.
    #[track_caller]
    pub fn finalize_value(&mut self) -> Result<()> {
        machine::read(&self.cell.link, ReadMode::Finalize(Origin::caller())).map(drop)
    }

    /// Allows writes until the first read, direct or through a link, and then keeps its result.
    #[track_caller]
    pub fn finalize_on_read(&mut self) {
        self.cell.finalize_on_read(Origin::caller());
    }

    /// Rejects further writes. A link stays live.
    #[track_caller]
    pub fn disallow_changes(&mut self) {
        self.cell.disallow_changes(Origin::caller());
    }

    /// The value.
    ///
    /// # Errors
    ///
    /// As for [`Provider::get`].
    #[track_caller]
    pub fn get(&self) -> Result<T> {
        self.provider().get()
    }

    /// The value, or `None` where there is none.
    ///
    /// # Errors
    ///
    /// As for [`Provider::try_get`].
    #[track_caller]
    pub fn try_get(&self) -> Result<Option<T>> {
        self.provider().try_get()
    }

    /// The value, or `fallback` where there is none.
    ///
    /// # Errors
    ///
    /// As for [`Provider::get_or`].
    #[track_caller]
    pub fn get_or<Marker>(&self, fallback: impl Becomes<T, Marker>) -> Result<T> {
        self.provider().get_or(fallback)
    }

    /// Where the last addition was written, or else the value or convention that applies.
    pub fn origin(&self) -> Option<Origin> {
        self.cell.origin()
    }

    /// [`Provider::map`] on a live link.
    #[track_caller]
    pub fn map<U: Clone + Send + Sync + 'static>(
        &self,
        transform: impl Fn(T) -> U + Send + Sync + 'static,
    ) -> Provider<U> {
        self.provider().map(transform)
    }

    /// [`Provider::flat_map`] on a live link.
    #[track_caller]
    pub fn flat_map<P: Linkable>(
        &self,
        choose: impl Fn(T) -> P + Send + Sync + 'static,
    ) -> Provider<P::Value> {
        self.provider().flat_map(choose)
    }

    /// [`Provider::filter`] on a live link.
    #[track_caller]
    pub fn filter(&self, keep: impl Fn(&T) -> bool + Send + Sync + 'static) -> Provider<T> {
        self.provider().filter(keep)
    }

    /// [`Provider::zip`] on a live link.
    #[track_caller]
    pub fn zip<P: Linkable>(&self, other: P) -> Provider<(T, P::Value)> {
        self.provider().zip(other)
    }

    /// [`Provider::or_else`] on a live link.
    #[track_caller]
    pub fn or_else<Marker>(&self, fallback: impl Supplies<T, Marker>) -> Provider<T> {
        self.provider().or_else(fallback)
    }

    /// [`Provider::cached`] on a live link.
    #[track_caller]
    pub fn cached(&self) -> Provider<T> {
        self.provider().cached()
    }

    /// [`Provider::built_by`] on a live link. The property itself is not marked.
    #[track_caller]
    pub fn built_by(&self, path: impl AsRef<str>) -> Provider<T> {
        self.provider().built_by(path)
    }

    /// The [producers](Provider::producers) of what it is linked to.
    pub fn producers(&self) -> Vec<String> {
        self.cell.producers()
    }
}

impl<T: Field + Clone> Default for Property<T> {
    #[track_caller]
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Property<T> {
    fn clone(&self) -> Self {
        Self { cell: self.cell.duplicate(), downcast: self.downcast }
    }
}

/// A panic in a closure leaves the property as it was.
impl<T> UnwindSafe for Property<T> {}
impl<T> RefUnwindSafe for Property<T> {}

impl<T: fmt::Debug> fmt::Debug for Property<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::wiring(&self.cell.link, self.downcast, f)
    }
}

impl<T: Field + Clone> Field for Property<T> {
    type Role = role::Lazy<T::Role>;
    type Final = T;

    fn field_schema() -> &'static Schema {
        const { &Schema::plain::<Self>(property_shape::<T>(T::field_schema, || Box::new(Self::new()))) }
    }
}

/// The shape of a `Property<T>`.
pub(crate) const fn property_shape<T: Provided>(inner: SchemaFn, blank: fn() -> Boxed) -> Shape {
    Shape::Lazy(LazyShape {
        inner,
        cell: |property| &cast::<Property<T>>(property).cell,
        clone_inner: |value| Box::new(cast::<T>(value).clone()),
        blank,
        writes: LazyCell::WRITES,
    })
}

/// Gives a shape its `LazyWrites`. The `write` module implements this, since it imports this one.
pub(crate) trait Writable {
    const WRITES: &'static Erased;
}

impl<T: Field + Clone> Blank for Property<T> {
    fn blank() -> Self {
        Self::new()
    }
}

/// `Property` itself is not an argument. If it were, the impl for `&T` would clone it, and so cut
/// the link.
impl<T: Field + Clone + Argument> Argument for &Property<T> {
    fn into_data(self, origin: &Origin) -> Data {
        self.provider().into_data(origin)
    }
}
