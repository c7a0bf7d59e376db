//! Writing to untagged enums, whose data selects its own variant.
//!
//! `forms.rs` lists how each variant can be written, and `fit.rs` compares a table's keys with a
//! variant's. From those, `plan.rs` orders the variants, and `select.rs` tries them. `merge.rs`
//! decides first whether the present variant stays.
//!
//! For `enum Jobs { Auto, Count(u8), Pool { size: u8 }, Command(String) }`:
//!
//! | Data | Tried, in order | Result |
//! |---|---|---|
//! | `"auto"` | The name `auto` | `Auto` |
//! | `"4"` | `Command` | `Command("4")` |
//! | `300` | `Count` | The error of `Count`: out of range |
//! | `{ sise = 2 }` | `Pool`, as the closest | The error of `Pool`: did you mean `size`? |
//! | `APP_JOBS=4` | `Count`, `Command` | `Count(4)` |

mod fit;
mod forms;
mod merge;
mod plan;
mod select;

use enhance_runtime::erased::Erased;

use super::shape_writes::EnumWrites;

/// For the schema of an untagged enum.
pub const UNTAGGED_WRITES: &Erased =
    &EnumWrites { apply: merge::apply_untagged, build: select::build_untagged };
