//! Helpers for building JSON Schema objects.

use enhance_runtime::value::{Map, Value};

/// The pattern of a string that has a `${..}`.
pub(super) const INTERPOLATION: &str = r"\$\{";

pub(super) trait Keywords: Sized {
    fn set(&mut self, key: &str, value: impl Into<Value>);

    fn merge(&mut self, more: Map);

    /// Adds a schema to `allOf`.
    fn add_constraint(&mut self, more: Map);

    fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.set(key, value);
        self
    }
}

impl Keywords for Map {
    fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.insert(key.to_owned(), value.into());
    }

    fn merge(&mut self, mut more: Map) {
        self.extend(more.drain(..));
    }

    fn add_constraint(&mut self, more: Map) {
        if more.is_empty() {
            return;
        }
        if let Value::List(all) = self.entry("allOf".to_owned()).or_insert(Value::List(Vec::new()))
        {
            all.push(more.into());
        }
    }
}

pub(super) fn of_type(name: &str) -> Map {
    Map::new().with("type", name)
}

/// A table with any keys. tombi allows none unless the schema says so.
pub(super) fn any_table() -> Map {
    of_type("object").with("additionalProperties", true)
}

pub(super) fn nothing() -> Map {
    Map::new().with("not", Map::new())
}

pub(super) fn any_of(schemas: impl IntoIterator<Item = Map>) -> Map {
    let mut schemas: Vec<_> = schemas.into_iter().collect();
    match schemas.len() {
        0 | 1 => schemas.pop().unwrap_or_else(nothing),
        _ => Map::new().with("anyOf", schemas),
    }
}

pub(super) fn one_of_names<S: Into<Value>>(names: impl IntoIterator<Item = S>) -> Map {
    match names.into_iter().map(Into::into).collect::<Vec<Value>>() {
        none if none.is_empty() => nothing(),
        names => Map::new().with("enum", names),
    }
}

pub(super) fn required_key(key: &str) -> Map {
    Map::new().with("required", [key])
}

/// A table that has `key`, with a value that `schema` accepts.
pub(super) fn has(key: &str, schema: Map) -> Map {
    required_key(key).with("properties", Map::new().with(key, schema))
}

pub(super) fn lacks(key: &str) -> Map {
    of_type("object").with("not", required_key(key))
}

pub(super) fn when(condition: Map, then: Map) -> Map {
    Map::new().with("if", condition).with("then", then)
}

/// A table that has no two of `keys`.
pub(super) fn at_most_one(keys: &[&str]) -> Map {
    let excludes = |(at, key): (usize, &&str)| {
        let later: Map = keys[at + 1..].iter().map(|other| (*other, false)).collect();
        (!later.is_empty()).then(|| ((*key).to_owned(), Map::new().with("properties", later)))
    };
    let rules: Map = keys.iter().enumerate().filter_map(excludes).collect();
    if rules.is_empty() { rules } else { Map::new().with("dependentSchemas", rules) }
}
