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

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::field::Field;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{REPLACE, Step};
use enhance_runtime::schema::{Members, Schema};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::member::{resolve, write_property};
use super::mode::WriteMode;
use super::rejection::wrong_kind;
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
        match resolve(owner, members, name) {
            Member::Property(position) if is_collection(schema_at(position)) => {
                write_property(owner, members, position, Data::Empty.at(origin), mode);
                owner.state.child_mut(position).set_replacement(true);
            }
            Member::Flattened(position) if !schema_at(position).is_keyed() => {
                let item = Data::List(vec![data.at(origin.clone())]).at(origin);
                entries.push(Entry { key: REPLACE.to_owned(), item });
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

fn is_collection(schema: &'static Schema) -> bool {
    schema.grows() || schema.is_keyed() || schema.is_container()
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
