//! One argument of the command line, before it is parsed.

#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only `cli` has flags"))]

use std::ffi::OsString;

use crate::model::PLUGINS_KEY;

#[derive(Clone, PartialEq)]
pub(crate) enum GivenArgument {
    /// `path=value`, `path+=value` or `path-=value`.
    Assignment(OsString),
    /// One use of a setting's flag. `name` is as it was typed, such as `-w`.
    Flag { name: String, path: String, value: OsString, effect: FlagEffect },
}

/// What a flag does with its value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FlagEffect {
    /// As in `path=value`.
    Set,
    /// Sets a list of this one element.
    StartList,
    AddElement,
    /// Reads it as `key=value`, for one entry of a map.
    SetEntry,
}

impl GivenArgument {
    pub fn applying_plugin(id: &str) -> Self {
        Self::Assignment(format!("{PLUGINS_KEY}={id}").into())
    }

    pub fn applies_plugins(&self) -> bool {
        let Self::Assignment(text) = self else { return false };
        let rest = text.as_encoded_bytes().strip_prefix(PLUGINS_KEY.as_bytes());
        rest.is_some_and(|rest| rest.starts_with(b"=") || rest.starts_with(b"+="))
    }
}
