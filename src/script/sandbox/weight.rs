//! Measuring the size and the memory use of a Rhai value.

use rhai::{Array, Dynamic, DynamicReadLock, FnPtr, Map};

use super::characters::Characters;
use super::types::{OpaqueValue, ScriptType};
use crate::script::limits::Limit;

// The approximate memory use of each, in bytes.
const ELEMENT: usize = 16;
const ENTRY: usize = 64;
const TEXT: usize = 48;
const ARRAY: usize = 48;
const MAP: usize = 512;

/// What the limits on one value count.
#[derive(Clone, Copy, Default)]
pub struct Size {
    /// The bytes in strings and byte arrays.
    pub text: usize,
    pub elements: usize,
    pub entries: usize,
}

impl Size {
    /// The size of the value's outermost level only, which takes constant time to find.
    pub fn shallow(value: &Dynamic) -> Self {
        let string = value.as_immutable_string_ref().map(|text| text.len());
        Self {
            text: string.or_else(|_| value.as_blob_ref().map(|bytes| bytes.len())).unwrap_or(0),
            elements: value.as_array_ref().map_or(0, |array| array.len()),
            entries: value.as_map_ref().map_or(0, |map| map.len()),
        }
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            text: self.text.max(other.text),
            elements: self.elements.max(other.elements),
            entries: self.entries.max(other.entries),
        }
    }
}

#[derive(Default)]
pub struct Weight {
    pub size: Size,
    /// The memory that it takes, with all that its closures have captured.
    pub bytes: usize,
    /// How many values were looked at.
    pub parts: usize,
    pub longest_text: usize,
}

/// The bounds at which measuring stops with an error.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub depth: usize,
    /// Closures share what they capture, so a small value can have exponentially many parts.
    pub bytes: usize,
}

fn contents<T: Clone + 'static>(value: &Dynamic) -> Result<DynamicReadLock<'_, T>, Limit> {
    value.read_lock().ok_or(Limit::UnknownType)
}

impl Weight {
    pub fn of(value: &Dynamic, bounds: Bounds) -> Result<Self, Limit> {
        let mut weight = Self::default();
        weight.add(value, 0, bounds).map(|()| weight)
    }

    fn add(&mut self, value: &Dynamic, depth: usize, bounds: Bounds) -> Result<(), Limit> {
        if depth > bounds.depth {
            return Err(Limit::Depth);
        }
        self.parts += 1;
        self.bytes += ELEMENT;
        if value.is_shared() {
            return self.add_captured(value, depth, bounds);
        }
        match ScriptType::of(value).ok_or(Limit::UnknownType)? {
            ScriptType::Unit
            | ScriptType::Boolean
            | ScriptType::Integer
            | ScriptType::Float
            | ScriptType::Character => {}
            ScriptType::Decimal | ScriptType::Range => self.bytes += ARRAY,
            ScriptType::String | ScriptType::Bytes => self.add_text(Size::shallow(value).text),
            ScriptType::Characters => {
                self.add_text(contents::<Characters>(value)?.text.len());
            }
            ScriptType::Opaque => {
                self.bytes += TEXT + contents::<OpaqueValue>(value)?.0.to_string().len();
            }
            ScriptType::Array => {
                let array = contents::<Array>(value)?;
                self.bytes += ARRAY;
                self.size.elements += array.len();
                array.iter().try_for_each(|part| self.add(part, depth + 1, bounds))?;
            }
            ScriptType::Map => {
                let map = contents::<Map>(value)?;
                self.bytes += MAP + map.len() * ENTRY;
                self.size.entries += map.len();
                for (key, part) in map.iter() {
                    self.bytes += key.len();
                    self.size.text += key.len();
                    self.add(part, depth + 1, bounds)?;
                }
            }
            ScriptType::Function => {
                let function = contents::<FnPtr>(value)?;
                self.bytes += ARRAY + function.fn_name().len();
                function.iter_curry().try_for_each(|part| self.add(part, depth + 1, bounds))?;
            }
        }
        Ok(())
    }

    fn add_text(&mut self, length: usize) {
        self.bytes += TEXT + length;
        self.size.text += length;
        self.longest_text = self.longest_text.max(length);
    }

    /// A captured variable counts towards memory use, but not towards the closure's `size`.
    fn add_captured(&mut self, cell: &Dynamic, depth: usize, bounds: Bounds) -> Result<(), Limit> {
        if self.bytes > bounds.bytes {
            return Err(Limit::Operations);
        }
        // A locked variable is the `this` of a call in progress.
        let Some(value) = cell.read_lock::<Dynamic>() else { return Ok(()) };
        let size = self.size;
        self.add(&value, depth, bounds)?;
        if depth > 0 {
            self.size = size;
        }
        Ok(())
    }
}
