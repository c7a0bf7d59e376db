//! Names that a flattened field shows on its owner, where something else has the same name.

use enhance_runtime::names::Spelling;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{REPLACE, Step};
use enhance_runtime::schema::{Members, any_shown_name};
use indexmap::IndexSet;

use super::flattening::maps_sharing;
use super::member::{self, Member};
use super::view::View;

/// A problem for each name that two parts of a struct or a variant share. A file could reach only
/// one of the two.
pub(crate) fn clashes(owner: View<'_>, path: &dyn Fn() -> String) -> Vec<Problem> {
    let Some(members) = owner.members() else { return Vec::new() };
    let mut problems = Vec::new();
    for (position, property) in members.properties.iter().enumerate() {
        let is_newtype_field = property.name.is_empty();
        // Without a tag, the field of a newtype variant has its table to itself.
        if !property.is_flattened()
            || property.is_internal()
            || (is_newtype_field && members.tag().is_none())
        {
            continue;
        }
        let Some(flattened) = owner.field(position) else { continue };
        for name in shown_names(flattened) {
            let Some(rival) = rival(owner, &members, position, &name) else { continue };
            if is_newtype_field && members.tag() == Some(&name) {
                let message = format!(
                    "`{name}` of {} is both the enum's tag and a key of {}",
                    owner.title(&path()),
                    flattened.schema.name()
                );
                let problem = Problem::new(ProblemKind::Duplicate, message)
                    .with_help("choose another `#[managed(tag = ..)]`, or rename the field");
                problems.push(problem.with_path(path()).about_key());
                continue;
            }
            let message = format!(
                "`{}` of {} is claimed both by the flattened `{}` and by {rival}",
                flattened.secrecy.show_key(&name),
                owner.title(&path()),
                if is_newtype_field { "content" } else { property.field },
            );
            let problem = Problem::new(ProblemKind::Duplicate, message)
                .with_help("rename one of the two, or do not flatten the field");
            problems.push(problem.with_path(path()).about_key());
        }
    }
    problems
}

/// What else claims a `name` that the flattened field at `own_position` shows.
fn rival(owner: View<'_>, members: &Members, own_position: usize, name: &str) -> Option<String> {
    let field_at = |position: usize| format!("the field `{}`", members.properties[position].field);
    Some(match member::resolve(&owner, members, name) {
        _ if name == REPLACE => "a key that files reserve".to_owned(),
        Member::Flattened(position) if position == own_position => return None,
        Member::Flattened(_) if maps_sharing(members, name).contains(&own_position) => return None,
        Member::Unknown => return None,
        Member::Property(position) | Member::Flattened(position) => field_at(position),
        Member::Ambiguous => {
            let is_rival = |position: &usize| {
                *position != own_position
                    && members.properties[*position].answers_to(name, Spelling::Exact)
            };
            (0..members.properties.len()).find(is_rival).map_or("another name".to_owned(), field_at)
        }
        Member::Tag => "the key that names the variant".to_owned(),
        Member::Retired => "a retired key".to_owned(),
        Member::Ext | Member::Extension(_) | Member::MixedIn(_) => "an extension".to_owned(),
    })
}

/// The names and the map keys that a flattened value shows.
fn shown_names(flattened: View<'_>) -> IndexSet<String> {
    let mut names = IndexSet::new();
    any_shown_name(flattened.schema, &mut |name, aliases| {
        names.extend(aliases.iter().chain([&name]).map(|name| (*name).to_owned()));
        false
    });
    let held = flattened.unwrapped();
    let is_labelled = held.members().is_some_and(|members| members.label().is_some());
    held.each_part(&mut |step, part| match step {
        Step::Key(key) => {
            names.insert(key.to_owned());
        }
        Step::Flattened(_) if !is_labelled && !part.is_internal() => {
            names.extend(shown_names(part))
        }
        _ => {}
    });
    names
}
