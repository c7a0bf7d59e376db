//! What stays the same throughout one write.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::schema::Schema;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

use super::context::WriteContext;
use super::cursor::Cursor;
use super::journal::Built;

/// How one write is made.
#[derive(Clone, Copy)]
pub(super) struct WriteMode<'a> {
    pub source: &'a SourceOptions,
    pub rank: Rank,
    pub routines: &'static Routines,
}

/// The two routines of `dispatch.rs`. The file for lists, say, calls them for each element, and
/// they call that file for each list. Passing them down lets the imports run one way.
pub(super) struct Routines {
    pub apply: fn(&mut Cursor<'_>, Item, WriteMode<'_>),
    pub build: fn(&mut WriteContext<'_>, &'static Schema, Item, WriteMode<'_>) -> Option<Built>,
}

impl WriteMode<'_> {
    /// Merges `item` into the value at `cursor`.
    #[inline]
    pub fn apply(self, cursor: &mut Cursor<'_>, item: Item) {
        (self.routines.apply)(cursor, item, self);
    }

    /// A new `schema` from `item`, or nothing if a problem was reported.
    #[inline]
    pub fn build(
        self,
        context: &mut WriteContext<'_>,
        schema: &'static Schema,
        item: Item,
    ) -> Option<Built> {
        (self.routines.build)(context, schema, item, self)
    }

    pub fn with_rank(self, rank: Rank) -> Self {
        Self { rank, ..self }
    }

    pub fn with_source(self, source: &SourceOptions) -> WriteMode<'_> {
        WriteMode { source, rank: self.rank, routines: self.routines }
    }

    /// The mode of a write from Rust code with this `rank`.
    pub fn in_code(self, rank: Rank) -> WriteMode<'static> {
        WriteMode { source: &SourceOptions::CODE, rank, routines: self.routines }
    }

    /// Whether a table is merged into a map key by key, as opposed to replacing it.
    pub fn merges(self) -> bool {
        self.source.kind != SourceKind::Code
    }

    /// Whether values arrive as strings, for the property's type to parse.
    pub fn is_untyped(self) -> bool {
        self.source.kind == SourceKind::EnvOrArgument
    }

    /// Whether `data` is added to the list at `context`, as opposed to replacing it.
    pub fn appends(self, context: &WriteContext<'_>, data: &Data) -> bool {
        context.inherited.appends
            && self.merges()
            && !matches!(data, Data::Empty | Data::Value(Value::Null))
    }

    /// Whether `data` empties an option of `inner`.
    pub fn clears(self, data: &Data, inner: &'static Schema) -> bool {
        match (data, self.source.kind) {
            (Data::Value(Value::Null) | Data::Empty, _) => true,
            (Data::Value(Value::String(text)), SourceKind::EnvOrArgument) => text.is_empty(),
            (Data::Table(entries), SourceKind::Toml) => {
                entries.is_empty() && inner.is_cleared_by_empty_table()
            }
            _ => false,
        }
    }
}
