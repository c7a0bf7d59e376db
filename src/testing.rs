//! Helpers for the tests of a plugin.
//!
//! ```
//! use enhance::prelude::*;
//! use enhance::testing;
//!
//! #[derive(Managed)]
//! #[enhance(coerce)]
//! struct Project {
//!     #[managed(default = "0.1.0")]
//!     version: String,
//! }
//!
//! testing::check_defaults::<Project>()?;
//!
//! let mut model = Model::new(Scope::project("/srv/app"));
//! testing::stub::<Project>(&mut model, "project", |project| { project.version("2.0.0"); })?;
//! assert_eq!(model.get::<Project>("project")?.version, "2.0.0");
//! # Ok::<(), enhance::Error>(())
//! ```

use std::collections::HashSet;

use enhance_engine::check::check;
use enhance_engine::read::View;
use enhance_engine::write::{Cursor, Session};
use enhance_runtime::data::Data;
use enhance_runtime::erased::Boxed;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{Shape, VariantForm};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::State;

use crate::model::rule::Blueprint;
use crate::{
    Blank, Configurable, Dsl, Error, Field, Model, Origin, Problem, ProblemKind, Result, Schema,
    Scope,
};

/// Creates the `T` at `path` in place of the plugin that would.
///
/// If that plugin is applied too, before or after, its creator never runs and its inputs need not
/// exist. Every other rule on the element still runs. `path` is a top-level name, or a name in a
/// container. Call this before asking the model for anything.
///
/// # Errors
///
/// As for [`Model::create`]. A real creator of another type is reported as a second creator.
#[track_caller]
pub fn stub<T: Configurable + Blank>(
    model: &mut Model,
    path: &str,
    action: impl FnOnce(&mut Dsl<'_, T>) + Send + 'static,
) -> Result<()> {
    model.create::<T>(path, action)?;
    model.mark_as_stub(path, T::field_schema());
    Ok(())
}

/// [`stub`] for an element that a `#[model]` function returns.
///
/// # Errors
///
/// As for [`Model::insert_unmanaged`].
#[track_caller]
pub fn stub_unmanaged<T: Send + Sync + 'static>(
    model: &mut Model,
    name: &str,
    value: T,
) -> Result<()> {
    model.insert_unmanaged(name, value)?;
    model.mark_as_stub(name, Blueprint::unmanaged::<T>().schema);
    Ok(())
}

/// Checks the defaults and the examples of `T`, and of every type that it can hold.
///
/// Each must convert to its property's type, and pass its `range`, `length` and `validate`. A
/// property without a default is checked with its empty value, unless it is required. The types
/// behind a `dyn Trait` are not known, so check each of those separately.
///
/// # Errors
///
/// Every default and example that a user could not write in a file.
#[track_caller]
pub fn check_defaults<T: Field>() -> Result<()> {
    check_nested_types(T::field_schema(), &Origin::caller())
}

fn check_nested_types(root: &'static Schema, origin: &Origin) -> Result<()> {
    let mut problems = Vec::new();
    // The structs whose defaults were checked as part of another, and would be reported twice.
    let mut covered = HashSet::new();
    root.any_nested(|schema| {
        for sample in Sample::all_of(schema) {
            if !covered.contains(&schema.id()) {
                problems.extend(sample.problems(origin, |cursor| {
                    cursor.view().walk(&Trail::Root(""), &mut |_, part| {
                        if matches!(part.schema.shape, Shape::Struct(_)) {
                            covered.insert(part.schema.id());
                        }
                    });
                    violations(cursor.view(), "", origin)
                }));
            }
            problems.extend(sample.problems_of_examples(origin));
        }
        false
    });
    Error::check(problems)
}

/// A struct, or a variant with fields, of which new values can be made.
struct Sample {
    schema: &'static Schema,
    blank: fn() -> Boxed,
    variant: Option<&'static str>,
    properties: &'static [crate::PropertySchema],
}

impl Sample {
    fn all_of(schema: &'static Schema) -> Vec<Self> {
        let mut samples = Vec::new();
        if let Shape::Struct(record) = &schema.shape {
            samples.push(Self {
                schema,
                blank: record.blank,
                variant: None,
                properties: record.properties,
            });
        } else if let Shape::Enum(choice) = &schema.shape {
            for variant in choice.variants {
                if let VariantForm::Struct(blank) = variant.form {
                    let properties = variant.properties;
                    samples.push(Self { schema, blank, variant: Some(variant.name), properties });
                }
            }
        }
        samples
    }

    /// Runs `test` on a value that has only its defaults, and adds the problems of its writes.
    fn problems(
        &self,
        origin: &Origin,
        test: impl FnOnce(&mut Cursor<'_>) -> Vec<Problem>,
    ) -> Vec<Problem> {
        let mut value = (self.blank)();
        let mut state = State::default();
        let mut session = Session::new(Scope::project("."));
        let mut cursor = Cursor::root(&mut *value, self.schema, &mut state, &mut session, "");
        match self.variant {
            Some(name) => {
                cursor.write(Data::Value(name.into()).at(origin.clone()), &SourceOptions::CODE)
            }
            None => cursor.initialise(),
        }
        for (position, property) in self.properties.iter().enumerate() {
            if property.options().is_element_name {
                cursor.write_field(position, Data::Value("example".into()).at(origin.clone()));
            }
        }
        cursor.session().problems.clear();
        let violations = test(&mut cursor);
        if session.problems.is_empty() { violations } else { session.problems }
    }

    fn problems_of_examples(&self, origin: &Origin) -> Vec<Problem> {
        let mut problems = Vec::new();
        for (position, property) in self.properties.iter().enumerate() {
            let Some(example) = property.options().example else { continue };
            let found = self.problems(origin, |cursor| {
                cursor.write_field(position, Data::Value(example()).at(origin.clone()));
                let field = cursor.view().field(position);
                field.map_or_else(Vec::new, |field| violations(field, property.name(), origin))
            });
            problems
                .extend(found.into_iter().map(|problem| problem.with_note("this is its example")));
        }
        problems
    }
}

/// What is invalid in a value. A required property is not expected to have one.
fn violations(view: View<'_>, path: &str, origin: &Origin) -> Vec<Problem> {
    let mut problems = Vec::new();
    check(view, path, origin, &mut problems);
    problems.retain(|problem| problem.kind() != ProblemKind::Missing);
    problems
}
