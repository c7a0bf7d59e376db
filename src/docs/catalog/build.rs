//! Builds the catalog of a type, a node or a model.

use enhance_engine::history::WriteKind;
use enhance_engine::read::{Sealed, View};
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::schema::{Notes, PropertySchema, Schema};
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;

use super::elements::{ElementDoc, PluginDoc, RuleDoc, Touch, Verb};
use super::gather::Gatherer;
use super::instance::InstanceDoc;
use super::queries::Catalog;
use super::search::assign_places;
use super::survey::{Surveyor, is_from_code};
use super::types::Ty;
use crate::model::outline::{Condition, ElementOutline, Outline, RuleOutline};
use crate::model::rule::{RuleInfo, Stage};

impl Catalog {
    pub fn of_type(schema: &'static Schema) -> Self {
        let mut gatherer = Gatherer::default();
        let root = Some(gatherer.ty(schema, Secrecy::Public));
        Self { root, ..Self::default() }.completed(gatherer)
    }

    pub fn of_view(view: View<'_>, scope: &Scope) -> Self {
        let mut gatherer = Gatherer::default();
        let root = Some(gatherer.ty(view.schema, Secrecy::Public));
        let instance = Surveyor::of_node(&mut gatherer, scope).instance(view);
        let rejects_relative_paths = scope.dir().is_none();
        Self { root, instance, rejects_relative_paths, ..Self::default() }.completed(gatherer)
    }

    fn completed(mut self, gatherer: Gatherer) -> Self {
        self.types = gatherer.into_types();
        assign_places(&mut self);
        self
    }

    pub fn of_model(outline: &Outline) -> Self {
        let mut gatherer = Gatherer::default();
        let mut surveyor = Surveyor::of_model(&mut gatherer, &outline.scope);
        let rejects_relative_paths = outline.scope.dir().is_none();
        let mut catalog = Self { rejects_relative_paths, ..Self::default() };
        catalog.plugins.extend(outline.plugins.iter().map(|plugin| PluginDoc {
            name: plugin.name.to_string(),
            has_id: plugin.has_id,
            notes: Notes::docs(plugin.docs),
            is_applied: plugin.is_applied,
        }));
        // The documented elements that the one in hand lies in.
        let mut owners: Vec<&ElementOutline> = Vec::new();
        for element in &outline.elements {
            owners.truncate(element.depth);
            let is_shown = owners.len() == element.depth
                && is_created_by_code(element)
                && owners.last().is_none_or(|owner| is_public(owner, &element.path));
            if let Some(keys) = keys_of(&element.path).filter(|_| is_shown) {
                catalog.add_element(element, keys, &mut surveyor);
                owners.push(element);
            }
        }
        for it in &outline.types {
            gatherer.register(it.base, &it.name, it.schema, it.plugin.as_deref());
        }
        // What plugins add matters more than what every model has.
        catalog.elements.sort_by_key(|element| element.is_built_in);
        catalog.completed(gatherer)
    }

    fn add_element(
        &mut self,
        element: &ElementOutline,
        keys: Vec<String>,
        surveyor: &mut Surveyor<'_>,
    ) {
        let ty = surveyor.gatherer.ty(element.schema, Secrecy::Public);
        let sealed = match &element.condition {
            Condition::Closed(sealed) | Condition::Failed(_, Some(sealed)) => Some(&**sealed),
            _ => None,
        };
        let mut instance =
            sealed.map(|sealed| surveyor.instance(sealed.view())).unwrap_or_default();
        if let (Ty::Named(index), 1..) = (&ty, element.depth) {
            instance.own_type = Some(*index);
        }
        *keys.into_iter().fold(&mut self.instance, |instance: &mut InstanceDoc, key| {
            instance.parts.entry(key).or_default()
        }) = instance;

        let is_shown =
            |it: &&RuleOutline| is_documented(&it.info) && is_public(element, &it.subject);
        let rules = element.rules.iter().filter(is_shown);
        let rules: Vec<_> = rules.map(describe).collect();
        for rule in &rules {
            let verb = if rule.stage == Stage::Validate { Verb::Checks } else { Verb::Sets };
            self.touch(&rule.subject, verb, &rule.name);
            rule.inputs.iter().for_each(|(_, path)| self.touch(path, Verb::Reads, &rule.name));
        }
        let creator = rules
            .iter()
            .find(|rule| rule.stage == Stage::Create)
            .and_then(|it| it.plugin.as_deref());
        sealed.into_iter().for_each(|sealed| self.note_writes(sealed, creator));
        let (path, is_top_level) = (element.path.to_string(), element.depth == 0);
        self.elements.push(ElementDoc {
            path,
            is_top_level,
            is_built_in: element.is_built_in,
            ty,
            rules,
        });
    }

    fn note_writes(&mut self, sealed: &Sealed, creator: Option<&str>) {
        for record in sealed.writes() {
            let is_default = record.kind == WriteKind::Default;
            let rule = record.actor.as_deref().and_then(RuleInfo::of);
            if let Some(rule) = rule.filter(|rule| !is_default && is_documented(rule)) {
                self.touch(&record.path, Verb::Sets, &rule.label.name);
                let plugin = rule.plugin.as_deref();
                if plugin == creator || plugin.is_none_or(|plugin| !self.is_optional(plugin)) {
                    let stage = self.presets.entry(record.path.clone()).or_insert(rule.stage);
                    if *stage == Stage::Create {
                        *stage = rule.stage;
                    }
                }
            }
        }
    }

    fn touch(&mut self, path: &str, verb: Verb, rule: &str) {
        let touches = self.touches.entry(path.to_owned()).or_default();
        let touch = Touch { verb, rule: rule.to_owned() };
        if !touches.contains(&touch) {
            touches.push(touch);
        }
    }
}

/// `None` for an element of a set, which has no name.
fn keys_of(path: &str) -> Option<Vec<String>> {
    let key = |segment| if let Segment::Key(key) = segment { Some(key) } else { None };
    parse_path(path).ok()?.into_iter().map(key).collect()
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
        let schema = owner.schema.at(&below[..position]);
        schema
            .and_then(|schema| schema.core().property(key))
            .is_some_and(PropertySchema::is_internal)
    })
}

fn is_documented(rule: &RuleInfo) -> bool {
    let is_users = matches!(rule.stage, Stage::User | Stage::Arguments) && rule.plugin.is_none();
    !is_users && is_from_code(&rule.label.origin)
}

fn describe(rule: &RuleOutline) -> RuleDoc {
    RuleDoc {
        name: rule.info.label.name.to_string(),
        stage: rule.info.stage,
        plugin: rule.info.plugin.as_deref().map(str::to_owned),
        notes: Notes::docs(rule.info.label.docs),
        subject: rule.subject.clone(),
        inputs: rule.inputs.iter().map(|it| (it.element.to_string(), it.path.clone())).collect(),
    }
}
