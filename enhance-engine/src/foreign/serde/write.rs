//! A serde `Serializer` that makes a [`Value`]. Enums are laid out as in JSON.

use enhance_runtime::value::{Map, Value};
use serde_core::ser::{
    Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant, Serializer,
};

use super::error::{BridgeError, BridgeResult};

type StaticName = &'static str;

pub(super) fn to_value<T: Serialize + ?Sized>(value: &T) -> BridgeResult<Value> {
    value.serialize(ValueWriter)
}

struct ValueWriter;

macro_rules! scalars {
    ($($method:ident: $scalar:ty),*) => {$(
        fn $method(self, scalar: $scalar) -> BridgeResult<Value> {
            Ok(scalar.into())
        }
    )*};
}

impl Serializer for ValueWriter {
    type Ok = Value;
    type Error = BridgeError;
    type SerializeSeq = ListWriter;
    type SerializeTuple = ListWriter;
    type SerializeTupleStruct = ListWriter;
    type SerializeTupleVariant = ListWriter;
    type SerializeMap = TableWriter;
    type SerializeStruct = TableWriter;
    type SerializeStructVariant = TableWriter;

    scalars! {
        serialize_bool: bool, serialize_char: char, serialize_str: &str,
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64,
        serialize_i128: i128, serialize_u128: u128, serialize_f32: f32, serialize_f64: f64
    }

    fn serialize_bytes(self, bytes: &[u8]) -> BridgeResult<Value> {
        Ok(bytes.iter().copied().collect())
    }

    fn serialize_none(self) -> BridgeResult<Value> {
        Ok(Value::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, inner: &T) -> BridgeResult<Value> {
        to_value(inner)
    }

    fn serialize_unit(self) -> BridgeResult<Value> {
        Ok(Value::Null)
    }

    fn serialize_unit_struct(self, _: StaticName) -> BridgeResult<Value> {
        Ok(Value::Null)
    }

    fn serialize_unit_variant(
        self,
        _: StaticName,
        _: u32,
        variant: StaticName,
    ) -> BridgeResult<Value> {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: StaticName,
        inner: &T,
    ) -> BridgeResult<Value> {
        to_value(inner)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: StaticName,
        _: u32,
        variant: StaticName,
        inner: &T,
    ) -> BridgeResult<Value> {
        Ok(under_variant(Some(variant), to_value(inner)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> BridgeResult<ListWriter> {
        Ok(ListWriter::default())
    }

    fn serialize_tuple(self, _: usize) -> BridgeResult<ListWriter> {
        Ok(ListWriter::default())
    }

    fn serialize_tuple_struct(self, _: StaticName, _: usize) -> BridgeResult<ListWriter> {
        Ok(ListWriter::default())
    }

    fn serialize_tuple_variant(
        self,
        _: StaticName,
        _: u32,
        variant: StaticName,
        _: usize,
    ) -> BridgeResult<ListWriter> {
        Ok(ListWriter { variant: Some(variant), ..ListWriter::default() })
    }

    fn serialize_map(self, _: Option<usize>) -> BridgeResult<TableWriter> {
        Ok(TableWriter::default())
    }

    fn serialize_struct(self, _: StaticName, _: usize) -> BridgeResult<TableWriter> {
        Ok(TableWriter::default())
    }

    fn serialize_struct_variant(
        self,
        _: StaticName,
        _: u32,
        variant: StaticName,
        _: usize,
    ) -> BridgeResult<TableWriter> {
        Ok(TableWriter { variant: Some(variant), ..TableWriter::default() })
    }
}

fn under_variant(variant: Option<StaticName>, content: Value) -> Value {
    match variant {
        Some(name) => Map::from_iter([(name, content)]).into(),
        None => content,
    }
}

#[derive(Default)]
struct ListWriter {
    variant: Option<StaticName>,
    elements: Vec<Value>,
}

macro_rules! lists {
    ($($list:ident::$method:ident),*) => {$(
        impl $list for ListWriter {
            type Ok = Value;
            type Error = BridgeError;

            fn $method<T: Serialize + ?Sized>(&mut self, element: &T) -> BridgeResult<()> {
                self.elements.push(to_value(element)?);
                Ok(())
            }

            fn end(self) -> BridgeResult<Value> {
                Ok(under_variant(self.variant, Value::List(self.elements)))
            }
        }
    )*};
}

lists! {
    SerializeSeq::serialize_element, SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field
}

#[derive(Default)]
struct TableWriter {
    variant: Option<StaticName>,
    entries: Map,
    next_key: String,
}

impl SerializeMap for TableWriter {
    type Ok = Value;
    type Error = BridgeError;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> BridgeResult<()> {
        let key = to_value(key)?;
        if matches!(key, Value::Null | Value::List(_) | Value::Map(_)) {
            return Err(BridgeError::new(format_args!("{} cannot be a key", key.type_name())));
        }
        self.next_key = key.to_string();
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> BridgeResult<()> {
        self.entries.insert(std::mem::take(&mut self.next_key), to_value(value)?);
        Ok(())
    }

    fn end(self) -> BridgeResult<Value> {
        Ok(self.entries.into())
    }
}

macro_rules! structs {
    ($($table:ident),*) => {$(
        impl $table for TableWriter {
            type Ok = Value;
            type Error = BridgeError;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: StaticName, value: &T) -> BridgeResult<()> {
                self.entries.insert(key.to_owned(), to_value(value)?);
                Ok(())
            }

            fn end(self) -> BridgeResult<Value> {
                Ok(under_variant(self.variant, self.entries.into()))
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);
