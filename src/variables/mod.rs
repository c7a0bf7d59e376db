//! Environment variables, whose names mean nothing until they are matched against a schema.

mod search;
mod write;

pub(crate) use search::{after_variable_word, find_variable, variable_word};
pub(crate) use write::{ambiguous_variable, write_item, write_variables};
