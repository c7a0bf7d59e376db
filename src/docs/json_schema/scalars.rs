//! The schemas of scalars, and of the keys of maps.

use enhance_runtime::schema::{AddressKind, IpVersion, ScalarKind};
use enhance_runtime::value::Map;

use super::keywords::{Keywords, any_of, of_type, one_of_names};
use crate::docs::catalog::{Catalog, Form, Ty};

const UNITS: &str = "nanos|nsec|ns|usec|us|µs|millis|msec|ms|seconds?|secs?|s|minutes?|mins?|m|\
                     hours?|hrs?|h|days?|d|weeks?|wks?|w|months?|years?|yrs?|y";
const OCTET: &str = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
const PORT: &str =
    "0*([0-9]{1,4}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5])";
/// Only the characters of an IPv6 address, and its colons.
const IPV6: &str = "[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*";

pub(super) fn scalar(kind: &ScalarKind) -> Map {
    match *kind {
        ScalarKind::Bool => of_type("boolean"),
        ScalarKind::Integer { min, max, non_zero } => {
            let min = if non_zero && min == 0 { 1 } else { min };
            let range = of_type("integer").with("minimum", min).with("maximum", max);
            if non_zero && min < 0 { range.with("not", Map::new().with("const", 0)) } else { range }
        }
        ScalarKind::Float => of_type("number"),
        // Exports write these as text, which keeps every digit.
        ScalarKind::BigInteger => matching("[+-]?[0-9]+").with("type", ["integer", "string"]),
        ScalarKind::BigDecimal => matching(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
            .with("type", ["number", "string"]),
        ScalarKind::Char => of_type("string").with("minLength", 1).with("maxLength", 1),
        ScalarKind::Text | ScalarKind::Custom("") => of_type("string"),
        ScalarKind::Path | ScalarKind::Reference(_) => of_type("string").with("minLength", 1),
        ScalarKind::Duration => matching(&format!(r"0|([0-9]+(\.[0-9]+)? *({UNITS}) *)+")),
        ScalarKind::Address(kind) => address(kind),
        ScalarKind::Choice(variants) => one_of_names(variants.iter().map(|variant| variant.name)),
        // A converter is given any value.
        ScalarKind::Custom(_) => {
            Map::new().with("type", ["string", "number", "boolean", "array", "object"])
        }
    }
}

fn matching(pattern: &str) -> Map {
    of_type("string").with("pattern", format!("^({pattern})$"))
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

/// The keys of a map, which are strings whatever their type. `None` if any string is valid.
pub(super) fn map_keys(catalog: &Catalog, ty: &Ty, known: Vec<String>) -> Option<Map> {
    let keys = match (catalog.core(ty), catalog.form(ty)) {
        (_, Some(Form::Choice(variants))) => {
            one_of_names(variants.iter().flat_map(|variant| variant.names()))
        }
        (Ty::Scalar(ScalarKind::Bool, _), _) => one_of_names(["true", "false"]),
        (Ty::Scalar(ScalarKind::Integer { min: 0, .. }, _), _) => matching("[0-9]+"),
        (Ty::Scalar(ScalarKind::Integer { .. }, _), _) => matching("-?[0-9]+"),
        (
            Ty::Scalar(
                kind @ (ScalarKind::Char
                | ScalarKind::Duration
                | ScalarKind::Address(_)
                | ScalarKind::BigInteger),
                _,
            ),
            _,
        ) => scalar(kind),
        _ => return None,
    };
    Some(if known.is_empty() { keys } else { any_of([keys, one_of_names(known)]) })
}
