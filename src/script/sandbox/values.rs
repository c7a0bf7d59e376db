//! Converting between [`Value`] and Rhai's [`Dynamic`].

use std::sync::Arc;

use enhance_runtime::value::{Number, Value};
use rhai::{Array, Dynamic, FnPtr, Map, Module};

use super::Meter;
use super::types::{OpaqueValue, ScriptType};
use crate::script::limits::Limit;

/// How many bytes of text count as one operation when they are copied.
const BYTES_PER_OPERATION: usize = 64;

pub(super) fn register_opaque_value(library: &mut Module) {
    library.set_custom_type::<OpaqueValue>("a value too large or odd to compute with");
    for name in ["to_string", "to_debug"] {
        library.set_native_fn(name, |opaque: OpaqueValue| Ok(opaque.0.to_string()));
    }
}

pub fn to_dynamic(value: &Value) -> Dynamic {
    let plain = match value {
        Value::Null => Some(Dynamic::UNIT),
        Value::Bool(flag) => Some((*flag).into()),
        Value::Number(number) if number.is_integer() => number.as_i64().map(Dynamic::from_int),
        Value::Number(number) => Some(number.as_f64().into()),
        Value::List(elements) => {
            Some(Dynamic::from_array(elements.iter().map(to_dynamic).collect()))
        }
        Value::Map(map) => Some(Dynamic::from_map(
            map.iter().map(|(key, part)| (key.into(), to_dynamic(part))).collect(),
        )),
        text => text.as_str().map(Into::into),
    };
    plain.unwrap_or_else(|| Dynamic::from(OpaqueValue(value.clone())))
}

/// Why a Rhai value cannot become a [`Value`].
pub enum NotConvertible {
    /// It is of this kind, such as "a function".
    Kind(&'static str),
    LimitExceeded(Limit),
}

impl From<Limit> for NotConvertible {
    fn from(limit: Limit) -> Self {
        Self::LimitExceeded(limit)
    }
}

/// Copies values out of a run, and counts the cost.
#[derive(Clone)]
pub struct ValueConverter {
    pub meter: Arc<Meter>,
    pub spellings: Arc<[Number]>,
}

impl ValueConverter {
    /// The float at `position` in `spellings`, tagged with that position so that `1.10` is later
    /// written as `1.10`. Rhai keeps the tag through variables and calls.
    pub(super) fn spelled(&self, position: i64) -> Dynamic {
        let number =
            usize::try_from(position).ok().and_then(|position| self.spellings.get(position));
        let mut float = Dynamic::from_float(number.map_or(f64::NAN, Number::as_f64));
        float.set_tag(position.saturating_add(1).try_into().unwrap_or_default());
        float
    }

    fn number(&self, float: f64, tagged: &Dynamic) -> Number {
        let position = usize::try_from(tagged.tag()).ok().and_then(|tag| tag.checked_sub(1));
        let spelled = position.and_then(|position| self.spellings.get(position));
        spelled.filter(|number| number.as_f64() == float).cloned().unwrap_or_else(|| float.into())
    }

    /// Counts the cost of a copy of `value`.
    pub fn spend_on(&self, value: &Value) -> Result<(), Limit> {
        self.meter.spend(1)?;
        match value {
            Value::List(elements) => elements.iter().try_for_each(|part| self.spend_on(part)),
            Value::Map(map) => map.values().try_for_each(|part| self.spend_on(part)),
            scalar => self.spend_on_text(scalar.as_str().unwrap_or_default()),
        }
    }

    fn spend_on_text(&self, text: &str) -> Result<(), Limit> {
        self.meter.spend((text.len() / BYTES_PER_OPERATION) as u64)
    }

    fn enter(&self, depth: usize) -> Result<(), Limit> {
        if depth > self.meter.limits.depth { Err(Limit::Depth) } else { self.meter.spend(1) }
    }

    pub fn to_value(&self, value: &Dynamic) -> Result<Value, NotConvertible> {
        self.value_at(value, 0)
    }

    fn value_at(&self, value: &Dynamic, depth: usize) -> Result<Value, NotConvertible> {
        self.enter(depth)?;
        if let Some(array) = value.read_lock::<Array>() {
            return array.iter().map(|part| self.value_at(part, depth + 1)).collect();
        }
        if let Some(map) = value.read_lock::<Map>() {
            let entries =
                map.iter().map(|(key, part)| Ok((key.as_str(), self.value_at(part, depth + 1)?)));
            return entries.collect::<Result<_, NotConvertible>>().map(Value::Map);
        }
        self.scalar(value.flatten_clone())
    }

    fn scalar(&self, value: Dynamic) -> Result<Value, NotConvertible> {
        if let Ok(text) = value.as_immutable_string_ref() {
            self.spend_on_text(&text)?;
            return Ok(text.as_str().into());
        }
        let plain = (value.as_unit().map(|()| Value::Null))
            .or_else(|_| value.as_bool().map(Value::from))
            .or_else(|_| value.as_int().map(Value::from))
            .or_else(|_| value.as_char().map(Value::from))
            .or_else(|_| value.as_float().map(|float| self.number(float, &value).into()));
        let kind = match ScriptType::of(&value) {
            Some(ScriptType::Function) => "a function",
            Some(ScriptType::Bytes) => "a byte array",
            Some(ScriptType::Characters) => "the result of `chars()`",
            Some(ScriptType::Range) => "a range",
            _ => "a value of this type",
        };
        plain.or_else(|_| {
            value.try_cast::<OpaqueValue>().map(|opaque| opaque.0).ok_or(NotConvertible::Kind(kind))
        })
    }

    /// A deep copy of `value`, for a block that may run later or on another thread. Variables that
    /// its closures captured become read-only, since an assignment would only change the copy.
    pub fn detached(&self, value: &Dynamic) -> Result<Dynamic, Limit> {
        self.meter.spend(1)?;
        // This fails if closures capture each other in a cycle, so `detach` need not check for one.
        self.meter.measure(value)?;
        self.meter.admit(value)?;
        let mut copy = value.flatten_clone();
        detach(&mut copy);
        Ok(copy)
    }
}

fn detach(value: &mut Dynamic) {
    if let Some(mut array) = value.write_lock::<Array>() {
        for element in array.iter_mut() {
            detach(element);
        }
        return;
    }
    if let Some(mut map) = value.write_lock::<Map>() {
        for entry in map.values_mut() {
            detach(entry);
        }
        return;
    }
    let Some(mut function) = value.write_lock::<FnPtr>() else { return };
    for captured in function.iter_curry_mut() {
        let mut copy = captured.flatten_clone();
        detach(&mut copy);
        *captured = if captured.is_shared() { copy.into_read_only().into_shared() } else { copy };
    }
}
