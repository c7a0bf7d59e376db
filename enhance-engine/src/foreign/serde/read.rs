//! A serde `Deserializer` over a [`Value`], which parses strings as the type requests.

use enhance_runtime::conversion::Leniency;
use enhance_runtime::path::Segment;
use enhance_runtime::value::{Number, Value};
use serde_core::de::value::MapAccessDeserializer;
use serde_core::de::{
    DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Unexpected,
    Visitor,
};

use super::error::{BridgeError, BridgeResult};
use crate::commas::split_at_commas;
use crate::shell::{in_decimal, shell_bool};

/// What a string is offered as to a type that requests nothing in particular.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guess {
    /// A string.
    Nothing,
    /// A boolean or a number, if it is spelled exactly as one is printed.
    Scalars,
}

#[derive(Clone, Copy)]
pub(super) struct ValueReader<'a> {
    pub value: &'a Value,
    pub leniency: Leniency,
    /// Whether the value came from an environment variable or an argument.
    pub is_untyped: bool,
    pub guess: Guess,
}

impl<'a> ValueReader<'a> {
    pub fn strict(value: &'a Value) -> Self {
        Self { value, leniency: Leniency::Strict, is_untyped: false, guess: Guess::Nothing }
    }

    fn part<'p>(self, value: &'p Value) -> ValueReader<'p> {
        ValueReader {
            value,
            leniency: self.leniency,
            is_untyped: self.is_untyped,
            guess: self.guess,
        }
    }

    /// The value, if it is a string that may be parsed.
    fn parsable(self) -> Option<&'a str> {
        match self.value {
            Value::String(text) if self.leniency >= Leniency::ParseText => Some(text),
            _ => None,
        }
    }

    fn as_it_is<'de, V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        match self.value {
            Value::Bool(flag) => visitor.visit_bool(*flag),
            Value::Number(number) => visit_number(number, visitor),
            Value::String(text) => visitor.visit_str(text),
            Value::Path(path) => {
                visitor.visit_str(path.to_str().ok_or_else(|| BridgeError::new("it is not UTF-8"))?)
            }
            Value::List(elements) => self.visit_list(elements, visitor),
            Value::Map(table) => visitor.visit_map(EntryReader::new(self, table.iter())),
            _ => visitor.visit_unit(),
        }
    }

    fn visit_list<'de, V: Visitor<'de>>(
        self,
        elements: &[Value],
        visitor: V,
    ) -> BridgeResult<V::Value> {
        let mut reader = ElementReader { list: self, elements, position: 0 };
        let result = visitor.visit_seq(&mut reader)?;
        // A tuple stops reading when it is full.
        if reader.position < elements.len() {
            let expected = format!("{} elements", reader.position);
            return Err(Error::invalid_length(elements.len(), &expected.as_str()));
        }
        Ok(result)
    }

    fn integer<'de, V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        let Some(text) = self.parsable() else { return self.as_it_is(visitor) };
        let respelled = in_decimal(text).filter(|_| self.is_untyped);
        match parse_integer(respelled.as_deref().unwrap_or(text.trim())) {
            Some(integer) => visit_number(&integer, visitor),
            None => Err(Error::invalid_value(Unexpected::Str(text), &visitor)),
        }
    }

    fn float<'de, V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        if let Value::Number(number) = self.value {
            return visitor.visit_f64(number.as_f64());
        }
        let Some(text) = self.parsable() else { return self.as_it_is(visitor) };
        match text.trim().parse() {
            Ok(float) => visitor.visit_f64(float),
            Err(_) => Err(Error::invalid_value(Unexpected::Str(text), &visitor)),
        }
    }

    fn string<'de, V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        match self.value {
            Value::Bool(_) | Value::Number(_) if self.leniency == Leniency::Coerce => {
                visitor.visit_string(self.value.to_string())
            }
            _ => self.as_it_is(visitor),
        }
    }
}

fn parse_integer(text: &str) -> Option<Number> {
    text.parse::<i128>().map(Number::from).or_else(|_| text.parse::<u128>().map(Number::from)).ok()
}

/// `4`, `1.5` and `true` are scalars. `007` and `1.10` stay strings, since they would lose digits.
fn guess_scalar(text: &str) -> Option<Value> {
    let float = || text.parse().ok().filter(|float: &f64| float.is_finite()).map(Number::from);
    let number = || parse_integer(text).or_else(float).map(Value::from);
    let scalar = text.parse().ok().map(Value::Bool).or_else(number)?;
    (scalar.to_string().as_str() == text).then_some(scalar)
}

