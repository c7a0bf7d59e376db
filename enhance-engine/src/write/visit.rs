//! Reaching a nested value for an action, and creating it on the way where it is optional.

use enhance_runtime::data::Data;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Step;
use enhance_runtime::schema::Shape;
use enhance_runtime::source::{SourceKind, SourceOptions};
use enhance_runtime::wording::short_type_name;

use super::cursor::Cursor;
use super::mode::WriteMode;
use super::renamed::warn_of_renamed_in_path;
use super::undo::transaction;
use crate::read::{Readable, View};

/// Visits what is inside any options and newtypes at `cursor`.
pub(super) fn visit_inner(
    cursor: &mut Cursor<'_>,
    origin: &Origin,
    mode: WriteMode<'_>,
    visit: &mut dyn FnMut(Cursor<'_>),
) {
    match &cursor.schema.shape {
        Shape::Optional(_, ops) if ops.get(cursor.value).is_none() => {
            create(cursor, &[], origin, mode)
        }
        Shape::Optional(..) | Shape::Wrapper(_) => {}
        _ => return visit(cursor.reborrow()),
    }
    cursor.with_part(Step::Inner, |inner| visit_inner(inner, origin, mode, visit));
}

/// Visits the value at `path`, which must be what is `wanted`.
pub(super) fn visit_path(
    cursor: &mut Cursor<'_>,
    path: &[Segment],
    wanted: Wanted,
    origin: &Origin,
    mode: WriteMode<'_>,
    visit: &mut dyn FnMut(Cursor<'_>),
) {
    let find = |view: View<'_>| Some(view.locate(path).ok()?.unwrap_to(wanted.test)?.route);
    let mut route = find(cursor.view());
    if let Some(route) = &route {
        warn_of_renamed_in_path(cursor, path, route, origin);
    } else {
        // If what was created turns out to be of the wrong type, it is removed again.
        transaction(cursor, |cursor| {
            let problems_before = cursor.context.problem_count();
            if !cursor.view().locate(path).is_ok_and(|found| !found.view.is_none()) {
                create(cursor, path, origin, mode);
            }
            route = find(cursor.view());
            if route.is_none() && cursor.context.problem_count() == problems_before {
                let problem = wanted.mismatch(cursor.view(), &cursor.path(), path);
                cursor.context.report(problem, origin);
            }
        });
    }
    if let Some(route) = route {
        cursor.follow(&route, visit);
    }
}

/// Merges an empty table, which creates whatever is missing on its way and changes nothing else.
fn create(cursor: &mut Cursor<'_>, path: &[Segment], origin: &Origin, mode: WriteMode<'_>) {
    let empty = Data::Table(Vec::new()).at(origin.clone()).under(path.iter().cloned());
    mode.with_source(&SourceOptions::CODE.with_kind(SourceKind::Document)).apply(cursor, empty);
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
    pub const fn of<T: ?Sized + Readable>() -> Self {
        Self {
            test: |view| T::read(view.value, view.cast).is_some(),
            full_name: std::any::type_name::<T>,
        }
    }

    /// The problem with what is at `path` below `view`, which itself is at `root`.
    pub fn mismatch(&self, view: View<'_>, root: &str, path: &[Segment]) -> Problem {
        let found = match view.locate(path) {
            Ok(found) => found,
            Err(not_found) => return not_found.problem(root),
        };
        let wanted = short_type_name((self.full_name)());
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
