//! Builds the catalog of a type, a node or a model.

use std::collections::HashSet;

use enhance_engine::destination::schema_at;
use enhance_engine::history::WriteKind;
use enhance_engine::read::{Sealed, View};
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::schema::{Notes, Schema};
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;

use super::elements::{AccessKind, ElementDoc, PluginDoc, RuleAccess, RuleDoc};
use super::gather::TypeGatherer;
use super::presets::{assign_presets, contents};
use super::queries::Catalog;
use super::search::assign_places;
use super::survey::{ExtensionFinder, is_documented, is_from_code, keys_of};
use super::types::Ty;
use crate::model::outline::{ElementOutline, Outline, RuleOutline};
use crate::model::rule::{RuleInfo, Stage};
use crate::model::survey::ModelSurvey;

impl Catalog {
    pub fn of_type(schema: &'static Schema) -> Self {
        let mut gatherer = TypeGatherer::default();
        let root = Some(gatherer.ty(schema, Secrecy::Public));
        Self { root, ..Self::default() }.completed(gatherer)
    }

    pub fn of_view(view: View<'_>, scope: &Scope) -> Self {
        let mut gatherer = TypeGatherer::default();
        let root = Some(gatherer.ty(view.schema, Secrecy::Public));
        let instance = ExtensionFinder::of_node(&mut gatherer, scope).instance(view);
        let rejects_relative_paths = scope.dir().is_none();
        Self { root, instance, rejects_relative_paths, ..Self::default() }.completed(gatherer)
    }

    fn completed(mut self, gatherer: TypeGatherer) -> Self {
        self.types = gatherer.into_types();
        assign_places(&mut self);
        self
    }

    pub fn of_model(survey: &ModelSurvey) -> Self {
        let outline = &survey.whole;
        let mut gatherer = TypeGatherer::default();
        let mut catalog = Self::of_elements(outline, &mut gatherer);
        for registered in &outline.types {
            let plugin = registered.plugin.as_deref();
            gatherer.register(registered.base, &registered.name, registered.schema, plugin);
        }
        if let Some(without_optional) = &survey.without_optional {
            assign_presets(&mut catalog, without_optional, &gatherer);
        }
        if let Some(with_probes) = &survey.with_probes {
            catalog.instance.take_probes(Self::of_elements(with_probes, &mut gatherer).instance);
        }
        // What plugins add matters more than what every model has.
        catalog.elements.sort_by_key(|element| element.is_built_in);
        catalog.completed(gatherer)
    }

    /// A catalog that has yet to get its types.
    fn of_elements(outline: &Outline, gatherer: &mut TypeGatherer) -> Self {
        let mut finder = ExtensionFinder::of_model(gatherer, &outline.scope);
        let rejects_relative_paths = outline.scope.dir().is_none();
        let mut catalog = Self { rejects_relative_paths, ..Self::default() };
        catalog.plugins.extend(outline.plugins.iter().map(|plugin| PluginDoc {
            name: plugin.name.to_string(),
            has_id: plugin.has_id,
            notes: Notes::docs(plugin.docs),
            is_applied: plugin.is_applied,
        }));
        // The documented elements that contain the current one, outermost first.
        let mut owners: Vec<&ElementOutline> = Vec::new();
        for element in &outline.elements {
            owners.truncate(element.depth);
            let is_shown = owners.len() == element.depth
                && is_created_by_code(element)
                && owners.last().is_none_or(|owner| is_public(owner, &element.path));
            if let Some(keys) = keys_of(&element.path).filter(|_| is_shown) {
                catalog.add_element(element, keys, &mut finder);
                owners.push(element);
            }
        }
        assign_presets(&mut catalog, outline, gatherer);
        catalog
    }

