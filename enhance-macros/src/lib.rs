//! The macros of `enhance`.
