//! Letting a script or a `model!` set an enum's tag after its fields.
//!
//! Selecting another variant discards the fields of the one before. Command-line arguments avoid
//! that by looking ahead, but code can compute the tag or skip it. So its writes are remembered, and
//! those that a tag has discarded are repeated:
//! `store.retries = 9; store.type = "cloud"` writes the 9 twice.

use std::collections::HashMap;

use enhance_runtime::data::{Call, Data, Item};
use enhance_runtime::path::{Segment, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Shape;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::statements::{Author, EarlierWrite, EarlierWrites, Statements, keys_below};
use crate::destination::{Stop, schema_at};
use crate::read::{Located, View, value_of};
use crate::type_facts::TypeFacts;

#[derive(Clone, Copy, PartialEq, Eq)]
enum FieldState {
    /// The current variant has no such field.
    Absent,
    /// It has at most its default.
    Unset,
    Set,
}

impl Cursor<'_> {
    /// Prepares the root of an element for a rule of `author`.
    pub fn start_statements(&mut self, author: Author) {
        let facts = TypeFacts::of(self.schema);
        let statements = &mut self.session().statements;
        if (facts.has_tagged_enums || facts.has_extensibles)
            && statements.as_ref().is_none_or(|earlier| earlier.author != author)
        {
            *statements = Some(Box::new(Statements { author, writes: HashMap::new() }));
        }
    }

    /// [`write_whole`](Self::write_whole), for a statement. If it selects a variant, the statements
    /// that this discards are written again. `charge` sees each of those first, and may stop it.
    pub fn write_statement<E>(
        &mut self,
        item: Item,
        options: &SourceOptions,
        mut charge: impl FnMut(&Item) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut next = Some(item);
        let mut waiting = Vec::new();
        while let Some(item) = next {
            for discarded in self.write_once(item, options).into_iter().rev() {
                charge(&discarded)?;
                waiting.push(discarded);
            }
            next = waiting.pop();
        }
        Ok(())
    }

    /// Returns the earlier statements that `item` has discarded.
    fn write_once(&mut self, mut item: Item, options: &SourceOptions) -> Vec<Item> {
        let Some(mut statements) = self.session().statements.take() else {
            self.write_whole(item, options);
            return Vec::new();
        };
        self.apply_session_secrecy(&mut item);
        let earlier = statements.writes.entry(self.path()).or_default();
        let discarded = earlier.write(self, item, options);
        self.session().statements = Some(statements);
        discarded
    }
}

impl EarlierWrites {
    fn write(&mut self, cursor: &mut Cursor<'_>, item: Item, options: &SourceOptions) -> Vec<Item> {
        let (path, written) = destination_of(&item);
        if let Some((enum_path, name)) = selection(cursor.view(), &path, written) {
            return self.write_tag(cursor, enum_path, name, item, options);
        }
        match &written.data {
            Data::Add(_) | Data::Call(_) => {}
            Data::Remove(removed) => self.forget_removed(&path, value_of(removed)),
            // A table may merge, so what it leaves alone must still be repeated.
            Data::Table(_) | Data::Value(Value::Map(_)) => {
                let table = value_of(&written.data);
                if let Some(name) = tag_at(cursor.view(), &path).and_then(|tag| table.get(tag)) {
                    self.forget_replaced(&path);
                    self.tags.insert(path, name.clone());
                } else {
                    self.forget_tags_inside(&path);
                }
            }
            _ => self.forget_replaced(&path),
        }
        self.write_and_remember(cursor, item, options);
        Vec::new()
    }

    fn write_and_remember(&mut self, cursor: &mut Cursor<'_>, item: Item, options: &SourceOptions) {
        let (path, written) = destination_of(&item);
        let mut copies = copies_of(cursor.view(), &path, written);
        let is_call = matches!(written.data, Data::Call(_));
        let problems_before = cursor.session().problems.len();
        cursor.write_whole(item, options);
        let may_be_method = is_call
            && field_state(cursor.view(), &path) == FieldState::Absent
            && !is_tag(cursor.view(), &path);
        let problems = &cursor.session().problems[problems_before..];
        // A method may have effects outside its value, so it is repeated only if it has not run.
        let is_unknown = |problem: &Problem| problem.kind() == ProblemKind::UnknownName;
        if may_be_method && !problems.iter().any(is_unknown) {
            copies.clear();
        }
        for (path, item) in copies {
            self.count += 1;
            let write = EarlierWrite { number: self.count, item, problems: problems.to_vec() };
            self.by_path.entry(path).or_default().push(write);
        }
    }

    /// Writes `item`, which gives the enum at `enum_path` the variant `name`. Then takes the writes to
    /// repeat: those that had failed, and those to a field that this has reset.
    fn write_tag(
        &mut self,
        cursor: &mut Cursor<'_>,
        enum_path: &[Segment],
        name: Value,
        item: Item,
        options: &SourceOptions,
    ) -> Vec<Item> {
        let earlier_name = self.tags.insert(enum_path.to_vec(), name.clone());
        let mut paths = Vec::new();
        if earlier_name.as_ref() != Some(&name) {
            paths = keys_below(&self.by_path, enum_path);
            paths.retain(|path| {
                path.len() > enum_path.len() && !is_tag_of(cursor.view(), enum_path, path)
            });
        }
        let state_of =
            |view: View<'_>, path: &[Segment]| field_state(view, &path[..=enum_path.len()]);
        let before: Vec<_> = paths.iter().map(|path| state_of(cursor.view(), path)).collect();
        // An enum around this one may need the tag again, but never the one that it replaces.
        self.by_path.remove(&destination_of(&item).0);
        self.write_and_remember(cursor, item, options);

        let mut discarded = Vec::new();
        for (path, before) in paths.into_iter().zip(before) {
            let after = state_of(cursor.view(), &path);
            let writes = self.by_path.entry(path.clone()).or_default();
            match (before, after) {
                (FieldState::Set, FieldState::Unset) => discarded.append(writes),
                // After an earlier tag, the field was meant for the variant that is now replaced.
                (FieldState::Set, FieldState::Absent) => {
                    if let Some(last) =
                        std::mem::take(writes).pop().filter(|_| earlier_name.is_none())
                    {
                        warn_of_lost_field(cursor, &path[..=enum_path.len()], &last.item);
                    }
                }
                _ => discarded.extend(writes.extract_if(.., |write| !write.problems.is_empty())),
            }
        }
        discarded.sort_by_key(|write| write.number);
        for write in &discarded {
            // Repeating the write reports those that still apply.
            cursor.session().problems.retain(|problem| !write.has_reported(problem));
        }
        if !discarded.is_empty() {
            self.forget_tags_inside(enum_path);
        }
        discarded.into_iter().map(|write| write.item).collect()
    }
}

