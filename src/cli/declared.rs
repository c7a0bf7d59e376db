//! The settings that types declare, whether or not they have a value yet.

use std::any::TypeId;
use std::sync::Arc;

use enhance_engine::read::Sealed;
use enhance_engine::type_facts::TypeFacts;
use enhance_runtime::path::push_key;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{PropertySchema, ScalarKind, Schema, Shape, Tagging};

use crate::Model;
use crate::model::outline::Condition;

/// A value whose type declares settings: a node, a top-level element or an extension.
pub(super) struct Section {
    pub path: String,
    /// The path as users write it, which leaves out the name of a flattened element.
    pub key: String,
    pub schema: &'static Schema,
}

impl Section {
    pub fn of_node(schema: &'static Schema) -> Self {
        Self { path: String::new(), key: String::new(), schema }
    }

    /// The top-level elements. This runs no rule.
    pub fn of_model(model: &Model) -> Vec<Self> {
        let section =
            |(path, schema): (String, _)| Self { key: model.user_key(&path), path, schema };
        model.top_level_types().into_iter().map(section).collect()
    }

    /// The extensions. This runs the rules of the elements that can have any.
    pub fn of_extensions(model: &Model) -> Vec<Self> {
        let mut sections = Vec::new();
        for (name, schema) in model.top_level_types() {
            let is_extensible = TypeFacts::of(schema).has_extensibles;
            let Some(element) = is_extensible.then(|| configured(model, &name)).flatten() else {
                continue;
            };
            element.view().walk(&Trail::Root(&name), &mut |trail, part| {
                if let Trail::Below(_, Step::Extension(_)) = trail {
                    let path = trail.path();
                    sections.push(Self { key: path.clone(), path, schema: part.schema });
                }
            });
        }
        sections
    }

    /// Visits each property that users can name, at any depth, with the names that lead to it.
    pub fn each_property(&self, visit: &mut dyn FnMut(&[&'static str], &'static PropertySchema)) {
        PropertyWalk { names: Vec::new(), enclosing: Vec::new(), visit }.inside(self.schema);
    }
}

/// `names` below `parent`, as a printed path.
pub(super) fn joined(parent: &str, names: &[&str]) -> String {
    let mut path = parent.to_owned();
    for name in names {
        push_key(&mut path, name);
    }
    path
}

/// What the rules make of the top-level element `name`, even if it then fails.
pub(super) fn configured(model: &Model, name: &str) -> Option<Arc<Sealed>> {
    if let Ok((element, _)) = model.element_holding(name) {
        return Some(element);
    }
    match model.outline().elements.into_iter().find(|element| &*element.path == name)?.condition {
        Condition::Failed(_, remains) => remains,
        _ => None,
    }
}

struct PropertyWalk<'v> {
    names: Vec<&'static str>,
    /// The types around the current one. A type can contain itself.
    enclosing: Vec<TypeId>,
    visit: &'v mut dyn FnMut(&[&'static str], &'static PropertySchema),
}

impl PropertyWalk<'_> {
    fn inside(&mut self, schema: &'static Schema) {
        let core = schema.core();
        if !matches!(core.shape, Shape::Struct(_) | Shape::Enum(_))
            || self.enclosing.contains(&core.id())
        {
            return;
        }
        self.enclosing.push(core.id());
        self.properties(core.properties());
        if let Shape::Enum(choice) = &core.shape {
            let depth = self.names.len();
            for variant in choice.variants {
                self.names.extend((choice.tagging == Tagging::External).then_some(variant.name));
                self.properties(variant.properties);
                self.names.truncate(depth);
            }
        }
        self.enclosing.pop();
    }

    fn properties(&mut self, properties: &'static [PropertySchema]) {
        let depth = self.names.len();
        for property in properties.iter().filter(|property| !property.is_internal()) {
            if !property.is_flattened() {
                self.names.push(property.name());
                (self.visit)(&self.names, property);
            }
            self.inside(property.schema());
            self.names.truncate(depth);
        }
    }
}

pub(super) fn is_bool(schema: &'static Schema) -> bool {
    matches!(schema.core().shape, Shape::Scalar(ScalarKind::Bool, _))
}

/// The words that are whole values of this type, or of its elements.
pub(super) fn choices(schema: &'static Schema) -> Vec<&'static str> {
    let core = match &schema.core().shape {
        Shape::List(list) => (list.element)().core(),
        _ => schema.core(),
    };
    let variants = match &core.shape {
        Shape::Scalar(ScalarKind::Bool, _) => return vec!["true", "false"],
        Shape::Scalar(ScalarKind::Choice(variants), _) => variants,
        Shape::Enum(choice) if !core.unit_is_null() => choice.variants,
        _ => return Vec::new(),
    };
    let has_tag = matches!(&core.shape, Shape::Enum(choice) if choice.tagging.key().is_some());
    let words = variants.iter().filter(|variant| has_tag || variant.is_unit());
    words.filter(|variant| variant.notes.deprecated.is_none()).map(|variant| variant.name).collect()
}

/// The first paragraph of a doc comment, on one line.
pub(super) fn summary(docs: &str) -> String {
    let lines = docs.trim_start().lines().map(str::trim).take_while(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" ")
}
