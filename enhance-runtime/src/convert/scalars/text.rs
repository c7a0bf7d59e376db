//! `bool`, `char`, strings and `PathBuf`.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use crate::conversion::{Conversion, Leniency, PathHandling, Raw, Rejection};
use crate::convert::Notation;
use crate::convert::file::{resolve_path, resolve_text};
use crate::field::role::{self, form};
use crate::problem::ProblemKind;
use crate::schema::ScalarKind;
use crate::value::Value;

impl Notation for bool {
    type Target = Self;

    #[inline]
    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
        match raw {
            Raw::Bool(flag) => Ok(flag),
            Raw::Text(text) if conversion.leniency >= Leniency::ParseText => {
                parse_bool(text.trim())
            }
            _ => Err(Rejection::WrongKind),
        }
    }

    fn export(value: &Self) -> Value {
        Value::Bool(*value)
    }
}

fn parse_bool(text: &str) -> Result<bool, Rejection> {
    text.parse().map_err(|_| {
        let is_miscased = ["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word));
        Rejection::because(if is_miscased {
            "it must be in lower case"
        } else {
            "it is not a boolean"
        })
    })
}

impl Notation for char {
    type Target = Self;

    fn parse(raw: Raw<'_>, _: &mut Conversion<'_>) -> Result<Self, Rejection> {
        match raw {
            Raw::Text("") => Err(Rejection::because("it is empty")),
            Raw::Text(text) => {
                text.parse().map_err(|_| Rejection::because("it has more than one character"))
            }
            _ => Err(Rejection::WrongKind),
        }
    }

    fn export(value: &Self) -> Value {
        Value::from(*value)
    }
}

impl Notation for String {
    type Target = Self;

    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
        match raw {
            Raw::Text(text) => Ok(text.to_owned()),
            Raw::Other(_) => Err(Rejection::WrongKind),
            _ if conversion.leniency < Leniency::Coerce => Err(Rejection::WrongKind),
            Raw::Path(path) => path
                .to_str()
                .map(str::to_owned)
                .ok_or_else(|| Rejection::because("it is not UTF-8")),
            _ => Ok(raw.to_value().to_string()),
        }
    }

    fn export(value: &Self) -> Value {
        Value::String(value.clone())
    }
}

impl Notation for PathBuf {
    type Target = Self;

    fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
        let is_verbatim = conversion.paths == PathHandling::Verbatim;
        let scope = conversion.scope;
        let from_text =
            |text: &str| if is_verbatim { Ok(text.into()) } else { resolve_text(text, scope) };
        match raw {
            Raw::Text(text) => from_text(text),
            Raw::Path(path) if is_verbatim => Ok(path.to_owned()),
            Raw::Path(path) => resolve_path(path, scope),
            Raw::Integer(_) | Raw::Float(_) | Raw::Spelled(_)
                if conversion.leniency == Leniency::Coerce =>
            {
                let path = from_text(&raw.to_value().to_string())?;
                let warning = "using a number as a path is deprecated; put it in quotes";
                conversion.warning = Some((ProblemKind::Deprecated, warning.to_owned()));
                Ok(path)
            }
            _ => Err(Rejection::WrongKind),
        }
    }

    fn export(value: &Self) -> Value {
        Value::Path(value.clone())
    }
}

scalar_field!(bool, role::Scalar<Self, form::Parsed>, ScalarKind::Bool, false);
scalar_field!(char, role::Scalar<Self, form::AlwaysText>, ScalarKind::Char, '\0');
scalar_field!(String, role::Text, ScalarKind::Text, Self::new());
scalar_field!(PathBuf, role::Scalar<Self, form::Path>, ScalarKind::Path, Self::new());

macro_rules! other_strings {
    ($($string:ty),*) => {$(
        impl Notation for $string {
            type Target = Self;

            fn parse(raw: Raw<'_>, conversion: &mut Conversion<'_>) -> Result<Self, Rejection> {
                String::parse(raw, conversion).map(Self::from)
            }

            fn export(value: &Self) -> Value {
                Value::String(value.to_string())
            }
        }

        scalar_field!($string, role::Text, ScalarKind::Text, Self::default());
    )*};
}

other_strings!(Box<str>, Arc<str>, Cow<'static, str>);
