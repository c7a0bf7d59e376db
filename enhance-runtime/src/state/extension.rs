//! Extra properties and extensions: what plugins add to types that they do not own.

use super::tree::{Extension, ExtensionKind};
use crate::erased::mismatch;
use crate::route::Step;
use crate::schema::{About, Access, Enhancements, RustType, Schema, Shape, Struct};

impl ExtensionKind {
    /// The step from an owner to its extension of this kind called `name`.
    pub fn step(self, name: &str) -> Step<&str> {
        if self == Self::Extra { Step::Extra(name) } else { Step::Extension(name) }
    }
}

impl Extension {
    /// The step from the owner, under which this is registered as `name`.
    pub fn step<'n>(&self, name: &'n str) -> Step<&'n str> {
        self.kind.step(name)
    }

    /// What messages call it.
    pub fn description(&self) -> String {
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
        self.id() == DYNAMIC_EXTENSION.id()
    }
}
