//! `#[managed(serde)]`: a bridge between a [`Value`] and any serde type.

mod error;
mod read;
mod write;

use std::marker::PhantomData;

use enhance_runtime::conversion::{Conversion, Leniency, Raw, Rejection};
use enhance_runtime::convert::Notation;
use enhance_runtime::value::Value;
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;

use error::BridgeError;
use read::{Guess, ValueReader};
use write::to_value;

/// Reads a type through `Deserialize` and writes it through `Serialize`.
pub struct Deserialized<T>(PhantomData<T>);

impl<T: Serialize + DeserializeOwned + Send + Sync + 'static> Notation for Deserialized<T> {
    type Target = T;
    const USES_SERDE: bool = true;

    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<T, Rejection> {
        let value = raw.to_value();
        let Conversion { leniency, is_untyped, .. } = *conversion;
        let read =
            |guess| T::deserialize(ValueReader { value: &value, leniency, is_untyped, guess });
        // An untagged enum requests no type, so `4` from the environment is offered to it as a
        // number and then as a string. A string in quotes is offered as a string first.
        let result = if is_untyped {
            read(Guess::Scalars).or_else(|_| read(Guess::Nothing))
        } else if leniency > Leniency::Strict {
            read(Guess::Nothing).or_else(|error| read(Guess::Scalars).map_err(|_| error))
        } else {
            read(Guess::Nothing)
        };
        result.map_err(|error| Rejection::Because(error.to_string()))
    }

    fn export(value: &T) -> Value {
        let whole = match to_value(value) {
            Ok(whole) => whole,
            Err(error) => return format!("<cannot be serialized: {error}>").into(),
        };
        // TOML has no null, so `None` fields are left out if that reads back as the same value.
        let mut shorter = whole.clone();
        if remove_null_entries(&mut shorter) && read_back::<T>(&shorter).as_ref() == Ok(&whole) {
            shorter
        } else {
            whole
        }
    }
}

fn read_back<T: Serialize + DeserializeOwned>(value: &Value) -> Result<Value, BridgeError> {
    to_value(&T::deserialize(ValueReader::strict(value))?)
}

/// Returns whether there were any.
fn remove_null_entries(value: &mut Value) -> bool {
    let mut found = false;
    match value {
        Value::List(elements) => {
            for element in elements {
                found |= remove_null_entries(element);
            }
        }
        Value::Map(table) => table.retain(|_, entry| {
            found |= entry.is_null() || remove_null_entries(entry);
            !entry.is_null()
        }),
        _ => {}
    }
    found
}
