//! A provider on its way to a property whose type only a schema knows.

use std::any::TypeId;
use std::path::PathBuf;
use std::time::Duration;

use super::graph::{Kind, Link, Purpose};
use super::producers::reaches_secret;
use super::{Property, Provided, Provider, Shared, own};
use crate::argument::Argument;
use crate::data::Data;
use crate::erased::Boxed;
use crate::field::Field;
use crate::origin::Origin;
use crate::problem::Result;
use crate::schema::{Schema, SchemaFn};

/// A provider without its type.
#[derive(Clone)]
pub struct Supplier {
    pub(super) link: Link,
    schema: Option<SchemaFn>,
    /// `None` once the values have the receiving property's type.
    to_data: Option<fn(Shared, &Origin) -> Data>,
}

/// Whether a message may show a provided value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Secrecy {
    /// It may.
    Public,
    /// The value may be made from a secret.
    Secret,
}

impl Supplier {
    /// Supplies `value`, which has the receiving property's type.
    pub fn fixed(value: Boxed, origin: Origin) -> Self {
        Self::fitting(Link::new(Kind::Fixed(Shared::from(value)), origin))
    }

    pub(super) fn fitting(link: Link) -> Self {
        Self { link, schema: None, to_data: None }
    }

    /// The schema of what it provides, where that is known without evaluating it.
    pub fn provides(&self) -> Option<&'static Schema> {
        self.schema.map(|schema| schema())
    }

    /// Passes each value through `convert`, which gives it the receiving property's type. A supplier
    /// that is fixed or already converted has that type, and stays as it is.
    #[must_use]
    pub fn converted(
        self,
        origin: Origin,
        convert: impl Fn(Data, Secrecy) -> Result<Boxed> + Send + Sync + 'static,
    ) -> Self {
        let Some(to_data) = self.to_data else { return self };
        let (written, source) = (origin.clone(), self.link.clone());
        let fit = Box::new(move |value: Shared| {
            let attempt = |secrecy| convert(to_data(Shared::clone(&value), &written), secrecy);
            // Looking upstream takes as long as the chain is, so it waits for a refusal to word.
            let converted =
                attempt(Secrecy::Public).or_else(|error| match reaches_secret(&source) {
                    true => attempt(Secrecy::Secret),
                    false => Err(error),
                });
            converted.map(|value| Some(Shared::from(value)))
        });
        Self::fitting(Link::new(Kind::Mapped(self.link, Purpose::Fit, fit), origin))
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
    common.into_iter().find(|schema| schema().rust.id == id)
}

impl<T: Provided + Argument> Argument for Provider<T> {
    fn into_data(self, _: &Origin) -> Data {
        Data::Lazy(Supplier {
            link: self.link,
            schema: self.schema.or_else(|| common_schema(TypeId::of::<T>())),
            to_data: Some(|value, origin| own::<T>(value).into_data(origin)),
        })
    }
}

/// Only a reference: were `Property` an argument, a reference to it would be cloned on the way,
/// which would cut the link.
impl<T: Field + Clone + Argument> Argument for &Property<T> {
    fn into_data(self, origin: &Origin) -> Data {
        self.provider().into_data(origin)
    }
}
