//! A value that is worked out on each read.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

use super::graph::{Answer, Kind, Link, Purpose};
use super::input::{Becomes, Computed, Linkable, Supplies};
use super::machine::{self, Mode};
use super::{Provided, Shared, debug, messages, own, producers};
use crate::erased::cast;
use crate::origin::Origin;
use crate::problem::Result;
use crate::schema::SchemaFn;

/// A value that is worked out when it is read, and that may be absent.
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
    downcast: debug::Downcast<T>,
}

fn shared<T: Provided>(value: T) -> Shared {
    Arc::new(value)
}

impl<T: 'static> Provider<T> {
    pub(super) fn new(kind: Kind, origin: Origin) -> Self {
        Self::linked(Link::new(kind, origin), None)
    }

    pub(super) fn linked(link: Link, schema: Option<SchemaFn>) -> Self {
        Self { link, schema, downcast: debug::downcast }
    }

    /// Another provider of the same type.
    #[track_caller]
    fn derived(&self, kind: Kind) -> Self {
        Self::linked(Link::new(kind, Origin::caller()), self.schema)
    }
}

impl<T: Clone + Send + Sync + 'static> Provider<T> {
    /// Always provides `value`.
    #[track_caller]
    pub fn of(value: T) -> Self {
        Self::new(Kind::Fixed(shared(value)), Origin::caller())
    }

    /// Never has a value.
    #[track_caller]
    pub fn absent() -> Self {
        Self::new(Kind::Absent, Origin::caller())
    }

    /// Calls `compute` on each read. It returns a `T`, an `Option<T>` or a [`Result<T>`].
    #[track_caller]
    pub fn from_fn<R: Computed<T, M>, M>(compute: impl Fn() -> R + Send + Sync + 'static) -> Self {
        let compute = Box::new(move || compute().outcome().map(|value| value.map(shared::<T>)));
        Self::new(Kind::Computed(compute), Origin::caller())
    }

    /// The value.
    ///
    /// # Errors
    ///
    /// There is no value, something upstream failed, or the value needs itself.
    #[track_caller]
    pub fn get(&self) -> Result<T> {
        match machine::read(&self.link, Mode::Read(Some(Origin::caller())))? {
            Answer::Present(value) => Ok(own(value)),
            Answer::Absent(trail) => Err(messages::missing(&self.link, &trail).into()),
        }
    }

    /// The value, or `None` where there is none.
    ///
    /// # Errors
    ///
    /// Something upstream failed, or the value needs itself.
    #[track_caller]
    pub fn try_get(&self) -> Result<Option<T>> {
        Ok(machine::read(&self.link, Mode::Read(Some(Origin::caller())))?.value().map(own))
    }

    /// The value, or `fallback` where there is none.
    ///
    /// # Errors
    ///
    /// As for [`try_get`](Self::try_get): the fallback never hides a failure.
    #[track_caller]
    pub fn get_or<M>(&self, fallback: impl Becomes<T, M>) -> Result<T> {
        Ok(self.try_get()?.unwrap_or_else(|| fallback.convert()))
    }

    /// Where the provider was made or, for a link to a property, where that was last written.
    pub fn origin(&self) -> Option<Origin> {
        self.link.decided_at()
    }

    /// Provides what `transform` makes of the value.
    #[track_caller]
    pub fn map<U: Clone + Send + Sync + 'static>(
        &self,
        transform: impl Fn(T) -> U + Send + Sync + 'static,
    ) -> Provider<U> {
        let transform = Box::new(move |value| Ok(Some(shared(transform(own(value))))));
        Provider::new(Kind::Mapped(self.link.clone(), Purpose::Map, transform), Origin::caller())
    }

    /// Provides the value of the provider that `choose` returns.
    #[track_caller]
    pub fn flat_map<P: Linkable>(
        &self,
        choose: impl Fn(T) -> P + Send + Sync + 'static,
    ) -> Provider<P::Value> {
        let choose = Box::new(move |value| choose(own(value)).into_link().link);
        Provider::new(Kind::FlatMapped(self.link.clone(), choose), Origin::caller())
    }

    /// Provides the value where `keep` accepts it, and is otherwise absent.
    #[track_caller]
    pub fn filter(&self, keep: impl Fn(&T) -> bool + Send + Sync + 'static) -> Self {
        let keep = Box::new(move |value: Shared| Ok(keep(cast(&*value)).then_some(value)));
        self.derived(Kind::Mapped(self.link.clone(), Purpose::Filter, keep))
    }

    /// Provides both values, and is absent if either is.
    #[track_caller]
    pub fn zip<P: Linkable>(&self, other: P) -> Provider<(T, P::Value)> {
        let pair = |left, right| shared((own::<T>(left), own::<P::Value>(right)));
        Provider::new(
            Kind::Zipped(self.link.clone(), other.into_link().link, pair),
            Origin::caller(),
        )
    }

    /// Turns to `fallback`, a value or a provider, only where this one is absent.
    #[track_caller]
    pub fn or_else<M>(&self, fallback: impl Supplies<T, M>) -> Self {
        self.derived(Kind::OrElse(self.link.clone(), fallback.supply(&Origin::caller()).link))
    }

    /// Remembers the first answer, absence too. A failure is not remembered.
    #[track_caller]
    pub fn cached(&self) -> Self {
        self.derived(Kind::Cached(self.link.clone(), OnceLock::new()))
    }

    /// Marks the element at `path` as one that produces the value.
    #[track_caller]
    pub fn built_by(&self, path: impl AsRef<str>) -> Self {
        self.derived(Kind::BuiltBy(self.link.clone(), path.as_ref().into()))
    }

    /// The paths given to [`built_by`](Self::built_by) here and upstream, in order and each once.
    ///
    /// Only the source and the closure of a `flat_map` are evaluated, to find the provider that it
    /// leads to. No property becomes final.
    pub fn producers(&self) -> Vec<String> {
        producers::of(&self.link)
    }
}

impl<T> Clone for Provider<T> {
    fn clone(&self) -> Self {
        Self { link: self.link.clone(), ..*self }
    }
}

/// A panic in a closure leaves the wiring as it was.
impl<T> UnwindSafe for Provider<T> {}
impl<T> RefUnwindSafe for Provider<T> {}

impl<T: fmt::Debug> fmt::Debug for Provider<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Provider(")?;
        debug::wiring(&self.link, self.downcast, f)?;
        f.write_str(")")
    }
}
