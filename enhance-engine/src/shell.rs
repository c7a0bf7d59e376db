//! The booleans and integers that environment variables and arguments accept, and files do not.

/// `1`, `yes`, `on`, `True` and their opposites.
pub(crate) fn shell_bool(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "1" | "yes" | "on" => Some(true),
        "false" | "0" | "no" | "off" => Some(false),
        _ => None,
    }
}

/// `0x1f`, `0o644` or `0b11`, in decimal digits.
pub(crate) fn in_decimal(text: &str) -> Option<String> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (base, digits) = match unsigned.split_at_checked(2)? {
        ("0x" | "0X", digits) => (16, digits),
        ("0o" | "0O", digits) => (8, digits),
        ("0b" | "0B", digits) => (2, digits),
        _ => return None,
    };
    let magnitude = u128::from_str_radix(digits, base).ok().filter(|_| !digits.starts_with('+'))?;
    let sign = if text.starts_with('-') { "-" } else { "" };
    Some(format!("{sign}{magnitude}"))
}
