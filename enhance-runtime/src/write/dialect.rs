use crate::scope::Scope;

/// What differs between the ways of writing: Rust, scripts, files, variables and arguments.
#[derive(Clone, Default)]
pub struct Dialect {
    /// Where relative paths start, if not in the node's own scope. See [`Scope::rebased`].
    pub scope: Option<Scope>,
    /// The grammar that the data was written in.
    pub grammar: Grammar,
    /// Whether a key that nothing claims is only a warning.
    pub warns_on_unknown_keys: bool,
}

/// The grammar that data was written in. In all but `Code`, tables merge key by key, and a list
/// is added to a property marked `append`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Grammar {
    /// Rust or a script, where setting a collection replaces it.
    #[default]
    Code,
    /// JSON, YAML or a `Value`.
    Document,
    /// TOML, which has no null: an empty table clears an optional scalar.
    Toml,
    /// A variable or an argument, whose text is parsed by the property's type. Empty text clears
    /// an `Option`, and a list is comma-separated, with `\,` for a comma in an element.
    Words,
}

impl Dialect {
    pub(super) fn for_words(&self) -> Self {
        Self { grammar: Grammar::Words, ..self.clone() }
    }

    /// The dialect of Rust code and scripts.
    pub const CODE: Self =
        Self { scope: None, grammar: Grammar::Code, warns_on_unknown_keys: false };
}
