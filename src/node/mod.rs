//! [`Node`]: one value that is being configured, outside any model.

mod by_name;
mod core;
mod finish;
mod report;

pub use self::core::{Load, Node};
pub(crate) use finish::Parts;
pub use report::NodeReport;
