//! The words that mean something to Rhai or to us.

const KEYWORDS: &[&str] = &[
    "as", "break", "catch", "const", "continue", "do", "else", "export", "false", "fn", "for",
    "if", "import", "in", "let", "loop", "private", "return", "switch", "throw", "true", "try",
    "until", "while",
];

/// The reserved words that Rhai really uses. It reserves many more, such as `package` and
/// `default`, which our scripts may use as names.
const RESERVED: &[&str] = &[
    "Fn",
    "call",
    "curry",
    "eval",
    "is_def_fn",
    "is_def_var",
    "is_shared",
    "null",
    "this",
    "type_of",
];

/// Whether Rhai would take `word` for something other than a name, even after a dot.
pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word) || RESERVED.contains(&word)
}

/// Whether `word` is an ordinary name in our scripts, even if Rhai reserves it.
pub fn is_identifier(word: &str) -> bool {
    rhai::is_valid_identifier(word) && !is_keyword(word)
}

/// Whether a host's function can have this name.
pub fn is_host_function_name(word: &str) -> bool {
    is_identifier(word) && !["apply", "debug", "print"].contains(&word)
}

/// Whether a standard function of this name touches only a few parts of an array or a map.
pub fn works_in_place(name: &str) -> bool {
    const NAMES: &[&str] = &[
        "append",
        "chop",
        "clear",
        "contains",
        "fill_with",
        "get",
        "insert",
        "is_empty",
        "len",
        "mixin",
        "pop",
        "push",
        "remove",
        "set",
        "shift",
        "truncate",
    ];
    NAMES.contains(&name)
}

pub(super) fn is_assignment(symbol: &str) -> bool {
    matches!(
        symbol,
        "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "**=" | "<<=" | ">>=" | "&=" | "|=" | "^="
    )
}
