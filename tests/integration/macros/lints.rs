//! Generated code raises no lint, and allows none that a user forbids.

#![forbid(dead_code, deprecated, unsafe_code, unused_imports, clippy::unwrap_used)]
#![deny(warnings, unused_qualifications, unused_results, missing_docs, clippy::pedantic)]
#![deny(elided_lifetimes_in_paths, single_use_lifetimes, trivial_casts, unused_lifetimes)]

use enhance::prelude::*;

/// A layer.
#[derive(Managed)]
#[enhance(coerce, extensible)]
pub struct Layer<T> {
    /// What it holds.
    pub inner: T,
    /// How many threads.
    #[deprecated = "see workers"]
    #[managed(default = 2, validate = |n| if *n < 9 { Ok(()) } else { Err("too many") })]
    pub threads: u8,
    mode: Mode,
}

#[derive(Managed)]
enum Mode {
    #[managed(default)]
    Fast,
    #[deprecated]
    Slow { by: u8 },
}

#[enhance]
impl<T> Layer<T> {
    /// Whether it is fast.
    pub fn is_fast(&self, scope: &Scope) -> bool {
        let _ = scope;
        matches!(self.mode, Mode::Fast)
    }
}

#[test]
fn the_types_work() -> enhance::Result<()> {
    let mut layer = super::node::<Layer<u8>>();
    layer.configure(|layer| assert!(layer.inner(1).is_fast()))?;
    assert_eq!(layer.inner, 1);
    Ok(())
}
