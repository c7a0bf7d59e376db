//! Top-level keys that describe a file, and set nothing.

/// Lists the files to load before this one.
pub(super) const EXTENDS_KEY: &str = "extends";

/// Names the file's JSON Schema, for editors.
pub(crate) const SCHEMA_KEY: &str = "$schema";
