//! The environment variables that properties name in `#[managed(env = "NAME")]`.
//!
//! A prefixed variable has a name, and we search for its property. Here it is the other way round:
//! we visit the properties, and look up their names. That happens after the prefixed variables are
//! written, since those may select a variant or add a map's entry that has such a property.

use std::any::TypeId;
use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

use enhance_engine::read::View;
use enhance_engine::type_facts::TypeFacts;
use enhance_runtime::data::{Entry, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{PropertySchema, Schema, Shape};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::Rank;

/// Gives the value of the variable with exactly this name, if it is set.
pub type VariableLookup = Box<dyn Fn(&str) -> Option<Item> + Send + Sync>;

/// The whole environment, as one source saw it.
pub struct DeclaredVariables {
    lookup: VariableLookup,
    /// The names of the source's prefixed variables, which take precedence.
    prefixed: HashSet<String>,
    pub options: SourceOptions,
    /// The answers of [`Self::is_named_by`], since a model asks for each of its elements.
    by_type: Mutex<HashMap<TypeId, bool>>,
}

impl DeclaredVariables {
    pub fn new(lookup: VariableLookup, prefixed: &[Entry], options: SourceOptions) -> Self {
        let names = prefixed.iter().filter_map(|entry| entry.item.origin.variable());
        let prefixed = names.map(str::to_owned).collect();
        Self { lookup, prefixed, options, by_type: Mutex::default() }
    }

    /// What the variables write to `view`. Each item includes its path.
    pub fn writes(&self, view: View<'_>) -> Vec<Item> {
        let mut search = PropertySearch {
            variables: self,
            path: Vec::new(),
            creating: Vec::new(),
            writes: Vec::new(),
        };
        search.value(view);
        search.writes
    }

    pub fn is_set(&self, name: &str) -> bool {
        (self.lookup)(name).is_some()
    }

    /// Whether a property of this type, or of any that it can hold, names a variable that is set.
    pub fn is_named_by(&self, schema: &'static Schema) -> bool {
        if !TypeFacts::of(schema).has_declared_variables {
            return false;
        }
        let mut by_type = self.by_type.lock().unwrap_or_else(PoisonError::into_inner);
        *by_type.entry(schema.id()).or_insert_with(|| {
            schema.any_nested(|nested| names_in(nested).any(|name| self.is_set(name)))
        })
    }

    /// [`Self::is_named_by`], or a value of this type can have extensions, which may name one.
    pub fn may_set(&self, schema: &'static Schema) -> bool {
        TypeFacts::of(schema).has_extensibles || self.is_named_by(schema)
    }

    fn is_prefixed(&self, origin: Option<Origin>) -> bool {
        origin.as_ref().and_then(Origin::variable).is_some_and(|name| self.prefixed.contains(name))
    }

    /// Whether a prefixed variable has written to `view`, or to any part of it.
    fn is_overridden(&self, view: View<'_>) -> bool {
        let mut is_overridden = false;
        view.walk(&Trail::Root(""), &mut |_, part| {
            is_overridden |= self.is_prefixed(part.origin())
        });
        is_overridden
    }
}

fn names_in(schema: &Schema) -> impl Iterator<Item = &'static str> {
    schema.all_properties().flat_map(|property| property.env().iter().copied())
}

/// Finds the properties in a value whose variables are set.
struct PropertySearch<'v> {
    variables: &'v DeclaredVariables,
    path: Vec<Segment>,
    /// The absent structs that a write at `path` would create, to stop at one that holds itself.
    creating: Vec<TypeId>,
    writes: Vec<Item>,
}

