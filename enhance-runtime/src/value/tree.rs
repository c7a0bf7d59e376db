//! [`Value`] and [`Map`], which contain each other.

use std::fmt;
use std::ops::Index;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::number::Number;
use crate::names::display_key;

/// Any setting's value: what `get` and `export` return, and what a free-form property holds.
///
/// Indexing by key or position gives [`Value::Null`] where there is nothing. A value compares
/// with plain Rust values, as in `value == 5` or `value == "tar"`.
///
/// ```
/// use enhance::{Map, Value};
///
/// let value = Value::from(Map::from_iter([("ports", [80, 443])]));
/// assert_eq!(value["ports"][1], 443);
/// assert!(value["hosts"].is_null());
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Value {
    /// No value.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number of any size.
    Number(Number),
    /// Text.
    String(String),
    /// A path, which unlike text need not be UTF-8.
    Path(PathBuf),
    /// A list.
    List(Vec<Value>),
    /// A table, in the order in which its keys were written.
    Map(Map),
}

/// The table of a [`Value`]. It derefs to an [`IndexMap`], so it keeps its keys in order.
#[derive(Clone, Default)]
pub struct Map(pub(super) Box<MapContent>);

#[derive(Clone, Default)]
pub(super) struct MapContent {
    pub entries: IndexMap<String, Value>,
    /// Keys whose null clears an optional scalar, the only null that TOML can spell.
    pub cleared_scalars: Vec<String>,
}

impl Value {
    /// Whether this is [`Value::Null`].
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The boolean, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(flag) => Some(*flag),
            _ => None,
        }
    }

    /// The number, if this is one.
    pub fn as_number(&self) -> Option<&Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The integer, if this is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.as_number()?.as_i64()
    }

    /// The integer, if this is one that fits.
    pub fn as_u64(&self) -> Option<u64> {
        self.as_number()?.as_u64()
    }

    /// The nearest float, if this is a number.
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number().map(Number::as_f64)
    }

    /// The text, if this is text or a UTF-8 path.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            Self::Path(path) => path.to_str(),
            _ => None,
        }
    }

    /// The path, if this is a path or text.
    pub fn as_path(&self) -> Option<&Path> {
        match self {
            Self::String(text) => Some(Path::new(text)),
            Self::Path(path) => Some(path),
            _ => None,
        }
    }

    /// The elements, if this is a list.
    pub fn as_list(&self) -> Option<&[Value]> {
        match self {
            Self::List(elements) => Some(elements),
            _ => None,
        }
    }

    /// The table, if this is one.
    pub fn as_map(&self) -> Option<&Map> {
        match self {
            Self::Map(map) => Some(map),
            _ => None,
        }
    }

    /// The value under `key`, if this is a table that has it.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.as_map()?.get(key)
    }

    /// The kind of this value, such as "text" or "a list".
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "a boolean",
            Self::Number(number) if number.is_integer() => "an integer",
            Self::Number(_) => "a float",
            Self::String(_) => "text",
            Self::Path(_) => "a path",
            Self::List(_) => "a list",
            Self::Map(_) => "a table",
        }
    }

    /// Displays the value as a file would show it: like `Display`, but with text quoted.
    pub fn quoted(&self) -> impl fmt::Display + '_ {
        Quoted(self)
    }
}

struct Quoted<'a>(&'a Value);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::String(text) => write!(f, "{text:?}"),
            Value::Path(path) => write!(f, "{:?}", path.to_string_lossy()),
            other => write!(f, "{other}"),
        }
    }
}

/// Text and paths are written bare, so that a value can be used in `format!`; inside a list or a
/// table they are quoted.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = |position| if position == 0 { "" } else { ", " };
        match self {
            Self::Null => f.pad("null"),
            Self::Bool(flag) => flag.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::String(text) => text.fmt(f),
            Self::Path(path) => path.display().fmt(f),
            Self::List(elements) => {
                f.write_str("[")?;
                for (position, element) in elements.iter().enumerate() {
                    write!(f, "{}{}", separator(position), element.quoted())?;
                }
                f.write_str("]")
            }
            Self::Map(map) if map.is_empty() => f.write_str("{}"),
            Self::Map(map) => {
                f.write_str("{ ")?;
                for (position, (key, value)) in map.iter().enumerate() {
                    let key = display_key(key);
                    write!(f, "{}{key} = {}", separator(position), value.quoted())?;
                }
                f.write_str(" }")
            }
        }
    }
}

static NULL: Value = Value::Null;

impl Index<&str> for Value {
    type Output = Value;

    fn index(&self, key: &str) -> &Value {
        self.get(key).unwrap_or(&NULL)
    }
}

impl Index<usize> for Value {
    type Output = Value;

    fn index(&self, position: usize) -> &Value {
        self.as_list().and_then(|list| list.get(position)).unwrap_or(&NULL)
    }
}

/// A path equals the text that spells it, since files have only text to write a path with.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::Path(a), Self::Path(b)) => a == b,
            (Self::Path(path), Self::String(text)) | (Self::String(text), Self::Path(path)) => {
                path.as_os_str() == text.as_str()
            }
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Map(a), Self::Map(b)) => a == b,
            _ => false,
        }
    }
}
