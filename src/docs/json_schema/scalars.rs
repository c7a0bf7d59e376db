//! The schemas of scalars, and of the keys of maps.

use enhance_runtime::schema::{AddressKind, IpVersion, ScalarKind};
use enhance_runtime::value::{Map, Value};

use super::SchemaBuilder;
use super::keywords::{INTERPOLATION, Keywords, any_of, of_type, one_of_names};
use crate::docs::catalog::{Catalog, Form, Ty};

const UNITS: &str = "nanos|nsec|ns|usec|us|µs|millis|msec|ms|seconds?|secs?|s|minutes?|mins?|m|\
                     hours?|hrs?|h|days?|d|weeks?|wks?|w|months?|years?|yrs?|y";
const OCTET: &str = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
const PORT: &str =
    "0*([0-9]{1,4}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5])";
/// Only the characters of an IPv6 address, and its colons.
const IPV6: &str = "[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*";

const DECIMAL: &str = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";
const DATE_FORMATS: [&str; 4] = ["date", "date-time", "date-time-local", "time-local"];

impl SchemaBuilder<'_> {
    pub(super) fn scalar(&mut self, kind: &ScalarKind) -> Map {
        let mut schema = exact(kind);
        match kind {
            ScalarKind::Text | ScalarKind::Custom("") => {
                if self.mode.coerces {
                    schema.set("type", ["string", "number", "boolean"]);
                }
                return any_of([schema, self.toml_date()]);
            }
            ScalarKind::Path => {
                if self.mode.coerces {
                    schema.set("type", ["string", "number"]);
                }
                if self.mode.is_verbatim {
                    schema.shift_remove("minLength");
                }
                return schema;
            }
            ScalarKind::Char => return self.or_reference(schema),
            ScalarKind::Reference(_) | ScalarKind::Custom(_) | ScalarKind::Choice(_) => {
                return schema;
            }
            ScalarKind::Bool if self.mode.coerces => {
                allow_string(&mut schema, r"^\s*(true|false)\s*$")
            }
            ScalarKind::Integer { .. } | ScalarKind::Float if self.mode.coerces => {
                allow_string(&mut schema, &format!(r"^\s*{DECIMAL}\s*$"));
            }
            _ => {}
        }
        if self.syntax.interpolates {
            allow_string(&mut schema, INTERPOLATION);
        }
        schema
    }

    /// The loader reads a TOML date as a string. tombi does so only for a string with a `format`.
    fn toml_date(&mut self) -> Map {
        self.reference("toml.date".to_owned(), |_| {
            any_of(DATE_FORMATS.map(|format| of_type("string").with("format", format)))
        })
    }
}

/// Lets a scalar's schema accept the strings that match `pattern` too.
fn allow_string(schema: &mut Map, pattern: &str) {
    if let Some(Value::String(known)) = schema.get_mut("pattern") {
        known.extend(["|", pattern]);
    } else if let Some(Value::String(own)) = schema.get("type").cloned() {
        schema.set("type", [own.as_str(), "string"]);
        schema.set("pattern", pattern);
    }
}

/// What a scalar accepts without `coerce`.
fn exact(kind: &ScalarKind) -> Map {
    match *kind {
        ScalarKind::Bool => of_type("boolean"),
        ScalarKind::Integer { min, max, non_zero } => {
            let min = if non_zero && min == 0 { 1 } else { min };
            let range = of_type("integer").with("minimum", min).with("maximum", max);
            if non_zero && min < 0 { range.with("not", Map::new().with("const", 0)) } else { range }
        }
        ScalarKind::Float => of_type("number"),
        // Exports write these as text, which keeps every digit.
        ScalarKind::BigInteger => matching(DECIMAL).with("type", ["integer", "string"]),
        ScalarKind::BigDecimal => matching(DECIMAL).with("type", ["number", "string"]),
        ScalarKind::Char => of_type("string").with("minLength", 1).with("maxLength", 1),
        ScalarKind::Text | ScalarKind::Custom("") => of_type("string"),
        ScalarKind::Path | ScalarKind::Reference(_) => of_type("string").with("minLength", 1),
        ScalarKind::Duration => matching(&format!(r"0|([0-9]+(\.[0-9]+)? *({UNITS}) *)+")),
        ScalarKind::Address(kind) => address(kind),
        ScalarKind::Choice(variants) => one_of_names(variants.iter().map(|variant| variant.name)),
        // A converter is given any value.
        ScalarKind::Custom(_) => Map::new()
            .with("type", ["string", "number", "boolean", "array", "object"])
            .with("additionalProperties", true),
    }
}

fn matching(pattern: &str) -> Map {
    of_type("string").with("pattern", format!(r"^\s*({pattern})\s*$"))
}

fn address(kind: &AddressKind) -> Map {
    let ipv4 = format!(r"({OCTET}\.){{3}}{OCTET}");
    let (v4, v6) = if kind.has_port {
        (format!("{ipv4}:{PORT}"), format!(r"\[{IPV6}(%[0-9]+)?\]:{PORT}"))
    } else {
        (ipv4, IPV6.to_owned())
    };
    match kind.version {
        Some(IpVersion::V4) => matching(&v4),
        Some(IpVersion::V6) => matching(&v6),
        None => matching(&format!("{v4}|{v6}")),
    }
}

/// The keys of a map. `None` if any string is valid.
///
/// The YAML language server keeps the type of a key such as `80` or `true`, so none is required.
pub(super) fn map_keys(catalog: &Catalog, ty: &Ty, known: Vec<String>) -> Option<Map> {
    let mut keys = match (catalog.core(ty), catalog.form(ty)) {
        (_, Some(Form::Choice(variants))) => {
            one_of_names(variants.iter().flat_map(|variant| variant.names()))
        }
        (Ty::Scalar(ScalarKind::Bool, _), _) => matching("true|false"),
        (Ty::Scalar(ScalarKind::Integer { min: 0, .. }, _), _) => matching(r"\+?[0-9]+"),
        (Ty::Scalar(ScalarKind::Integer { .. }, _), _) => matching("[+-]?[0-9]+"),
        (
            Ty::Scalar(
                kind @ (ScalarKind::Char
                | ScalarKind::Duration
                | ScalarKind::Address(_)
                | ScalarKind::BigInteger),
                _,
            ),
            _,
        ) => exact(kind),
        _ => return None,
    };
    keys.shift_remove("type");
    Some(if known.is_empty() { keys } else { any_of([keys, one_of_names(known)]) })
}
