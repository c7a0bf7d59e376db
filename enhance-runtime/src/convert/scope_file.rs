//! [`Scope::file`], which converts a path outside any property.

use std::path::PathBuf;

use super::notation::Notation;
use crate::argument::Argument;
use crate::conversion::{Conversion, Leniency, Raw, Rejection};
use crate::field::Field;
use crate::keys::plain_value;
use crate::origin::Origin;
use crate::problem::{Problem, ProblemKind, Result};
use crate::scope::Scope;
use crate::wording::brief;

impl Scope {
    /// Converts text, a `file:` URL or a `Path` as a `PathBuf` property would: the result is
    /// absolute and clean, and need not exist.
    ///
    /// # Errors
    ///
    /// Where `value` is not a path, or is relative and this scope has no directory.
    #[track_caller]
    pub fn file(&self, value: impl Argument) -> Result<PathBuf> {
        let origin = Origin::caller();
        match value.as_raw() {
            Some(raw) => self.file_from(raw, origin),
            None => {
                let value = value.into_data(&origin).to_value_with(plain_value);
                self.file_from(Raw::of(&value), origin)
            }
        }
    }

    fn file_from(&self, raw: Raw<'_>, origin: Origin) -> Result<PathBuf> {
        PathBuf::parse(raw, &mut Conversion::new(self, Leniency::Coerce)).map_err(|rejection| {
            let value = raw.to_value();
            let mut message =
                format!("cannot use {} ({}) as a path", brief(&value), value.type_name());
            if let Rejection::Because(reason) = rejection {
                message = format!("{message}: {reason}");
            }
            let accepted = format!("expected {}", PathBuf::field_schema().accepts());
            Problem::new(ProblemKind::InvalidValue, message)
                .with_note(accepted)
                .with_origin(origin)
                .into()
        })
    }
}
