//! Parses the tokens of `model!` into [`Code`].
//!
//! Rust's grammar is recursive, so the methods of [`Parser`] call each other across four files:
//! [`statements`] finds where each statement ends, [`subject_statements`] reads those that
//! configure the subject, [`expressions`] walks the Rust, and [`inputs`] reads `$( )`.

mod expressions;
mod inputs;
mod parser;
mod statement_end;
mod statements;
mod subject_statements;
mod tokens;
mod variables;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use self::parser::Parser;
use self::tokens::{Tokens, advance, as_group, find_operator, is_word, stream, trees};
use super::ast::Code;
use super::options::ModelOptions;
use crate::common::errors::Errors;
use crate::common::options::OptionList;
use crate::common::tokens::is_punct;

/// Returns the options and the top-level statements.
pub fn invocation(input: TokenStream, errors: &mut Errors) -> (ModelOptions, Code) {
    let trees = trees(input);
    let mut tokens = trees.as_slice();
    let options = options(&mut tokens, errors);
    (options, Parser::new(errors).top_level(tokens))
}

/// Reads any `#![managed(crate = path)]` and `crate = path;` at the start of `tokens`.
fn options(tokens: &mut Tokens<'_>, errors: &mut Errors) -> ModelOptions {
    let mut options = OptionList::default();
    loop {
        if is_word(tokens.first(), &["crate"]) {
            let length = find_operator(tokens, &[";", ","]);
            options.read(stream(advance(tokens, length)), errors);
            advance(tokens, 1);
        } else if is_punct(tokens.first(), '#')
            && is_punct(tokens.get(1), '!')
            && let Some(attribute) = as_group(tokens.get(2), Delimiter::Bracket)
        {
            if let [name, TokenTree::Group(list)] = trees(attribute.stream()).as_slice()
                && is_word(name, &["managed", "enhance"])
            {
                options.read(list.stream(), errors);
            } else {
                errors
                    .at(attribute, "the one attribute of `model!` is `#![managed(crate = path)]`");
            }
            advance(tokens, 3);
        } else {
            return options.parse(errors);
        }
    }
}
