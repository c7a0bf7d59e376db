//! Environment variables, whose names mean nothing until they are matched against a schema.

mod conflicts;
mod declared;
mod reading;
mod search;
mod words;
mod write;

pub(crate) use declared::{DeclaredNames, DeclaredVariables, VariableLookup, unmatched_variable};
pub(crate) use search::find_variable;
pub(crate) use words::{after_variable_word, environment_help, variable_prefix, variable_word};
pub(crate) use write::{
    ambiguous_variable, pack_variables, unpack_variables, write_item, write_variables,
};
