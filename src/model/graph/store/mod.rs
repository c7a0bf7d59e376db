//! The data of a model. Nothing here binds, orders or runs a rule.

#[cfg(feature = "cache")]
mod cache;
mod container;
mod contents;
mod element;
mod graph;
mod link;
mod names;
mod pending;

#[cfg(feature = "cache")]
pub use cache::{CacheKeys, CacheRecord, CacheState, CacheStatus};
pub use container::{Container, ContainerId, Precedence, RemovedChild};
pub use contents::Contents;
pub use element::{
    Contained, ElementFailure, ElementKind, InnerSubject, ModelElement, Phase, Step,
};
pub use graph::{Graph, GraphPurpose};
pub use link::{BindingRole, ElementId, Link, RuleId};
pub use names::NameIndex;
pub use pending::{Creation, Pending, PendingImport, PendingKind, PendingRule, Stub, TypeUse};
