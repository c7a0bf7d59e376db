//! What has been added to a model and is not bound yet.

use std::sync::Arc;

use enhance_engine::read::{Sealed, ViewCast};
use enhance_runtime::data::Entry;
use enhance_runtime::route::Route;
use enhance_runtime::schema::Schema;
use enhance_runtime::source::SourceOptions;

use super::link::{BindingRole, ElementId};
use crate::model::rule::{Action, Binding, Blueprint, RuleInfo};
use crate::node::Parts;

pub struct Pending {
    pub info: Arc<RuleInfo>,
    pub kind: PendingKind,
}

pub enum PendingKind {
    Rule(PendingRule),
    Service(Arc<Sealed>),
    Variables(Vec<Entry>, SourceOptions),
    View(ViewCast),
    Import(Box<PendingImport>),
}

/// A closed value of another model, which becomes the top-level element `name`.
#[derive(Clone)]
pub struct PendingImport {
    pub name: Arc<str>,
    pub sealed: Arc<Sealed>,
    pub route: Route,
    pub schema: &'static Schema,
}

pub struct PendingRule {
    pub subject: Binding,
    pub inputs: Vec<Binding>,
    pub action: Action,
    pub creation: Creation,
}

/// Whether a rule creates its subject.
pub enum Creation {
    None,
    Wanted {
        blueprint: Blueprint,
        ready: Option<Box<Parts>>,
        is_built_in: bool,
    },
    /// The element exists, and the rule still waits for an input.
    Done(ElementId),
}

impl Pending {
    /// The name and the type of the element that it has yet to create.
    pub fn element_to_create(&self) -> Option<(&str, &'static Schema)> {
        if let PendingKind::Import(import) = &self.kind {
            return Some((&import.name, import.schema));
        }
        let PendingKind::Rule(rule) = &self.kind else { return None };
        let Creation::Wanted { blueprint, .. } = rule.creation else { return None };
        Some((rule.subject.path.as_deref().unwrap_or_default(), blueprint.schema))
    }

    /// A copy, unless it can be used only once.
    pub fn try_clone(&self) -> Option<Self> {
        let kind = match &self.kind {
            PendingKind::Service(sealed) => PendingKind::Service(Arc::clone(sealed)),
            PendingKind::View(cast) => PendingKind::View(*cast),
            PendingKind::Import(import) => PendingKind::Import(import.clone()),
            PendingKind::Variables(..) => return None,
            PendingKind::Rule(rule) => PendingKind::Rule(PendingRule {
                subject: rule.subject.clone(),
                inputs: rule.inputs.clone(),
                action: rule.action.try_clone()?,
                creation: match rule.creation {
                    Creation::None => Creation::None,
                    Creation::Wanted { blueprint, ready: None, is_built_in } => {
                        Creation::Wanted { blueprint, ready: None, is_built_in }
                    }
                    Creation::Wanted { .. } | Creation::Done(_) => return None,
                },
            }),
        };
        Some(Self { info: Arc::clone(&self.info), kind })
    }
}

/// A bound rule that found its subject or an input by type alone.
pub struct TypeUse {
    pub rule: Arc<RuleInfo>,
    pub role: BindingRole,
    /// The rule has run once this element has closed.
    pub element: ElementId,
}

/// A test's creator of an element, which replaces the real one.
pub struct Stub {
    pub path: String,
    pub schema: &'static Schema,
    /// That of the stub's own rule.
    pub sequence: u32,
}

impl Stub {
    /// Whether it replaces `creator`. One of another type stays, and is reported as a duplicate.
    pub fn replaces(&self, creator: &RuleInfo, path: &str, schema: &Schema) -> bool {
        self.sequence != creator.sequence && self.path == path && self.schema.id() == schema.id()
    }
}
