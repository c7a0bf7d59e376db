//! The catalog itself, and the questions that the outputs ask of it.

use std::collections::{BTreeMap, HashMap, HashSet};

use enhance_runtime::path::strip_ancestor;
use enhance_runtime::route::TYPE_KEY;
use enhance_runtime::schema::ListKind;

use super::elements::{ElementDoc, PluginDoc, Touch, Verb};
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
    /// In the order in which they were met.
    pub types: Vec<Type>,
    pub plugins: Vec<PluginDoc>,
    /// What rules do, by the path that they do it to.
    pub touches: BTreeMap<String, Vec<Touch>>,
    /// The paths that plugins give a value, each with a step in which one does. That is the
    /// creator's only where no other rule does.
    pub(super) presets: HashMap<String, Stage>,
    /// Whether Rust code and scripts have no folder for a relative path to start from.
    pub rejects_relative_paths: bool,
}

impl Catalog {
    /// `ty`, and then what is inside each of its options and newtypes.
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

    /// Whether elements can be added to a property of this type.
    pub fn grows(&self, ty: &Ty) -> bool {
        match self.core(ty) {
            Ty::List(_, kind) => !matches!(kind, ListKind::Array(_)),
            core => matches!(core, Ty::Map(_)),
        }
    }

    /// Whether a read-only property of this type still has something that can be set.
    pub fn has_settable_parts(&self, ty: &Ty) -> bool {
        self.grows(ty) || self.is_block(ty)
    }

    /// Whether a value of this type is configured in a block, as opposed to being assigned.
    pub fn is_block(&self, ty: &Ty) -> bool {
        self.body(ty).is_some() || matches!(self.core(ty), Ty::Container { .. })
    }

    /// The types that a file can create in a container of `base`, each with the name that asks for
    /// it. A struct needs none.
    pub fn creatable(&self, base: TypeIndex) -> Vec<(Option<&str>, TypeIndex)> {
        let own = matches!(self[base].form, Form::Struct(_)).then_some((None, base));
        own.into_iter().chain(self[base].kinds.iter().map(|it| (Some(&*it.name), it.ty))).collect()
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

    /// Whether anything is known of what `plugin` adds.
    pub fn has_surveyed(&self, plugin: &PluginDoc) -> bool {
        let mut rules =
            self.elements.iter().flat_map(|element| &element.rules).map(|it| &it.plugin);
        let mut kinds = self.types.iter().flat_map(|it| &it.kinds).map(|it| &it.plugin);
        let is_own = |name: &Option<String>| name.as_ref() == Some(&plugin.name);
        plugin.is_applied || rules.any(is_own) || kinds.any(is_own)
    }

    /// Whether a plugin gives a value to the property at `place`. For a new element, that is judged
    /// by what rules other than their creators gave to the elements of its type.
    pub fn is_preset(&self, place: &PlacePattern) -> bool {
        let Some(at) = place.0.iter().position(|step| *step == PlaceStep::AnyName) else {
            return self.presets.contains_key(&place.path());
        };
        let is_alike = |element: &InstanceDoc| match place.0.get(at + 1) {
            Some(PlaceStep::Tag(TYPE_KEY, name)) => {
                let mut kinds = self.types.iter().flat_map(|it| &it.kinds);
                kinds.any(|kind| kind.name == *name && Some(kind.ty) == element.own_type)
            }
            _ => true,
        };
        let container = self.instance_at(&PlacePattern(place.0[..at].to_vec()));
        let elements =
            container.into_iter().flat_map(|instance| &instance.parts).filter(|it| is_alike(it.1));
        let mut stages = elements
            .map(|(name, _)| {
                let mut known = place.clone();
                known.0[at] = PlaceStep::Key(name.clone());
                self.presets.get(&known.path())
            })
            .peekable();
        stages.peek().is_some() && stages.all(|stage| stage.is_some_and(|it| *it != Stage::Create))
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

impl std::ops::Index<TypeIndex> for Catalog {
    type Output = Type;

    fn index(&self, index: TypeIndex) -> &Type {
        &self.types[index.0]
    }
}
