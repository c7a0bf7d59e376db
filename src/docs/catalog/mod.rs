//! One plain description of a type or a model, from which every output is written. It holds
//! nothing `internal`, no secret and no path of this machine.

mod defaults;
mod examples;
mod model;
mod names;
mod places;
mod sites;
mod types;

use std::collections::{BTreeMap, HashMap};

use enhance_engine::read::View;
use enhance_runtime::schema::{Enhancements, ListKind, Notes, PropertyOptions, ScalarKind, Schema};
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

pub(super) use self::examples::{flattened, is_blank};
pub(super) use self::model::{Element, Plugin, Rule, Touch, Verb};
pub(super) use self::places::{Hop, Place};
pub(super) use self::sites::{Addition, Site};
use self::types::Gatherer;
use crate::model::rule::Stage;
pub(super) use crate::model::{PLUGINS_KEY, TYPE_KEY};

#[derive(Clone, Default)]
pub(super) struct Catalog {
    /// The type that is described, unless a model is.
    pub root: Option<Ty>,
    /// What was added below the root, or to the model's elements.
    pub site: Site,
    pub elements: Vec<Element>,
    /// In the order in which they were met.
    pub types: Vec<Type>,
    pub plugins: Vec<Plugin>,
    /// What rules do, by the path that they do it to.
    pub touches: BTreeMap<String, Vec<Touch>>,
    /// The paths that plugins give a value, each with a step in which one does. That is the
    /// creator's only where no other rule does.
    presets: HashMap<String, Stage>,
    /// Whether Rust code and scripts have no folder for a relative path to start from.
    pub refuses_relative_paths: bool,
}

/// A position in [`Catalog::types`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TypeIndex(pub usize);

/// The type of a value, as files see it.
#[derive(Clone)]
pub(super) enum Ty {
    /// With what it accepts, in words.
    Scalar(ScalarKind, String),
    Any,
    /// An unmanaged type, by its name.
    Opaque(String),
    Optional(Box<Ty>),
    List(Box<Ty>, ListKind),
    Map(Box<Entries>),
    Named(TypeIndex),
    Container {
        base: TypeIndex,
        is_named: bool,
    },
    DynamicExtension,
}

#[derive(Clone)]
pub(super) struct Entries {
    pub key: Ty,
    pub value: Ty,
}

/// A type that a user declared.
#[derive(Clone)]
pub(super) struct Type {
    /// With as many modules as tell it from the others.
    pub name: String,
    /// The name in letters, digits, `_` and `-`, which no other type has.
    pub slug: String,
    pub notes: Notes,
    pub enhancements: Enhancements,
    pub is_validated: bool,
    pub form: Form,
    pub methods: Vec<Method>,
    /// The types that files can name in a container of this one.
    pub kinds: Vec<Kind>,
    /// The first few places that hold one.
    pub places: Vec<Place>,
    /// What was added to values of this type, each with the first few places that have it.
    pub additions: Vec<(Addition, Vec<Place>)>,
}

#[derive(Clone)]
pub(super) enum Form {
    Struct(Body),
    /// An enum without data.
    Choice(Vec<Variant>),
    Enum {
        tag: Option<&'static str>,
        variants: Vec<Variant>,
    },
    /// A newtype, or a scalar that has docs.
    Alias(Ty),
    Trait,
}

/// The keys of a table, with those of all that is flattened into it.
#[derive(Clone, Default)]
pub(super) struct Body {
    pub properties: Vec<Property>,
    /// Flattened enums, each with its default.
    pub choices: Vec<(TypeIndex, Option<Value>)>,
    /// A flattened map.
    pub rest: Option<Entries>,
    pub retired: Vec<&'static str>,
}

#[derive(Clone)]
pub(super) struct Property {
    pub name: &'static str,
    /// How Rust code reaches it, if it has methods of its own.
    pub accessor: Option<Accessor>,
    pub ty: Ty,
    pub notes: Notes,
    pub options: &'static PropertyOptions,
    pub initial: Initial,
    pub is_required: bool,
    pub is_read_only: bool,
    pub is_secret: bool,
    pub is_lazy: bool,
    pub coerces: bool,
    pub has_set_method: bool,
}

/// The methods of a property.
#[derive(Clone, Copy)]
pub(super) struct Accessor {
    /// The flattened field whose handle has them, if its owner's does not.
    pub through: Option<&'static str>,
    /// The field that names them.
    pub field: &'static str,
    /// Which of them there are.
    pub enhancements: Enhancements,
}

/// What a property holds until something sets it.
#[derive(Clone)]
pub(super) enum Initial {
    Unset,
    Value(Value),
    /// A nested value whose properties have their own defaults.
    Nested,
    /// Something that differs between machines or between runs.
    Computed,
    Hidden,
}

#[derive(Clone)]
pub(super) struct Variant {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub notes: Notes,
    pub is_default: bool,
    pub payload: Payload,
}

#[derive(Clone)]
pub(super) enum Payload {
    Unit,
    Value(Ty),
    Fields(Body),
}

#[derive(Clone)]
pub(super) struct Method {
    pub name: &'static str,
    pub notes: Notes,
    pub parameters: Vec<(&'static str, Ty)>,
    pub returns: Option<&'static str>,
}

/// A registered element type.
#[derive(Clone)]
pub(super) struct Kind {
    pub name: String,
    pub ty: TypeIndex,
    pub plugin: Option<String>,
}

impl Catalog {
    pub fn of_type(schema: &'static Schema) -> Self {
        let mut gatherer = Gatherer::default();
        let root = Some(gatherer.ty(schema, false));
        Self { root, ..Self::default() }.completed(gatherer)
    }

    pub fn of_view(view: View<'_>, scope: &Scope) -> Self {
        let mut gatherer = Gatherer::default();
        let root = Some(gatherer.ty(view.schema, false));
        let site = sites::Surveyor::of_node(&mut gatherer, scope).site(view);
        let refuses_relative_paths = scope.dir().is_none();
        Self { root, site, refuses_relative_paths, ..Self::default() }.completed(gatherer)
    }

    fn completed(mut self, gatherer: Gatherer) -> Self {
        self.types = gatherer.into_types();
        places::assign(&mut self);
        self
    }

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
    pub fn body<'c>(&'c self, ty: &'c Ty) -> Option<&'c Body> {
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
}

impl std::ops::Index<TypeIndex> for Catalog {
    type Output = Type;

    fn index(&self, index: TypeIndex) -> &Type {
        &self.types[index.0]
    }
}

impl Initial {
    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }
}

impl Variant {
    /// Its name, and then its aliases.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }
}
