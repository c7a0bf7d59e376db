//! Everything that generated code names, in one flat module. So the macros emit short paths, and
//! rely on nothing in the user's scope, not even the prelude.

mod calls;
mod defaults;
mod demands;
mod facts;
mod foreign;
mod like_serde;
mod shapes;

pub use std::borrow::Borrow;
pub use std::default::Default;
pub use std::marker::{PhantomData, Send, Sync};
pub use std::ops::Deref;
pub use std::option::Option::{self, None, Some};
pub use std::primitive::{bool, usize};
pub use std::result::Result::Ok;

pub use calls::*;
pub use defaults::*;
pub use demands::*;
pub use facts::*;
pub use foreign::*;
pub use like_serde::*;
pub use shapes::*;

pub use enhance_runtime::argument::{Argument, typed};
pub use enhance_runtime::conversion::Raw;
pub use enhance_runtime::convert::{Converter, Placeholder};
pub use enhance_runtime::data::Data;
pub use enhance_runtime::erased::{Erased, cast, cast_mut, mismatch, unbox};
pub use enhance_runtime::field::role::form::AlwaysText;
pub use enhance_runtime::field::role::{Block, Scalar, Shorthand, Untagged, Wraps};
pub use enhance_runtime::field::{Blank, Field, Managed, Role};
pub use enhance_runtime::origin::Origin;
pub use enhance_runtime::schema::{
    About, Access, DefaultValue, ElementType, Enhancements, Enum, Method, Notes, Parameter,
    PropertyOptions, PropertySchema, RustType, Schema, SerdeRules, Shape, Struct, Tagging, Variant,
    VariantForm, Wrapper,
};

pub use crate::accepts::{
    Accepts, Action, CoercingSetMethod, CoercingSetter, Editable, NoActions, OneOrMany, Refillable,
    SetMethod, Strict, With, WithActions,
};
pub use crate::foreign::{BySerde, ByText, Textual};
pub use crate::handle::{Configurable, Element, Extensible, Handle};
pub use crate::read::{Cast, CastChain, Includes, Readable, Selects};
pub use crate::write::{Cursor, TAGGED_WRITES, UNTAGGED_WRITES};
