//! The reason that a converter gives for rejecting a table, any value of which may be a secret.

use enhance_runtime::field::Field;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::value::Value;

use super::masker::Masker;
use super::rules::has_table;
use crate::read::View;

/// `reason` without the values in `rejected`, if that has a table. Keys stay, to locate the fault.
pub(crate) fn without_table_values(reason: String, rejected: &Value) -> String {
    if !has_table(rejected) {
        return reason;
    }
    let mut secrets = Vec::new();
    let mut pending = vec![rejected];
    while let Some(value) = pending.pop() {
        match value {
            Value::List(elements) => pending.extend(elements),
            Value::Map(table) => pending.extend(table.values()),
            scalar => {
                let mut view = View::bare(scalar, Value::field_schema());
                view.secrecy = Secrecy::Secret;
                secrets.push(view);
            }
        }
    }
    Masker::of(secrets).text(&reason)
}
