//! The element, or the part of one, that a block configures.

use enhance_engine::destination::schema_at;
use enhance_engine::secrecy::{made_secret, sensitivity_at};
use enhance_engine::write::Cursor;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::names::fold;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, print_path, push_segments};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::source::{SourceKind, SourceOptions};

use crate::script::syntax::{Assignment, Name, ScriptBlock, StatementTarget, Tree};

/// A block stops after this many problems, since a loop would report a mistake on every iteration.
const MOST_PROBLEMS: usize = 100;

/// An element or a part of one. Each write goes by path from the element, so it gets the same
/// checks and conversions as a value from a file.
pub(super) struct ElementPart<'s, 'c> {
    pub element: &'s mut Cursor<'c>,
    pub path: &'s [Segment],
    pub options: &'s SourceOptions,
}

impl ElementPart<'_, '_> {
    pub fn problem_count(&mut self) -> usize {
        self.element.session().problems.len()
    }

    pub fn write(&mut self, item: Item) {
        self.element.write_whole(item.under(self.path.iter().cloned()), self.options);
    }

    /// Makes the part, which is a map, a secret one.
    pub fn make_secret(&mut self, origin: &Origin) {
        self.write(Data::Table(Vec::new()).added().at(made_secret(origin)));
    }

    pub fn is_container(&self) -> bool {
        self.schema().is_some_and(|schema| schema.core().is_container())
    }

    /// Reports it if the part is not of the type that Rust calls `name`.
    pub fn check_type(&mut self, name: &str, target: &StatementTarget) {
        let mut path = self.element.path();
        push_segments(&mut path, self.path);
        if let Some(actual) = self.schema().map(|schema| schema.core().name())
            && fold(&actual) != fold(name)
        {
            let message = format!("`{path}` is of type {actual}, not `{name}`");
            let problem = Problem::new(ProblemKind::WrongType, message).with_path(path);
            self.element.report(problem.with_origin(target.origin.clone()).about_key());
        }
    }

