//! What a type can hold at any depth, which lets most code skip most types.

use std::cell::RefCell;

use enhance_runtime::schema::{ScalarKind, Schema, Shape, Tagging};
use foldhash::HashMap;

/// Whether a type is, or can hold, each of these things. Extensions are not part of a type.
#[derive(Clone, Copy, Default)]
pub struct TypeFacts {
    /// A property that is marked `secret`.
    pub has_secrets: bool,
    /// A property that names an environment variable with `env`.
    pub has_declared_variables: bool,
    /// A type that is `extensible`.
    pub has_extensibles: bool,
    /// A `ModelMap` or a `ModelSet`.
    pub has_containers: bool,
    /// A container of a `dyn Trait`, whose elements can be of any type.
    pub has_trait_containers: bool,
    /// A path.
    pub has_paths: bool,
    /// A `ModelRef`.
    pub has_references: bool,
    /// An enum whose variant is named by a tag beside its fields.
    pub has_tagged_enums: bool,
    /// An enum whose values select their own variant.
    pub has_untagged_enums: bool,
    /// A value that no schema sees into: a skipped field, a provider, or a user's own scalar.
    pub has_hidden_values: bool,
}

thread_local! {
    /// By the address of the schema, since a type that has a converter has several schemas. Each
    /// thread has its own, so that rules which run in parallel share no lock.
    static KNOWN: RefCell<HashMap<*const Schema, TypeFacts>> = RefCell::default();
}

impl TypeFacts {
    /// The facts of `schema`. They are computed once.
    pub fn of(schema: &'static Schema) -> Self {
        if matches!(schema.shape, Shape::Scalar(..)) {
            return Self::compute(schema);
        }
        let remembered = KNOWN.try_with(|known| {
            *known.borrow_mut().entry(schema).or_insert_with(|| Self::compute(schema))
        });
        // The table is gone while the thread ends.
        remembered.unwrap_or_else(|_| Self::compute(schema))
    }

    /// Whether it holds or names elements, which a model has to fill in.
    pub fn leads_to_elements(self) -> bool {
        self.has_containers || self.has_references
    }

    fn compute(schema: &'static Schema) -> Self {
        let mut facts = Self::default();
        schema.any_nested(|nested| {
            facts.add(nested);
            false
        });
        facts
    }

    fn add(&mut self, schema: &Schema) {
        match &schema.shape {
            Shape::Scalar(ScalarKind::Path, _) => self.has_paths = true,
            Shape::Scalar(ScalarKind::Reference(_), _) => self.has_references = true,
            Shape::Scalar(ScalarKind::Custom(_), _) | Shape::Opaque | Shape::Lazy(_) => {
                self.has_hidden_values = true;
            }
            Shape::Container(container) => {
                self.has_containers = true;
                self.has_trait_containers |= container.element.schema.is_none();
            }
            Shape::Enum(choice) => {
                self.has_tagged_enums |= choice.tagging.key().is_some();
                self.has_untagged_enums |= choice.tagging == Tagging::Untagged;
                self.add_properties(schema);
            }
            Shape::Struct(_) => self.add_properties(schema),
            _ => {}
        }
        self.has_extensibles |= schema.about.enhancements.extensible;
        self.has_hidden_values |= schema.about.has_skipped_fields;
    }

    fn add_properties(&mut self, owner: &Schema) {
        for options in owner.all_properties().filter_map(|property| property.options) {
            self.has_secrets |= options.secret;
            self.has_declared_variables |= !options.env.is_empty();
        }
    }
}
