//! How a rule ends.

use std::fmt::Display;

use crate::model::rule::Ending;

/// The error of a block. Any displayable error converts to it, so `?` works on all of them.
pub struct BlockError(pub(super) String);

impl<E: Display> From<E> for BlockError {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// The result of a block, or of a part of one.
pub type Ran = Result<(), BlockError>;

/// The result of a block that succeeded.
pub const DONE: Ran = Ok(());

/// What a rule may return.
#[diagnostic::on_unimplemented(
    message = "a rule cannot end with a `{Self}`",
    label = "expected `()` or a `Result<(), E>` whose error can be displayed",
    note = "only a `#[model]` function with no `&mut` parameter returns a value, which becomes its element"
)]
pub trait IntoEnding: Sized {
    /// The text of its error, if it is one.
    fn into_ending(self) -> Ending;

    /// The same, as the result of a block.
    fn into_outcome(self) -> Ran {
        self.into_ending().map_err(BlockError)
    }
}

#[diagnostic::do_not_recommend]
impl IntoEnding for () {
    fn into_ending(self) -> Ending {
        Ok(())
    }
}

#[diagnostic::do_not_recommend]
impl<E: Display> IntoEnding for Result<(), E> {
    fn into_ending(self) -> Ending {
        self.map_err(|error| error.to_string())
    }
}

/// A block's `Err(error)`.
pub fn failure(error: impl Display) -> Ran {
    Err(error.into())
}

/// Lets a nested block return early.
pub fn attempt(body: impl FnOnce() -> Ran) -> Ran {
    body()
}
