//! Merging a table into a struct or a variant.

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::EXT;
use enhance_runtime::schema::Members;

use super::call::call;
use super::commit::note_part_written;
use super::cursor::Cursor;
use super::directives::{apply_directives, take_directives};
use super::extensions::write_extras;
use super::flattening::copy_to_maps;
use super::member::{resolve, warn_of_unstable_type, write_member, write_named, write_property};
use super::mode::WriteMode;
use super::rejection::{reject_segment, wrong_kind};
use super::replace::{empty_listed, routing_name};
use super::style::{drop_overridden, is_blank};
use crate::read::member::Member;

/// Applies a table, one key or a call to the members of `owner`.
pub(super) fn merge_members(owner: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let Some(members) = owner.members().filter(|_| !is_blank(&item)) else { return };
    let Item { data, origin } = item;
    warn_of_unstable_type(owner, &origin);
    match data {
        Data::Table(entries) => {
            note_part_written(owner, &origin, mode.rank);
            merge_table(owner, &members, entries, mode);
        }
        Data::At(Segment::Key(key), item) => {
            copy_to_maps(owner, &members, &key, &item, mode);
            write_named(owner, &members, Entry { key: key.into(), item: *item }, mode)
        }
        Data::At(segment, _) => reject_segment(&mut owner.context, owner.schema, &segment, &origin),
        Data::Call(called) => _ = call(owner, &called.name, called.arguments, &origin, mode),
        data => _ = wrong_kind::<()>(&mut owner.context, owner.schema, &data, &origin),
    }
}

fn merge_table(
    owner: &mut Cursor<'_>,
    members: &Members,
    mut entries: Vec<Entry>,
    mode: WriteMode<'_>,
) {
    if are_in_field_order(members, &entries) {
        for (position, entry) in entries.into_iter().enumerate() {
            write_property(owner, members, position, entry.item, mode);
        }
        return;
    }
    drop_overridden(&mut entries, |key| match resolve(owner, members, key) {
        Member::Property(position) => Some(members.properties[position].name.to_owned()),
        Member::Extension(name) => Some(name),
        _ => None,
    });
    empty_listed(owner, members, &mut entries, mode);
    let directives = take_directives(owner, members, &mut entries);
    // Extra properties are declared first, since other keys of the same table may use them.
    let is_ext = |entry: &Entry| entry.key == EXT && resolve(owner, members, EXT) == Member::Ext;
    if let Some(position) = entries.iter().position(is_ext) {
        let extras = entries.remove(position).item;
        if !is_blank(&extras) {
            write_extras(owner, extras, mode);
        }
    }
    let resolved: Vec<_> =
        entries.iter().map(|entry| resolve(owner, members, routing_name(entry))).collect();
    report_synonyms(owner, members, &entries, &resolved);

    // A flattened field gets all its keys as one table, since an enum's fields need their tag.
    let mut flattened: Vec<(usize, Vec<Entry>)> = Vec::new();
    for (member, entry) in resolved.into_iter().zip(entries) {
        match member {
            Member::Flattened(position) if !members.properties[position].schema().is_keyed() => {
                copy_to_maps(owner, members, &entry.key, &entry.item, mode);
                match flattened.iter_mut().find(|(known, _)| *known == position) {
                    Some((_, group)) => group.push(entry),
                    None => flattened.push((position, vec![entry])),
                }
            }
            member => write_member(owner, members, member, entry, mode),
        }
    }
    for (position, group) in flattened {
        let origin = group[0].item.origin.clone();
        owner.with_field(position, |field| mode.apply(field, Data::Table(group).at(origin)));
    }
    apply_directives(owner, directives, mode);
}

/// Files often list the properties in the order of the fields, which saves searching for each.
fn are_in_field_order(members: &Members, entries: &[Entry]) -> bool {
    entries.len() <= members.properties.len()
        && entries.iter().zip(members.properties).all(|(entry, property)| {
            property.name == entry.key && !property.is_internal() && !property.is_flattened()
        })
}

/// Two spellings of one property in one table would otherwise silently override each other.
fn report_synonyms(
    owner: &mut Cursor<'_>,
    members: &Members,
    entries: &[Entry],
    resolved: &[Member<String>],
) {
    let declared = || {
        entries.iter().zip(resolved).filter_map(|(entry, member)| match member {
            Member::Property(position) => Some((entry, *position)),
            _ => None,
        })
    };
    if declared().all(|(entry, position)| entry.key == members.properties[position].name) {
        return;
    }
    let mut seen: Vec<Option<&Entry>> = vec![None; members.properties.len()];
    for (entry, position) in declared() {
        let Some(earlier) = seen[position].replace(entry) else { continue };
        let name = members.properties[position].name;
        let message = format!(
            "`{name}` of {} is given twice, as `{}` and as `{}`",
            owner.schema.name(),
            earlier.key,
            entry.key
        );
        let problem = Problem::new(ProblemKind::Duplicate, message)
            .with_name(&*entry.key)
            .with_note(format!("`{}` is at {}", earlier.key, earlier.item.origin))
            .with_help("remove one of them")
            .with_path(owner.path_of(name));
        owner.context.report(problem.about_key(), &entry.item.origin);
    }
}
