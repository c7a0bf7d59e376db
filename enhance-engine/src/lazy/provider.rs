//! The methods of [`Provider`].

use std::any::TypeId;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use enhance_runtime::argument::Argument;
use enhance_runtime::data::Data;
use enhance_runtime::erased::cast;
use enhance_runtime::field::Field;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;
use enhance_runtime::schema::SchemaFn;

use super::evaluator::EVALUATOR;
use super::graph::{Answer, Purpose, VertexKind};
use super::input::{Becomes, Computed, Linkable, Supplies};
use super::machine::{self, ReadMode};
use super::shared::{Provided, Shared, own};
use super::supplier::Supplier;
use super::typed::Provider;
use super::{debug, messages, producers};

fn shared<T: Provided>(value: T) -> Shared {
    Arc::new(value)
}

impl<T: Clone + Send + Sync + 'static> Provider<T> {
    /// Always provides `value`.
    #[track_caller]
    pub fn of(value: T) -> Self {
        Self::new(VertexKind::Fixed(shared(value)), Origin::caller())
    }

    /// Never has a value.
    #[track_caller]
    pub fn absent() -> Self {
        Self::new(VertexKind::Absent, Origin::caller())
    }

    /// Calls `compute` on each read. It returns a `T`, an `Option<T>` or a [`Result<T>`].
    #[track_caller]
    pub fn from_fn<R: Computed<T, Marker>, Marker>(
        compute: impl Fn() -> R + Send + Sync + 'static,
    ) -> Self {
        let compute = Box::new(move || compute().outcome().map(|value| value.map(shared::<T>)));
        Self::new(VertexKind::Computed(compute), Origin::caller())
    }

    /// The value.
    ///
    /// # Errors
    ///
    /// There is no value, something upstream failed, or the value needs itself.
    #[track_caller]
    pub fn get(&self) -> Result<T> {
        match machine::read(&self.link, ReadMode::Read(Some(Origin::caller())))? {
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
        Ok(machine::read(&self.link, ReadMode::Read(Some(Origin::caller())))?.value().map(own))
    }

    /// The value, or `fallback` where there is none.
    ///
    /// # Errors
    ///
    /// As for [`try_get`](Self::try_get): the fallback never hides a failure.
    #[track_caller]
    pub fn get_or<Marker>(&self, fallback: impl Becomes<T, Marker>) -> Result<T> {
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
        Provider::new(
            VertexKind::Mapped(self.link.clone(), Purpose::Map, transform),
            Origin::caller(),
        )
    }

    /// Provides the value of the provider that `choose` returns.
    #[track_caller]
    pub fn flat_map<P: Linkable>(
        &self,
        choose: impl Fn(T) -> P + Send + Sync + 'static,
    ) -> Provider<P::Value> {
        let choose = Box::new(move |value| choose(own(value)).into_link().link);
        Provider::new(VertexKind::FlatMapped(self.link.clone(), choose), Origin::caller())
    }

    /// Provides the value where `keep` accepts it, and is otherwise absent.
    #[track_caller]
    pub fn filter(&self, keep: impl Fn(&T) -> bool + Send + Sync + 'static) -> Self {
        let keep = Box::new(move |value: Shared| Ok(keep(cast(&*value)).then_some(value)));
        self.derived(VertexKind::Mapped(self.link.clone(), Purpose::Filter, keep))
    }

    /// Provides both values, and is absent if either is.
    #[track_caller]
    pub fn zip<P: Linkable>(&self, other: P) -> Provider<(T, P::Value)> {
        let pair = |left, right| shared((own::<T>(left), own::<P::Value>(right)));
        Provider::new(
            VertexKind::Zipped(self.link.clone(), other.into_link().link, pair),
            Origin::caller(),
        )
    }

    /// Turns to `fallback`, a value or a provider, only where this one is absent.
    #[track_caller]
    pub fn or_else<Marker>(&self, fallback: impl Supplies<T, Marker>) -> Self {
        self.derived(VertexKind::OrElse(self.link.clone(), fallback.supply(&Origin::caller()).link))
    }

    /// Remembers the first answer, absence too. A failure is not remembered.
    #[track_caller]
    pub fn cached(&self) -> Self {
        self.derived(VertexKind::Cached(self.link.clone(), OnceLock::new()))
    }

    /// Marks the element at `path` as one that produces the value.
    #[track_caller]
    pub fn built_by(&self, path: impl AsRef<str>) -> Self {
        self.derived(VertexKind::BuiltBy(self.link.clone(), path.as_ref().into()))
    }

    /// The paths given to [`built_by`](Self::built_by) here and upstream, in order and each once.
    ///
    /// Only the source and the closure of a `flat_map` are evaluated, to find the provider that it
    /// leads to. No property becomes final.
    ///
    /// If that source is absent or fails, only its own producers are listed.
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

/// A provider's type need not be a [`Field`], so the usual ones are recognised by identity.
fn common_schema(id: TypeId) -> Option<SchemaFn> {
    macro_rules! among {
        ($($scalar:ty),*) => {
            [$(<$scalar>::field_schema as SchemaFn, <Vec<$scalar>>::field_schema as SchemaFn),*]
        };
    }
    let common = among!(
        String, PathBuf, bool, char, Duration, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16,
        u32, u64, u128, usize
    );
    common.into_iter().find(|schema| schema().id() == id)
}

impl<T: Provided + Argument> Argument for Provider<T> {
    fn into_data(self, _: &Origin) -> Data {
        let supplier = Supplier {
            evaluator: &EVALUATOR,
            link: self.link,
            schema: self.schema.or_else(|| common_schema(TypeId::of::<T>())),
            to_data: Some(|value, origin| own::<T>(value).into_data(origin)),
        };
        supplier.into_data()
    }
}
