//! Merging data into a value, whatever its source.
//!
//! There are two routines, and each picks a file of this module by the type at hand:
//!
//! - `apply` changes a value that exists. A table is merged into it key by key.
//! - `build` makes a new value that is not in any place yet.
//!
//! Whatever replaces a value is built first and then swapped in, so a rejected write changes
//! nothing. For `log = { level = 5 }`, `apply` sees a struct and passes each key to `member.rs`,
//! which steps into `level` and calls `apply` again. That sees a scalar, so it calls `build`, and
//! `commit.rs` swaps the result in.
//!
//! Start with `dispatch.rs`. `precedence.rs` says when a write is skipped, and `undo.rs` how
//! several writes are rolled back together.

mod adopt;
mod assign;
mod build;
mod call;
mod commit;
mod container;
mod context;
mod cursor;
mod default_advice;
mod defaults;
mod detached;
mod directives;
mod dispatch;
mod elements;
mod enums;
mod extensions;
mod finish;
mod flattening;
mod journal;
mod lazy;
mod lazy_edit;
mod lenient;
mod link;
mod lists;
mod maps;
mod member;
mod mode;
mod operations;
mod overwrite;
mod parse;
mod parts;
mod precedence;
mod quick;
mod quota;
mod record;
mod references;
mod rejection;
mod reload;
mod remove;
mod renamed;
mod replace;
mod reset;
mod rework;
mod scalar;
mod session;
mod shape_writes;
mod shorthand;
mod split;
mod stand_in;
mod statements;
mod style;
mod table;
mod table_rule;
mod tag_arguments;
mod tag_statements;
mod track;
mod undo;
mod untagged;
mod untyped;
mod variant_names;
mod visit;

pub use cursor::Cursor;
pub use enums::TAGGED_WRITES;
pub(crate) use extensions::{extra_kind, has_extra};
pub use finish::ElementBuilder;
pub use lenient::skipped;
pub use parse::parse_untyped;
pub use quick::{Caller, quick_set};
pub use reload::{check_reload, checked_export};
pub use session::Session;
pub(crate) use stand_in::convert_default;
pub use statements::Author;
pub use style::{is_blank, written_string, written_word};
pub use tag_arguments::index_assignments;
pub use untagged::UNTAGGED_WRITES;
pub use visit::Wanted;
