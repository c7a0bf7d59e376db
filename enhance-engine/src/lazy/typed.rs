//! The two typed views of the graph. Their other methods are in `provider.rs` and `property.rs`.

use enhance_runtime::origin::Origin;
use enhance_runtime::schema::SchemaFn;

use super::cell::LazyCell;
use super::debug;
use super::graph::{Link, VertexKind};
use super::shared::Provided;
use super::supplier::Supplier;

/// A value that is computed when it is read, and that may be absent.
///
/// Building a provider runs nothing, and each read asks again. Clones share their wiring. `Debug`
/// shows that wiring without evaluating it; there is no `Display`.
///
/// ```
/// use enhance::Provider;
///
/// let jobs = Provider::<u32>::absent().or_else(4).map(|cores| cores * 2);
/// assert_eq!(jobs.get()?, 8);
/// # Ok::<(), enhance::Error>(())
/// ```
#[must_use = "a provider does nothing until it is read or linked"]
pub struct Provider<T> {
    pub(super) link: Link,
    /// The schema of `T`, where a property told it.
    pub(super) schema: Option<SchemaFn>,
    pub(super) downcast: debug::Downcast<T>,
}

impl<T> Provider<T> {
    /// Supplies its values to a property of the same type.
    pub(crate) fn into_fitting_supplier(self) -> Supplier {
        Supplier::fitting(self.link)
    }
}

/// A setting that holds a value or a live link to a [`Provider`], over a convention.
///
/// Writers take a `T`, a `Provider<T>` or a `&Property<T>`. A clone starts in the same state, locks
/// included, and is independent from then on; [`provider`](Self::provider) gives a live link.
///
/// ```
/// use enhance::Property;
///
/// let mut name = Property::<String>::new();
/// let mut file = Property::<String>::new();
/// file.convention(name.map(|name| format!("{name}.tar")))?;
///
/// name.set("app")?;
/// assert_eq!(file.get()?, "app.tar");
/// # Ok::<(), enhance::Error>(())
/// ```
pub struct Property<T> {
    pub(super) cell: LazyCell,
    pub(super) downcast: debug::Downcast<T>,
}

impl<T: 'static> Provider<T> {
    pub(super) fn new(kind: VertexKind, origin: Origin) -> Self {
        Self::linked(Link::new(kind, origin), None)
    }

    pub(super) fn linked(link: Link, schema: Option<SchemaFn>) -> Self {
        Self { link, schema, downcast: debug::downcast }
    }

    /// Another provider of the same type.
    #[track_caller]
    pub(super) fn derived(&self, kind: VertexKind) -> Self {
        Self::linked(Link::new(kind, Origin::caller()), self.schema)
    }
}

impl<T: Provided> Property<T> {
    /// A live link: each read of it asks this property.
    pub fn provider(&self) -> Provider<T> {
        Provider::linked(self.cell.0.clone(), Some(self.cell.value_schema()))
    }
}
