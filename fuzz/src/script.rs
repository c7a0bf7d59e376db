//! The block grammar of scripts, and running what compiles.

use std::sync::LazyLock;

use enhance::script::{Compiler, Limits};

use crate::oracles::{self, shown};
use crate::subject;

/// Low enough that an endless loop ends soon.
static COMPILER: LazyLock<Compiler> = LazyLock::new(|| {
    let limits = Limits::new().max_operations(2_000).max_string_size(4096).max_array_size(256);
    Compiler::new().limits(limits.max_map_size(256))
});

pub fn check(input: &[u8]) {
    let Some(script) = shown(COMPILER.compile("a.rhai", oracles::text(input))) else { return };
    let mut model = subject::model();
    if shown(model.apply(&script)).is_some() {
        oracles::check_closing(&model);
    } else {
        assert_eq!(model.export().unwrap(), subject::model().export().unwrap());
    }
}
