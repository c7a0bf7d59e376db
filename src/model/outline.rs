//! A model as plain data, for reports and generated docs.

#![cfg_attr(not(feature = "docs"), allow(dead_code, reason = "only the docs read all of it"))]

use std::any::TypeId;
use std::sync::Arc;
use std::time::Duration;

use enhance_engine::read::Sealed;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Problem;
use enhance_runtime::schema::{ElementType, ErasedCast, Schema};
use enhance_runtime::scope::Scope;

use super::rule::{RuleInfo, TypeRef};

/// What the name of each probe starts with. See `GraphPurpose`.
pub(crate) const PROBE_PREFIX: &str = "__probe";

/// Everything that a model knows of its elements, types and plugins.
pub(crate) struct Outline {
    pub scope: Scope,
    /// Top-level elements in creation order, each followed by the elements of its containers.
    /// Services are not among them.
    pub elements: Vec<ElementOutline>,
    /// In the order of registration.
    pub types: Vec<RegisteredType>,
    /// Those that are applied, in order, and then those that are only registered.
    pub plugins: Vec<PluginOutline>,
}

pub(crate) struct ElementOutline {
    pub path: Arc<str>,
    /// How many elements it lies inside.
    pub depth: usize,
    pub schema: &'static Schema,
    /// Whether this is the built-in `layout`.
    pub is_built_in: bool,
    /// Whether it belongs to another model, so that nothing here can set it.
    pub is_imported: bool,
    /// Whether sources may give its properties at the top level.
    pub is_flattened: bool,
    /// In the order in which they run, the creator among them.
    pub rules: Vec<RuleOutline>,
    pub condition: Condition,
}

/// How far an element got.
pub(crate) enum Condition {
    /// Nothing has needed it, or only its containers.
    Unclosed,
    Closed(Arc<Sealed>),
    /// With its own problems, which are none where something that it needs failed, and with what
    /// its rules had made of it. That is good for finding its extensions, and must not be shown.
    Failed(Vec<Problem>, Option<Arc<Sealed>>),
}

pub(crate) struct RuleOutline {
    pub info: Arc<RuleInfo>,
    /// The whole path of its subject: the element's, or that of a property in it.
    pub subject: String,
    pub inputs: Vec<InputOutline>,
    /// How long it took on this element, if it has run.
    pub elapsed: Option<Duration>,
}

/// An input that is not a service.
pub(crate) struct InputOutline {
    /// The element that it lies in.
    pub element: Arc<str>,
    /// Its whole path.
    pub path: String,
}

/// A type that files and scripts can name when they create an element.
#[derive(Clone)]
pub(crate) struct RegisteredType {
    pub name: Arc<str>,
    /// The element type of the containers that take it.
    pub base: ElementType,
    pub schema: &'static Schema,
    pub type_ref: &'static TypeRef,
    pub cast: ErasedCast,
    /// As in [`RuleInfo::plugin`].
    pub plugin: Option<Arc<str>>,
    pub origin: Origin,
}

impl RegisteredType {
    pub fn is_for(&self, base: TypeId) -> bool {
        self.base.id() == base
    }
}

#[derive(Clone)]
pub(crate) struct PluginOutline {
    /// As in [`RuleInfo::plugin`].
    pub name: Arc<str>,
    /// Whether `name` is an id, which a file's `plugins` list can hold.
    pub has_id: bool,
    /// Its doc comment, as in [`Notes`](enhance_runtime::schema::Notes).
    pub docs: &'static str,
    pub is_applied: bool,
}
