//! `file:` URLs.

use percent_encoding::percent_decode_str;

use super::platform::{FOREIGN_DRIVE, Flaw, Platform, starts_with_drive};

const FOREIGN_HOST: Flaw = "the URL names another host; a local file is written `file:///path`";

/// What follows `file:`, in any letter case.
pub(super) fn strip_file_scheme(text: &str) -> Option<&str> {
    let (scheme, rest) = text.split_at_checked("file:".len())?;
    scheme.eq_ignore_ascii_case("file:").then_some(rest)
}

/// The path that a URL names, given what follows its scheme. It may be relative.
pub(super) fn decode(rest: &str, platform: Platform) -> Result<String, Flaw> {
    if rest.contains('?') {
        return Err("the URL has a query; a `?` in a name is written `%3F`");
    }
    if rest.contains('#') {
        return Err("the URL has a fragment; a `#` in a name is written `%23`");
    }
    let encoded = strip_local_host(rest)?;
    check_escapes(encoded, platform)?;
    let path =
        percent_decode_str(encoded).decode_utf8().map_err(|_| "the URL's escapes are not UTF-8")?;
    let unrooted = path.strip_prefix('/').unwrap_or(&path);
    let is_share = matches!(path.as_bytes(), [b'/' | b'\\', b'/' | b'\\', ..]);
    match platform {
        _ if path.is_empty() => Err("the URL has no path"),
        Platform::Unix if starts_with_drive(unrooted) => Err(FOREIGN_DRIVE),
        Platform::Windows if starts_with_drive(unrooted) => Ok(unrooted.to_owned()),
        Platform::Windows if is_share => Err(FOREIGN_HOST),
        _ => Ok(path.into_owned()),
    }
}

fn strip_local_host(rest: &str) -> Result<&str, Flaw> {
    let Some(from_host) = rest.strip_prefix("//") else { return Ok(rest) };
    let (host, path) = from_host.split_at(from_host.find('/').unwrap_or(from_host.len()));
    if host.is_empty() || host.eq_ignore_ascii_case("localhost") {
        Ok(path)
    } else {
        Err(FOREIGN_HOST)
    }
}

/// The decoder would pass a bad escape through, and turn an escaped separator into a real one.
fn check_escapes(encoded: &str, platform: Platform) -> Result<(), Flaw> {
    for escape in encoded.split('%').skip(1) {
        let byte = escape
            .get(..2)
            .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
            .and_then(|digits| u8::from_str_radix(digits, 16).ok())
            .ok_or("the URL has a malformed escape; a `%` in a name is written `%25`")?;
        if platform.is_separator(byte) {
            return Err("the URL has an escaped separator, which no file name can hold");
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::Platform::{Unix, Windows};
    use super::*;

    #[test]
    fn a_drive_loses_its_leading_slash_on_windows() {
        for rest in
            ["///C:/a%20b", "/C:/a%20b", "C:/a%20b", "//localhost/C:/a%20b", "///C%3A/a%20b"]
        {
            assert_eq!(decode(rest, Windows).as_deref(), Ok("C:/a b"));
            assert_eq!(decode(rest, Unix), Err(FOREIGN_DRIVE));
        }
    }

    #[test]
    fn a_share_is_another_host_however_it_is_spelled() {
        for rest in ["//server/share/a", "////server/share/a", r"\\server\share\a"] {
            assert_eq!(decode(rest, Windows), Err(FOREIGN_HOST));
        }
    }

    #[test]
    fn an_escaped_backslash_is_a_separator_only_on_windows() {
        assert!(decode("///C:/a%5Cb", Windows).is_err());
        assert_eq!(decode("///a%5Cb", Unix).as_deref(), Ok(r"/a\b"));
    }
}
