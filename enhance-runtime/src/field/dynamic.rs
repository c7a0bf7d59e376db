//! `Value`, for a property that takes anything.

use super::{Blank, Field, role};
use crate::schema::{Schema, Shape};
use crate::value::Value;

impl Field for Value {
    type Role = role::Dynamic;
    type Final = Self;

    fn field_schema() -> &'static Schema {
        const { &Schema::plain::<Self>(Shape::Dynamic) }
    }
}

impl Blank for Value {
    fn blank() -> Self {
        Self::Null
    }
}