/// The path that a statement writes to, and what it writes there. A call goes to its name.
fn destination_of(mut item: &Item) -> (Vec<Segment>, &Item) {
    let mut path = Vec::new();
    while let Data::At(segment, inner) = &item.data {
        path.push(segment.clone());
        item = inner;
    }
    if let Data::Call(call) = &item.data {
        path.push(Segment::Key(call.name.clone()));
    }
    (path, item)
}

/// The path of an enum and the name of a variant, if `written` is `type = "cloud"`, `type "cloud"` or
/// `store = "cloud"`.
fn selection<'p>(
    root: View<'_>,
    path: &'p [Segment],
    written: &Item,
) -> Option<(&'p [Segment], Value)> {
    let given = match &written.data {
        Data::Call(call) => &call.arguments.first()?.data,
        data => data,
    };
    let Data::Value(name @ Value::String(_)) = given else { return None };
    let (_, parent) = path.split_last()?;
    if is_tag(root, path) {
        return Some((parent, name.clone()));
    }
    tag_at(root, path).map(|_| (path, name.clone()))
}

/// What repeats the write of `written` to `path`. A table for an enum becomes one write for each of
/// its keys, since writing it whole would select a variant again.
fn copies_of(root: View<'_>, path: &[Segment], written: &Item) -> Vec<(Vec<Segment>, Item)> {
    if let (Data::Call(call), Some((_, owner))) = (&written.data, path.split_last()) {
        let arguments: Option<_> = call.arguments.iter().map(Item::repeatable).collect();
        let copy = arguments.map(|arguments| {
            let call = Data::Call(Box::new(Call { name: call.name.clone(), arguments }));
            (path.to_vec(), call.at(written.origin.clone()).under(owner.iter().cloned()))
        });
        return copy.into_iter().collect();
    }
    let wrapped = |path: Vec<Segment>, item: Item| (path.clone(), item.under(path));
    let Some(copy) = written.repeatable() else { return Vec::new() };
    let is_table = matches!(copy.data, Data::Table(_) | Data::Value(Value::Map(_)));
    let Some(tag) = is_table.then(|| tag_at(root, path)).flatten() else {
        return vec![wrapped(path.to_vec(), copy)];
    };
    let Data::Table(entries) = copy.opened().data else { return Vec::new() };
    let (tags, fields): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| entry.key == tag);
    tags.into_iter()
        .chain(fields)
        .map(|field| wrapped([path, &[Segment::Key(field.key.into())]].concat(), field.item))
        .collect()
}

/// The key of the tag, if the value at `path` is an enum that has one.
fn tag_at(root: View<'_>, path: &[Segment]) -> Option<&'static str> {
    let found = root.locate(path).unwrap_or_else(|not_found| not_found.at);
    match &schema_at(found.view.schema, found.rest)?.core().shape {
        Shape::Enum(choice) => choice.tagging.key(),
        _ => None,
    }
}

fn is_tag_of(root: View<'_>, enum_path: &[Segment], path: &[Segment]) -> bool {
    path.len() == enum_path.len() + 1 && is_tag(root, path)
}

fn is_tag(root: View<'_>, path: &[Segment]) -> bool {
    let Some((_, enum_path)) = path.split_last() else { return false };
    let found = root.locate(enum_path).unwrap_or_else(|not_found| not_found.at);
    let with_tag = Located { rest: &path[enum_path.len() - found.rest.len()..], ..found };
    with_tag.destinations().iter().any(|destination| destination.stop == Stop::AtTag)
}

fn field_state(root: View<'_>, field: &[Segment]) -> FieldState {
    let Ok(found) = root.locate(field) else { return FieldState::Absent };
    if found.rest.is_empty() {
        let is_set = found.view.state.highest_rank() > Rank::Default;
        return if is_set { FieldState::Set } else { FieldState::Unset };
    }
    // The enum is inside a `Property`.
    match found.view.peek_held() {
        Ok(Some(held)) if found.view.lazy_cell().is_some() => field_state(held.view(), found.rest),
        _ => FieldState::Absent,
    }
}

fn warn_of_lost_field(cursor: &mut Cursor<'_>, field: &[Segment], write: &Item) {
    let mut path = cursor.path();
    push_segments(&mut path, field);
    let message = format!(
        "`{path}` is discarded, since the variant that is selected later has no such property"
    );
    let problem = Problem::new(ProblemKind::UnknownName, message)
        .with_help("remove it, or select its variant")
        .with_origin(destination_of(write).1.origin.clone());
    cursor.warn(problem.with_path(path).about_key());
}
