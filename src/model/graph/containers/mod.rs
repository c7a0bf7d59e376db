//! Turning the requests in an element's containers into elements and rules.
//!
//! A rule that calls `tasks.create("pack", ..)`, or a file with a table `[tasks.pack]`, builds
//! nothing. It leaves a *request* in the container. Once the element's own rules have run:
//!
//! 1. `survey` finds its containers, and takes their requests.
//! 2. `requests` creates the children with a `builder`. Data from sources goes through `tables`, and
//!    environment variables through `variables`.
//! 3. `placement` binds the rules for those children. They were postponed until all the children
//!    exist, so a request may configure a child that a later request creates.
//! 4. `order` sorts the children of a map.
//!
//! `expand` runs the last three steps.

mod builder;
mod expand;
mod order;
mod placement;
mod removals;
mod requests;
mod survey;
mod tables;
mod variables;

pub use expand::expand_containers;
pub use survey::{FoundContainer, Survey, survey_element};
