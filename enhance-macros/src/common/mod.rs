//! What all the macros share.

mod crate_path;
mod errors;
pub mod handle;
mod notes;
pub mod options;
pub mod spelling;
pub mod tokens;

use std::panic::{AssertUnwindSafe, catch_unwind};

use proc_macro2::{Span, TokenStream};

pub use crate_path::{CRATE, CratePath};
pub use errors::Errors;
pub use notes::Notes;

/// Runs a macro. Should it panic, the user still gets `fallback`, so the item does not vanish.
pub fn guarded(
    fallback: proc_macro::TokenStream,
    expand: impl FnOnce() -> TokenStream,
) -> proc_macro::TokenStream {
    let expansion = catch_unwind(AssertUnwindSafe(expand)).unwrap_or_else(|_| {
        let message = "this macro failed unexpectedly; this is a bug in `enhance`";
        let mut tokens = syn::Error::new(Span::call_site(), message).into_compile_error();
        tokens.extend(TokenStream::from(fallback));
        tokens
    });
    expansion.into()
}
