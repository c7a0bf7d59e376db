//! Registering extensions, and writing to them by name.

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::field::Field;
use enhance_runtime::names::Spelling;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{EXT, Step};
use enhance_runtime::schema::{Declared, Schema, Shape};
use enhance_runtime::state::{Extension, ExtensionKind};
use enhance_runtime::value::Value;
use enhance_runtime::wording::did_you_mean;
use indexmap::IndexMap;

use super::cursor::Cursor;
use super::journal::{Built, Change};
use super::mode::WriteMode;
use super::precedence::loses_to_argument;
use super::record::record_content;
use super::rejection::wrong_kind;
use crate::history::WriteKind;
use crate::read::{View, unknown_member};

/// The kind of the properties that are added to an owner of this type at run time.
pub(crate) fn extra_kind(owner: &Schema) -> ExtensionKind {
    if owner.is_dynamic_extension() { ExtensionKind::Dynamic } else { ExtensionKind::Extra }
}

/// Whether `owner` has an extra property called `name`.
pub(crate) fn has_extra(owner: View<'_>, name: &str) -> bool {
    owner.state.extension(name).is_some_and(|(_, added)| added.kind == extra_kind(owner.schema))
}

/// Adds a `schema` made from `item` under `name`, and says whether it could.
pub(super) fn register(
    owner: &mut Cursor<'_>,
    name: &str,
    kind: ExtensionKind,
    schema: &'static Schema,
    item: Item,
    mode: WriteMode<'_>,
) -> bool {
    let origin = item.origin.clone();
    // An argument may declare an extra property before the rule that adds it runs. That is no
    // clash: the rule's write is skipped, as any other would be.
    if kind == extra_kind(owner.schema)
        && let Some((_, existing)) = owner.state.extension(name)
        && existing.kind == kind
        && loses_to_argument(&owner.context, Some(&existing.state), mode.rank)
    {
        write_extension(owner, name, item, mode);
        return false;
    }
    if let Some(problem) = name_clash(owner, name) {
        owner.context.report(problem.with_path(owner.path_of(name)).about_key(), &origin);
        return false;
    }
    let mut context = owner.context.below(kind.step(name));
    context.inherited.owner = owner.schema;
    let Some(Built { value, state }) = mode.build(&mut context, schema, item) else { return false };
    let actor = owner.session().actor.clone();
    owner
        .state
        .add_extension(name.to_owned(), Extension { kind, value, schema, state, origin, actor });
    owner.journal(|_| Change::ExtensionAdded);
    owner.with_part(kind.step(name), |added| record_content(added, WriteKind::Set));
    true
}

fn name_clash(owner: &Cursor<'_>, name: &str) -> Option<Problem> {
    let declared = owner.members().and_then(|members| members.find(name, Spelling::Exact, false));
    let holder = match owner.state.extension(name) {
        Some((_, taken)) => format!("{}, added at {}", taken.description(), taken.origin),
        None if name.is_empty() => {
            return Some(Problem::new(ProblemKind::InvalidPath, "an extension needs a name"));
        }
        None if name == EXT && !owner.schema.is_dynamic_extension() => {
            "the table of extra properties".to_owned()
        }
        None if matches!(declared, Some(Declared::Property(_) | Declared::Flattened(_))) => {
            format!("a property that {} declares", owner.schema.name())
        }
        None => return None,
    };
    let message = format!(
        "cannot add `{name}` to {}: the name is taken by {holder}",
        owner.view().title(&owner.path())
    );
    Some(
        Problem::new(ProblemKind::Duplicate, message)
            .with_help("set the one that is there, or choose another name"),
    )
}

pub(super) fn write_extension(owner: &mut Cursor<'_>, name: &str, item: Item, mode: WriteMode<'_>) {
    if let Some((_, extension)) = owner.state.extension(name) {
        owner.with_part(extension.step(name), |extension| mode.apply(extension, item));
    }
}

/// Writes to `ext`, where a new name declares an extra property.
pub(super) fn write_extras(owner: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let Item { data, origin } = item.opened();
    let entries = match data {
        Data::Table(entries) => entries,
        Data::At(Segment::Key(key), item) => vec![Entry { key: key.into(), item: *item }],
        Data::Call(mut call) if call.arguments.len() == 1 => {
            vec![Entry { key: call.name.into(), item: call.arguments.remove(0) }]
        }
        data => {
            let table = IndexMap::<String, Value>::field_schema();
            wrong_kind::<()>(&mut owner.context.below(Step::Label(EXT)), table, &data, &origin);
            return;
        }
    };
    for Entry { key, item } in entries {
        if has_extra(owner.view(), &key) {
            write_extension(owner, &key, item, mode);
        } else {
            register(owner, &key, ExtensionKind::Extra, Value::field_schema(), item, mode);
        }
    }
}

/// Whether a write to an unknown name adds an extra property. See `Scope::allow_undeclared`.
pub(super) fn declares_on_write(owner: &Cursor<'_>) -> bool {
    owner.scope().allows_undeclared()
        && owner.schema.about.enhancements.extensible
        && matches!(owner.schema.shape, Shape::Struct(_))
}

pub(super) fn declare_undeclared(
    owner: &mut Cursor<'_>,
    name: &str,
    item: Item,
    mode: WriteMode<'_>,
) {
    let origin = item.origin.clone();
    let unknown = unknown_member(owner.view(), &owner.path(), name);
    if register(owner, name, extra_kind(owner.schema), Value::field_schema(), item, mode) {
        let message = format!(
            "{}, so it was added; adding one without declaring it is deprecated",
            unknown.message()
        );
        let problem = Problem::new(ProblemKind::Deprecated, message)
            .with_notes(did_you_mean(unknown.suggestions()))
            .with_help(format!("declare it under `{EXT}`"))
            .with_path(owner.path_of(name));
        owner.context.warn(problem.about_key(), &origin);
    }
}
