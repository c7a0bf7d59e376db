//! From a model's outline to its elements, rules and plugins.

use std::collections::HashSet;

use enhance_engine::history::WriteKind;
use enhance_engine::read::Sealed;
use enhance_runtime::path::{Segment, parse_path, strip_ancestor};
use enhance_runtime::schema::Notes;

use super::sites::{Surveyor, is_from_code};
use super::types::Gatherer;
use super::{Catalog, Hop, Place, Site, TYPE_KEY, Ty};
use crate::model::outline::{Condition, ElementOutline, Outline, RuleOutline};
use crate::model::rule::{RuleInfo, Stage};

/// A top-level element, or one that code created in a named container.
#[derive(Clone)]
pub(in crate::docs) struct Element {
    pub path: String,
    pub is_top_level: bool,
    pub is_built_in: bool,
    pub ty: Ty,
    /// In the order in which they run.
    pub rules: Vec<Rule>,
}

#[derive(Clone)]
pub(in crate::docs) struct Rule {
    pub name: String,
    pub stage: Stage,
    pub plugin: Option<String>,
    pub notes: Notes,
    pub subject: String,
    /// Each input's element, and its whole path.
    pub inputs: Vec<(String, String)>,
}

#[derive(Clone)]
pub(in crate::docs) struct Plugin {
    pub name: String,
    pub has_id: bool,
    pub notes: Notes,
    pub is_applied: bool,
}

/// Something that a rule does to a path.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::docs) struct Touch {
    pub verb: Verb,
    pub rule: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::docs) enum Verb {
    Sets,
    Checks,
    Reads,
}

impl Element {
    pub fn creator(&self) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.stage == Stage::Create)
    }
}

impl Catalog {
    pub fn of_model(outline: &Outline) -> Self {
        let mut gatherer = Gatherer::default();
        let mut surveyor = Surveyor::of_model(&mut gatherer, &outline.scope);
        let refuses_relative_paths = outline.scope.dir().is_none();
        let mut catalog = Self { refuses_relative_paths, ..Self::default() };
        catalog.plugins.extend(outline.plugins.iter().map(|plugin| Plugin {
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
        let ty = surveyor.gatherer.ty(element.schema, false);
        let sealed = match &element.condition {
            Condition::Closed(sealed) | Condition::Failed(_, Some(sealed)) => Some(&**sealed),
            _ => None,
        };
        let mut site = sealed.map(|sealed| surveyor.site(sealed.view())).unwrap_or_default();
        if let (Ty::Named(index), 1..) = (&ty, element.depth) {
            site.own_type = Some(*index);
        }
        *keys
            .into_iter()
            .fold(&mut self.site, |site: &mut Site, key| site.parts.entry(key).or_default()) = site;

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
        self.elements.push(Element {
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

    /// Whether `plugin` does nothing until a file or a script applies it.
    pub fn is_optional(&self, plugin: &str) -> bool {
        self.plugins.iter().any(|known| known.name == plugin && !known.is_applied)
    }

    /// Whether anything is known of what `plugin` adds.
    pub fn has_surveyed(&self, plugin: &Plugin) -> bool {
        let mut rules =
            self.elements.iter().flat_map(|element| &element.rules).map(|it| &it.plugin);
        let mut kinds = self.types.iter().flat_map(|it| &it.kinds).map(|it| &it.plugin);
        let is_own = |name: &Option<String>| name.as_ref() == Some(&plugin.name);
        plugin.is_applied || rules.any(is_own) || kinds.any(is_own)
    }

    /// Whether a plugin gives a value to the property at `place`. For a new element, that is judged
    /// by what rules other than their creators gave to the elements of its type.
    pub fn is_preset(&self, place: &Place) -> bool {
        let Some(at) = place.0.iter().position(|hop| *hop == Hop::AnyName) else {
            return self.presets.contains_key(&place.path());
        };
        let is_alike = |element: &Site| match place.0.get(at + 1) {
            Some(Hop::Tag(TYPE_KEY, name)) => {
                let mut kinds = self.types.iter().flat_map(|it| &it.kinds);
                kinds.any(|kind| kind.name == *name && Some(kind.ty) == element.own_type)
            }
            _ => true,
        };
        let container = self.site_at(&Place(place.0[..at].to_vec()));
        let elements =
            container.into_iter().flat_map(|site| &site.parts).filter(|it| is_alike(it.1));
        let mut stages = elements
            .map(|(name, _)| {
                let mut known = place.clone();
                known.0[at] = Hop::Key(name.clone());
                self.presets.get(&known.path())
            })
            .peekable();
        stages.peek().is_some() && stages.all(|stage| stage.is_some_and(|it| *it != Stage::Create))
    }

    fn touch(&mut self, path: &str, verb: Verb, rule: &str) {
        let touches = self.touches.entry(path.to_owned()).or_default();
        let touch = Touch { verb, rule: rule.to_owned() };
        if !touches.contains(&touch) {
            touches.push(touch);
        }
    }

    /// The rules that do `verb` to any of `paths`, or to what lies below one, each once.
    pub fn rules_that(&self, verb: Verb, paths: &[String]) -> Vec<&str> {
        let below = paths.iter().flat_map(|path| {
            let near =
                self.touches.range(path.clone()..).take_while(move |it| it.0.starts_with(path));
            near.filter(move |it| strip_ancestor(it.0, path).is_some()).flat_map(|it| it.1)
        });
        let mut seen = HashSet::new();
        below.filter(|it| it.verb == verb && seen.insert(&it.rule)).map(|it| &*it.rule).collect()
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
    let depth = keys_of(&owner.path).map_or(0, |keys| keys.len());
    let mut schema = owner.schema;
    for key in keys_of(path).unwrap_or_default().iter().skip(depth) {
        match schema.core().property(key) {
            Some(property) if property.is_internal() => return false,
            Some(property) => schema = property.schema(),
            None => break,
        }
    }
    true
}

fn is_documented(rule: &RuleInfo) -> bool {
    let is_users = matches!(rule.stage, Stage::User | Stage::Arguments) && rule.plugin.is_none();
    !is_users && is_from_code(&rule.label.origin)
}

fn describe(rule: &RuleOutline) -> Rule {
    Rule {
        name: rule.info.label.name.to_string(),
        stage: rule.info.stage,
        plugin: rule.info.plugin.as_deref().map(str::to_owned),
        notes: Notes::docs(rule.info.label.docs),
        subject: rule.subject.clone(),
        inputs: rule.inputs.iter().map(|it| (it.element.to_string(), it.path.clone())).collect(),
    }
}
