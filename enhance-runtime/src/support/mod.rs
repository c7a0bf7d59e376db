//! Everything that generated code names, in one flat module. So the macros emit short paths, and
//! rely on nothing in the user's scope, not even the prelude.

mod calls;
mod defaults;
mod demands;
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
pub use shapes::*;

pub use crate::accepts::role::form::Written;
pub use crate::accepts::role::{Block, Scalar, Wraps};
pub use crate::accepts::{
    Accepts, Action, Editable, Loose, NoActions, Refillable, SetMethod, Strict, With, WithActions,
};
pub use crate::argument::{Argument, typed};
pub use crate::convert::{Converter, Placeholder, Raw};
pub use crate::cursor::Cursor;
pub use crate::data::Data;
pub use crate::erased::{Erased, cast, cast_mut, mismatch, unbox};
pub use crate::field::{Blank, Field};
pub use crate::handle::Handle;
pub use crate::managed::{
    Cast, Configurable, Element, Extensible, Includes, Managed, NotEnhanced, Readable,
};
pub use crate::origin::Origin;
pub use crate::schema::{
    About, Access, DefaultValue, ElementType, Enhancements, Enum, ErasedCast, Method, Notes,
    Parameter, PropertyOptions, PropertySchema, RustType, Schema, Shape, Struct, Variant,
    VariantForm, Wrapper,
};
