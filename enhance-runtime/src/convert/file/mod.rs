//! From what a user wrote to a clean, absolute path. The file system is never consulted.

mod platform;
mod url;

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use platform::Platform;

use crate::conversion::Rejection;
use crate::scope::{Scope, clean};

/// Resolves a Rust path, which need not be UTF-8 and is never read as a URL.
pub fn resolve_path(path: &Path, scope: &Scope) -> Result<PathBuf, Rejection> {
    if Platform::CURRENT.starts_at_home(path.as_os_str().as_encoded_bytes()) {
        anchor(&in_home(path)?, scope)
    } else {
        anchor(path, scope)
    }
}

/// Resolves text, which is a path or a `file:` URL.
pub fn resolve_text(text: &str, scope: &Scope) -> Result<PathBuf, Rejection> {
    if let Some(rest) = url::strip_file_scheme(text) {
        let decoded = url::decode(rest, Platform::CURRENT).map_err(Rejection::because)?;
        return anchor(Path::new(&decoded), scope);
    }
    Platform::CURRENT.check_text(text).map_err(Rejection::because)?;
    resolve_path(Path::new(text), scope)
}

fn in_home(path: &Path) -> Result<PathBuf, Rejection> {
    let mut home = std::env::home_dir()
        .filter(|home| home.is_absolute())
        .ok_or_else(|| Rejection::because("the home directory is not known"))?;
    home.extend(path.components().skip(1));
    Ok(home)
}

fn anchor(path: &Path, scope: &Scope) -> Result<PathBuf, Rejection> {
    if let Some(resolved) = anchor_clean(path, scope) {
        return Ok(resolved);
    }
    let bytes = path.as_os_str().as_encoded_bytes();
    Platform::CURRENT.check_path(bytes).map_err(Rejection::because)?;
    let absolute = match scope.dir() {
        _ if path.is_absolute() => Cow::Borrowed(path),
        Some(dir) => Cow::Owned(dir.join(path)),
        None => {
            return Err(Rejection::because(format!(
                "it is relative, and the {} scope has no directory to start from; give an absolute path",
                scope.name()
            )));
        }
    };
    Ok(clean(&absolute))
}

/// Most paths are written clean, as a scope's directory always is, and need not be taken apart.
fn anchor_clean(path: &Path, scope: &Scope) -> Option<PathBuf> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let names = bytes.strip_prefix(b"/").unwrap_or(bytes);
    // No name is empty or starts with a dot, and there is no NUL.
    let mut previous = b'/';
    for &byte in names {
        if byte <= b'/' && (byte == 0 || previous == b'/') {
            return None;
        }
        previous = byte;
    }
    if !cfg!(unix) || previous == b'/' {
        return None;
    }
    if names.len() < bytes.len() {
        return Some(path.to_owned());
    }
    let dir = scope.dir()?.as_os_str();
    let mut joined = OsString::with_capacity(dir.len() + 1 + bytes.len());
    joined.push(dir);
    if dir != "/" {
        joined.push("/");
    }
    joined.push(path);
    Some(joined.into())
}
