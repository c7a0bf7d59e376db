//! The names of enum variants.

use crate::conversion::{Conversion, Leniency, Raw, Rejection};
use crate::names::{Matches, Spelling, is_old_name};
use crate::problem::ProblemKind;
use crate::schema::{Variant, variant_named};
use crate::wording::{listing, nearest};

/// The position of the variant that `raw` names.
pub fn find_variant(
    variants: &[Variant],
    raw: Raw<'_>,
    conversion: &mut Conversion<'_>,
) -> Result<usize, Rejection> {
    let coerces = conversion.leniency == Leniency::Coerce;
    let spelled_scalar;
    let given = match raw {
        Raw::Text(text) => text,
        Raw::Other(_) => return Err(Rejection::WrongKind),
        _ if coerces => {
            spelled_scalar = raw.to_value().to_string();
            &spelled_scalar
        }
        _ => return Err(Rejection::WrongKind),
    };
    let names = variants.iter().filter(|variant| !variant.is_skipped).map(|variant| variant.name);
    let position = match variant_named(variants, given, coerces) {
        Matches::One(position) => position,
        Matches::None => return Err(Rejection::UnknownName(nearest(given, names))),
        Matches::Several => {
            let rivals = variants.iter().filter(|variant| variant.is_named(given, Spelling::Loose));
            let rivals: Vec<_> = rivals.map(|variant| variant.name).collect();
            let reason = format!("it is ambiguous between {}", listing(&rivals, "and"));
            return Err(Rejection::Ambiguous(reason));
        }
    };
    let variant = &variants[position];
    if let Some(warning) = variant.notes.warning(|| format!("`{}`", variant.name)) {
        conversion.warning = Some(warning);
    } else if is_old_name(given, variant.name, variant.renamed_from) {
        let warning = format!("`{given}` was renamed to `{}`", variant.name);
        conversion.warning = Some((ProblemKind::Deprecated, warning));
    }
    Ok(position)
}
