//! The precedence of a value.

/// How a property got its value, from the lowest precedence to the highest.
///
/// Most writes simply replace the one before. Only a [`Convention`](Self::Convention) gives way to
/// higher ranks, and only an [`Argument`](Self::Argument) blocks lower ones. The engine's
/// `write::precedence` module has a worked example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// The field holds a placeholder.
    Absent,
    /// The field holds its type's empty value.
    #[default]
    Initial,
    /// The field holds its `#[managed(default = ..)]`.
    Default,
    /// The field holds a `Convention`.
    Convention,
    /// The field was set.
    Set,
    /// A command-line argument added to the collection. Rules may add more, but not replace it.
    ExtendedByArgument,
    /// The field was set by a command-line argument to a model.
    Argument,
}
