//! The key `$replace`, which lists the collections that a table replaces instead of adding to.
//!
//! A file merges into a map key by key, so on its own it can never remove an entry. Given
//! `#[managed(default = [("CI", "1")])] env: BTreeMap<String, String>`:
//!
//! | File | `env` afterwards |
//! |---|---|
//! | `env = { A = "x" }` | `{ CI = "1", A = "x" }` |
//! | `"$replace" = ["env"]` and `env = { A = "x" }` | `{ A = "x" }` |
//!
//! An export needs the second form to load back equal once `CI` has been discarded. So each write
//! that discards content calls `State::set_replacement`, and `read/export.rs` lists such a property
//! under `$replace` if a default or a rule could refill it. On loading, the listed collections are
//! emptied before any other key of their table is written.
//!
//! A map with no key of its own is reached through another name: that of the flattened field, of the
//! enum whose variant wraps it, or `ext.name` for an extra property.

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::field::Field;
use enhance_runtime::names::Spelling;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{EXT, REPLACE, Step};
use enhance_runtime::schema::{Members, Schema, Shape};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::detached::write_detached;
use super::journal::Built;
use super::member::{resolve, write_property};
use super::mode::WriteMode;
use super::rejection::wrong_kind;
use crate::lazy::LazyCell;
use crate::read::member::Member;

/// Takes `$replace` out of `entries`, and empties what it names. A name that belongs to a flattened
/// field is put back as a `$replace` of its own, to be passed to that field with its other keys.
pub(super) fn empty_listed(
    owner: &mut Cursor<'_>,
    members: &Members,
    entries: &mut Vec<Entry>,
    mode: WriteMode<'_>,
) {
    let lists: Vec<_> = entries.extract_if(.., |entry| entry.key == REPLACE).collect();
    for Item { data, origin } in lists.into_iter().flat_map(|list| names_in(list.item)) {
        let Data::Value(Value::String(name)) = &data else {
            let mut context = owner.context.below(Step::Label(REPLACE));
            wrong_kind::<()>(&mut context, Vec::<String>::field_schema(), &data, &origin);
            continue;
        };
        let schema_at = |position: usize| members.properties[position].schema();
        let is_declared = members.find(name, Spelling::Exact, false).is_some();
        if !is_declared && empty_flattened(owner, name, &origin, mode) {
            continue;
        }
        // An extra property may not exist until the `ext` table of this same source declares it.
        if let Some(extra) = name.strip_prefix(EXT).and_then(|rest| rest.strip_prefix('.'))
            && !is_declared
            && resolve(owner, members, EXT) == Member::Ext
        {
            owner.with_part(Step::Extra(extra), |extra| empty_inside(extra, &origin, mode));
            continue;
        }
        match resolve(owner, members, name) {
            Member::Property(position) if is_collection(schema_at(position)) => {
                write_property(owner, members, position, Data::Empty.at(origin), mode);
                owner.state.child_mut(position).set_replacement(true);
            }
            Member::Property(position) if wraps_collection(schema_at(position)) => {
                owner.with_field(position, |field| empty_inside(field, &origin, mode));
            }
            Member::Extension(name) => {
                owner.with_part(Step::Extension(&name), |added| empty_inside(added, &origin, mode));
            }
            Member::Unknown if owner.schema.is_dynamic_extension() => {}
            Member::Flattened(position) if !schema_at(position).is_keyed() => {
                let item = Data::List(vec![data.at(origin.clone())]).at(origin);
                entries.push(Entry { key: REPLACE.into(), item });
            }
            _ => {
                let message = format!(
                    "{} has no list or map `{name}` to replace",
                    owner.view().title(&owner.path())
                );
                let problem = Problem::new(ProblemKind::UnknownName, message)
                    .with_name(name)
                    .with_help(format!("`{REPLACE}` names properties of the table it is in"));
                owner.context.report(problem.about_key(), &origin);
            }
        }
    }
}

/// Empties the flattened field called `name`, at any depth of flattening, and says whether there is one.
fn empty_flattened(
    owner: &mut Cursor<'_>,
    name: &str,
    origin: &Origin,
    mode: WriteMode<'_>,
) -> bool {
    let mut is_found = false;
    let Some(members) = owner.members() else {
        owner.with_part(Step::Inner, |inner| is_found = empty_flattened(inner, name, origin, mode));
        return is_found;
    };
    for (position, property) in members.properties.iter().enumerate() {
        if !property.is_flattened() || property.is_internal() {
            continue;
        }
        owner.with_field(position, |field| {
            if property.name != name {
                is_found |= empty_flattened(field, name, origin, mode);
            } else if matches!(field.schema.shape, Shape::Optional(..)) {
                mode.apply(field, Data::Empty.at(origin.clone()));
                is_found = true;
            } else if is_collection(field.schema) || wraps_collection(field.schema) {
                empty_inside(field, origin, mode);
                is_found = true;
            }
        });
    }
    is_found
}

/// Empties the collection at `cursor`, or the one that its current variant wraps.
fn empty_inside(cursor: &mut Cursor<'_>, origin: &Origin, mode: WriteMode<'_>) {
    match &cursor.schema.shape {
        _ if is_collection(cursor.schema) => {
            mode.apply(cursor, Data::Empty.at(origin.clone()));
            cursor.state.set_replacement(true);
        }
        Shape::Lazy(lazy) => {
            let Ok(Some(held)) = LazyCell::of(lazy, cursor.value).peek() else { return };
            let inner = (lazy.inner)();
            let copy = Built::bare((lazy.clone_inner)(&*held));
            let empty = |copy: &mut Cursor<'_>| empty_inside(copy, origin, mode);
            if let Some(emptied) = write_detached(&mut cursor.context, inner, copy, empty) {
                mode.apply(cursor, Data::Typed(emptied.value, inner).at(origin.clone()));
            }
        }
        _ if cursor.members().and_then(|members| members.variant?.newtype_field()).is_some() => {
            cursor.with_label(|variant| {
                variant.with_field(0, |field| empty_inside(field, origin, mode));
            });
        }
        _ => cursor.with_part(Step::Inner, |inner| empty_inside(inner, origin, mode)),
    }
}

/// Whether this is an enum with a newtype variant that can lead to a collection.
fn wraps_collection(schema: &'static Schema) -> bool {
    let Shape::Enum(choice) = &schema.core().shape else { return false };
    let mut fields = choice.variants.iter().filter_map(|variant| variant.newtype_field());
    fields.any(|field| field.schema().any_nested(is_collection))
}

pub(super) fn is_collection(schema: &'static Schema) -> bool {
    schema.grows() || schema.is_keyed() || schema.is_container()
}

/// Whether this is an untagged enum with a variant that is a list or a map.
pub(super) fn has_collection_variant(schema: &'static Schema) -> bool {
    let schema = schema.core();
    let Shape::Enum(choice) = &schema.shape else { return false };
    let mut fields = choice.variants.iter().filter_map(|variant| variant.newtype_field());
    schema.is_untagged() && fields.any(|field| field.schema().grows())
}

fn names_in(list: Item) -> Vec<Item> {
    match list.opened() {
        Item { data: Data::List(names), .. } => names,
        one => vec![one],
    }
}

/// The name that decides which member gets `entry`: its key, or the one name in a `$replace` that
/// [`empty_listed`] put back.
pub(super) fn routing_name(entry: &Entry) -> &str {
    if entry.key == REPLACE
        && let Data::List(names) = &entry.item.data
        && let Some(Item { data: Data::Value(Value::String(name)), .. }) = names.first()
    {
        return name;
    }
    &entry.key
}
