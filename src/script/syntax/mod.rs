//! From a script's text to a tree of our statements, whose leaves are Rhai code.
//!
//! Rhai's own custom syntax sees neither line ends nor offsets, and a block must be able to run
//! apart from the code around it. So the statements are parsed here, and the expressions between
//! them are gathered into one text for Rhai to compile.

mod assignments;
mod code;
mod control;
mod extent;
mod lexer;
mod literal;
mod names;
mod operand;
mod parser;
pub(super) mod probe;
mod rhai_text;
mod tree;
mod words;

pub(super) use parser::parse;
pub(super) use rhai_text::{
    GLOBAL_FUNCTION, ITEMS_FUNCTION, OWN_PREFIX, SPELLED_FUNCTION, input_variable,
    is_input_variable,
};
pub(super) use tree::*;
pub(super) use words::{is_host_function_name, is_identifier, works_in_place};
