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
///
/// # Threads and limits
///
/// Threads can read at the same time. A finalizing or `cached` read evaluates once while the other
/// threads wait. A panic in a closure reaches the reader and leaves the provider usable. A failure
/// upstream is reported under the name of the property that was read. A loop is an error even if it
/// passes through a closure that ignores the error, or is entered from several threads.
///
/// | Case | What happens |
/// |---|---|
/// | A chain of combinators and links | Uses no stack. 100,000 links can be read and dropped on a 2 MiB stack |
/// | Closures that call `get()` on each other | A `limit` error once they have used 1 MiB of stack |
/// | More than a million nested `flat_map` results | A `limit` error |
/// | More than 1,024 threads inside one closure | A `cycle` error, on the assumption that the closure reads itself on a new thread |
/// | A finalizing or `cached` closure waits for a thread that reads the same value | Blocks, as `OnceLock` does |
/// | One read reaches a source by many routes | The source is evaluated once for each route, unless it is `cached()` |
/// | A loop that is never unlinked | Keeps its memory, like any `Arc` cycle |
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
///
/// # Locking
///
/// A rejected write says where the property was locked. Locking never affects the properties
/// upstream, and a read that fails or panics locks nothing. A read through a link counts as a read,
/// as does a validator's.
///
/// # As a field of a managed type
///
/// - `Convention(x)` replaces the convention, and `Reset` goes back to the latest one. A convention
///   that is overridden is never evaluated.
/// - Provided values are converted on each read, as the owner's `coerce` allows. A relative path
///   resolves in the scope of the property that receives it.
/// - Linking fails at once if the provider's type can never fit, provided that it is a property, a
///   standard scalar or a `Vec` of one. Any other mismatch fails the read.
/// - A write to one part of the value, such as `limits.lines`, leaves the other parts following the
///   link. Calling a method on the value, or giving a part a whole struct, works on the current
///   value and ends the link.
/// - `export()` evaluates each property, and leaves out those that are absent.
/// - `#[managed(required)]` makes finishing check that there is a value, without making it final. A
///   `validate` function receives the `T`.
/// - An element that is added to a lazy list must be complete, and cannot have extra properties.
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
        Provider::linked(self.cell.link.clone(), Some(self.cell.value_schema()))
    }
}
