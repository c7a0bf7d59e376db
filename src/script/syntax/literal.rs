//! The values of number and string tokens.

use enhance_runtime::value::Number;

/// The number that `digits` spells, of any size, with that spelling kept.
pub(super) fn number(digits: &str, is_negative: bool) -> Option<Number> {
    let plain = digits.replace('_', "");
    let radix = match plain.get(..2) {
        Some("0x" | "0X") => Some(16),
        Some("0o" | "0O") => Some(8),
        Some("0b" | "0B") => Some(2),
        _ => None,
    };
    let decimal = match radix {
        Some(radix) => u128::from_str_radix(&plain[2..], radix).ok()?.to_string(),
        None => {
            plain.parse::<f64>().ok()?;
            let whole = plain.find(['.', 'e', 'E']).unwrap_or(plain.len());
            let zeros = plain.len() - plain.trim_start_matches('0').len();
            plain[zeros.min(whole.saturating_sub(1))..].to_owned()
        }
    };
    let sign = if is_negative { "-" } else { "" };
    Some(Number::spelled(&format!("{sign}{decimal}"), &format!("{sign}{digits}")))
}

/// The value of a single-line string literal, or `None` if Rhai rejects it.
pub(super) fn string(token: &str) -> Option<String> {
    if token.contains('\n') {
        return None;
    }
    let engine = rhai::Engine::new_raw();
    let input = [token];
    match engine.lex(&input).0.next()? {
        (rhai::Token::StringConstant(text), _) => Some(text.to_string()),
        _ => None,
    }
}
