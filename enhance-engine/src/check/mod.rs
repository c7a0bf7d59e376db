//! What is checked when a node is finished or an element is closed.

mod checker;
mod constraints;
mod origins;
mod placement;

pub use checker::check;
pub(crate) use checker::{checks_value, first_unset, first_unset_counting, lacks_required};
pub use constraints::{LengthRange, LengthUnit, ValueRange, accepts, meets_constraints};
pub use origins::add_origin_notes;
pub use placement::misplaced_element;
