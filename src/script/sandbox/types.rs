//! Every type that a value in a script can have. The meter rejects any other, so a type that a new
//! version or another feature of Rhai brings cannot escape the limits.

use std::any::TypeId;
use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use enhance_runtime::value::Value;
use rhai::packages::{BasicIteratorPackage, Package};
use rhai::{Array, Dynamic, Engine};

use super::characters::Characters;

/// A value that Rhai cannot represent: a huge integer, or a path that is not UTF-8. A script can
/// pass it on and print it, but cannot compute with an approximation of it.
#[derive(Clone)]
pub(super) struct OpaqueValue(pub Value);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ScriptType {
    Unit,
    Boolean,
    Integer,
    Float,
    /// Exists only if the host turns on Rhai's `decimal` feature.
    Decimal,
    Character,
    String,
    Array,
    Map,
    Function,
    /// From `to_blob()`.
    Bytes,
    /// From `chars()`.
    Characters,
    /// From `a..b`, `a..=b`, `range(..)` or `bits()`. It does not store its items.
    Range,
    Opaque,
}

/// Rhai does not export the types of these ranges, so they are taken from examples.
static PRIVATE_RANGES: LazyLock<Vec<TypeId>> = LazyLock::new(|| {
    let mut engine = Engine::new_raw();
    BasicIteratorPackage::new().register_into_engine(&mut engine);
    let examples =
        engine.eval_expression::<Array>("[range(0, 1, 1), range(0.0, 1.0, 1.0), bits(0)]");
    examples.unwrap_or_default().iter().map(Dynamic::type_id).collect()
});

impl ScriptType {
    /// The type of `value`, or `None` if it is not a known one.
    pub fn of(value: &Dynamic) -> Option<Self> {
        Some(match value {
            _ if value.is_int() => Self::Integer,
            _ if value.is_string() => Self::String,
            _ if value.is_array() => Self::Array,
            _ if value.is_map() => Self::Map,
            _ if value.is_unit() => Self::Unit,
            _ if value.is_bool() => Self::Boolean,
            _ if value.is_float() => Self::Float,
            _ if value.is_char() => Self::Character,
            _ if value.is_fnptr() => Self::Function,
            _ if value.is_blob() => Self::Bytes,
            _ if value.is::<Characters>() => Self::Characters,
            _ if value.is::<OpaqueValue>() => Self::Opaque,
            _ if value.is::<Range<i64>>() || value.is::<RangeInclusive<i64>>() => Self::Range,
            _ if PRIVATE_RANGES.contains(&value.type_id()) => Self::Range,
            _ if value.type_name() == "decimal" => Self::Decimal,
            _ => return None,
        })
    }
}
