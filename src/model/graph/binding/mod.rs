//! Accepting rules, and attaching them to their elements.
//!
//! A new rule is only queued, as *pending*. [`bind`] resolves the queue when the model is next
//! queried, so the order in which elements and the rules on them are added does not matter.

mod attach;
mod environment;
mod imports;
mod intake;
mod late;
mod pending;
mod type_names;
mod types;
mod variables;

pub use attach::{attach_rule, link_inputs, reject_second_creator, resolve_subject, watch_input};
pub use environment::add_environment;
pub use intake::clone_for_docs;
pub use intake::{
    Checkpoint, add_built_in, add_import, add_rule, add_service, add_stub, add_variables,
    check_name, checkpoint, new_rule_info, reject_second_service, roll_back,
};
pub use late::record_type_uses;
pub use pending::bind;
pub use type_names::type_named;
pub use types::{register_type, register_view, reject_late_view};
