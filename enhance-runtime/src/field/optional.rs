//! `Option` and `Box`.

use std::marker::PhantomData;

use super::{Blank, Field};
use crate::erased::{Boxed, Erased, cast, cast_mut, unbox};
use crate::field::role;
use crate::schema::{OptionOps, Schema, SchemaFn, Shape, Wrapper};

struct OptionOf<T>(PhantomData<fn() -> T>);

impl<T: Send + Sync + 'static> OptionOps for OptionOf<T> {
    fn get<'a>(&self, option: &'a Erased) -> Option<&'a Erased> {
        Some(cast::<Option<T>>(option).as_ref()?)
    }

    fn get_mut<'a>(&self, option: &'a mut Erased) -> Option<&'a mut Erased> {
        Some(cast_mut::<Option<T>>(option).as_mut()?)
    }

    fn build(&self, inner: Option<Boxed>) -> Boxed {
        Box::new(inner.map(unbox::<T>))
    }
}

pub(crate) const fn option_schema<T: Send + Sync + 'static>(inner: SchemaFn) -> Schema {
    Schema::plain::<Option<T>>(Shape::Optional(inner, &OptionOf::<T>(PhantomData)))
}

impl<T: Field> Field for Option<T> {
    type Role = role::Optional<T, T::Role>;
    type Final = Self;

    fn field_schema() -> &'static Schema {
        const { &option_schema::<T>(T::field_schema) }
    }
}

impl<T: Field> Blank for Option<T> {
    fn blank() -> Self {
        None
    }
}

/// A box is not [`Blank`]: that keeps a type from building itself forever.
impl<T: Field> Field for Box<T> {
    type Role = role::Wraps<Self, T>;
    type Final = Self;

    fn field_schema() -> &'static Schema {
        const {
            &Schema::plain::<Self>(Shape::Wrapper(Wrapper {
                inner: T::field_schema,
                get: |boxed| &**cast::<Self>(boxed),
                get_mut: |boxed| &mut **cast_mut::<Self>(boxed),
                wrap: |inner| Box::new(Self::new(unbox(inner))),
            }))
        }
    }
}
