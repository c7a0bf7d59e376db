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
    let text = oracles::text(input);
    // The names that the library adds to a script's code mean nothing to its writer.
    let check_names = |error: &enhance::Error| {
        assert!(text.contains("enhance") || !error.to_string().contains("enhance__"), "{error}")
    };
    let compiled = COMPILER.compile("a.rhai", &text).inspect_err(check_names);
    let Some(script) = shown(compiled) else { return };
    let mut model = subject::model();
    if shown(model.apply(&script).inspect_err(check_names)).is_none() {
        assert_eq!(model.export().unwrap(), subject::model().export().unwrap());
    } else if text.contains('$') && text.contains("account") {
        // A script may copy a secret to a plain property, so only its errors must hide it.
        shown(model.close_all().inspect_err(check_names));
    } else {
        oracles::check_closing(&model);
    }
}
