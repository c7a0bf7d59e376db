//! `bool`, `char`, `String` and `PathBuf`.

use std::path::PathBuf;

use crate::accepts::role::{self, form};
use crate::convert::file::{resolve_path, resolve_text};
use crate::convert::{Conversion, Leniency, Notation, Raw, Refusal};
use crate::problem::ProblemKind;
use crate::schema::ScalarKind;
use crate::value::Value;

impl Notation for bool {
    type Target = Self;

    #[inline]
    fn parse(raw: Raw<'_>, how: &mut Conversion<'_>) -> Result<Self, Refusal> {
        match raw {
            Raw::Bool(flag) => Ok(flag),
            Raw::Text(text) if how.leniency >= Leniency::ParseText => parse_bool(text.trim()),
            _ => Err(Refusal::WrongKind),
        }
    }

    fn export(value: &Self) -> Value {
        Value::Bool(*value)
    }
}

fn parse_bool(text: &str) -> Result<bool, Refusal> {
    text.parse().map_err(|_| {
        let is_miscased = ["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word));
        Refusal::because(if is_miscased {
            "it must be in lower case"
        } else {
            "it is not a boolean"
        })
    })
}

impl Notation for char {
    type Target = Self;

    fn parse(raw: Raw<'_>, _: &mut Conversion<'_>) -> Result<Self, Refusal> {
        match raw {
            Raw::Text("") => Err(Refusal::because("it is empty")),
            Raw::Text(text) => {
                text.parse().map_err(|_| Refusal::because("it has more than one character"))
            }
            _ => Err(Refusal::WrongKind),
        }
    }

    fn export(value: &Self) -> Value {
        Value::from(*value)
    }
}

impl Notation for String {
    type Target = Self;

    fn parse(raw: Raw<'_>, how: &mut Conversion<'_>) -> Result<Self, Refusal> {
        match raw {
            Raw::Text(text) => Ok(text.to_owned()),
            Raw::Other(_) => Err(Refusal::WrongKind),
            _ if how.leniency < Leniency::Coerce => Err(Refusal::WrongKind),
            Raw::Path(path) => {
                path.to_str().map(str::to_owned).ok_or_else(|| Refusal::because("it is not UTF-8"))
            }
            _ => Ok(raw.to_value().to_string()),
        }
    }

    fn export(value: &Self) -> Value {
        Value::String(value.clone())
    }
}

impl Notation for PathBuf {
    type Target = Self;

    fn parse(raw: Raw<'_>, how: &mut Conversion<'_>) -> Result<Self, Refusal> {
        match raw {
            Raw::Text(text) => resolve_text(text, how.scope),
            Raw::Path(path) => resolve_path(path, how.scope),
            Raw::Integer(_) | Raw::Float(_) | Raw::Spelled(_)
                if how.leniency == Leniency::Coerce =>
            {
                let path = resolve_text(&raw.to_value().to_string(), how.scope)?;
                let warning = "using a number as a path is deprecated; put it in quotes";
                how.warning = Some((ProblemKind::Deprecated, warning.to_owned()));
                Ok(path)
            }
            _ => Err(Refusal::WrongKind),
        }
    }

    fn export(value: &Self) -> Value {
        Value::Path(value.clone())
    }
}

scalar_field!(bool, role::Scalar<Self, form::Parsed>, ScalarKind::Bool, false);
scalar_field!(char, role::Scalar<Self, form::Written>, ScalarKind::Char, '\0');
scalar_field!(String, role::Text, ScalarKind::Text, Self::new());
scalar_field!(PathBuf, role::Scalar<Self, form::Path>, ScalarKind::Path, Self::new());
