//! The traits and marker types that compile errors name.
//!
//! The macros check your code with trait bounds, and rustc prints the bound that failed, such as
//! `SetMethod<bool, ..>`. The message and the notes around it say what to change; the manual's
//! troubleshooting page has the other cases.
//!
//! These items are exported only so that rustc prints their short names. Do not name them in your
//! code: they change without notice.

// rustc prints the full path of a hidden item, so these are hidden from rustdoc alone.
#[cfg_attr(doc, doc(hidden))]
pub use {
    crate::macro_support::{
        BlockType, Copied, Creatable, InputForm, IntoEnding, Keeps, NewSubject, Planned, RuleInput,
        Unmanaged, Writable,
    },
    enhance_engine::accepts::*,
    enhance_engine::foreign::{
        Around, Bare, BySerde, ByText, Exactly, LazyForeign, Lift, LiftBlank, Reads, Textual,
    },
    enhance_engine::support::{
        Appends, Converts, DefaultOf, Derived, EndsAt, EnhancedWithSetMethods, EnhancedWithSetters,
        Flattens, GenericDefault, HoldsMany, HoldsName, HoldsSerde, HoldsText, Merges, Starts,
        StartsWith, TakesDefault, TakesLength, TakesRange, Verdict, Within,
    },
    enhance_macros::Enhanced,
    enhance_runtime::field::{Role, role},
};
