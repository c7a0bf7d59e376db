//! What the expansion keeps track of as it descends into blocks.

use proc_macro2::{Literal, TokenStream};
use syn::Type;

use crate::common::errors::Errors;
use crate::common::syntax::{first_argument_if_named, is_named};
use crate::model::ast::{Block, Statement, any_statement, uses_subject_as_container};

pub struct Expander<'e> {
    pub errors: &'e mut Errors,
    /// The number of the latest deferred block or input. The first is 1.
    pub last_id: usize,
    /// The numbers of the current statement's arguments that are just `$("a", T)`.
    pub typed_copies: Vec<usize>,
    /// The `#[cfg]` attributes around the code that is being expanded. Inputs and deferred blocks
    /// are emitted away from their statement, so they have to repeat them.
    pub cfgs: TokenStream,
    pub frame: Frame,
}

impl<'e> Expander<'e> {
    pub fn new(errors: &'e mut Errors) -> Self {
        Self {
            errors,
            last_id: 0,
            typed_copies: Vec::new(),
            cfgs: TokenStream::new(),
            frame: Frame::default(),
        }
    }

    pub fn next_id(&mut self) -> Literal {
        self.last_id += 1;
        Literal::usize_unsuffixed(self.last_id)
    }
}

/// What has been collected for the deferred block that is being expanded.
#[derive(Default)]
pub struct Frame {
    /// An `(id, binding)` expression for each of its inputs.
    pub inputs: Vec<TokenStream>,
    /// The match arms of the blocks that it defers in turn.
    pub arms: TokenStream,
    /// The declarations of the `Slot`s through which those blocks get its variables.
    pub slots: TokenStream,
}

/// What is known about a block's subject at compile time.
pub enum Subject {
    /// The block names its type, so `__dsl` is a handle.
    Typed,
    /// It is nested in a typed block. `__dsl` is a handle if the subject is a property, and a
    /// `ByName` if it is an extension or an element. Only the compiler can tell which.
    Nested,
    /// `__dsl` is a `ByName`.
    Untyped,
    /// `__dsl` is a `ByName`, and the blocks for its elements are deferred.
    Container { element_type: Option<Box<Type>> },
}

impl Subject {
    pub fn of(block: &Block) -> Self {
        let Some(ty) = &block.ty else {
            if uses_subject_as_container(&block.body) {
                return Self::Container { element_type: None };
            }
            return Self::Untyped;
        };
        for container in ["ModelMap", "ModelSet"] {
            if is_named(ty, container) {
                let element_type = first_argument_if_named(ty, container).cloned().map(Box::new);
                return Self::Container { element_type };
            }
        }
        // The type may be an alias of a container.
        if any_statement(&block.body, &Statement::creates_element) {
            return Self::Container { element_type: None };
        }
        Self::Typed
    }
}
