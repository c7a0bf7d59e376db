//! Finds the extensions that were added to a value and to its parts.

use enhance_engine::read::{Export, View};
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::route::Step;
use enhance_runtime::scope::Scope;
use enhance_runtime::state::{Extension, ExtensionKind};

use super::gather::TypeGatherer;
use super::instance::InstanceDoc;
use super::types::Addition;
use crate::docs::portable::PortablePaths;
use crate::model::rule::{RuleInfo, Stage};

/// Whether Rust code wrote this, as opposed to a file, a script, a variable or an argument.
pub(super) fn is_from_code(origin: &Origin) -> bool {
    matches!(origin.place(), Place::Code(_))
}

/// Finds the extensions in values.
pub(super) struct ExtensionFinder<'g> {
    pub gatherer: &'g mut TypeGatherer,
    portable: PortablePaths,
    /// Set for a model, whose reference must not depend on the sources that a user has loaded.
    skips_sources: bool,
}

impl<'g> ExtensionFinder<'g> {
    pub fn of_node(gatherer: &'g mut TypeGatherer, scope: &Scope) -> Self {
        Self { gatherer, portable: PortablePaths::new(scope), skips_sources: false }
    }

    pub fn of_model(gatherer: &'g mut TypeGatherer, scope: &Scope) -> Self {
        Self { skips_sources: true, ..Self::of_node(gatherer, scope) }
    }

    pub fn instance(&mut self, view: View<'_>) -> InstanceDoc {
        let view = view.unwrapped();
        let mut instance = InstanceDoc::default();
        for (name, extension) in view.state.extensions() {
            if !self.skips_sources || is_from_code(&extension.origin) {
                instance.additions.push(self.addition(view, name, extension));
            }
        }
        view.each_part(&mut |step, part| match step {
            _ if part.is_internal() => {}
            Step::Flattened(_) => instance.parts.extend(self.instance(part).parts),
            Step::Field(_, name) => self.add_part(&mut instance, name, part),
            Step::Key(name) | Step::Extension(name) => self.add_part(&mut instance, name, part),
            _ => {}
        });
        instance
    }

    fn add_part(&mut self, owner: &mut InstanceDoc, name: &str, part: View<'_>) {
        let instance = self.instance(part);
        if !instance.is_empty() {
            owner.parts.insert(name.to_owned(), instance);
        }
    }

    fn addition(&mut self, owner: View<'_>, name: &str, extension: &Extension) -> Addition {
        let rule = extension.actor.as_deref().and_then(RuleInfo::of);
        let is_extra = matches!(extension.kind, ExtensionKind::Extra | ExtensionKind::Dynamic);
        let part =
            owner.enter(extension.step(name)).filter(|part| is_extra && is_all_from_code(*part));
        let value = part.and_then(|part| part.export_part(Export::NODE).ok().flatten());
        Addition {
            name: name.to_owned(),
            kind: extension.kind,
            ty: self.gatherer.ty(extension.schema, owner.secrecy),
            plugin: rule.and_then(|rule| rule.plugin.as_deref()).map(str::to_owned),
            value: value.map(|value| self.portable.value(&value)),
            is_from_creator: rule.is_none_or(|rule| rule.stage == Stage::Create),
        }
    }
}

fn is_all_from_code(view: View<'_>) -> bool {
    let mut all = view.origin().is_none_or(|origin| is_from_code(&origin));
    view.each_part(&mut |_, part| all &= is_all_from_code(part));
    all
}

/// `None` for an element of a set, which has no name.
pub(super) fn keys_of(path: &str) -> Option<Vec<String>> {
    let key = |segment| if let Segment::Key(key) = segment { Some(key) } else { None };
    parse_path(path).ok()?.into_iter().map(key).collect()
}

/// Whether a rule belongs to the host or a plugin, and not to the user.
pub(super) fn is_documented(rule: &RuleInfo) -> bool {
    let is_users = matches!(rule.stage, Stage::User | Stage::Arguments) && rule.plugin.is_none();
    !is_users && is_from_code(&rule.label.origin)
}
