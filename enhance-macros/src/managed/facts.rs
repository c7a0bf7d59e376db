//! The values of `range`, `length`, `env`, `flag` and `short`, and the checks of what they say.

use std::time::Duration;

use darling::util::Override;
use syn::{Expr, ExprLit, ExprRange, ExprUnary, Lit, LitStr, RangeLimits, UnOp};

use super::options::FieldOptions;
use crate::common::errors::Errors;
use crate::common::syntax::bare_expr;

const UNITS: [(&str, Duration); 7] = [
    ("ns", Duration::from_nanos(1)),
    ("us", Duration::from_micros(1)),
    ("ms", Duration::from_millis(1)),
    ("s", Duration::from_secs(1)),
    ("m", Duration::from_secs(60)),
    ("h", Duration::from_secs(60 * 60)),
    ("d", Duration::from_secs(24 * 60 * 60)),
];

/// Reports and drops each of these options whose value makes no sense.
pub fn check(options: &mut FieldOptions, errors: &mut Errors) {
    options.range.take_if(|range| errors.ok_or_report(check_range(range)).is_none());
    options.length.take_if(|length| errors.ok_or_report(check_length(length)).is_none());
    options.env.retain(|name| errors.ok_or_report(check_variable(name)).is_some());
    if let Some(text) = options.default_doc.take_if(|text| text.value().trim().is_empty()) {
        errors.at(text, "`default_doc` is empty; describe the default, or remove it");
    }
    if let Some(Override::Explicit(name)) = &options.flag {
        errors.ok_or_report(check_flag(name));
    }
    if let Some(letter) = &options.short {
        if options.flag.is_none() {
            errors.at(letter, "`short` abbreviates a flag; add `flag` to this field");
        } else if !letter.value().is_ascii_alphanumeric() {
            errors.at(letter, "a short flag is one ASCII letter or digit");
        }
    }
}

/// The string in an end of a range such as `"1s"..="5m"`.
pub fn quoted_end(end: &Expr) -> Option<&LitStr> {
    match bare_expr(end) {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        _ => None,
    }
}

/// Reads `"500ms"` or `"1h 30m"`. This is less than files can write, but a mistake in it is a
/// compile error.
pub fn parse_duration(text: &str) -> Option<Duration> {
    let mut total: Option<Duration> = None;
    let mut rest = text.trim();
    while !rest.is_empty() {
        let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
        let unit_end = after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len());
        let (_, unit) = UNITS.iter().find(|(name, _)| *name == &after[..unit_end])?;
        let term = unit.checked_mul(digits.parse().ok()?)?;
        total = Some(total.unwrap_or_default().checked_add(term)?);
        rest = after[unit_end..].trim_start();
    }
    total
}

fn ends(range: &ExprRange) -> impl Iterator<Item = &Expr> {
    range.start.as_deref().into_iter().chain(range.end.as_deref())
}

fn check_range(range: &ExprRange) -> syn::Result<()> {
    for text in ends(range).filter_map(quoted_end) {
        if parse_duration(&text.value()).is_none() {
            let message = "an end in quotes is a duration: whole numbers of `ns`, `us`, `ms`, `s`, \
                           `m`, `h` or `d`, such as \"1m 30s\"";
            return Err(syn::Error::new(text.span(), message));
        }
    }
    check_order(range, range.start.as_deref().and_then(literal_value))
}

fn check_length(length: &ExprRange) -> syn::Result<()> {
    let is_no_count = |end: &&Expr| match bare_expr(end) {
        Expr::Lit(literal) => !matches!(literal.lit, Lit::Int(_)),
        other => matches!(other, Expr::Unary(ExprUnary { op: UnOp::Neg(_), .. })),
    };
    if let Some(end) = ends(length).find(is_no_count) {
        return Err(syn::Error::new_spanned(end, "a length is a whole number, from 0 up"));
    }
    check_order(length, length.start.as_deref().map_or(Some(0.0), literal_value))
}

/// `start` is the value of the range's start, if the macro can know it.
fn check_order(range: &ExprRange, start: Option<f64>) -> syn::Result<()> {
    if ends(range).next().is_none() {
        let message = "this range allows every value; give it an end, as in `1..`, or remove it";
        return Err(syn::Error::new_spanned(range, message));
    }
    let Some((start, end)) = start.zip(range.end.as_deref().and_then(literal_value)) else {
        return Ok(());
    };
    // Beyond this, two different integers can round to the same `f64`.
    let is_exact = start.abs() < 2_f64.powi(53);
    let excludes_end = matches!(range.limits, RangeLimits::HalfOpen(_));
    if start > end || (start == end && excludes_end && is_exact) {
        let message = "this range allows no value; put the lower end first, and write `..=` to \
                       include the upper end";
        return Err(syn::Error::new_spanned(range, message));
    }
    Ok(())
}

/// The size of a literal number or duration. A constant has none that the macro can know.
fn literal_value(end: &Expr) -> Option<f64> {
    match bare_expr(end) {
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => Some(-literal_value(expr)?),
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(integer) => integer.base10_parse().ok(),
            Lit::Float(float) => float.base10_parse().ok(),
            Lit::Str(text) => Some(parse_duration(&text.value())?.as_secs_f64()),
            _ => None,
        },
        _ => None,
    }
}

fn check_variable(name: &LitStr) -> syn::Result<()> {
    let text = name.value();
    let is_invalid = |c: char| c == '=' || c.is_whitespace() || c.is_control();
    if text.is_empty() || text.starts_with('$') || text.contains(is_invalid) {
        let message = "`env` takes the bare name of an environment variable, such as \"NO_COLOR\"";
        return Err(syn::Error::new(name.span(), message));
    }
    Ok(())
}

fn check_flag(name: &LitStr) -> syn::Result<()> {
    let text = name.value();
    let is_valid = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '.');
    if !text.starts_with(char::is_alphanumeric) || !text.chars().all(is_valid) {
        let message = "`flag` takes a name without its leading dashes, such as \"line-width\"";
        return Err(syn::Error::new(name.span(), message));
    }
    Ok(())
}
