//! [`Notation`], through which every scalar type is read and written.

use std::marker::PhantomData;

use crate::conversion::{Conversion, Raw, Rejection};
use crate::erased::{Boxed, Erased, cast, cast_mut};
use crate::schema::{ScalarKind, ScalarOps, Shape};
use crate::value::Value;

/// How one scalar type is read and written.
pub trait Notation: 'static {
    /// The scalar type.
    type Target: Send + Sync + 'static;

    /// Whether serde does the conversion.
    const USES_SERDE: bool = false;

    /// What is accepted, where the scalar's kind says only that it is parsed from a string.
    const ACCEPTS: Option<&'static str> = None;

    /// Converts, and loses nothing.
    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self::Target, Rejection>;

    /// The form that `parse` reads back, however strict it is.
    fn export(value: &Self::Target) -> Value;
}

struct Notated<N>(PhantomData<fn() -> N>);

/// The shape of the scalar that `N` reads and writes.
pub const fn scalar_shape<N: Notation>(kind: ScalarKind) -> Shape {
    Shape::Scalar(kind, &Notated::<N>(PhantomData))
}

impl<N: Notation> ScalarOps for Notated<N> {
    fn assign(
        &self,
        target: &mut Erased,
        raw: Raw<'_>,
        conversion: &mut Conversion<'_>,
    ) -> Result<(), Rejection> {
        *cast_mut(target) = N::parse(raw, conversion)?;
        Ok(())
    }

    fn assign_some(
        &self,
        target: &mut Erased,
        raw: Raw<'_>,
        conversion: &mut Conversion<'_>,
    ) -> Result<(), Rejection> {
        *cast_mut(target) = Some(N::parse(raw, conversion)?);
        Ok(())
    }

    fn assign_all(
        &self,
        target: &mut Erased,
        raws: &mut dyn Iterator<Item = Raw<'_>>,
        count: usize,
        conversion: &mut Conversion<'_>,
    ) -> Result<(), Rejection> {
        let mut elements = Vec::with_capacity(count);
        for raw in raws {
            elements.push(N::parse(raw, conversion)?);
        }
        *cast_mut(target) = elements;
        Ok(())
    }

    fn build(&self, raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Boxed, Rejection> {
        Ok(Box::new(N::parse(raw, conversion)?))
    }

    fn export(&self, value: &Erased) -> Value {
        N::export(cast(value))
    }

    fn uses_serde(&self) -> bool {
        N::USES_SERDE
    }

    fn accepts(&self) -> Option<&'static str> {
        N::ACCEPTS
    }
}
