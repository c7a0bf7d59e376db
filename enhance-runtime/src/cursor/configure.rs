//! Reaching a nested value for an action, and creating it on the way where it is optional.

use super::Cursor;
use crate::data::Data;
use crate::handle::visitor;
use crate::managed::{Configurable, Dsl};
use crate::origin::Origin;
use crate::path::{Segment, parse_path_or_report};
use crate::problem::{Problem, ProblemKind};
use crate::read::View;
use crate::route::Step;
use crate::schema::Shape;
use crate::write::{Dialect, Grammar};

impl Cursor<'_> {
    /// Runs the action of the property at `position`.
    pub fn configure_field(
        &mut self,
        position: usize,
        origin: &Origin,
        visit: &mut dyn FnMut(Cursor<'_>),
    ) {
        self.warn_of_use(position, origin);
        self.with_field(position, |field| field.open(origin, visit));
    }

    fn open(mut self, origin: &Origin, visit: &mut dyn FnMut(Cursor<'_>)) {
        match &self.schema.shape {
            Shape::Optional(_, ops) if ops.get(self.value).is_none() => self.create(&[], origin),
            Shape::Optional(..) | Shape::Wrapper(_) => {}
            _ => return visit(self),
        }
        if let Some(inner) = self.enter(Step::Inner) {
            inner.open(origin, visit);
        }
    }

    /// An empty table creates whatever is missing on its way.
    fn create(&mut self, path: &[Segment], origin: &Origin) {
        let empty = Data::Table(Vec::new()).at(origin.clone()).under(path.iter().cloned());
        self.write(empty, &Dialect { grammar: Grammar::Document, ..Dialect::CODE });
    }

    /// Runs `action` on the `T` at `path`.
    pub fn configure_path<T: ?Sized + Configurable>(
        &mut self,
        path: &str,
        origin: &Origin,
        action: impl FnOnce(&mut Dsl<'_, T>),
    ) {
        match parse_path_or_report(path) {
            Ok(path) => {
                self.visit_path(&path, Wanted::of::<T>(), origin, &mut visitor::<T>(action))
            }
            Err(problem) => self.report(problem.with_origin(origin.clone())),
        }
    }

    /// Visits the value at `path`, which must be what is `wanted`.
    pub fn visit_path(
        &mut self,
        path: &[Segment],
        wanted: Wanted,
        origin: &Origin,
        visit: &mut dyn FnMut(Cursor<'_>),
    ) {
        let find = |view: View<'_>| Some(view.locate(path).ok()?.unwrap_to(wanted.test)?.route);
        let mut route = find(self.view());
        if route.is_none() {
            self.transaction(|cursor| {
                let before = cursor.spot.session.problems.len();
                let is_there = cursor.view().locate(path).is_ok_and(|it| {
                    !matches!(it.view.unwrapped().schema.shape, Shape::Optional(..))
                });
                if !is_there {
                    cursor.create(path, origin);
                }
                route = find(cursor.view());
                if route.is_none() && cursor.spot.session.problems.len() == before {
                    let problem = wanted.mismatch(cursor.view(), &cursor.path(), path);
                    cursor.report(problem.with_origin(origin.clone()));
                }
            });
        }
        if let Some(route) = route {
            self.follow(&route, visit);
        }
    }
}

/// The type that a caller expects to find at a path.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// Whether a value is of that type.
    pub test: fn(&View<'_>) -> bool,
    /// Its name with its module paths.
    pub full_name: fn() -> &'static str,
}

impl Wanted {
    /// Any struct, enum or container.
    pub const BLOCK: Self = Self {
        test: |view| {
            matches!(view.schema.shape, Shape::Struct(_) | Shape::Enum(_) | Shape::Container(_))
        },
        full_name: || "table of properties",
    };

    /// A `T`.
    pub const fn of<T: ?Sized + crate::managed::Readable>() -> Self {
        Self {
            test: |view| T::read(view.value, view.cast).is_some(),
            full_name: std::any::type_name::<T>,
        }
    }

    /// The problem with what stands at `path` below `view`, which itself stands at `root`.
    pub fn mismatch(&self, view: View<'_>, root: &str, path: &[Segment]) -> Problem {
        let found = match view.locate(path) {
            Ok(found) => found,
            Err(miss) => return miss.problem(root),
        };
        let wanted = crate::problem::wording::short_type_name((self.full_name)());
        let path = found.path(root);
        let message = match found.view.unwrapped().schema {
            _ if !found.rest.is_empty() => format!("`{path}` cannot be reached as a {wanted}"),
            schema if matches!(schema.shape, Shape::Optional(..)) => {
                format!("`{path}` is not set, so it is not a {wanted}")
            }
            schema => format!("`{path}` is of type {}, not {wanted}", schema.name()),
        };
        Problem::new(ProblemKind::WrongType, message).with_path(path)
    }
}
