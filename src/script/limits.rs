use enhance_runtime::problem::{Problem, ProblemKind};

const MIB: usize = 1 << 20;

/// How much a script may cost. Past a limit, it fails with an error that names that limit.
///
/// ```
/// use enhance::script::{Compiler, Limits};
///
/// let compiler = Compiler::new().limits(Limits::new().max_operations(10_000).max_string_size(4096));
/// ```
///
/// # What counts as an operation
///
/// Each step of a statement or an expression is one operation. So is each 256 bytes of a value that
/// is created, copied or iterated, which is about 16 numbers in an array or 3 entries of a map. The
/// default limit therefore bounds memory to a few hundred megabytes. A value whose size cannot be
/// measured is rejected.
///
/// - Reading a whole variable copies it.
/// - A block copies the variables that it mentions. In a loop that makes many blocks, first take
///   what each needs, as in `let entry = table[key];`.
/// - `key in map` copies a map that is a `const`, comes from outside the block or is used in a
///   closure. `map.contains(key)` never does.
/// - Each `value[position]` costs one more operation for each 4 KiB of the longest string that the
///   block has handled.
/// - A value that grows by assignments to its parts may briefly exceed a size limit before it is
///   stopped. An input may be larger than those limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(super) size: usize,
    pub(super) operations: u64,
    pub(super) call_depth: usize,
    pub(super) expression_depth: usize,
    pub(super) depth: usize,
    pub(super) string_size: usize,
    pub(super) array_size: usize,
    pub(super) map_size: usize,
    pub(super) stack: usize,
}

impl Limits {
    /// The defaults, which each method states.
    pub const fn new() -> Self {
        Self {
            size: 4 * MIB,
            operations: 1_000_000,
            call_depth: 32,
            expression_depth: 64,
            depth: 32,
            string_size: MIB,
            array_size: 10_000,
            map_size: 10_000,
            stack: MIB,
        }
    }

    /// The most bytes in the script itself: 4 MiB.
    #[must_use]
    pub const fn max_size(mut self, bytes: usize) -> Self {
        self.size = bytes;
        self
    }

    /// The most steps that the script and all its blocks take for one model: 1,000,000. Each
    /// statement and each part of an expression is a step, and so is each value that is written
    /// to a property. Making, copying or going through a large value takes a step for each 256
    /// bytes, so this limit bounds memory as well as time.
    #[must_use]
    pub const fn max_operations(mut self, operations: u64) -> Self {
        self.operations = operations;
        self
    }

    /// The most function calls inside one another: 32.
    #[must_use]
    pub const fn max_call_depth(mut self, levels: usize) -> Self {
        self.call_depth = levels;
        self
    }

    /// The most levels in one expression or function, where each bracket, operator and statement
    /// inside another is one or two: 64.
    #[must_use]
    pub const fn max_expression_depth(mut self, levels: usize) -> Self {
        self.expression_depth = levels;
        self
    }

    /// The most blocks, the most arrays and maps, and the most files of `apply_from` inside one
    /// another: 32.
    #[must_use]
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.depth = levels;
        self
    }

    /// The most bytes of text in one value, counting all its parts: 1 MiB.
    #[must_use]
    pub const fn max_string_size(mut self, bytes: usize) -> Self {
        self.string_size = bytes;
        self
    }

    /// The most array elements in one value, counting all its parts: 10,000.
    #[must_use]
    pub const fn max_array_size(mut self, elements: usize) -> Self {
        self.array_size = elements;
        self
    }

    /// The most map entries in one value, counting all its parts: 10,000.
    #[must_use]
    pub const fn max_map_size(mut self, entries: usize) -> Self {
        self.map_size = entries;
        self
    }

    /// The most bytes of stack that compiling or running may use: 1 MiB. If the thread has less
    /// left, the script gets a temporary stack, of up to 256 MiB. A debug build uses several times
    /// more than a release build does.
    #[must_use]
    pub const fn max_stack(mut self, bytes: usize) -> Self {
        self.stack = bytes;
        self
    }

    /// The error for exceeding `limit`. The caller adds the origin.
    pub(super) fn exceeded(&self, limit: Limit) -> Problem {
        let (what, most, unit, method) = match limit {
            Limit::UnknownType => {
                let message = "scripts cannot use this value, because its size cannot be measured";
                return Problem::new(ProblemKind::Limit, message)
                    .with_help("use strings, numbers, booleans, arrays and maps");
            }
            Limit::Operations => {
                ("the script does more work", self.operations, "operations", "max_operations")
            }
            Limit::CallDepth => {
                ("the call depth is greater", self.call_depth as u64, "levels", "max_call_depth")
            }
            Limit::ExpressionDepth => (
                "the expression depth is greater",
                self.expression_depth as u64,
                "levels",
                "max_expression_depth",
            ),
            Limit::Depth => {
                ("the nesting depth is greater", self.depth as u64, "levels", "max_depth")
            }
            Limit::StringSize => {
                ("a string is longer", self.string_size as u64, "bytes", "max_string_size")
            }
            Limit::ArraySize => {
                ("an array is larger", self.array_size as u64, "elements", "max_array_size")
            }
            Limit::MapSize => ("a map is larger", self.map_size as u64, "entries", "max_map_size"),
            Limit::Stack => (
                "the depth of calls and expressions needs more stack",
                self.stack as u64,
                "bytes",
                "max_stack",
            ),
        };
        Problem::new(ProblemKind::Limit, format!("{what} than the limit of {most} {unit}"))
            .with_help(format!("the host can raise it with `script::Limits::{method}`"))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// Names one of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    Operations,
    CallDepth,
    ExpressionDepth,
    Depth,
    StringSize,
    ArraySize,
    MapSize,
    Stack,
    /// A value has a type that the meter does not know, so no limit could be enforced on it.
    UnknownType,
}