    fn add_element(
        &mut self,
        element: &ElementOutline,
        keys: Vec<String>,
        finder: &mut ExtensionFinder<'_>,
    ) {
        let ty = finder.gatherer.ty(element.schema, Secrecy::Public);
        let sealed = contents(element);
        let mut instance = sealed.map(|sealed| finder.instance(sealed.view())).unwrap_or_default();
        if let Ty::Named(index) = &ty
            && element.depth > 0
        {
            instance.own_type = Some(*index);
        }
        *self.instance.part_mut(&keys) = instance;

        let is_shown =
            |rule: &&RuleOutline| is_documented(&rule.info) && is_public(element, &rule.subject);
        let rules = element.rules.iter().filter(is_shown);
        let rules: Vec<_> = rules.map(describe).collect();
        for rule in &rules {
            let kind =
                if rule.stage == Stage::Validate { AccessKind::Checks } else { AccessKind::Sets };
            self.record_access(&rule.subject, kind, &rule.name);
            for (_, path) in &rule.inputs {
                self.record_access(path, AccessKind::Reads, &rule.name);
            }
        }
        if let Some(sealed) = sealed {
            self.note_writes(sealed);
        }
        let path = element.path.to_string();
        let is_top_level = element.depth == 0;
        self.elements.push(ElementDoc {
            path,
            is_top_level,
            is_flattened: element.is_flattened,
            is_blocked: sealed.is_none(),
            is_built_in: element.is_built_in,
            ty,
            rules,
        });
    }

    fn note_writes(&mut self, sealed: &Sealed) {
        for record in sealed.writes() {
            let is_default = record.kind == WriteKind::Default;
            let rule = record.actor.as_deref().and_then(RuleInfo::of);
            if let Some(rule) = rule.filter(|rule| !is_default && is_documented(rule)) {
                self.record_access(&record.path, AccessKind::Sets, &rule.label.name);
            }
        }
    }

    fn record_access(&mut self, path: &str, kind: AccessKind, rule: &str) {
        let accesses = self.accesses.entry(path.to_owned()).or_default();
        let access = RuleAccess { kind, rule: rule.to_owned() };
        if !accesses.contains(&access) {
            accesses.push(access);
        }
    }
}

fn is_created_by_code(element: &ElementOutline) -> bool {
    let mut creators = element.rules.iter().filter(|rule| rule.info.stage == Stage::Create);
    creators.all(|rule| is_from_code(&rule.info.label.origin))
}

/// Whether `path`, which lies in `owner`, passes through no `internal` property.
fn is_public(owner: &ElementOutline, path: &str) -> bool {
    let depth = parse_path(&owner.path).map_or(0, |segments| segments.len());
    let segments = parse_path(path).unwrap_or_default();
    let below = segments.get(depth..).unwrap_or_default();
    // Name resolution never finds an `internal` property, so each owner on the way is asked for it.
    !below.iter().enumerate().any(|(position, segment)| {
        let Segment::Key(key) = segment else { return false };
        schema_at(owner.schema, &below[..position])
            .is_some_and(|schema| is_internal_name(schema, key))
    })
}

/// Whether `name` belongs to an `internal` property of `schema`, flattened ones included.
fn is_internal_name(schema: &'static Schema, name: &str) -> bool {
    let mut pending = vec![(schema.core(), false)];
    let mut seen = HashSet::new();
    while let Some((schema, is_inside_internal)) = pending.pop() {
        // A type can flatten itself.
        if !seen.insert(schema.id()) {
            continue;
        }
        for property in schema.properties() {
            let is_internal = is_inside_internal || property.is_internal();
            if property.is_flattened() {
                pending.push((property.schema().core(), is_internal));
            } else if property.name() == name {
                return is_internal;
            }
        }
    }
    false
}

fn describe(rule: &RuleOutline) -> RuleDoc {
    RuleDoc {
        name: rule.info.label.name.to_string(),
        stage: rule.info.stage,
        plugin: rule.info.plugin.as_deref().map(str::to_owned),
        notes: Notes::docs(rule.info.label.docs),
        subject: rule.subject.clone(),
        inputs: rule
            .inputs
            .iter()
            .map(|input| (input.element.to_string(), input.path.clone()))
            .collect(),
    }
}
