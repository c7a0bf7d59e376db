//! The routines for the shapes that many programs never use.
//!
//! Each is reached through the schema of a type that has the shape, so a program without such a
//! type does not link it.

use enhance_runtime::data::Item;
use enhance_runtime::erased::cast;
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::{Enum, LazyShape, Schema};
use enhance_runtime::state::{Rank, State};

use super::context::WriteContext;
use super::cursor::Cursor;
use super::journal::Built;
use super::mode::WriteMode;

/// Writes to a `Property`. See `lazy.rs` and `link.rs`.
pub(super) struct LazyWrites {
    pub apply: fn(&mut Cursor<'_>, &'static LazyShape, Item, WriteMode<'_>),
    pub add: fn(&mut Cursor<'_>, &'static LazyShape, Item, WriteMode<'_>),
    pub unset: fn(&mut Cursor<'_>, &LazyShape, State, &Origin, Rank),
    pub attach: fn(&mut Cursor<'_>, &'static LazyShape, WriteMode<'_>),
}

impl LazyWrites {
    pub fn of(lazy: &LazyShape) -> &'static Self {
        cast(lazy.writes)
    }
}

type BuildVariant =
    fn(&mut WriteContext<'_>, &'static Schema, &'static Enum, Item, WriteMode<'_>) -> Option<Built>;

/// Writes to an enum with data. See `enums.rs` and `untagged/`.
pub(super) struct EnumWrites {
    pub apply: fn(&mut Cursor<'_>, &'static Enum, Item, WriteMode<'_>),
    pub build: BuildVariant,
}

impl EnumWrites {
    pub fn of(choice: &Enum) -> &'static Self {
        cast(choice.writes)
    }
}