impl PropertySearch<'_> {
    fn below(&mut self, segment: Option<Segment>, search: impl FnOnce(&mut Self)) {
        let depth = self.path.len();
        self.path.extend(segment);
        search(self);
        self.path.truncate(depth);
    }

    fn value(&mut self, view: View<'_>) {
        let view = view.unwrapped();
        if !self.variables.may_set(view.schema) {
            return;
        }
        match &view.schema.shape {
            // A prefixed variable that is empty has cleared it.
            Shape::Optional(..) if self.variables.is_prefixed(view.origin()) => {}
            Shape::Optional(..) => self.absent(view.schema),
            // Its provider decides what it holds.
            Shape::Lazy(_) if view.is_live() => {}
            Shape::Lazy(_) => match view.peek_held() {
                Ok(Some(held)) => self.value(held.view()),
                _ => self.absent(view.schema),
            },
            // The variant is only a placeholder.
            Shape::Enum(_) if view.state.rank == Rank::Absent => {}
            // No path leads to an element of a set.
            Shape::List(list) if !list.kind.has_positions() => {}
            _ => {
                let label = view.members().and_then(|members| members.label());
                self.below(label.and_then(segment_of), |search| search.parts(view));
            }
        }
    }

    fn parts(&mut self, view: View<'_>) {
        view.each_part(&mut |step, part| {
            self.below(segment_of(step), |search| match part.property {
                Some((_, property)) => search.property(property, Some(part)),
                None => search.value(part),
            });
        });
    }

    /// Searches a struct that is not there. A write to one of its properties creates it.
    fn absent(&mut self, schema: &'static Schema) {
        let schema = schema.core();
        if self.creating.contains(&schema.id()) || !self.variables.may_set(schema) {
            return;
        }
        self.creating.push(schema.id());
        for property in schema.properties() {
            let key = (!property.is_flattened()).then(|| Segment::Key(property.name().to_owned()));
            self.below(key, |search| search.property(property, None));
        }
        self.creating.pop();
    }

    fn property(&mut self, property: &'static PropertySchema, view: Option<View<'_>>) {
        if property.is_internal() {
            return;
        }
        if let Some(item) = property.env().iter().find_map(|name| (self.variables.lookup)(name))
            && !view.is_some_and(|view| self.variables.is_overridden(view))
        {
            // The new value has other parts, so those of the old one are not searched.
            return self.writes.push(item.under(self.path.clone()));
        }
        let schema = property.schema();
        // A tree would otherwise gain a level each time that the environment is loaded.
        let is_recursive = |(owner, _): (&'static Schema, _)| {
            schema.core().any_nested(|nested| nested.id() == owner.id())
        };
        match view {
            Some(view) if is_absent(view) && view.property.is_some_and(is_recursive) => {}
            Some(view) => self.value(view),
            None => self.absent(schema),
        }
    }
}

fn is_absent(view: View<'_>) -> bool {
    view.is_none() || view.lazy_cell().is_some_and(|cell| !cell.is_set())
}

fn segment_of(step: Step<&str>) -> Option<Segment> {
    match step {
        Step::Field(_, name) | Step::Label(name) => Some(Segment::Key(name.to_owned())),
        Step::Key(name) | Step::Extension(name) | Step::Extra(name) => {
            Some(Segment::Key(name.to_owned()))
        }
        Step::Index(position) => Some(Segment::Index(position)),
        Step::Flattened(_) | Step::Inner => None,
    }
}

/// The variables that some types name, whether or not they are set.
#[derive(Default)]
pub struct DeclaredNames {
    pub names: Vec<&'static str>,
    types: HashSet<TypeId>,
}

impl DeclaredNames {
    /// Adds those of `schema`, and of all that it can hold.
    pub fn add_type(&mut self, schema: &'static Schema) {
        if !self.types.contains(&schema.id()) {
            schema.any_nested(|nested| {
                if self.types.insert(nested.id()) {
                    self.names.extend(names_in(nested));
                }
                false
            });
        }
    }

    /// Adds those of the value's type and of its extensions.
    pub fn add_value(&mut self, view: View<'_>) {
        view.walk(&Trail::Root(""), &mut |_, part| self.add_type(part.schema));
    }

    /// Whether `warning` is about one of these variables, and says that it matches nothing. That
    /// happens when a declared name starts with the source's prefix.
    pub fn refutes(&self, warning: &Problem) -> bool {
        unmatched_variable(warning).is_some_and(|given| {
            let is_same = |name: &&str| {
                if cfg!(windows) { name.eq_ignore_ascii_case(given) } else { *name == given }
            };
            self.names.iter().any(is_same)
        })
    }
}

/// The name of the variable, if `warning` says that a prefixed variable matches nothing.
pub fn unmatched_variable(warning: &Problem) -> Option<&str> {
    warning.origin()?.variable().filter(|_| warning.kind() == ProblemKind::UnknownName)
}
