//! From what a user wrote to a clean, absolute path. The file system is never consulted.

mod platform;
mod url;

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use platform::Platform;

use super::{Conversion, Leniency, Notation, Raw, Refusal};
use crate::argument::Argument;
use crate::field::Field;
use crate::origin::Origin;
use crate::problem::wording::brief;
use crate::problem::{Problem, ProblemKind, Result};
use crate::scope::{Scope, clean};

/// Why text is not a path: a clause for a [`Refusal`].
type Flaw = &'static str;

/// Resolves a Rust path, which need not be UTF-8 and is never read as a URL.
pub fn resolve_path(path: &Path, scope: &Scope) -> Result<PathBuf, Refusal> {
    if Platform::CURRENT.starts_at_home(path.as_os_str().as_encoded_bytes()) {
        anchor(&in_home(path)?, scope)
    } else {
        anchor(path, scope)
    }
}

/// Resolves text, which is a path or a `file:` URL.
pub fn resolve_text(text: &str, scope: &Scope) -> Result<PathBuf, Refusal> {
    if let Some(rest) = url::strip_file_scheme(text) {
        let decoded = url::decode(rest, Platform::CURRENT).map_err(Refusal::because)?;
        return anchor(Path::new(&decoded), scope);
    }
    Platform::CURRENT.check_text(text).map_err(Refusal::because)?;
    resolve_path(Path::new(text), scope)
}

fn in_home(path: &Path) -> Result<PathBuf, Refusal> {
    let mut home = std::env::home_dir()
        .filter(|home| home.is_absolute())
        .ok_or_else(|| Refusal::because("the home folder is not known"))?;
    home.extend(path.components().skip(1));
    Ok(home)
}

fn anchor(path: &Path, scope: &Scope) -> Result<PathBuf, Refusal> {
    Platform::CURRENT.check_path(path.as_os_str().as_encoded_bytes()).map_err(Refusal::because)?;
    if let Some(resolved) = anchor_clean(path, scope) {
        return Ok(resolved);
    }
    let absolute = match scope.dir() {
        _ if path.is_absolute() => Cow::Borrowed(path),
        Some(dir) => Cow::Owned(dir.join(path)),
        None => {
            return Err(Refusal::because(format!(
                "it is relative, and the {} scope has no folder to start from; give an absolute path",
                scope.name()
            )));
        }
    };
    Ok(clean(&absolute))
}

/// Most paths are written clean, as a scope's folder always is, and need not be taken apart.
fn anchor_clean(path: &Path, scope: &Scope) -> Option<PathBuf> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let names = bytes.strip_prefix(b"/").unwrap_or(bytes);
    let is_name = |name: &[u8]| !matches!(name, b"" | b"." | b"..");
    if !cfg!(unix) || !names.split(|byte| *byte == b'/').all(is_name) {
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

impl Scope {
    /// Converts text, a `file:` URL or a `Path` as a `PathBuf` property would: the result is
    /// absolute and clean, and need not exist.
    ///
    /// # Errors
    ///
    /// Where `value` is not a path, or is relative and this scope has no folder.
    #[track_caller]
    pub fn file(&self, value: impl Argument) -> Result<PathBuf> {
        let origin = Origin::caller();
        match value.as_raw() {
            Some(raw) => self.file_from(raw, origin),
            None => self.file_from(Raw::of(&value.into_data(&origin).to_value()), origin),
        }
    }

    fn file_from(&self, raw: Raw<'_>, origin: Origin) -> Result<PathBuf> {
        PathBuf::parse(raw, &mut Conversion::new(self, Leniency::Coerce)).map_err(|refusal| {
            let value = raw.to_value();
            let mut message =
                format!("cannot use {} ({}) as a path", brief(&value), value.type_name());
            if let Refusal::Because(reason) = refusal {
                message = format!("{message}: {reason}");
            }
            let accepted = format!("expected {}", PathBuf::field_schema().accepts());
            Problem::new(ProblemKind::InvalidValue, message)
                .with_note(accepted)
                .with_origin(origin)
                .into()
        })
    }
}
