//! Writing to flattened fields as serde does, for types with `like_serde`.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::names::Spelling;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::Members;

use super::cursor::Cursor;
use super::mode::WriteMode;
use crate::check::first_unset;
use crate::read::flattening::{is_optional_group, maps_sharing};
use crate::secrecy::type_may_hold_secrets;

/// Gives a copy of `item` to each flattened map that shares `key` with another flattened field.
/// The keys of a field that may hold a secret are not copied, since the map would show them.
pub(super) fn copy_to_maps(
    owner: &mut Cursor<'_>,
    members: &Members,
    key: &str,
    item: &Item,
    mode: WriteMode<'_>,
) {
    for position in maps_sharing(members, key) {
        let may_be_secret = members.properties.iter().any(|property| {
            property.answers_to(key, Spelling::Exact)
                && (property.is_secret() || type_may_hold_secrets(property.schema()))
        });
        let is_edit = matches!(item.data, Data::Add(_) | Data::Remove(_) | Data::Call(_));
        if !may_be_secret
            && !is_edit
            && let Some(copy) = item.repeatable()
        {
            let entry = copy.under([Segment::Key(key.to_owned())]);
            owner.with_field(position, |map| mode.apply(map, entry));
        }
    }
}

/// Makes each flattened `Option` that lacks a required key `None`, with a warning. This waits for
/// the last write, because a later source may give that key.
pub(super) fn clear_incomplete_groups(root: &mut Cursor<'_>, mode: WriteMode<'_>) {
    let mut routes = Vec::new();
    root.view().walk(&Trail::Root(""), &mut |trail, part| {
        if matches!(trail, Trail::Below(_, Step::Flattened(_)))
            && part.property.is_some_and(|(owner, property)| is_optional_group(owner, property))
        {
            routes.push(trail.route());
        }
    });
    // Innermost first, since a group is complete once the incomplete ones inside it are gone.
    for route in routes.iter().rev() {
        root.follow(route, &mut |mut group| {
            let view = group.view();
            let Some(origin) = view.origin().filter(|_| !view.is_none()) else { return };
            let Some(missing) = first_unset(view, || group.path()) else { return };
            let name = view.unwrapped().schema.name();
            mode.apply(&mut group, Data::Empty.at(origin.clone()));
            // What an argument set stays, and the missing key is then an error.
            if group.view().is_none() {
                let message = format!("the keys of {name} are ignored: {}", missing.message());
                let warning = Problem::new(ProblemKind::Missing, message)
                    .with_help("set that too, or remove the other keys");
                group.context.warn(warning.about_key(), &origin);
            }
        });
    }
}
