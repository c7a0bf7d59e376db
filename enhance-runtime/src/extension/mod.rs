//! Extra properties and extensions: what plugins add to types that they do not own.

mod handles;
mod table;
mod write;

use std::sync::Arc;

pub use handles::{Extensions, ExtraProperties};
pub(crate) use table::ExtensionTable;

use crate::erased::{Boxed, mismatch};
use crate::origin::Origin;
use crate::problem::wording::{listing, short_type_name};
use crate::problem::{Problem, ProblemKind, Result};
use crate::read::View;
use crate::route::Step;
use crate::schema::{About, Access, Enhancements, RustType, Schema, Shape, Struct};
use crate::session::Actor;
use crate::state::State;

/// Something that was added to an extensible value.
pub struct Extension {
    /// How its names are reached.
    pub kind: ExtensionKind,
    /// The value: a [`Value`](crate::Value) for an extra property.
    pub value: Boxed,
    /// Its type.
    pub schema: &'static Schema,
    /// Its state.
    pub state: State,
    /// Where it was added.
    pub origin: Origin,
    /// The rule that added it.
    pub actor: Option<Arc<dyn Actor>>,
}

/// The kinds of [`Extension`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExtensionKind {
    /// An extra property, reached as `name` or as `ext.name`.
    Extra,
    /// A property of a dynamic extension.
    Dynamic,
    /// An object under a name.
    Named,
    /// An object whose properties can also be reached on the owner.
    MixedIn,
}

impl Extension {
    /// The step from the owner, under which this is registered as `name`.
    pub fn step<'n>(&self, name: &'n str) -> Step<&'n str> {
        if self.kind == ExtensionKind::Extra { Step::Extra(name) } else { Step::Extension(name) }
    }

    /// A copy, if this is plain data.
    pub(crate) fn duplicate(&self) -> Option<Self> {
        Some(Self {
            value: Box::new(self.value.downcast_ref::<crate::Value>()?.clone()),
            state: self.state.duplicate(),
            origin: self.origin.clone(),
            actor: self.actor.clone(),
            ..*self
        })
    }

    fn description(&self) -> String {
        match self.kind {
            ExtensionKind::Extra | ExtensionKind::Dynamic => "an extra property".to_owned(),
            _ if self.schema.is_dynamic_extension() => "a dynamic extension".to_owned(),
            ExtensionKind::Named => format!("an extension of type {}", self.schema.name()),
            ExtensionKind::MixedIn => format!("a mixed-in {}", self.schema.name()),
        }
    }
}

/// The value of a dynamic extension, all of whose properties are added to it.
struct DynamicExtension;

/// The schema of every dynamic extension.
pub static DYNAMIC_EXTENSION: Schema = Schema {
    rust: RustType::of::<DynamicExtension>(),
    shape: Shape::Struct(Struct {
        properties: &[],
        access: Access { field: |_, _| mismatch(), field_mut: |_, _| mismatch() },
        blank: || Box::new(DynamicExtension),
    }),
    about: &About { enhancements: Enhancements::new([true; 5]), ..About::NOTHING },
};

impl Schema {
    /// Whether this is the schema of a dynamic extension.
    #[doc(hidden)]
    pub fn is_dynamic_extension(&self) -> bool {
        self.rust.id == DYNAMIC_EXTENSION.rust.id
    }
}

impl<'a> View<'a> {
    pub(crate) fn is_dynamic_extension(&self) -> bool {
        self.schema.is_dynamic_extension()
    }

    /// The one extension of type `T`, and its name. This value stands at `path`.
    pub fn extension<T: 'static>(&self, path: &str) -> Result<(&'a str, &'a T)> {
        let objects = || {
            self.state
                .extensions()
                .filter(|(_, it)| matches!(it.kind, ExtensionKind::Named | ExtensionKind::MixedIn))
        };
        let matches: Vec<_> = objects()
            .filter_map(|(name, it)| Some((name, it.value.downcast_ref::<T>()?, &it.origin)))
            .collect();
        let (owner, wanted) = (self.title(path), short_type_name(std::any::type_name::<T>()));
        let problem = match matches[..] {
            [(name, only, _)] => return Ok((name, only)),
            [] => {
                let known: Vec<_> =
                    objects().map(|(name, it)| format!("{name}: {}", it.schema.name())).collect();
                let help = match known.is_empty() {
                    true => "it has no extensions; apply the plugin that adds this one".to_owned(),
                    false => format!("its extensions are {}", listing(&known, "and")),
                };
                Problem::new(
                    ProblemKind::UnknownName,
                    format!("{owner} has no extension of type {wanted}"),
                )
                .with_help(help)
            }
            _ => {
                let problem = Problem::new(
                    ProblemKind::Ambiguous,
                    format!("{owner} has {} extensions of type {wanted}", matches.len()),
                );
                let notes = matches
                    .iter()
                    .map(|(name, _, origin)| format!("`{name}` was added at {origin}"));
                notes.fold(problem, Problem::with_note).with_help("ask for one of them by its name")
            }
        };
        Err(problem.with_path(path).into())
    }
}
