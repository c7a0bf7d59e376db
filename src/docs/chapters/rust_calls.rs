//! How Rust code sets a property through its handle.

use enhance_runtime::value::Value;

use super::syntax::ANY_VALUE;
use super::writer::TopicWriter;
use crate::config::Format;
use crate::config::write::scalar;
use crate::docs::catalog::{Accessor, PlacePattern, Property};

/// The calls that the property's type opted into, on a handle called `handle`.
pub(super) fn rust_calls(
    writer: &TopicWriter<'_>,
    property: &Property,
    handle: &str,
) -> Vec<String> {
    let catalog = writer.catalog;
    if catalog.is_block(&property.ty) {
        let accessor =
            property.accessor.filter(|accessor| accessor.enhancements.actions && !property.is_lazy);
        let block = |accessor: Accessor| {
            rust_call(handle, accessor, &format!("{0}(|{0}| {{ .. }})", accessor.field))
        };
        return accessor.map(block).into_iter().collect();
    }
    let is_growable = catalog.is_growable(&property.ty);
    if property.is_read_only && !is_growable {
        return Vec::new();
    }
    let example = writer.example_of(&property.ty, property.options, property.initial.value());
    in_rust(property, handle, example.as_ref(), is_growable)
}

/// `None` if the value has no simple Rust literal.
pub(super) fn rust_literal(value: &Value) -> Option<String> {
    match value {
        Value::List(all) if !all.is_empty() => Some(format!(
            "[{}]",
            all.iter().map(rust_literal).collect::<Option<Vec<_>>>()?.join(", ")
        )),
        Value::Bool(_) | Value::Number(_) => Some(scalar::inline(Format::Json, value)),
        Value::String(text) => Some(format!("{text:?}")),
        _ => None,
    }
}

fn rust_call(handle: &str, accessor: Accessor, call: &str) -> String {
    match accessor.through {
        Some(field) => format!("{handle}.{field}(|{field}| {{ {field}.{call}; }});"),
        None => format!("{handle}.{call};"),
    }
}

fn in_rust(
    property: &Property,
    handle: &str,
    example: Option<&Value>,
    is_growable: bool,
) -> Vec<String> {
    let value = example.and_then(rust_literal).unwrap_or(ANY_VALUE.to_owned());
    let by_name = |method: &str| {
        format!(
            "{handle}.{method}({:?}, {value});",
            PlacePattern::default().key(property.name).path()
        )
    };
    let call = |accessor, method: &str| rust_call(handle, accessor, &format!("{method}({value})"));
    let setter = property.accessor.filter(|accessor| accessor.enhancements.setters);
    let setter = setter.map(|accessor| {
        call(accessor, &format!("set_{}", accessor.field.trim_start_matches("r#")))
    });
    let set_method = property
        .accessor
        .filter(|accessor| accessor.enhancements.set_methods)
        .map(|accessor| call(accessor, accessor.field));
    if is_growable {
        let adds = set_method.unwrap_or_else(|| by_name("add"));
        return vec![setter.unwrap_or_else(|| by_name("set")), format!("{adds} // adds")];
    }
    let typed: Vec<_> = set_method.into_iter().chain(setter).collect();
    if typed.is_empty() { vec![by_name("set")] } else { typed }
}
