//! The key `$replace`, which lists the collections that a table replaces instead of adding to.

use super::How;
use crate::convert::Refusal;
use crate::cursor::Cursor;
use crate::data::{Data, Entry, Item};
use crate::field::Field;
use crate::problem::{Problem, ProblemKind};
use crate::read::Fields;
use crate::read::member::Member;
use crate::route::{REPLACE, Step};
use crate::value::Value;

impl Cursor<'_> {
    /// Takes the lists out of `entries`, and empties what they name. A name that belongs to a
    /// flattened field is put back in a list of its own, to go there with that field's keys.
    pub(super) fn empty_listed(&mut self, fields: &Fields, entries: &mut Vec<Entry>, how: How<'_>) {
        let lists: Vec<_> = entries.extract_if(.., |entry| entry.key == REPLACE).collect();
        for Item { data, origin } in lists.into_iter().flat_map(|list| names_in(list.item)) {
            let Data::Value(Value::String(name)) = &data else {
                let mut list = self.spot.below(Step::Label(REPLACE));
                list.refuse(Vec::<String>::field_schema(), &data, &origin, Refusal::WrongKind);
                continue;
            };
            let is_merged = |position: usize| {
                let schema = fields.properties[position].schema();
                schema.grows() || schema.is_keyed() || schema.is_container()
            };
            let is_keyed = |position: usize| fields.properties[position].schema().is_keyed();
            match self.view().member(fields, name) {
                Member::Property(position) if is_merged(position) => {
                    self.write_property(fields, position, Data::Empty.at(origin), how);
                    self.state.child_mut(position).is_replacement = true;
                }
                Member::Flattened(position) if !is_keyed(position) => {
                    let item = Data::List(vec![data.at(origin.clone())]).at(origin);
                    entries.push(Entry { key: REPLACE.to_owned(), item });
                }
                _ => {
                    let owner = self.view().title(&self.path());
                    let message = format!("{owner} has no list or map `{name}` to replace");
                    let problem = Problem::new(ProblemKind::UnknownName, message)
                        .with_help(format!("`{REPLACE}` names properties of the table it is in"));
                    self.spot.report(problem.concealing_value(true), &origin);
                }
            }
        }
    }
}

fn names_in(list: Item) -> Vec<Item> {
    match list.opened() {
        Item { data: Data::List(names), .. } => names,
        one => vec![one],
    }
}

/// The name that decides where an entry goes: its key, or the one name in a list that was put back.
pub(super) fn addressee(entry: &Entry) -> &str {
    match &entry.item.data {
        Data::List(names) if entry.key == REPLACE => match names.first().map(|it| &it.data) {
            Some(Data::Value(Value::String(name))) => name,
            _ => REPLACE,
        },
        _ => &entry.key,
    }
}
