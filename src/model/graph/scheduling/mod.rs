//! Deciding what runs when.
//!
//! There are two orders. *Between* elements, an element opens only after the inputs of its rules
//! have closed. *Within* an element, rules run by `Stage`, and within a stage in the order in which
//! they were added. Nothing runs until a caller requests an element.
//!
//! # Example
//!
//! ```text
//! #[model]    fn archive(archive: &mut Archive)                     retries = 3
//! #[finalize] fn cap(archive: &mut Archive, layout: &Layout)        retries = 1
//! #[model]    fn tasks(tasks: &mut ModelMap<Task>)                  creates `pack` and `upload`
//! #[mutate]   fn wire(#[at("tasks.pack")] pack: &mut Task, archive: &Archive)
//!
//! dist.toml   [archive] retries = 5
//! arguments   --set archive.retries=9
//! ```
//!
//! ## Between elements
//!
//! `model.get("tasks.pack")` pursues *goals*. A goal waits on a stack until its needs are met:
//!
//! ```text
//! Open(tasks)                     1. runs `tasks`, which creates both children; `wire` moves to `pack`
//! Close(tasks.pack)
//!   needs Open(tasks.pack)
//!     needs Close(archive)           the input of `wire`
//!       needs Open(archive)
//!         needs Close(layout)     2. the input of `cap`; opens and closes `layout`
//!       Open(archive)             3. runs the four rules in the table below
//!     Close(archive)              4. validates `archive`, and makes it read-only
//!   Open(tasks.pack)              5. runs its creator, and then `wire`
//! Close(tasks.pack)               6. validates it
//! ```
//!
//! `tasks.upload` is never built, and `tasks` never closes. A need that is already on the stack is a
//! cycle. If a need fails, so does each goal that waits for it.
//!
//! ## Within an element
//!
//! Step 3 runs these rules. Each write has a `Rank`, which the job sets from the rule's stage, and
//! each value remembers the rank of the write that set it.
//!
//! | Stage | Rule | Writes | Rank | `retries` afterwards |
//! |---|---|---|---|---|
//! | `Create` | `archive` | 3 | `Set` | 3 |
//! | `User` | `dist.toml` | 5 | `Set` | 5 |
//! | `Arguments` | `--set` | 9 | `Argument` | 9 |
//! | `Finalize` | `cap` | 1 | `Set` | 9: the write is skipped |
//!
//! So `--set` beats `finalize` by rank, and not by order. Arguments run *before* `finalize` rules,
//! so that those can compute other values from what the user requested. The engine then skips any
//! write that would replace an argument's value, and records it as skipped for `explain`. The rest of
//! the rule takes effect as usual. The check is in `enhance-engine/src/write/precedence.rs`.

#[cfg(feature = "parallel")]
mod parallel;
mod readiness;
#[cfg(feature = "parallel")]
mod round;
mod serial;

#[cfg(feature = "parallel")]
pub use parallel::close_in_rounds;
pub use serial::{pursue, pursue_each};
