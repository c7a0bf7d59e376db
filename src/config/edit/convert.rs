//! From a value as it is typed in an argument to the value that a file stores.

use std::path::{Component, Path, PathBuf};

use enhance_engine::commas::split_at_commas;
use enhance_engine::write::parse_untyped;
use enhance_runtime::conversion::PathHandling;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ScalarKind, Schema, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::value::{Map, Value};

use crate::config::Format;

pub(super) struct WordConverter<'a> {
    pub format: Format,
    /// Where the relative paths in the file start.
    pub base: Option<&'a Path>,
    pub paths: PathHandling,
    pub interpolates: bool,
    /// What a free-form value holds now, which decides how to read the new one.
    pub present: Option<&'a Value>,
}

impl WordConverter<'_> {
    /// Text that `schema` rejects is returned as it looks, for the trial load to say what is wrong.
    pub fn convert(&self, schema: Option<&'static Schema>, text: &str) -> Result<Value, Problem> {
        let Some(schema) = schema else { return Ok(by_its_look(text)) };
        Ok(match &schema.shape {
            _ if self.interpolates && text.contains("${") => text.into(),
            Shape::Optional(..) if text.is_empty() => {
                let is_empty_table =
                    self.format == Format::Toml && schema.is_cleared_by_empty_table();
                if is_empty_table { Map::new().into() } else { Value::Null }
            }
            Shape::Optional(inner, _) => self.convert(Some(inner()), text)?,
            Shape::Wrapper(wrapper) => self.convert(Some((wrapper.inner)()), text)?,
            Shape::Lazy(lazy) => self.convert(Some((lazy.inner)()), text)?,
            Shape::List(list) => {
                let element = |element: &String| self.convert(Some((list.element)()), element);
                Value::List(split(text)?.iter().map(element).collect::<Result<_, _>>()?)
            }
            Shape::Dynamic => match self.present {
                Some(Value::String(_)) => text.into(),
                Some(Value::List(_)) => split(text)?.into(),
                _ => by_its_look(text),
            },
            Shape::Scalar(ScalarKind::Duration, _) if text.ends_with(char::is_alphabetic) => {
                text.into()
            }
            Shape::Enum(_) if !schema.is_untagged() => text.into(),
            Shape::Struct(_) => match schema.shorthand_property() {
                Some(property) if property.schema().core().id() != schema.id() => {
                    let paths = property.paths_within(self.paths);
                    Self { paths, ..*self }.convert(Some(property.schema()), text)?
                }
                _ => by_its_look(text),
            },
            _ => match parse_untyped(schema, text, Scope::project("."), self.paths) {
                // A table is the long form of this text, with every default written out.
                Some(Value::Map(_)) | None => by_its_look(text),
                Some(Value::Path(_)) if !is_relative(text) => text.into(),
                Some(value) => self.with_relative_paths(value),
            },
        })
    }

    fn with_relative_paths(&self, value: Value) -> Value {
        match value {
            Value::List(elements) => {
                elements.into_iter().map(|element| self.with_relative_paths(element)).collect()
            }
            Value::Path(path) => {
                let relative = self.base.and_then(|base| relative_to(base, &path));
                let path = relative.unwrap_or(path);
                path.to_str().map(Value::from).unwrap_or(Value::Path(path))
            }
            value => value,
        }
    }
}

fn split(text: &str) -> Result<Vec<String>, Problem> {
    split_at_commas(text).map_err(|reason| {
        Problem::new(ProblemKind::InvalidValue, format!("the value is not a list: {reason}"))
            .with_help(r#"write a list as `a,b`, `[a,b]` or `["a","b"]`"#)
    })
}

/// A boolean or a number if that prints as `text` does, so `007` and `1.10` stay strings.
fn by_its_look(text: &str) -> Value {
    let float = text.parse::<f64>().ok().filter(|float| float.is_finite());
    let readings = [
        text.parse::<bool>().ok().map(Value::from),
        text.parse::<i128>().ok().map(Value::from),
        float.map(Value::from),
    ];
    for reading in readings.into_iter().flatten() {
        let printed = reading.to_string();
        if printed == text {
            return reading;
        }
    }
    text.into()
}

/// Whether the path `text` depends on the working directory.
fn is_relative(text: &str) -> bool {
    Path::new(text).is_relative() && !Path::new(text).starts_with("~") && !text.starts_with("file:")
}

/// The way from `base` to `path`, with `/` on every system. `None` unless they have the same root.
fn relative_to(base: &Path, path: &Path) -> Option<PathBuf> {
    let shared = base.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return None;
    }
    let up = base.components().skip(shared).map(|_| Component::ParentDir);
    let parts = up.chain(path.components().skip(shared)).map(|part| part.as_os_str().to_str());
    let text = parts.collect::<Option<Vec<_>>>()?.join("/");
    Some(match text.as_str() {
        "" => ".".into(),
        text if is_relative(text) => text.into(),
        text => format!("./{text}").into(),
    })
}