fn visit_number<'de, V: Visitor<'de>>(number: &Number, visitor: V) -> BridgeResult<V::Value> {
    if !number.is_integer() {
        visitor.visit_f64(number.as_f64())
    } else if let Some(integer) = number.as_u64() {
        visitor.visit_u64(integer)
    } else if let Some(integer) = number.as_i64() {
        visitor.visit_i64(integer)
    } else if let Ok(integer) = number.decimal().parse() {
        visitor.visit_u128(integer)
    } else if let Ok(integer) = number.decimal().parse() {
        visitor.visit_i128(integer)
    } else {
        Err(BridgeError::new("it is out of range"))
    }
}

macro_rules! requests {
    ($($reading:ident: $($method:ident($($unused:ty),*))*;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> BridgeResult<V::Value> {
            self.$reading(visitor)
        }
    )*)*};
}

impl<'de> Deserializer<'de> for ValueReader<'_> {
    type Error = BridgeError;

    requests! {
        integer: deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
            deserialize_i128() deserialize_u8() deserialize_u16() deserialize_u32()
            deserialize_u64() deserialize_u128();
        float: deserialize_f32() deserialize_f64();
        string: deserialize_char() deserialize_str() deserialize_string() deserialize_identifier();
        deserialize_seq: deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize);
        as_it_is: deserialize_bytes() deserialize_byte_buf() deserialize_unit() deserialize_map()
            deserialize_unit_struct(&'static str)
            deserialize_struct(&'static str, &'static [&'static str]);
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        match self.parsable().filter(|_| self.guess == Guess::Scalars).and_then(guess_scalar) {
            Some(scalar) => self.part(&scalar).as_it_is(visitor),
            None => self.as_it_is(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        let Some(text) = self.parsable() else { return self.as_it_is(visitor) };
        if let Some(flag) = shell_bool(text).filter(|_| self.is_untyped) {
            return visitor.visit_bool(flag);
        }
        match text.trim().parse() {
            Ok(flag) => visitor.visit_bool(flag),
            Err(_) => Err(Error::invalid_value(Unexpected::Str(text), &"`true` or `false`")),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> BridgeResult<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> BridgeResult<V::Value> {
        let Some(text) = self.parsable() else { return self.as_it_is(visitor) };
        // Only a string from the environment or an argument is a list with commas.
        let elements = if self.is_untyped {
            split_at_commas(text).map_err(BridgeError::new)?
        } else {
            vec![text.to_owned()]
        };
        self.visit_list(&elements.into_iter().map(Value::from).collect::<Vec<_>>(), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> BridgeResult<V::Value> {
        match self.value {
            Value::String(name) => visitor.visit_enum(name.as_str().into_deserializer()),
            Value::Map(table) if table.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(EntryReader::new(self, table.iter())))
            }
            Value::Map(_) => Err(BridgeError::new("expected a table whose one key is a variant")),
            _ => self.as_it_is(visitor),
        }
    }
}

struct ElementReader<'a> {
    list: ValueReader<'a>,
    elements: &'a [Value],
    position: usize,
}

impl<'de> SeqAccess<'de> for ElementReader<'_> {
    type Error = BridgeError;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> BridgeResult<Option<S::Value>> {
        let position = self.position;
        let Some(element) = self.elements.get(position) else { return Ok(None) };
        self.position += 1;
        let result = seed.deserialize(self.list.part(element));
        result.map(Some).map_err(|error| error.under(Segment::Index(position)))
    }
}

struct EntryReader<'a> {
    table: ValueReader<'a>,
    entries: indexmap::map::Iter<'a, String, Value>,
    current: Option<(&'a String, &'a Value)>,
}

impl<'a> EntryReader<'a> {
    fn new(table: ValueReader<'a>, entries: indexmap::map::Iter<'a, String, Value>) -> Self {
        Self { table, entries, current: None }
    }
}

impl<'de> MapAccess<'de> for EntryReader<'_> {
    type Error = BridgeError;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> BridgeResult<Option<S::Value>> {
        self.current = self.entries.next();
        let Some((key, _)) = self.current else { return Ok(None) };
        // Keys are strings in every file, whatever their type.
        let key = Value::from(key.as_str());
        let reader = ValueReader { leniency: Leniency::ParseText, ..ValueReader::strict(&key) };
        seed.deserialize(reader).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> BridgeResult<S::Value> {
        let (key, value) =
            self.current.ok_or_else(|| BridgeError::new("a value was requested before its key"))?;
        let result = seed.deserialize(self.table.part(value));
        result.map_err(|error| error.under(Segment::Key(key.clone())))
    }
}
