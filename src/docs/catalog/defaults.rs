//! Reads defaults from a new value, built in a placeholder directory.

use std::path::Path;

use enhance_engine::read::{Export, View};
use enhance_engine::write::{Cursor, Session};
use enhance_runtime::erased::Boxed;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::state::State;
use enhance_runtime::value::Value;

use super::types::Initial;
use crate::docs::portable::PortablePaths;

/// Deep, so that a default such as `../../out` stays inside it.
const PLACEHOLDER_DIR: &str = "/<scope>/<1>/<2>/<3>/<4>/<5>/<6>/<7>/<8>";

/// A value that has its defaults and nothing else.
pub(super) struct DefaultInstance {
    value: Boxed,
    schema: &'static Schema,
    state: State,
}

impl DefaultInstance {
    pub fn of_struct(schema: &'static Schema) -> Option<Self> {
        let Shape::Struct(record) = &schema.shape else { return None };
        Some(Self::new(schema, (record.blank)(), |cursor| cursor.initialise()))
    }

    pub fn of_variant(schema: &'static Schema, blank: Boxed) -> Self {
        Self::new(schema, blank, |cursor| cursor.initialise_variant())
    }

    fn new(schema: &'static Schema, mut value: Boxed, fill: impl FnOnce(&mut Cursor<'_>)) -> Self {
        let mut state = State::default();
        let mut session = Session::new(Scope::project(PLACEHOLDER_DIR));
        fill(&mut Cursor::root(&mut *value, schema, &mut state, &mut session, ""));
        Self { value, schema, state }
    }

    pub fn view(&self) -> View<'_> {
        View::new(&*self.value, self.schema, &self.state)
    }
}

/// What a property of a [`DefaultInstance`] holds. `expression` is its default as it was written.
pub(super) fn initial(view: View<'_>, expression: Option<&str>) -> Initial {
    let is_nested = matches!(view.unwrapped().schema.shape, Shape::Struct(_) | Shape::Container(_));
    let portable = PortablePaths::new(&Scope::project(PLACEHOLDER_DIR));
    match fixed_value(view) {
        Ok(None | Some(Value::Null)) => Initial::Unset,
        Ok(Some(value)) if is_nested && is_own_default(view, &value) => Initial::Nested,
        Ok(Some(value)) => match as_written(&value, expression, &portable) {
            Some(value) => Initial::Value(value),
            None if is_nested => Initial::Nested,
            None => Initial::Computed,
        },
        Err(Unknown) if is_nested => Initial::Nested,
        Err(Unknown) => Initial::Computed,
    }
}

/// What a property of a model's element holds once its rules have run.
pub(super) fn set_by_rule(view: View<'_>, portable: &PortablePaths) -> Initial {
    match fixed_value(view) {
        _ if view.secrecy.is_secret() => Initial::Hidden,
        Ok(None) => Initial::Unset,
        Ok(Some(value)) => portable_value(&value, portable).map_or(Initial::Computed, Initial::of),
        Err(Unknown) => Initial::Computed,
    }
}

/// A value that a rule wrote, with its paths relative to the scope, unless it names another
/// directory of this machine.
pub(super) fn portable_value(value: &Value, portable: &PortablePaths) -> Option<Value> {
    match value {
        Value::Path(path) if portable.is_inside_base(path) => Some(portable.path(path).into()),
        Value::Path(_) => as_written(&value.to_string().into(), None, portable),
        Value::List(elements) => {
            elements.iter().map(|element| portable_value(element, portable)).collect()
        }
        Value::Map(map) => {
            let entry = |(key, part): (&String, _)| {
                as_written(&key.into(), None, portable)?;
                Some((key.clone(), portable_value(part, portable)?))
            };
            map.iter().map(entry).collect::<Option<_>>().map(Value::Map)
        }
        other => as_written(other, None, portable),
    }
}

/// The value is known only when the host runs.
struct Unknown;

fn fixed_value(view: View<'_>) -> Result<Option<Value>, Unknown> {
    let mut is_live = false;
    view.walk(&Trail::Root(""), &mut |_, part| {
        is_live |= part.lazy_cell().is_some_and(|cell| cell.is_live());
    });
    if is_live { Err(Unknown) } else { view.export_part(Export::NODE).map_err(|_| Unknown) }
}

/// Whether a nested value is what a new one of its type would be.
fn is_own_default(view: View<'_>, value: &Value) -> bool {
    DefaultInstance::of_struct(view.unwrapped().schema)
        .is_none_or(|own| matches!(fixed_value(own.view()), Ok(Some(own)) if own == *value))
}

/// `value` with its paths as an author writes them, unless it names a directory of this machine.
fn as_written(value: &Value, expression: Option<&str>, portable: &PortablePaths) -> Option<Value> {
    let is_spelled = |text: &str| expression.is_some_and(|source| source.contains(text));
    match value {
        // Only a `verbatim` path is still relative.
        Value::Path(path) if path.is_relative() => Some(path.to_string_lossy().into_owned().into()),
        Value::Path(path) => {
            let whole = path.to_string_lossy();
            let shown = portable.path(path);
            match shown.chars().next() {
                _ if is_in_placeholder_dir(path) => Some(shown.into()),
                _ if is_spelled(&whole) => Some(whole.into_owned().into()),
                Some('~') if is_spelled("\"~") => Some(shown.into()),
                // The path may come from a constant, but it may also be specific to this machine.
                _ => None,
            }
        }
        Value::String(text) => {
            let is_temporary = Path::new(text).starts_with(std::env::temp_dir());
            (is_spelled(text) || (!is_temporary && portable.text(text) == *text))
                .then(|| value.clone())
        }
        Value::List(elements) => {
            elements.iter().map(|element| as_written(element, expression, portable)).collect()
        }
        Value::Map(map) => {
            let entry = |(key, part): (&String, _)| {
                as_written(&key.into(), expression, portable)?;
                Some((key.clone(), as_written(part, expression, portable)?))
            };
            map.iter().map(entry).collect::<Option<_>>().map(Value::Map)
        }
        other => Some(other.clone()),
    }
}

fn is_in_placeholder_dir(path: &Path) -> bool {
    path.iter().any(|name| name == "<scope>")
}
