//! What belongs to one value rather than to its type: extensions, a container's elements, and the
//! defaults that plugins give it.

use enhance_runtime::value::{Map, Value};
use indexmap::IndexMap;

use super::types::{Addition, Initial, TableBody, TypeIndex};

/// The extensions, elements and presets of one value. Parts that have none are left out.
#[derive(Clone, Default)]
pub(in crate::docs) struct InstanceDoc {
    pub additions: Vec<Addition>,
    /// By the name of a property, an extension, an entry or an element.
    pub parts: IndexMap<String, InstanceDoc>,
    /// The type of a container's element.
    pub own_type: Option<TypeIndex>,
    pub(super) preset: Option<Preset>,
    /// What plugins set each of its flattened enums to. Those have no name to be found under.
    pub(super) choices: Vec<(TypeIndex, Initial)>,
}

/// What replaces a property's own default in one place: the writes of plugins, or the default of a
/// property around it.
#[derive(Clone)]
pub(super) struct Preset {
    pub value: PresetValue,
    /// The value without what its element's creator wrote, if other rules wrote anything.
    pub for_siblings: Option<PresetValue>,
    /// Whether those are known to be rules for every element, and not for this one by name.
    pub is_for_each: bool,
    pub follows: Dependence,
}

#[derive(Clone, PartialEq)]
pub(super) enum PresetValue {
    Whole(Initial),
    /// Elements that follow those of the property's own default.
    Added(Vec<Value>),
}

/// What a default is computed from.
#[derive(Clone)]
pub(in crate::docs) enum Dependence {
    /// The settings whose values it repeats.
    Settings(Vec<String>),
    /// Everything that the rules which set it read, which may be nothing.
    Inputs(Vec<String>),
}

impl Dependence {
    pub const NONE: Self = Self::Inputs(Vec::new());

    /// The start of a sentence and the paths that end it, unless there are none.
    pub fn wording(&self) -> Option<(&'static str, &[String])> {
        match self {
            Self::Settings(paths) => Some(("follows", paths)),
            Self::Inputs(paths) => (!paths.is_empty()).then_some(("may depend on", paths)),
        }
    }

    /// As a sentence of plain text.
    pub fn sentence(&self) -> Option<String> {
        let (verb, paths) = self.wording()?;
        Some(format!("The default {verb} `{}`.", paths.join("`, `")))
    }
}

impl InstanceDoc {
    pub fn is_empty(&self) -> bool {
        self.additions.is_empty() && self.parts.is_empty() && self.choices.is_empty()
    }

    /// What plugins set the flattened enum of this type to.
    pub(super) fn choice(&self, ty: TypeIndex) -> Option<&Initial> {
        self.choices.iter().find(|(known, _)| *known == ty).map(|(_, preset)| preset)
    }

    /// The default of a flattened enum in `owner`. If a plugin computes it, that of the type is the
    /// best guess at its variant.
    pub fn default_choice<'a>(
        owner: Option<&'a Self>,
        (ty, declared): &'a (TypeIndex, Option<Value>),
    ) -> Option<&'a Value> {
        owner.and_then(|owner| owner.choice(*ty)?.value()).or(declared.as_ref())
    }

    pub(super) fn part_mut(&mut self, keys: &[String]) -> &mut Self {
        keys.iter().fold(self, |owner, key| owner.parts.entry(key.clone()).or_default())
    }

    /// Takes the keys of `default`, the default of a whole table, as those of its properties.
    pub(super) fn inherit(&mut self, body: &TableBody, default: &Map) {
        for property in &body.properties {
            let Some(initial) = default.get(property.name).cloned().map(Initial::of) else {
                continue;
            };
            let is_nested = property.initial == Initial::Nested;
            if initial != property.initial || is_nested {
                let value = PresetValue::Whole(initial);
                let preset = Preset {
                    value,
                    for_siblings: None,
                    is_for_each: false,
                    follows: Dependence::NONE,
                };
                self.parts
                    .entry(property.name.to_owned())
                    .or_default()
                    .preset
                    .get_or_insert(preset);
            }
        }
    }

    /// For a container: the extensions and presets that a new element of type `ty` can expect,
    /// which are those that rules gave to every existing element of that type.
    pub fn for_new_element(&self, ty: TypeIndex) -> Self {
        let alike = self.parts.iter().filter(|(_, element)| element.own_type == Some(ty));
        let alike: Vec<_> = alike.map(|(name, element)| (name.as_str(), element)).collect();
        Self::shared(&alike, false)
    }

    /// What `alike` have in common. Each comes with the name of the element that it is in.
    fn shared(alike: &[(&str, &Self)], is_in_shared_addition: bool) -> Self {
        let Some((_, first)) = alike.first() else { return Self::default() };
        let is_shared = |addition: &&Addition| {
            let is_same = |other: &Addition| {
                other.name == addition.name && (is_in_shared_addition || !other.is_from_creator)
            };
            alike.iter().all(|(_, instance)| instance.additions.iter().any(is_same))
        };
        let additions: Vec<_> = first.additions.iter().filter(is_shared).cloned().collect();
        let mut parts = IndexMap::new();
        for (key, _) in first.parts.iter().filter(|(_, part)| part.own_type.is_none()) {
            let is_named = |addition: &Addition| addition.name == *key;
            let is_addition = additions.iter().any(is_named);
            if !is_addition && first.additions.iter().any(is_named) {
                continue;
            }
            let inner = alike.iter().map(|(name, owner)| Some((*name, owner.parts.get(key)?)));
            let Some(inner) = inner.collect::<Option<Vec<_>>>() else { continue };
            let part = Self::shared(&inner, is_in_shared_addition || is_addition);
            if !part.is_empty() || part.preset.is_some() {
                parts.insert(key.clone(), part);
            }
        }
        Self { additions, parts, preset: shared_preset(alike), ..Self::default() }
    }
}

fn shared_preset(alike: &[(&str, &InstanceDoc)]) -> Option<Preset> {
    let first = alike.first()?.1.preset.as_ref()?;
    let mut value = first.for_siblings.clone()?;
    for (name, instance) in alike {
        let own = instance.preset.as_ref()?.for_siblings.as_ref()?;
        let spells_name = matches!(
            own,
            PresetValue::Whole(Initial::Value(shown)) if shown.to_string().contains(name)
        );
        let is_unconfirmed = alike.len() == 1 && !first.is_for_each;
        if spells_name || is_unconfirmed || *own != value {
            value = PresetValue::Whole(Initial::Computed);
        }
    }
    Some(Preset { value, for_siblings: None, is_for_each: false, follows: first.follows.clone() })
}
