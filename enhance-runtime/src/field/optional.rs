//! `Option` and `Box`.

use std::any::type_name;
use std::cell::Cell;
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

/// The schema of an `Option<T>`.
pub const fn option_schema<T: Send + Sync + 'static>(inner: SchemaFn) -> Schema {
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

/// The schema of a `Box<T>`.
pub const fn box_schema<T: Send + Sync + 'static>(inner: SchemaFn) -> Schema {
    Schema::plain::<Box<T>>(Shape::Wrapper(Wrapper {
        inner,
        get: |boxed| &**cast::<Box<T>>(boxed),
        get_mut: |boxed| &mut **cast_mut::<Box<T>>(boxed),
        wrap: |inner| Box::new(Box::<T>::new(unbox(inner))),
    }))
}

impl<T: Field> Field for Box<T> {
    type Role = role::Wraps<Self, T>;
    type Final = Self;

    fn field_schema() -> &'static Schema {
        const { &box_schema::<T>(T::field_schema) }
    }
}

impl<T: Blank> Blank for Box<T> {
    fn blank() -> Self {
        let _open = OpenBox::enter(type_name::<Self>());
        Self::new(T::blank())
    }
}

/// Counts the blank boxes being built inside each other. The derive rejects a type that starts
/// with a box of itself, but it cannot see two types that start with boxes of each other.
struct OpenBox;

thread_local!(static OPEN_BOXES: Cell<u8> = const { Cell::new(0) });

impl OpenBox {
    const DEEPEST: u8 = 32;

    fn enter(name: &str) -> Self {
        let depth = OPEN_BOXES.get();
        assert!(
            depth < Self::DEEPEST,
            "a new `{name}` contains itself forever; put it in an `Option`"
        );
        OPEN_BOXES.set(depth + 1);
        Self
    }
}

impl Drop for OpenBox {
    fn drop(&mut self) {
        OPEN_BOXES.set(OPEN_BOXES.get() - 1);
    }
}