    /// The part's type, if the part exists or the types along its path determine it.
    pub fn schema(&self) -> Option<&'static Schema> {
        let found = self.element.view().locate(self.path).unwrap_or_else(|not_found| not_found.at);
        found
            .rest
            .iter()
            .try_fold(found.view.schema, |schema, segment| part_of(schema, key_of(segment)))
    }

    /// Writes an empty table to the part. That creates a missing struct, and reports a path that
    /// does not exist. An enum or a list cannot be built from an empty table, so those are left to
    /// the block's own writes.
    pub fn open(&mut self, target: &StatementTarget, block: &ScriptBlock) {
        let is_record =
            |schema: &Schema| matches!(schema.shape, Shape::Struct(_) | Shape::Container(_));
        let needs_write = match self.element.view().locate(self.path) {
            Ok(found) if !found.rest.is_empty() => false,
            Ok(found) => match &found.view.unwrapped().schema.shape {
                Shape::Optional(..) => {
                    block.statements.is_empty() || is_record(found.view.schema.core())
                }
                Shape::Scalar(..) | Shape::List(_) => block.statements.is_empty(),
                _ => false,
            },
            Err(not_found) => {
                let is_record_part = self.schema().is_some_and(|schema| is_record(schema.core()));
                block.statements.is_empty() || is_record(not_found.at.view.schema) || is_record_part
            }
        };
        if needs_write {
            let empty =
                Data::Table(Vec::new()).at(target.origin.clone()).under(self.path.iter().cloned());
            self.element.write_whole(empty, &self.options.with_kind(SourceKind::Document));
        }
    }

    pub fn path_of(&self, name: Segment) -> Vec<Segment> {
        [self.path, &[name]].concat()
    }

    pub fn has_property(&self, name: &str) -> bool {
        match self.element.view().locate(&self.path_of(Segment::Key(name.to_owned()))) {
            Ok(found) if found.rest.is_empty() => true,
            _ => self.schema().is_some_and(|schema| {
                matches!(schema.core().shape, Shape::Struct(_))
                    && part_of(schema, Some(name)).is_some()
            }),
        }
    }

    /// Whether the part, or the element that it is in, has a property of this name.
    pub fn is_own_property(&self, name: &str) -> bool {
        let path = [Segment::Key(name.to_owned())];
        self.has_property(name)
            || self.element.view().locate(&path).is_ok_and(|found| found.rest.is_empty())
    }

    /// Rejects an assignment to a variable that may have been meant for a property.
    pub fn check_assignment(
        &self,
        Assignment { variable, origin, seen_from }: &Assignment,
        block: &ScriptBlock,
    ) -> Result<()> {
        let has_property = self.has_property(variable);
        // A map or `ext` accepts any name, so there the assignment is suspect only if nothing reads
        // the variable afterwards.
        let is_open = !self.schema().is_some_and(|schema| {
            matches!(schema.core().shape, Shape::Struct(_) | Shape::Container(_))
        });
        let is_read = block.reads.get(variable).is_some_and(|last| last >= seen_from);
        if !has_property && (is_read || !is_open) {
            return Ok(());
        }
        Err(Problem::new(ProblemKind::Ambiguous, format!("`{variable}` may mean the variable or the property here"))
            .with_help(format!("rename the variable, or set the property with its name in quotes: `\"{variable}\" = ..`"))
            .with_origin(origin.clone())
            .into())
    }

    /// If the problem at index `from` is an unknown name that is also a variable, adds a note on
    /// why the variable was not assigned.
    pub fn explain_outer_variable(&mut self, from: usize, name: &Name, tree: &Tree) {
        let Name::Bare(name) = name else { return };
        let problem = self
            .element
            .session()
            .problems
            .get_mut(from)
            .filter(|problem| problem.kind() == ProblemKind::UnknownName);
        if let Some(problem) = problem.filter(|_| tree.variables.contains(name)) {
            *problem = problem.clone().with_note(format!(
                "the variable `{name}` can be changed only in the block that declares it"
            ));
        }
    }

    /// Replaces `error` with a generic one if `name` may be a secret, since the details may quote
    /// its value.
    pub fn conceal_if_secret(
        &self,
        error: Error,
        name: &Segment,
        target: &StatementTarget,
    ) -> Error {
        let segments = self.path_of(name.clone());
        let path = print_path(&segments);
        let kind = error.problems()[0].kind();
        if matches!(kind, ProblemKind::Limit | ProblemKind::Ambiguous)
            || !sensitivity_at(self.element.view(), &segments).may_be_secret()
        {
            return error;
        }
        Problem::new(kind, format!("the value for `{path}` cannot be computed"))
            .with_note("the details are left out, since they may show a secret")
            .with_help(
                "check that each string is in quotes, and that each variable, key and function exists",
            )
            .with_origin(target.origin.clone())
            .about_key()
            .into()
    }

    /// Stops the block once it has reported [`MOST_PROBLEMS`].
    pub fn check_problem_count(&mut self, target: &StatementTarget) -> Result<()> {
        if self.problem_count() < MOST_PROBLEMS {
            return Ok(());
        }
        let problem = Problem::new(
            ProblemKind::Limit,
            format!("the block was stopped after {MOST_PROBLEMS} problems"),
        );
        Err(problem.with_origin(target.origin.clone()).about_key().into())
    }

    /// The path of an element of this container, and its type if all have the same one.
    pub fn element_at(&self, name: &Segment) -> (String, Option<&'static Schema>) {
        let mut path = self.element.path();
        push_segments(&mut path, self.path);
        push_segments(&mut path, std::slice::from_ref(name));
        let schema = match self.schema().map(|schema| &schema.core().shape) {
            Some(Shape::Container(shape)) => shape.element.schema.map(|schema| schema()),
            _ => None,
        };
        (path, schema)
    }
}

/// The type of the part `name` of `schema`, if the types alone determine it. `name` is `None` for a
/// position or a computed name.
pub(super) fn part_of(schema: &'static Schema, name: Option<&str>) -> Option<&'static Schema> {
    match (&schema.core().shape, name) {
        // Every element has the same type, so the key need not be known.
        (Shape::List(list), _) => Some((list.element)()),
        (Shape::Map(map), _) => Some((map.value)()),
        (_, name) => schema_at(schema, &[Segment::Key(name?.to_owned())]),
    }
}

pub(super) fn key_of(segment: &Segment) -> Option<&str> {
    if let Segment::Key(key) = segment { Some(key) } else { None }
}
