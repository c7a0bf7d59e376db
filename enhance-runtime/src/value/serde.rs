//! `Serialize` for [`Value`], so that an export can go to any serde format.

use serde_core::ser::{Error, Serialize, Serializer};

use super::{Map, Number, NumberRepr, Value};

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(flag) => serializer.serialize_bool(*flag),
            Self::Number(number) => number.serialize(serializer),
            Self::String(text) => serializer.serialize_str(text),
            Self::Path(path) => path.serialize(serializer),
            Self::List(elements) => serializer.collect_seq(elements),
            Self::Map(map) => map.serialize(serializer),
        }
    }
}

impl Serialize for Map {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self)
    }
}

/// An integer wider than 64 bits is written as text, because few formats can hold it.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(integer) = self.as_i64() {
            serializer.serialize_i64(integer)
        } else if let Some(integer) = self.as_u64() {
            serializer.serialize_u64(integer)
        } else if self.is_integer() {
            serializer.serialize_str(&self.decimal())
        } else if self.as_f64().is_finite() || matches!(self.repr(), NumberRepr::Float(_)) {
            serializer.serialize_f64(self.as_f64())
        } else {
            Err(S::Error::custom(format_args!("{self} is too large for a float")))
        }
    }
}
