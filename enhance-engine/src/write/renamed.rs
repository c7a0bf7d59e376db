//! The warning for a property that is written under a name in its `renamed_from`.

use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Step;
use enhance_runtime::schema::{PropertySchema, Schema};

use super::cursor::Cursor;

/// Warns if `given`, which names `property` of `owner`, is one of its old names.
#[inline]
pub(super) fn warn_if_renamed(
    owner: &mut Cursor<'_>,
    property: &PropertySchema,
    given: &str,
    origin: &Origin,
) {
    if property.is_old_name(given) {
        let warning =
            renamed(owner.schema, property, given).with_path(owner.path_of(property.name));
        owner.context.warn(warning, origin);
    }
}

/// Warns of each old name in a `path` that led along `route` without being written.
pub(super) fn warn_of_renamed_in_path(
    cursor: &mut Cursor<'_>,
    path: &[Segment],
    route: &[Step<String>],
    origin: &Origin,
) {
    for (depth, segment) in path.iter().enumerate() {
        let Segment::Key(given) = segment else { continue };
        // A route has the properties' own names, so most segments need no second search.
        if route.iter().any(|step| matches!(step, Step::Field(_, name) if name == given)) {
            continue;
        }
        let Ok(found) = cursor.view().locate(&path[..=depth]) else { continue };
        if let Some((owner, property)) = found.view.property
            && property.is_old_name(given)
        {
            let warning = renamed(owner, property, given).with_path(found.path(&cursor.path()));
            cursor.context.warn(warning, origin);
        }
    }
}

fn renamed(owner: &Schema, property: &PropertySchema, given: &str) -> Problem {
    let name = property.name;
    let message = format!("`{given}` of {} was renamed to `{name}`", owner.name());
    Problem::new(ProblemKind::Deprecated, message)
        .with_name(given)
        .with_help(format!("use `{name}` instead"))
        .about_key()
}
