//! What belongs to one value rather than to its type: extensions, a container's elements, and the
//! defaults that plugins give it.

use enhance_runtime::value::{Map, Value};
use indexmap::IndexMap;

use super::types::{Addition, Initial, Property, TableBody, TypeIndex};
use crate::model::outline::PROBE_PREFIX;

/// The extensions, elements and presets of one value. Parts that have none are left out.
#[derive(Clone, Default)]
pub(in crate::docs) struct InstanceDoc {
    pub additions: Vec<Addition>,
    /// By the name of a property, an extension, an entry or an element.
    pub parts: IndexMap<String, InstanceDoc>,
    /// The type of a container's element.
    pub own_type: Option<TypeIndex>,
    pub(super) preset: Option<Preset>,
    /// What replaces the defaults of its flattened parts. Those have no name to be found under.
    pub(super) flattened: IndexMap<FlattenedPart, Initial>,
    /// For a container: empty elements on which its rules for every element have run, by name.
    probes: IndexMap<String, InstanceDoc>,
}

/// A part whose keys are in its owner's table, and are not those of a struct.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum FlattenedPart {
    Enum(TypeIndex),
    Map,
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

impl Preset {
    /// One that comes from a default around the property, and not from a rule.
    fn of(initial: Initial) -> Self {
        let value = PresetValue::Whole(initial);
        Self { value, for_siblings: None, is_for_each: false, follows: Dependence::NONE }
    }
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
        self.additions.is_empty()
            && self.parts.is_empty()
            && self.flattened.is_empty()
            && self.probes.is_empty()
    }

    /// Takes the probes from `probed`, which describes the same value.
    pub(super) fn take_probes(&mut self, probed: Self) {
        for (key, part) in probed.parts {
            if key.starts_with(PROBE_PREFIX) {
                self.probes.insert(key, part);
            } else if part.has_probes_inside() {
                self.parts.entry(key).or_default().take_probes(part);
            }
        }
    }

    fn has_probes_inside(&self) -> bool {
        let is_or_has_probe = |(key, part): (&String, &Self)| {
            key.starts_with(PROBE_PREFIX) || part.has_probes_inside()
        };
        self.parts.iter().any(is_or_has_probe)
    }

    /// What plugins set the flattened enum of this type to.
    pub(super) fn choice(&self, ty: TypeIndex) -> Option<&Initial> {
        self.flattened.get(&FlattenedPart::Enum(ty))
    }

    /// The default of a flattened enum in `owner`. If a plugin computes it, that of the type is the
    /// best guess at its variant.
    pub fn default_choice<'a>(
        owner: Option<&'a Self>,
        (ty, declared): &'a (TypeIndex, Option<Value>),
    ) -> Option<&'a Value> {
        owner.and_then(|owner| owner.choice(*ty)?.value()).or(declared.as_ref())
    }

    /// The entries that the flattened map of `body` starts with in `owner`, if they are known.
    pub fn default_entries<'a>(
        owner: Option<&'a Self>,
        body: &'a TableBody,
    ) -> impl Iterator<Item = (&'a String, &'a Value)> {
        let replaced = owner.and_then(|owner| owner.flattened.get(&FlattenedPart::Map));
        let entries = replaced.map_or(Some(&body.rest_default), |new| new.value()?.as_map());
        entries.into_iter().flat_map(|entries| entries.iter())
    }

    pub(super) fn part_mut(&mut self, keys: &[String]) -> &mut Self {
        keys.iter().fold(self, |owner, key| owner.parts.entry(key.clone()).or_default())
    }

    /// Sets or removes the preset of the part at `keys`.
    pub(super) fn set_preset(&mut self, keys: &[String], preset: Option<Preset>) {
        if preset.is_some() || self.has_part(keys) {
            self.part_mut(keys).preset = preset;
        }
    }

    /// Sets or removes what plugins make of something flattened into the part at `keys`.
    pub(super) fn set_flattened(
        &mut self,
        keys: &[String],
        part: FlattenedPart,
        initial: Option<Initial>,
    ) {
        match initial {
            Some(initial) => _ = self.part_mut(keys).flattened.insert(part, initial),
            None if self.has_part(keys) => _ = self.part_mut(keys).flattened.shift_remove(&part),
            None => {}
        }
    }

    fn has_part(&self, keys: &[String]) -> bool {
        keys.iter().try_fold(self, |owner, key| owner.parts.get(key)).is_some()
    }

    /// Takes the keys of `default`, the default of a whole table, as those of its properties.
    pub(super) fn inherit_properties(&mut self, body: &TableBody, default: &Map) {
        for property in &body.properties {
            let Some(initial) = default.get(property.name).cloned().map(Initial::of) else {
                continue;
            };
            let is_nested = property.initial == Initial::Nested;
            if initial != property.initial || is_nested {
                let part = self.parts.entry(property.name.to_owned()).or_default();
                part.preset.get_or_insert(Preset::of(initial));
            }
        }
    }

    /// Hides the defaults of `body`, for a secret table of a type that is public elsewhere.
    pub(super) fn hide_defaults(&mut self, body: &TableBody) {
        if !body.rest_default.is_empty() {
            self.flattened.insert(FlattenedPart::Map, Initial::Hidden);
        }
        let is_shown = |property: &&Property| {
            !property.secrecy.is_secret() && property.initial != Initial::Unset
        };
        for property in body.properties.iter().filter(is_shown) {
            let part = self.parts.entry(property.name.to_owned()).or_default();
            part.preset = Some(Preset::of(Initial::Hidden));
        }
    }

    /// For a container: the extensions and presets that a new element of type `ty` can expect,
    /// which are those that rules gave to every probe of that type, or else to every element of it.
    pub fn for_new_element(&self, ty: TypeIndex) -> Self {
        let (elements, examples) = if self.probes.is_empty() {
            (&self.parts, Examples::Elements)
        } else {
            (&self.probes, Examples::Probes)
        };
        let alike = elements.iter().filter(|(_, element)| element.own_type == Some(ty));
        let alike: Vec<_> = alike.map(|(name, element)| (name.as_str(), element)).collect();
        Self::shared(&alike, false, examples)
    }

    /// What `alike` have in common. Each comes with the name of the element that it is in.
    fn shared(alike: &[(&str, &Self)], is_in_shared_addition: bool, examples: Examples) -> Self {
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
            let part = Self::shared(&inner, is_in_shared_addition || is_addition, examples);
            if !part.is_empty() || part.preset.is_some() {
                parts.insert(key.clone(), part);
            }
        }
        let mut flattened = IndexMap::new();
        for (part, initial) in first.flattened.iter().filter(|_| examples == Examples::Probes) {
            let is_alike =
                alike.iter().all(|(_, other)| other.flattened.get(part) == Some(initial));
            flattened.insert(*part, if is_alike { initial.clone() } else { Initial::Computed });
        }
        Self { additions, parts, flattened, preset: shared_preset(alike), ..Self::default() }
    }
}

/// What a new element is compared with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Examples {
    /// Only the rules for every element have written to these.
    Probes,
    Elements,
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
