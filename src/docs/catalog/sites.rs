//! What belongs to one value rather than to its type: extensions, and a container's elements.

use enhance_engine::read::{Export, View};
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::route::Step;
use enhance_runtime::scope::Scope;
use enhance_runtime::state::{Extension, ExtensionKind};
use enhance_runtime::value::Value;
use indexmap::IndexMap;

use super::types::Gatherer;
use super::{Ty, TypeIndex};
use crate::docs::portable::Portable;
use crate::model::rule::{RuleInfo, Stage};

/// What is known of one value beyond its type. Only a value that has something to tell has one.
#[derive(Clone, Default)]
pub(in crate::docs) struct Site {
    pub additions: Vec<Addition>,
    /// By the name of a property, an extension, an entry or an element.
    pub parts: IndexMap<String, Site>,
    /// The type of a container's element.
    pub own_type: Option<TypeIndex>,
}

/// An extension or an extra property.
#[derive(Clone)]
pub(in crate::docs) struct Addition {
    pub name: String,
    pub kind: ExtensionKind,
    pub ty: Ty,
    pub plugin: Option<String>,
    /// The value that code gave an extra property.
    pub value: Option<Value>,
    /// Whether the rule that created the owner added it, so that a sibling would not have it.
    is_from_creator: bool,
}

impl Site {
    pub fn is_empty(&self) -> bool {
        self.additions.is_empty() && self.parts.is_empty()
    }

    /// For a container: what a new element of type `ty` can be expected to get, which is what
    /// rules gave to all its like.
    pub fn for_new_element(&self, ty: TypeIndex) -> Self {
        let alike: Vec<_> = self.parts.values().filter(|it| it.own_type == Some(ty)).collect();
        let Some(first) = alike.first() else { return Self::default() };
        let is_shared = |addition: &&Addition| {
            let is_same = |it: &Addition| it.name == addition.name && !it.is_from_creator;
            alike.iter().all(|site| site.additions.iter().any(is_same))
        };
        let additions: Vec<_> = first.additions.iter().filter(is_shared).cloned().collect();
        let part = |it: &Addition| Some((it.name.clone(), first.parts.get(&it.name)?.clone()));
        Self { parts: additions.iter().filter_map(part).collect(), additions, own_type: None }
    }
}

/// Whether Rust code wrote this, as opposed to a file, a script, a variable or an argument.
pub(super) fn is_from_code(origin: &Origin) -> bool {
    matches!(origin.place(), Place::Code(_))
}

/// Finds the extensions in values.
pub(super) struct Surveyor<'g> {
    pub gatherer: &'g mut Gatherer,
    portable: Portable,
    /// A model's reference is the same whatever its user has loaded.
    skips_sources: bool,
}

impl<'g> Surveyor<'g> {
    pub fn of_node(gatherer: &'g mut Gatherer, scope: &Scope) -> Self {
        Self { gatherer, portable: Portable::new(scope), skips_sources: false }
    }

    pub fn of_model(gatherer: &'g mut Gatherer, scope: &Scope) -> Self {
        Self { skips_sources: true, ..Self::of_node(gatherer, scope) }
    }

    pub fn site(&mut self, view: View<'_>) -> Site {
        let (view, mut site) = (view.unwrapped(), Site::default());
        for (name, extension) in view.state.extensions() {
            if !self.skips_sources || is_from_code(&extension.origin) {
                site.additions.push(self.addition(view, name, extension));
            }
        }
        view.each_part(&mut |step, part| match step {
            _ if part.is_internal() => {}
            Step::Flattened(_) => site.parts.extend(self.site(part).parts),
            Step::Field(_, name) => self.add_part(&mut site, name, part),
            Step::Key(name) | Step::Extension(name) => self.add_part(&mut site, name, part),
            _ => {}
        });
        site
    }

    fn add_part(&mut self, owner: &mut Site, name: &str, part: View<'_>) {
        let site = self.site(part);
        if !site.is_empty() {
            owner.parts.insert(name.to_owned(), site);
        }
    }

    fn addition(&mut self, owner: View<'_>, name: &str, extension: &Extension) -> Addition {
        let rule = extension.actor.as_deref().and_then(RuleInfo::of);
        let is_extra = matches!(extension.kind, ExtensionKind::Extra | ExtensionKind::Dynamic);
        let part = owner.enter(extension.step(name)).filter(|it| is_extra && is_all_from_code(*it));
        let value = part.and_then(|part| part.export_part(Export::NODE).ok().flatten());
        Addition {
            name: name.to_owned(),
            kind: extension.kind,
            ty: self.gatherer.ty(extension.schema, owner.secrecy.is_secret()),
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
