//! Map keys, which are text in files and any scalar in Rust.

use std::borrow::Cow;
use std::path::PathBuf;

use super::{Export, View};
use crate::convert::{Conversion, Leniency, Raw, Refusal};
use crate::erased::{Boxed, Erased};
use crate::schema::{ScalarKind, Schema, Shape};
use crate::scope::Scope;

/// A key as files write it.
pub fn key_text(schema: &'static Schema, key: &Erased) -> String {
    if let Some(text) = key.downcast_ref::<String>() {
        return text.clone();
    }
    let exported = View::bare(key, schema).export_part(Export::WHOLE);
    exported.ok().flatten().unwrap_or_default().to_string()
}

/// The key that `text` spells, and its usual spelling: `7` for `007`.
pub(crate) fn parse_key<'t>(
    schema: &'static Schema,
    text: &'t str,
) -> Result<(Boxed, Cow<'t, str>), Refusal> {
    let key: Boxed = match &schema.shape {
        Shape::Scalar(ScalarKind::Text, _) => return Ok((Box::new(text.to_owned()), text.into())),
        // Keys are never altered, so a path is not resolved.
        Shape::Scalar(ScalarKind::Path, _) => Box::new(PathBuf::from(text)),
        Shape::Scalar(_, ops) => {
            ops.build(Raw::Text(text), &mut Conversion::new(&Scope::global(), Leniency::ParseText))?
        }
        Shape::Wrapper(wrapper) => (wrapper.wrap)(parse_key((wrapper.inner)(), text)?.0),
        _ => {
            return Err(Refusal::because(format!(
                "{} is not a scalar, so it cannot be a key",
                schema.name()
            )));
        }
    };
    let usual = key_text(schema, &*key);
    Ok((key, usual.into()))
}
