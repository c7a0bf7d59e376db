//! The catalog itself, and the questions that the outputs ask of it.

use std::collections::{BTreeMap, HashMap, HashSet};

use enhance_engine::check::{LengthRange, LengthUnit, ValueRange};
use enhance_runtime::path::strip_ancestor;
use enhance_runtime::route::TYPE_KEY;
use enhance_runtime::schema::{ListKind, PropertyOptions};

use super::elements::{AccessKind, ElementDoc, PluginDoc, RuleAccess};
use super::instance::InstanceDoc;
use super::place::{PlacePattern, PlaceStep};
use super::types::{Form, TableBody, Ty, Type, TypeIndex};
use crate::model::rule::Stage;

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
    /// The paths that plugins set, each with the stage of a rule that sets it. The stage is
    /// `Create` only if no rule other than the creator sets the path.
    pub(super) presets: HashMap<String, Stage>,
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

    /// Whether a plugin sets the property at `place`. For `stages.<name>.retries`, that means that
    /// every known stage of the same type gets `retries` from a rule other than its creator.
    pub fn is_preset(&self, place: &PlacePattern) -> bool {
        let Some(at) = place.0.iter().position(|step| *step == PlaceStep::AnyName) else {
            return self.presets.contains_key(&place.path());
        };
        let is_alike = |element: &InstanceDoc| match place.0.get(at + 1) {
            Some(PlaceStep::Tag(TYPE_KEY, name)) => {
                let mut kinds = self.types.iter().flat_map(|described| &described.kinds);
                kinds.any(|kind| kind.name == *name && Some(kind.ty) == element.own_type)
            }
            _ => true,
        };
        let container = self.instance_at(&PlacePattern(place.0[..at].to_vec()));
        let elements = container
            .into_iter()
            .flat_map(|instance| &instance.parts)
            .filter(|(_, element)| is_alike(element));
        let mut stages = elements
            .map(|(name, _)| {
                let mut known = place.clone();
                known.0[at] = PlaceStep::Key(name.clone());
                self.presets.get(&known.path())
            })
            .peekable();
        stages.peek().is_some()
            && stages.all(|stage| stage.is_some_and(|stage| *stage != Stage::Create))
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
