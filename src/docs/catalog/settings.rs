//! Lists every setting under its full name, such as `archive.compression.level`.

use std::collections::{HashMap, HashSet};

use enhance_runtime::route::TYPE_KEY;
use enhance_runtime::schema::{Notes, Tagging};
use enhance_runtime::state::ExtensionKind;
use enhance_runtime::value::{Map, Value};

use super::effective::EffectiveDefault;
use super::instance::InstanceDoc;
use super::place::{PlacePattern, PlaceStep};
use super::queries::Catalog;
use super::setting_doc::{MemberId, SettingContext, SettingDoc, SettingRole};
use super::types::{Form, Initial, Payload, Property, TableBody, Ty, TypeIndex, Variant};

/// After this many settings, a type that has been listed is only referred to.
const MOST_SETTINGS: usize = 4000;

impl Catalog {
    /// Each table comes directly before its own settings.
    pub fn settings(&self) -> Vec<SettingDoc> {
        let mut lister = SettingLister {
            catalog: self,
            found: Vec::new(),
            listed: HashMap::new(),
            recursive: HashMap::new(),
        };
        let top = PlacePattern::default();
        let context = SettingContext {
            is_conditional: false,
            is_verbatim: false,
            has_flags: true,
            is_added: false,
        };
        match &self.root {
            Some(root) if matches!(self.core(root), Ty::Map(_)) => {
                lister.below(root, &top, &Initial::Unset, &self.instance, context);
                if let (Ty::Map(entries), true) = (self.core(root), lister.found.is_empty()) {
                    let place = top.then(PlaceStep::AnyKey);
                    lister.found.push(SettingDoc::new(
                        place,
                        SettingRole::Other,
                        &entries.value,
                        context,
                    ));
                }
            }
            Some(root) => _ = lister.below(root, &top, &Initial::Unset, &self.instance, context),
            None => {
                for element in self.offered_elements() {
                    let instance = self.instance.parts.get(&element.path);
                    let place = top.key(&element.path);
                    match (&element.ty, self.body(&element.ty), instance) {
                        (Ty::Named(index), Some(body), Some(instance)) if element.is_flattened => {
                            lister.body((*index, None), body, &top, instance, context);
                            lister.additions(&place, instance, context);
                        }
                        _ => lister.element(place, &element.ty, instance, context),
                    }
                }
            }
        }
        lister.found
    }
}

struct SettingLister<'c> {
    catalog: &'c Catalog,
    found: Vec<SettingDoc>,
    /// Where each type was first listed.
    listed: HashMap<TypeIndex, PlacePattern>,
    /// Whether each type can hold itself.
    recursive: HashMap<TypeIndex, bool>,
}

