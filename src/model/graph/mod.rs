//! The elements of a model, the rules on them, and the order in which those run.
//!
//! An *element* is a named value that rules create and configure: a top-level one such as `archive`,
//! or one in a *container* (a `ModelMap` or a `ModelSet`) such as `tasks.pack`. A rule writes to its
//! *subject* and reads its *inputs*. It is *pending* until it is *bound*, which finds the elements
//! that those name. An element *opens* when its own rules have run, which reveals the elements of
//! its containers. It *closes*, and becomes read-only, once those have closed and it is validated.
//!
//! [`Graph`] only stores all this. The modules that work on it are layered, and each imports only
//! from those above it in this table. None of them recurses along the graph's edges.
//!
//! | Module | Job |
//! |---|---|
//! | `probe` | Follows a path through a schema, before any value exists |
//! | `store` | [`Graph`] and the data in it |
//! | `advice` | Adds notes and help to problems |
//! | `disclosure` | Decides how much of their lines problems may show |
//! | `links` | Finds the element that a path or a type names |
//! | `variables` | Finds the element that an environment variable names |
//! | `failure` | Fails elements, and collects their problems |
//! | `goals`, `cycles` | Say what must happen before an element opens or closes |
//! | `binding` | Accepts rules, and attaches them to elements |
//! | `containers` | Turns the requests in a container into elements and rules |
//! | `running` | Runs the rules of one element |
//! | `caching` | Restores an element instead of running its rules |
//! | `opening`, `closing` | The two steps of one element |
//! | `scheduling` | Takes those steps in dependency order. Start here: it has a worked example |
//! | `producers` | Lists the elements that `built_by` names |
//! | `queries`, `outline`, `standalone` | Answer a `Model` or a `Node` |

mod advice;
mod binding;
#[cfg(feature = "cache")]
mod caching;
mod closing;
mod containers;
mod cycles;
mod disclosure;
mod failure;
mod goals;
mod links;
mod opening;
mod outline;
mod probe;
mod producers;
mod queries;
mod running;
mod scheduling;
mod standalone;
mod store;
mod variables;

pub(super) use binding::clone_for_docs;
#[cfg(feature = "script")]
pub(super) use binding::type_named;
pub(super) use binding::{
    Checkpoint, add_built_in, add_environment, add_import, add_rule, add_service, add_stub,
    add_variables, bind, checkpoint, register_type, register_view, reject_late_view,
    reject_second_service, roll_back,
};
#[cfg(feature = "cache")]
pub(super) use caching::{cache_outcomes, use_cache};
pub(super) use disclosure::{KnownSecrets, known_secrets, reveal};
pub(super) use failure::all_warnings;
pub(super) use outline::{inputs_of, outline_of};
pub(super) use producers::{ProducedProperty, produced_properties};
#[cfg(feature = "parallel")]
pub(super) use queries::close_all_parallel;
pub(super) use queries::{
    check_bindings, close_all, close_each, fetch, fetch_element, names_at, schema_of,
    takes_rules_at, top_level_types, type_name_at,
};
pub(super) use running::{guarded, guarded_read};
pub(super) use standalone::build_alone;
pub(super) use store::{Graph, GraphPurpose};
