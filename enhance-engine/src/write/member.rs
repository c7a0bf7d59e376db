//! Writing to one member of a struct or of a variant.

use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{Members, PropertySchema, Shape};
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::value::Value;

use super::assign::try_assign_property;
use super::cursor::Cursor;
use super::extensions::{declare_undeclared, declares_on_write, write_extension, write_extras};
use super::lenient::{check_in_advance, skip_invalid_values};
use super::mode::WriteMode;
use super::quota::{self, ProblemList, brief_path};
use super::renamed::warn_if_renamed;
use super::reset::reset_field;
use super::style::{is_blank, is_section, may_be_rest_of_value};
use super::untyped::warn_if_empty;
use crate::check::lacks_required;
use crate::read::member::{self, Member};
use crate::read::{Export, View, unknown_member};
use crate::secrecy::unknown_key_disclosure;

/// What `name` means on `owner`.
pub(super) fn resolve(owner: &Cursor<'_>, members: &Members, name: &str) -> Member<String> {
    member::resolve(&owner.view(), members, name).owned()
}

/// Writes `entry` to the `member` that its key resolved to.
pub(super) fn write_member(
    owner: &mut Cursor<'_>,
    members: &Members,
    member: Member<String>,
    entry: Entry,
    mode: WriteMode<'_>,
) {
    let Entry { key, item } = entry;
    match member {
        Member::Property(position) => {
            warn_if_renamed(owner, &members.properties[position], &key, &item.origin);
            write_property(owner, members, position, item, mode);
        }
        Member::Flattened(position) => {
            owner.with_field(position, |field| {
                mode.apply(field, item.under([Segment::Key(key.into())]))
            });
        }
        Member::MixedIn(name) => owner.with_part(Step::Extension(&name), |mixed_in| {
            mixed_in.context.inherited.is_flattened = true;
            mode.apply(mixed_in, item.under([Segment::Key(key.into())]));
        }),
        Member::Extension(name) => write_extension(owner, &name, item, mode),
        Member::Ext => write_extras(owner, item, mode),
        // The variant was chosen before its members were looked at.
        Member::Tag => {}
        Member::Retired => {
            let message =
                format!("`{key}` of {} is retired, and has no effect", owner.schema.name());
            let problem = Problem::new(ProblemKind::Deprecated, message).with_help("remove it");
            owner.context.warn(problem.with_path(owner.path_of(&key)).about_key(), &item.origin);
        }
        Member::Unknown if declares_on_write(owner) => declare_undeclared(owner, &key, item, mode),
        Member::Unknown | Member::Ambiguous => {
            let is_tolerated = mode.source.warns_on_unknown_keys
                || (owner.schema.tolerates_unknown_keys() && mode.merges() && !mode.is_untyped());
            let list = if member == Member::Unknown && is_tolerated {
                ProblemList::Warnings
            } else {
                ProblemList::Errors
            };
            report_unknown(owner, &key, list, &item.origin);
        }
    }
}

fn report_unknown(owner: &mut Cursor<'_>, key: &str, list: ProblemList, origin: &Origin) {
    if quota::omit(owner.session(), list, origin) {
        return;
    }
    let trail = &owner.context.trail;
    let disclosure = unknown_key_disclosure(owner.view());
    let problem = if disclosure == Disclosure::KeyOnly && may_be_rest_of_value(origin) {
        Problem::new(ProblemKind::UnknownName, "what follows this comma is read as a key")
            .with_help("put quotes around a value that contains a comma")
            .disclosing(Disclosure::PathOnly)
    } else {
        unknown_member(owner.view(), &brief_path(trail), key)
            .with_path(brief_path(&Trail::Below(trail, Step::Key(key))))
            .disclosing(disclosure)
    };
    let problem = owner.context.placed(problem);
    quota::add(owner.session(), list, problem, origin);
}

#[inline]
pub(super) fn write_property(
    owner: &mut Cursor<'_>,
    members: &Members,
    position: usize,
    item: Item,
    mode: WriteMode<'_>,
) {
    if mode.source.warns_on_invalid_values {
        write_or_skip(owner, members, position, item, mode);
    } else {
        write_or_report(owner, members, position, item, mode);
    }
}