impl SettingLister<'_> {
    /// Adds `setting`, and then the settings inside it.
    fn add(&mut self, setting: SettingDoc, instance: &InstanceDoc) {
        let position = self.found.len();
        self.found.push(setting.clone());
        let SettingDoc { ty, place, default, mut context, .. } = setting;
        if default.initial == Initial::Unset && self.catalog.is_nullable(&ty) {
            context = context.conditional();
        }
        self.found[position].same_as = self.below(&ty, &place, &default.initial, instance, context);
    }

    fn element(
        &mut self,
        place: PlacePattern,
        ty: &Ty,
        instance: Option<&InstanceDoc>,
        mut context: SettingContext,
    ) {
        let path = place.path();
        let element = self.catalog.elements.iter().find(|element| element.path == path);
        let creator = element.and_then(|element| element.creator());
        let plugin = creator.and_then(|rule| rule.plugin.clone());
        if plugin.as_ref().is_some_and(|plugin| self.catalog.is_optional(plugin)) {
            context = context.conditional();
        }
        // The rule that creates an element in a container is documented as a rule of the container.
        let notes = creator.filter(|_| place.0.len() == 1).map_or(Notes::NONE, |rule| rule.notes);
        let setting = SettingDoc::new(place, SettingRole::Element, ty, context);
        self.add(
            SettingDoc { notes, plugin, ..setting },
            instance.unwrap_or(&InstanceDoc::default()),
        );
    }

    /// Adds the settings inside a value. Returns where they are, if they have been listed already.
    fn below(
        &mut self,
        ty: &Ty,
        place: &PlacePattern,
        default: &Initial,
        instance: &InstanceDoc,
        context: SettingContext,
    ) -> Option<PlacePattern> {
        let catalog = self.catalog;
        let (step, inner) = match catalog.core(ty) {
            Ty::List(element, kind) if kind.has_positions() => (PlaceStep::Index, &**element),
            Ty::List(element, _) => (PlaceStep::Member, &**element),
            Ty::Map(entries) => (PlaceStep::AnyKey, &entries.value),
            Ty::Named(index) => return self.named(*index, place, default, instance, context),
            Ty::Container { base, is_named } => {
                self.container(*base, *is_named, place, instance, context);
                return None;
            }
            Ty::DynamicExtension => {
                self.additions(place, instance, context);
                return None;
            }
            _ => return None,
        };
        // A newtype can be a list of itself.
        if let Ty::Named(index) = ty
            && let Some(first) = self.earlier_listing(*index, place)
        {
            return Some(first);
        }
        let any = InstanceDoc::default();
        let same_as = self.below(
            inner,
            &place.then(step),
            &Initial::Unset,
            &any,
            context.conditional().without_flags(),
        );
        for (key, entry) in &instance.parts {
            self.additions(&place.key(key), entry, context);
        }
        same_as
    }

    /// Where the type was listed, if it should not be listed again at `place`.
    fn earlier_listing(&mut self, index: TypeIndex, place: &PlacePattern) -> Option<PlacePattern> {
        let catalog = self.catalog;
        let Some(first) = self.listed.get(&index) else {
            self.listed.insert(index, place.clone());
            return None;
        };
        let is_recursive = *self.recursive.entry(index).or_insert_with(|| {
            let mut seen = HashSet::new();
            let mut pending = catalog.types_in(index);
            while let Some(inner) = pending.pop() {
                if seen.insert(inner) {
                    pending.extend(catalog.types_in(inner));
                }
            }
            seen.contains(&index)
        });
        (is_recursive || self.found.len() > MOST_SETTINGS).then(|| first.clone())
    }

    fn named(
        &mut self,
        index: TypeIndex,
        place: &PlacePattern,
        default: &Initial,
        instance: &InstanceDoc,
        context: SettingContext,
    ) -> Option<PlacePattern> {
        let form = &self.catalog[index].form;
        if !matches!(form, Form::Struct(_) | Form::Enum { .. }) {
            return None;
        }
        if let Some(first) = self.earlier_listing(index, place).filter(|_| instance.is_empty()) {
            return Some(first);
        }
        if let Form::Struct(body) = form {
            self.body((index, None), body, place, instance, context);
            self.additions(place, instance, context);
        } else {
            self.variants(index, place, default.value(), context, false);
        }
        None
    }

    fn body(
        &mut self,
        (owner, variant): (TypeIndex, Option<&'static str>),
        body: &TableBody,
        place: &PlacePattern,
        instance: &InstanceDoc,
        context: SettingContext,
    ) {
        let catalog = self.catalog;
        let first_inside = self.found.len();
        let mut companions = Map::new();
        if context.is_conditional {
            companions = self.required_keys(body, instance);
        }
        for property in &body.properties {
            let Property { name, notes, options, is_read_only, secrecy, .. } = *property;
            let (default, part) = catalog.resolve(property, Some(instance));
            let is_verbatim = property.verbatim.unwrap_or(context.is_verbatim);
            let role = SettingRole::Property(MemberId { owner, variant, name });
            let context = SettingContext { is_verbatim, ..context };
            let plain = SettingDoc::new(place.key(name), role, &property.ty, context);
            let companions = companions.clone();
            let setting =
                SettingDoc { notes, options, default, is_read_only, secrecy, companions, ..plain };
            self.add(setting, &part);
        }
        for choice @ (index, _) in &body.choices {
            if self.earlier_listing(*index, place).is_some() {
                continue;
            }
            let first = self.found.len();
            let default = InstanceDoc::default_choice(Some(instance), choice);
            self.variants(*index, place, default, context, true);
            if instance.choice(*index) == Some(&Initial::Computed) {
                for setting in &mut self.found[first..] {
                    setting.default = EffectiveDefault::of(Initial::Computed);
                }
            }
        }
        if let Some(rest) = &body.rest {
            for (key, value) in InstanceDoc::default_entries(Some(instance), body) {
                let context = context.without_flags();
                let entry = SettingDoc::new(
                    place.key(key),
                    SettingRole::DefaultEntry,
                    &rest.value,
                    context,
                );
                let default = EffectiveDefault::of(Initial::of(value.clone()));
                self.found.push(SettingDoc { default, ..entry });
            }
            let any = place.then(PlaceStep::AnyKey);
            let setting = SettingDoc::new(
                any,
                SettingRole::AnyOtherKey,
                &rest.value,
                context.conditional().without_flags(),
            );
            self.add(setting, &InstanceDoc::default());
        }
        for setting in self.found[first_inside..].iter_mut().filter(|_| !companions.is_empty()) {
            let is_own_property = matches!(setting.role, SettingRole::Property(_))
                && setting.place.0.len() == place.0.len() + 1;
            if !is_own_property {
                setting.outer_companions.insert(0, (place.clone(), companions.clone()));
            }
        }
    }

    fn required_keys(&self, body: &TableBody, instance: &InstanceDoc) -> Map {
        let mut keys = Map::new();
        for property in &body.properties {
            if self.catalog.resolve(property, Some(instance)).0.is_required {
                let example = self.catalog.property_example(property);
                let example = example.or_else(|| self.catalog.placeholder(&property.ty));
                keys.extend(example.map(|example| (property.name.to_owned(), example)));
            }
        }
        keys
    }

    fn variants(
        &mut self,
        index: TypeIndex,
        place: &PlacePattern,
        default: Option<&Value>,
        context: SettingContext,
        is_flattened: bool,
    ) {
        let catalog = self.catalog;
        let Form::Enum { tagging, variants } = &catalog[index].form else { return };
        let ty = Ty::Named(index);
        if let Some(tag) = tagging.key() {
            let name = default.and_then(|table| table.get(tag)).cloned().or_else(|| {
                variants
                    .iter()
                    .find(|variant| variant.is_default)
                    .map(|variant| variant.name.into())
            });
            let mut setting = SettingDoc::new(place.key(tag), SettingRole::Tag(tag), &ty, context);
            setting.default = EffectiveDefault::of(name.map_or(Initial::Unset, Initial::Value));
            setting.default.is_required = setting.default.initial == Initial::Unset;
            if setting.default.is_required
                && let Some(Value::Map(example)) = catalog.example(&ty)
            {
                setting.companions = example;
            }
            self.found.push(setting);
        }
        let context = context.conditional();
        for variant in variants {
            let inside = place.in_variant(*tagging, variant.name);
            let content = default.and_then(|default| variant.content_in(*tagging, default));
            let initial = content.cloned().map_or(Initial::Nested, Initial::of);
            let instance = catalog.variant_defaults(*tagging, variant, default);
            let ty = match &variant.payload {
                Payload::Fields(body) => {
                    self.body((index, Some(variant.name)), body, &inside, &instance, context);
                    continue;
                }
                Payload::Value(ty) if *tagging == Tagging::Untagged => {
                    self.below(ty, &inside, &Initial::Unset, &instance, context);
                    continue;
                }
                Payload::Value(ty) => ty,
                // `zip = {}` selects a flattened variant that has no content.
                Payload::Unit if is_flattened && *tagging == Tagging::External => {
                    &Ty::DynamicExtension
                }
                Payload::Unit => continue,
            };
            let plain = SettingDoc::new(inside, SettingRole::Variant, ty, context);
            let Variant { notes, field_options: options, .. } = *variant;
            let default = EffectiveDefault::of(initial);
            self.add(SettingDoc { notes, options, default, ..plain }, &instance);
        }
    }

    fn additions(&mut self, place: &PlacePattern, instance: &InstanceDoc, context: SettingContext) {
        for addition in &instance.additions {
            let role = match addition.kind {
                ExtensionKind::MixedIn => SettingRole::MixedIn,
                _ => SettingRole::Other,
            };
            let is_optional = |plugin: &String| self.catalog.is_optional(plugin);
            let is_conditional =
                context.is_conditional || addition.plugin.as_ref().is_some_and(is_optional);
            let context = SettingContext { is_conditional, is_added: true, ..context };
            let mut setting =
                SettingDoc::new(place.key(&addition.name), role, &addition.ty, context);
            setting.plugin.clone_from(&addition.plugin);
            if let Some(value) = &addition.value {
                setting.default = EffectiveDefault::of(Initial::of(value.clone()));
            }
            let part = instance.parts.get(&addition.name);
            self.add(setting, part.unwrap_or(&InstanceDoc::default()));
        }
    }

    fn container(
        &mut self,
        base: TypeIndex,
        is_named: bool,
        place: &PlacePattern,
        instance: &InstanceDoc,
        context: SettingContext,
    ) {
        let catalog = self.catalog;
        let context = SettingContext { is_added: true, ..context.without_flags() };
        for (name, element) in &instance.parts {
            if let Some(index) = element.own_type {
                self.element(place.key(name), &Ty::Named(index), Some(element), context);
            }
        }
        let any = place.then(if is_named { PlaceStep::AnyName } else { PlaceStep::Member });
        for (kind, index) in catalog.creatable(base) {
            let tagged = kind.map(|kind| any.then(PlaceStep::Tag(TYPE_KEY, kind.to_owned())));
            let new = instance.for_new_element(index);
            let mut setting = SettingDoc::new(
                tagged.unwrap_or(any.clone()),
                SettingRole::NewElement,
                &Ty::Named(index),
                context.conditional(),
            );
            let registered = catalog[base].kinds.iter().find(|known| Some(&*known.name) == kind);
            setting.plugin = registered.and_then(|known| known.plugin.clone());
            let body = catalog.body(&setting.ty);
            let required = body.map(|body| self.required_keys(body, &new));
            setting.companions = required.unwrap_or_default();
            // An existing element of this type already shows every key.
            let like = instance.parts.iter().find(|(_, element)| element.own_type == Some(index));
            match like.filter(|_| body.is_some()) {
                Some((name, _)) => {
                    self.found.push(SettingDoc { same_as: Some(place.key(name)), ..setting });
                }
                None => self.add(setting, &new),
            }
        }
    }
}
