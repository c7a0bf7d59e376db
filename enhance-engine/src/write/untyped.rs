//! What environment variables and arguments accept besides the spellings of files and Rust code.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::mode::WriteMode;
use crate::shell::{in_decimal, shell_bool};

/// The value of `text`, if it is a shell's spelling of this `kind`: `yes` or `0x1f`.
pub(super) fn shell_value(kind: &ScalarKind, text: &str) -> Option<Value> {
    match kind {
        ScalarKind::Bool => shell_bool(text).map(Value::from),
        ScalarKind::Integer { .. } | ScalarKind::BigInteger => in_decimal(text).map(Value::from),
        _ => None,
    }
}

/// Warns if `item` gives the required `field` an empty string. That usually comes from a variable
/// that was never set, as in `APP_TOKEN=$TOKEN`.
pub(super) fn warn_if_empty(field: &mut Cursor<'_>, item: &Item, mode: WriteMode<'_>) {
    let is_empty = match &item.data {
        Data::UntypedText(text) => text.is_empty(),
        Data::Value(Value::String(text)) => text.is_empty() && mode.is_untyped(),
        _ => false,
    };
    let is_optional = matches!(field.schema.shape, Shape::Optional(..));
    if is_empty
        && !is_optional
        && matches!(field.schema.core().shape, Shape::Scalar(ScalarKind::Text, _))
    {
        let message =
            format!("{} is required, and is set to an empty string", field.context.subject());
        let problem = Problem::new(ProblemKind::Missing, message)
            .with_help("check that the variable which provides it is set");
        field.context.warn(problem, &item.origin);
    }
}