fn write_or_skip(
    owner: &mut Cursor<'_>,
    members: &Members,
    position: usize,
    item: Item,
    mode: WriteMode<'_>,
) {
    let problems_before = owner.context.problem_count();
    let property = &members.properties[position];
    owner.with_field(position, |field| check_in_advance(field, property, &item, mode));
    if owner.context.problem_count() == problems_before {
        write_or_report(owner, members, position, item, mode);
    }
    // A new value without a required property is unusable, so the whole of it is skipped.
    let spoils_owner = || {
        owner.context.inherited.is_detached
            && owner.view().field(position).is_some_and(lacks_required)
    };
    if owner.context.problem_count() > problems_before && !spoils_owner() {
        skip_invalid_values(owner.session(), problems_before);
    }
}

fn write_or_report(
    owner: &mut Cursor<'_>,
    members: &Members,
    position: usize,
    item: Item,
    mode: WriteMode<'_>,
) {
    let Some(item) = try_assign_property(owner, members, position, item, mode) else { return };
    let property = &members.properties[position];
    warn_of_unstable_property(owner, position, &item.origin);
    if property.is_required() {
        owner.with_field(position, |field| warn_if_empty(field, &item, mode));
    }
    let changes_nothing = is_blank(&item) && is_section(property.schema());
    if property.is_read_only() && !changes_nothing && !edits_in_place(property, &item.data) {
        owner.with_field(position, |field| reject_replacement(field, item, mode));
    } else if matches!(item.data, Data::Reset) {
        reset_field(owner, position, &item.origin, mode);
    } else {
        owner.with_field(position, |field| mode.apply(field, item));
    }
}

/// Whether a read-only property allows this write, because it changes only what is inside it.
fn edits_in_place(property: &PropertySchema, data: &Data) -> bool {
    match property.schema().core().shape {
        Shape::Struct(_) => matches!(
            data,
            Data::Table(_) | Data::Value(Value::Map(_)) | Data::At(..) | Data::Call(_)
        ),
        Shape::Container(_) => !matches!(data, Data::Typed(..)),
        _ => property.schema().grows(),
    }
}

fn reject_replacement(field: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) {
    let origin = item.origin.clone();
    // A file may repeat the value that a read-only property has, so that an export loads back.
    if mode.merges() && builds_present_value(field, item, mode) {
        return;
    }
    let message = format!("cannot set {}: it is read-only", field.context.subject());
    let is_struct = matches!(field.schema.core().shape, Shape::Struct(_));
    let help = if is_struct { "set its properties instead" } else { "remove this write" };
    field.context.report(Problem::new(ProblemKind::ReadOnly, message).with_help(help), &origin);
}

fn builds_present_value(field: &mut Cursor<'_>, item: Item, mode: WriteMode<'_>) -> bool {
    let problems_before = field.context.problem_count();
    let given = mode.build(&mut field.context, field.schema, item);
    field.session().problems.truncate(problems_before);
    let export = |view: View<'_>| view.export_part(Export::READ).ok();
    given.is_some_and(|given| {
        export(View::new(&*given.value, field.schema, &given.state)) == export(field.view())
    })
}

/// Warns if the property at `position` is deprecated or incubating.
pub(super) fn warn_of_unstable_property(owner: &mut Cursor<'_>, position: usize, origin: &Origin) {
    let Some(property) = owner.members().and_then(|members| members.properties.get(position))
    else {
        return;
    };
    if property.notes().is_stable() {
        return;
    }
    owner.with_field(position, |field| {
        if let Some((kind, message)) = property.notes().warning(|| field.context.subject()) {
            field.context.warn(Problem::new(kind, message), origin);
        }
    });
}

/// Warns if the type of `owner` is deprecated or incubating.
pub(super) fn warn_of_unstable_type(owner: &mut Cursor<'_>, origin: &Origin) {
    if let Some((kind, message)) =
        owner.schema.about.notes.warning(|| owner.view().title(&owner.path()))
    {
        owner.context.warn(Problem::new(kind, message).about_key(), origin);
    }
}

/// Writes to the one member that a path's segment names.
pub(super) fn write_named(
    owner: &mut Cursor<'_>,
    members: &Members,
    entry: Entry,
    mode: WriteMode<'_>,
) {
    let member = resolve(owner, members, &entry.key);
    if member == Member::Unknown && !declares_on_write(owner) {
        owner.session().path_was_not_found = true;
    }
    write_member(owner, members, member, entry, mode);
}
