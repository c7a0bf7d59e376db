//! The rules that differ between operating systems, as plain functions that any of them can test.

/// Why a string is not a path: a clause that completes an error message.
pub(super) type Flaw = &'static str;

pub(super) const FOREIGN_DRIVE: Flaw = "it has a drive letter, which only Windows knows";

/// Whose path rules apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Platform {
    Unix,
    Windows,
}

impl Platform {
    pub const CURRENT: Self = if cfg!(windows) { Self::Windows } else { Self::Unix };

    pub fn is_separator(self, byte: u8) -> bool {
        byte == b'/' || (byte == b'\\' && self == Self::Windows)
    }

    pub fn starts_at_home(self, path: &[u8]) -> bool {
        matches!(path, [b'~', rest @ ..] if rest.first().is_none_or(|next| self.is_separator(*next)))
    }

    /// Rejects text that was meant for another system: a URL, or a drive off Windows.
    pub fn check_text(self, text: &str) -> Result<(), Flaw> {
        match self {
            Self::Unix if starts_with_drive(text) => Err(FOREIGN_DRIVE),
            Self::Windows if starts_with_drive(text) => Ok(()),
            _ if starts_with_scheme(text) => Err("it is a URL, and only `file:` URLs are paths"),
            _ => Ok(()),
        }
    }

    /// Rejects what names no file, however it was given.
    pub fn check_path(self, path: &[u8]) -> Result<(), Flaw> {
        match path {
            [] => Err("it is empty"),
            _ if path.contains(&0) => Err("it holds a NUL character"),
            // `C:x` starts from that drive's working directory, which no scope knows.
            [letter, b':', rest @ ..]
                if self == Self::Windows
                    && letter.is_ascii_alphabetic()
                    && !rest.first().is_some_and(|next| self.is_separator(*next)) =>
            {
                Err("its drive letter is not followed by a separator")
            }
            _ => Ok(()),
        }
    }
}

/// `C:`, `C:/..` or `C:\..`.
pub(super) fn starts_with_drive(text: &str) -> bool {
    matches!(text.as_bytes(), [letter, b':'] | [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic())
}

/// `https:/..`, or nested as in `jar:file:/..`. A colon with no slash after it is part of a name.
fn starts_with_scheme(text: &str) -> bool {
    let is_scheme = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    };
    // A scheme holds no slash, so only the first one can end it.
    let head = text.bytes().position(|byte| byte == b'/').map(|slash| &text[..slash]);
    head.and_then(|head| head.strip_suffix(':'))
        .is_some_and(|schemes| schemes.split(':').all(is_scheme))
}

#[cfg(test)]
mod tests {
    use super::Platform::{Unix, Windows};
    use super::*;

    #[test]
    fn only_windows_has_drives() {
        for text in ["C:/x", r"c:\x", "Z:/"] {
            assert_eq!(Windows.check_text(text), Ok(()));
            assert_eq!(Windows.check_path(text.as_bytes()), Ok(()));
            assert_eq!(Unix.check_text(text), Err(FOREIGN_DRIVE));
        }
    }

    #[test]
    fn windows_rejects_a_path_relative_to_a_drive() {
        assert!(Windows.check_path(b"C:x").is_err());
        assert!(Windows.check_path(b"C:").is_err());
        assert_eq!(Unix.check_path(b"C:x"), Ok(()));
    }

    #[test]
    fn windows_takes_shares_and_verbatim_paths() {
        for text in [r"\\server\share\a", "//server/share/a", r"\\?\C:\a", "//?/C:/a", r"\a"] {
            assert_eq!(Windows.check_text(text), Ok(()));
            assert_eq!(Windows.check_path(text.as_bytes()), Ok(()));
        }
    }

    #[test]
    fn no_platform_takes_another_scheme() {
        for platform in [Unix, Windows] {
            assert!(platform.check_text("git+ssh://host/a").is_err());
            assert_eq!(platform.check_text("dir/ab:/c"), Ok(()));
        }
    }

    #[test]
    fn a_backslash_follows_the_tilde_only_on_windows() {
        assert!(Windows.starts_at_home(br"~\a") && Windows.starts_at_home(b"~/a"));
        assert!(!Unix.starts_at_home(br"~\a") && !Unix.starts_at_home(b"~a/b"));
    }
}
