//! The catalog itself, and the questions that the outputs ask of it.

use std::collections::{BTreeMap, HashSet};

use enhance_engine::check::{LengthRange, LengthUnit, ValueRange};
use enhance_runtime::path::strip_ancestor;
use enhance_runtime::schema::{ListKind, PropertyOptions, ScalarKind};

use super::elements::{AccessKind, ElementDoc, PluginDoc, RuleAccess};
use super::instance::InstanceDoc;
use super::place::{PlacePattern, PlaceStep};
use super::types::{Form, Payload, TableBody, Ty, Type, TypeIndex};

#[derive(Clone, Default)]
pub(in crate::docs) struct Catalog {
    /// The type that is described, unless a model is.
    pub root: Option<Ty>,
    /// What was added below the root, or to the model's elements.
    pub instance: InstanceDoc,
    pub elements: Vec<ElementDoc>,
    /// In the order of discovery.
    pub types: Vec<Type>,
    pub plugins: Vec<PluginDoc>,
    /// For each path, the rules that set, check or read it.
    pub accesses: BTreeMap<String, Vec<RuleAccess>>,
    /// Whether Rust code and scripts have no directory for a relative path to start from.
    pub rejects_relative_paths: bool,
}

impl Catalog {
    /// `ty`, followed by the type inside each of its options and newtypes, outermost first.
    pub fn layers<'c>(&'c self, ty: &'c Ty) -> impl Iterator<Item = &'c Ty> {
        let inner = |ty: &&'c Ty| match ty {
            Ty::Optional(inner) => Some(&**inner),
            Ty::Named(index) => match &self[*index].form {
                Form::Alias(inner) => Some(inner),
                _ => None,
            },
            _ => None,
        };
        // A newtype can hold an option of itself.
        std::iter::successors(Some(ty), inner).take(32)
    }

    /// The type inside any options and newtypes.
    pub fn core<'c>(&'c self, ty: &'c Ty) -> &'c Ty {
        self.layers(ty).last().unwrap_or(ty)
    }

    /// The form of the declared type inside any options and newtypes.
    pub fn form<'c>(&'c self, ty: &'c Ty) -> Option<&'c Form> {
        match self.core(ty) {
            Ty::Named(index) => Some(&self[*index].form),
            _ => None,
        }
    }

    /// The keys of a struct.
    pub fn body<'c>(&'c self, ty: &'c Ty) -> Option<&'c TableBody> {
        match self.form(ty)? {
            Form::Struct(body) => Some(body),
            _ => None,
        }
    }

    /// What a `length` on a property of this type counts.
    pub fn length_unit(&self, ty: &Ty) -> LengthUnit {
        match self.core(ty) {
            Ty::List(..) => LengthUnit::Elements,
            Ty::Map(_) => LengthUnit::Entries,
            _ => LengthUnit::Characters,
        }
    }

    /// The `range` and the `length` in `options`, each as a sentence.
    pub fn constraints(&self, ty: &Ty, options: &PropertyOptions) -> Vec<String> {
        let is_collection = matches!(self.core(ty), Ty::List(..) | Ty::Map(_));
        let must = if is_collection { "Each value must" } else { "Must" };
        let range = ValueRange::of(options).map(|range| format!("{must} be {}.", range.phrase()));
        let length = LengthRange::of(options)
            .map(|length| format!("Must have {}.", length.phrase(self.length_unit(ty))));
        range.into_iter().chain(length).collect()
    }

    /// A sentence for each option that changes how a value is written or merged.
    pub fn other_forms(&self, ty: &Ty, options: &PropertyOptions) -> Vec<String> {
        let mut sentences = Vec::new();
        if options.one_or_many {
            sentences.push("A single value is a list of one.".to_owned());
        }
        if let Some(key) = self.body(ty).and_then(|body| body.shorthand) {
            sentences.push(format!("A value that is not a table sets `{key}`."));
        }
        let is_replaced =
            |layer: &Ty| matches!(layer, Ty::Named(index) if self[*index].is_replaced);
        if options.replace || self.layers(ty).any(is_replaced) {
            sentences
                .push("A later table replaces this one, and is not merged into it.".to_owned());
        }
        sentences
    }

    /// Whether elements can be added to a property of this type.
    pub fn is_growable(&self, ty: &Ty) -> bool {
        match self.core(ty) {
            Ty::List(_, kind) => !matches!(kind, ListKind::Array(_)),
            core => matches!(core, Ty::Map(_)),
        }
    }

    /// Whether a read-only property of this type still has something that can be set.
    pub fn has_settable_parts(&self, ty: &Ty) -> bool {
        self.is_growable(ty) || self.is_block(ty)
    }

    /// Whether a value of this type is configured in a block, as opposed to being assigned.
    pub fn is_block(&self, ty: &Ty) -> bool {
        self.body(ty).is_some() || matches!(self.core(ty), Ty::Container { .. })
    }

    /// The types that a file can create in a container of `base`, each with the `type` that selects
    /// it. A struct or a nested container needs none.
    pub fn creatable(&self, base: TypeIndex) -> Vec<(Option<&str>, TypeIndex)> {
        let own =
            matches!(self[base].form, Form::Struct(_) | Form::Alias(_)).then_some((None, base));
        own.into_iter()
            .chain(self[base].kinds.iter().map(|kind| (Some(&*kind.name), kind.ty)))
            .collect()
    }

    /// What is known of the one value at `place`.
    pub fn instance_at(&self, place: &PlacePattern) -> Option<&InstanceDoc> {
        place.0.iter().try_fold(&self.instance, |instance, step| match step {
            PlaceStep::Key(key) => instance.parts.get(key),
            _ => None,
        })
    }

    /// Whether `plugin` does nothing until a file or a script applies it.
    pub fn is_optional(&self, plugin: &str) -> bool {
        self.plugins.iter().any(|known| known.name == plugin && !known.is_applied)
    }

    /// Whether the catalog includes the elements and types that `plugin` adds.
    pub fn knows_contents_of(&self, plugin: &PluginDoc) -> bool {
        let mut rules =
            self.elements.iter().flat_map(|element| &element.rules).map(|rule| &rule.plugin);
        let mut kinds =
            self.types.iter().flat_map(|described| &described.kinds).map(|kind| &kind.plugin);
        let is_own = |name: &Option<String>| name.as_ref() == Some(&plugin.name);
        plugin.is_applied || rules.any(is_own) || kinds.any(is_own)
    }

    /// The top-level elements that users are told about. Containers are last, because most users
    /// configure them through the other elements.
    pub fn offered_elements(&self) -> Vec<&ElementDoc> {
        let is_used = |element: &ElementDoc| {
            let path = std::slice::from_ref(&element.path);
            !self.rules_that(AccessKind::Reads, path).is_empty()
                || self.instance.parts.get(&element.path).is_some_and(|set| !set.is_empty())
        };
        let mut offered: Vec<_> = self
            .elements
            .iter()
            .filter(|element| element.is_top_level && !matches!(element.ty, Ty::Opaque(_)))
            .filter(|element| !element.is_built_in || is_used(element))
            .collect();
        offered.sort_by_key(|element| matches!(element.ty, Ty::Container { .. }));
        offered
    }

    pub fn is_nullable(&self, ty: &Ty) -> bool {
        self.layers(ty).any(|layer| matches!(layer, Ty::Optional(_)))
    }

    /// The types of the properties, variants and elements of a declared type. Each comes with its
    /// `verbatim` option.
    fn members(&self, index: TypeIndex) -> Vec<(Ty, Option<bool>)> {
        let mut members = Vec::new();
        let mut bodies = Vec::new();
        match &self[index].form {
            Form::Struct(body) => bodies.push(body),
            Form::Alias(inner) => members.push((inner.clone(), None)),
            Form::Enum { variants, .. } => {
                for variant in variants {
                    match &variant.payload {
                        Payload::Fields(body) => bodies.push(body),
                        Payload::Value(ty) => {
                            members.push((ty.clone(), variant.field_options.verbatim))
                        }
                        Payload::Unit => {}
                    }
                }
            }
            Form::Choice(_) | Form::Trait => {}
        }
        for body in bodies {
            let properties = body.properties.iter();
            members.extend(properties.map(|property| (property.ty.clone(), property.verbatim)));
            members.extend(body.choices.iter().map(|(choice, _)| (Ty::Named(*choice), None)));
            members.extend(body.rest.iter().map(|rest| (rest.value.clone(), None)));
        }
        members.extend(self[index].kinds.iter().map(|kind| (Ty::Named(kind.ty), None)));
        members
    }

    /// The declared types that a value of this one holds directly.
    pub fn types_in(&self, index: TypeIndex) -> Vec<TypeIndex> {
        let declared = |(ty, _): &(Ty, _)| match *ty.element() {
            Ty::Named(index) | Ty::Container { base: index, .. } => Some(index),
            _ => None,
        };
        self.members(index).iter().filter_map(declared).collect()
    }

    /// Whether the type holds a path that follows the `verbatim` of a property around the type.
    pub fn inherits_verbatim(&self, index: TypeIndex) -> bool {
        let mut seen = HashSet::from([index]);
        let mut pending = vec![index];
        while let Some(owner) = pending.pop() {
            for (ty, _) in self.members(owner).iter().filter(|(_, verbatim)| verbatim.is_none()) {
                match *ty.element() {
                    Ty::Scalar(ScalarKind::Path, _) => return true,
                    Ty::Named(inner) if seen.insert(inner) => pending.push(inner),
                    _ => {}
                }
            }
        }
        false
    }

    /// The rules with this kind of access to any of `paths` or to anything below one, each once.
    pub fn rules_that(&self, kind: AccessKind, paths: &[String]) -> Vec<&str> {
        let below = paths.iter().flat_map(|path| {
            let near = self
                .accesses
                .range(path.clone()..)
                .take_while(move |(accessed, _)| accessed.starts_with(path));
            near.filter(move |(accessed, _)| strip_ancestor(accessed, path).is_some())
                .flat_map(|(_, accesses)| accesses)
        });
        let mut seen = HashSet::new();
        below
            .filter(|access| access.kind == kind && seen.insert(&access.rule))
            .map(|access| &*access.rule)
            .collect()
    }
}

impl std::ops::Index<TypeIndex> for Catalog {
    type Output = Type;

    fn index(&self, index: TypeIndex) -> &Type {
        &self.types[index.0]
    }
}
