//! A provider on its way to a property whose type only a schema knows.

use std::sync::Arc;

use enhance_runtime::data::Data;
use enhance_runtime::erased::{Boxed, Erased, cast};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;
use enhance_runtime::schema::{Schema, SchemaFn};

use super::evaluator::{EVALUATOR, Evaluator};
use super::graph::{Link, Purpose, VertexKind};
use super::shared::Shared;
use crate::model_id::ModelId;

/// A provider without its type.
#[derive(Clone)]
pub struct Supplier {
    pub(super) link: Link,
    pub(super) schema: Option<SchemaFn>,
    /// `None` once the values have the receiving property's type.
    pub(super) to_data: Option<fn(Shared, &Origin) -> Data>,
    pub(super) evaluator: &'static Evaluator,
}

impl Supplier {
    /// The supplier inside a [`Data::Lazy`].
    pub fn of(erased: &Arc<Erased>) -> Self {
        cast::<Self>(&**erased).clone()
    }

    /// The data that links a property to this.
    pub fn into_data(self) -> Data {
        Data::Lazy(Arc::new(self))
    }

    /// Supplies `value`, which has the receiving property's type.
    pub fn fixed(value: Boxed, origin: Origin) -> Self {
        Self::fitting(Link::new(VertexKind::Fixed(Shared::from(value)), origin))
    }

    /// Supplies the values of `link`, which have the receiving property's type.
    pub(super) fn fitting(link: Link) -> Self {
        Self { link, schema: None, to_data: None, evaluator: &EVALUATOR }
    }

    /// The schema of what it provides, where that is known without evaluating it.
    pub fn provides(&self) -> Option<&'static Schema> {
        self.schema.map(|schema| schema())
    }

    /// The elements that produce its value.
    pub fn producers(&self) -> Vec<String> {
        (self.evaluator.producers)(&self.link)
    }

    /// Those of its producers that are elements of another model than `model`.
    pub(crate) fn producers_outside(&self, model: ModelId) -> Vec<String> {
        (self.evaluator.producers_outside)(&self.link, model)
    }

    /// Passes each value through `convert`, which gives it the receiving property's type. A supplier
    /// that is fixed or already converted has that type, and stays as it is.
    #[must_use]
    pub fn converted(
        self,
        origin: Origin,
        convert: impl Fn(Data) -> Result<Boxed> + Send + Sync + 'static,
    ) -> Self {
        let Some(to_data) = self.to_data else { return self };
        let written = origin.clone();
        let fit = Box::new(move |value: Shared| {
            convert(to_data(value, &written)).map(|value| Some(Shared::from(value)))
        });
        Self::fitting(Link::new(VertexKind::Mapped(self.link, Purpose::Fit, fit), origin))
    }
}
