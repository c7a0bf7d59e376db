use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::Value;

const MIB: usize = 1 << 20;

/// What one value counts for in the expansion budget, besides its text.
pub(super) const VALUE_COST: usize = 64;

/// How much a [`Source`](super::Source) may cost. Below these limits, loading takes time and
/// memory in proportion to the input.
///
/// ```
/// use enhance::config::{Limits, Source};
///
/// let source = Source::file("upload.yaml").limits(Limits::new().max_size(1 << 20).max_depth(16));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) size: usize,
    pub(crate) depth: usize,
    pub(crate) expansion: usize,
}

impl Limits {
    /// 64 MiB a file, 64 levels of nesting, and 64 MiB of expansion.
    pub const fn new() -> Self {
        Self { size: 64 * MIB, depth: 64, expansion: 64 * MIB }
    }

    /// The most bytes in one file or text. No file may reach 2 GiB, whatever is set here.
    #[must_use]
    pub const fn max_size(mut self, bytes: usize) -> Self {
        // Origins hold 32-bit offsets, and UTF-16 grows by up to half when it is decoded.
        const CEILING: usize = i32::MAX as usize;
        self.size = if bytes < CEILING { bytes } else { CEILING };
        self
    }

    /// The most tables and lists inside one another, not counting the outermost table. It also
    /// bounds a chain of `extends`. Each level uses stack, so a host that allows many hundreds
    /// should load on a thread with a larger one.
    #[must_use]
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.depth = levels;
        self
    }

    /// The most bytes that one file's YAML aliases, or one source's interpolation, may copy. A
    /// value counts as its text plus 64 bytes.
    #[must_use]
    pub const fn max_expansion(mut self, bytes: usize) -> Self {
        self.expansion = bytes;
        self
    }

    pub(crate) fn too_large(&self, name: &str) -> Problem {
        let message = format!("`{name}` is larger than the limit of {}", format_size(self.size));
        exceeded(message, "max_size")
    }

    pub(super) fn too_deep(&self) -> Problem {
        exceeded(format!("nesting is deeper than the limit of {} levels", self.depth), "max_depth")
    }

    pub(super) fn too_many_references(&self) -> Problem {
        let message = format!(
            "this value is at the end of more than {} `${{..}}` references through lists, tables or \
             properties",
            self.depth
        );
        exceeded(message, "max_depth")
    }

    pub(super) fn chain_too_long(&self) -> Problem {
        let message = format!("files extend one another beyond the limit of {} levels", self.depth);
        exceeded(message, "max_depth")
    }

    pub(super) fn expands_too_far(&self, plural: &str) -> Problem {
        let message =
            format!("{plural} expand to more than the limit of {}", format_size(self.expansion));
        exceeded(message, "max_expansion")
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

fn exceeded(message: String, setter: &str) -> Problem {
    Problem::new(ProblemKind::Limit, message)
        .with_help(format!("the program can raise the limit with `Limits::{setter}`"))
}

fn format_size(bytes: usize) -> String {
    if bytes >= MIB && bytes.is_multiple_of(MIB) {
        format!("{} MiB", bytes / MIB)
    } else {
        format!("{bytes} bytes")
    }
}

/// Whether `value` has at most `levels` tables and lists inside one another, counting itself.
pub(super) fn nests_within(value: &Value, levels: usize) -> bool {
    match value {
        Value::List(_) | Value::Map(_) if levels == 0 => false,
        Value::List(elements) => elements.iter().all(|part| nests_within(part, levels - 1)),
        Value::Map(map) => map.values().all(|part| nests_within(part, levels - 1)),
        _ => true,
    }
}

/// What a copy of `value` counts for in the expansion budget.
pub(super) fn cost(value: &Value) -> usize {
    VALUE_COST
        + match value {
            Value::String(text) => text.len(),
            Value::Path(path) => path.as_os_str().len(),
            Value::Number(number) => number.decimal().len(),
            Value::List(elements) => elements.iter().map(cost).sum(),
            Value::Map(map) => map.iter().map(|(key, part)| key.len() + cost(part)).sum(),
            _ => 0,
        }
}
