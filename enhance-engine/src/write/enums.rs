//! Writing to enums with data.
//!
//! Data for an enum is first split into the variant that it names and the content for that variant.
//! If the value already is that variant, or none is named, the content is merged into it. Otherwise
//! a new value is built.

use enhance_runtime::conversion::Rejection;
use enhance_runtime::convert::find_variant;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::erased::{Boxed, Erased};
use enhance_runtime::names::Spelling;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Step;
use enhance_runtime::schema::{Enum, Members, Schema, Shape, Tagging, Variant, VariantForm};
use enhance_runtime::state::{Rank, State};
use enhance_runtime::value::Value;

use super::commit::{commit, note_part_written, replace};
use super::context::WriteContext;
use super::cursor::Cursor;
use super::defaults::build_from_defaults;
use super::journal::Built;
use super::mode::WriteMode;
use super::precedence::rank_of_owner;
use super::rejection::{reject, wrong_kind};
use super::scalar::convert;
use super::shape_writes::EnumWrites;
use super::style::drop_overridden;
use super::table::merge_members;
use super::tag_arguments::{OtherTags, other_tags};
use super::variant_names::names_variant_with_fields;
use crate::read::value_of;

/// For the schema of an enum whose data names its variant.
pub const TAGGED_WRITES: &Erased = &EnumWrites { apply: apply_variant, build: build_variant };

/// Data for an enum, taken apart.
struct Selection {
    /// `None` where the data names no variant, as a table without its tag does not.
    variant: Option<usize>,
    /// What is meant for the variant's fields.
    content: Option<Item>,
    origin: Origin,
}

fn apply_variant(cursor: &mut Cursor<'_>, choice: &'static Enum, item: Item, mode: WriteMode<'_>) {
    let may_merge = matches!(item.data, Data::Table(_) | Data::At(..) | Data::Call(_))
        || names_variant_with_fields(choice, &item.data);
    if !may_merge {
        return replace(cursor, item, mode);
    }
    let Some(selection) = select(&mut cursor.context, cursor.schema, choice, item, mode) else {
        return;
    };
    let current = (choice.current)(cursor.value);
    let keeps_variant =
        cursor.state.rank != Rank::Absent && selection.variant.is_none_or(|named| named == current);
    let origin = selection.origin.clone();
    if !keeps_variant {
        if let Some(built) =
            build_selection(&mut cursor.context, cursor.schema, choice, selection, mode)
        {
            commit(cursor, built, &origin, mode.rank);
        }
        return;
    }
    merge_into_current(cursor, choice, selection.content, &origin, mode);
}

/// Merges `content` into the variant that the value at `cursor` already is.
pub(super) fn merge_into_current(
    cursor: &mut Cursor<'_>,
    choice: &'static Enum,
    content: Option<Item>,
    origin: &Origin,
    mode: WriteMode<'_>,
) {
    let problems_before = cursor.context.problem_count();
    if let Some(content) = content {
        merge_content(cursor, &choice.variants[(choice.current)(cursor.value)], content, mode);
    }
    if cursor.context.problem_count() == problems_before {
        note_part_written(cursor, origin, mode.rank);
    }
}

/// Builds the variant at `position` of an untagged enum from `item`, which selected it.
pub(super) fn build_variant_at(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    choice: &'static Enum,
    position: usize,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let variant = &choice.variants[position];
    let origin = item.origin.clone();
    if let Some((kind, warning)) = variant.notes.warning(|| format!("`{}`", variant.name)) {
        context.warn(Problem::new(kind, format!("{}: {warning}", context.subject())), &origin);
    }
    let content = (!variant.is_unit()).then_some(item);
    let selection = Selection { variant: Some(position), content, origin };
    build_selection(context, schema, choice, selection, mode)
}

pub(super) fn build_variant(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    choice: &'static Enum,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let selection = select(context, schema, choice, item, mode)?;
    build_selection(context, schema, choice, selection, mode)
}

/// Merges `content` into the value at `cursor`, which is a `variant`.
fn merge_content(
    cursor: &mut Cursor<'_>,
    variant: &'static Variant,
    content: Item,
    mode: WriteMode<'_>,
) {
    let has_tag = cursor.members().is_some_and(|members| members.tag().is_some());
    cursor.with_label(|cursor| match (&variant.form, &content.data) {
        // The table had nothing but its tag.
        (VariantForm::Newtype(_), Data::Table(entries)) if entries.is_empty() && has_tag => {}
        (VariantForm::Newtype(_), _) => cursor.with_field(0, |field| mode.apply(field, content)),
        (VariantForm::Unit(_), Data::Value(Value::Null)) => {}
        _ => merge_members(cursor, content.opened(), mode),
    });
}

fn select(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    choice: &Enum,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<Selection> {
    let Item { data, origin } = item.opened();
    let spelling = if context.inherited.coerces { Spelling::Loose } else { Spelling::Exact };
    let is_tag = |key: &str, tag: &str| key == tag || spelling.matches(key, tag, &[]);
    let is_variant =
        |given: &str| choice.variants.iter().any(|variant| variant.is_named(given, spelling));
    let keyed = |key: String, content: Item| {
        (Some(Data::Value(key.into()).at(content.origin.clone())), Some(content))
    };
    // A string on its own may be a secret that was meant for one of the fields.
    let expects_variant_name = !matches!(data, Data::Value(_));
    let OtherTags { earlier, later } = match choice.tagging.key() {
        Some(tag) => other_tags(choice, tag, &data, mode),
        None => OtherTags::default(),
    };
    let (name, content) = match (data, choice.tagging) {
        (Data::Empty, _) if choice.default_variant().is_some() => (None, None),
        (name @ Data::Value(_), _) => (Some(name.at(origin.clone())), None),

        (Data::At(Segment::Key(key), name), Tagging::Internal(tag)) if is_tag(&key, tag) => {
            (Some(*name), None)
        }
        (Data::Table(mut entries), Tagging::Internal(tag)) => {
            drop_overridden(&mut entries, |key| is_tag(key, tag).then_some(()));
            let tag_position = entries.iter().position(|entry| is_tag(&entry.key, tag));
            let name = tag_position.map(|position| entries.remove(position).item);
            (name, Some(Data::Table(entries).at(origin.clone())))
        }
        (field @ Data::At(..), Tagging::Internal(_)) => (None, Some(field.at(origin.clone()))),

        (Data::Call(mut call), Tagging::External)
            if call.arguments.len() == 1 && is_variant(&call.name) =>
        {
            keyed(call.name, call.arguments.remove(0))
        }
        (Data::At(Segment::Key(key), content), Tagging::External) => keyed(key, *content),
        (Data::Table(entries), Tagging::External) if entries.len() != 1 => {
            let reason = format!("it has {} keys, and must have exactly one", entries.len());
            reject(context, schema, &Data::Table(entries), &origin, Rejection::because(reason));
            return None;
        }
        (Data::Table(mut entries), Tagging::External) => {
            let Entry { key, item } = entries.pop()?;
            keyed(key.into(), item)
        }

        (call @ Data::Call(_), _) => (None, Some(call.at(origin.clone()))),
        (data, _) => return wrong_kind(context, schema, &data, &origin),
    };
    let Some(name) = name else {
        // A field that only an overridden variant has is discarded with that variant.
        let is_overridden = earlier.is_some()
            && later.is_some_and(|later| lacks_field(schema, later, content.as_ref(), spelling));
        let content = content.filter(|_| !is_overridden);
        return Some(Selection { variant: later, content, origin });
    };
    let mut context = context.reborrow();
    context.inherited.expects_variant_name = expects_variant_name;
    let position =
        convert(&mut context, schema, &value_of(&name.data), &name, mode, |raw, conversion| {
            find_variant(choice.variants, raw, conversion)
        })?;
    Some(Selection { variant: Some(later.unwrap_or(position)), content, origin })
}

fn lacks_field(
    schema: &'static Schema,
    variant: usize,
    content: Option<&Item>,
    spelling: Spelling,
) -> bool {
    let Some(Item { data: Data::At(Segment::Key(field), _), .. }) = content else { return false };
    Members::of_variant(schema, variant)
        .is_some_and(|members| members.resolve(field, spelling == Spelling::Loose).is_none())
}

fn build_selection(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    choice: &'static Enum,
    selection: Selection,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let named = selection.variant.map(|position| &choice.variants[position]);
    let Some(variant) = named.or(choice.default_variant()) else {
        let key = choice.tagging.key().unwrap_or("key");
        let message = format!("{} needs a `{key}` that names its variant", context.subject());
        let problem = Problem::new(ProblemKind::Missing, message)
            .with_note(format!("accepted: {}", schema.accepts()));
        context.report(problem.about_key(), &selection.origin);
        return None;
    };
    match variant.form {
        VariantForm::Newtype(wrap) => {
            build_newtype(context, schema, variant, wrap, selection, mode)
        }
        VariantForm::Unit(blank) | VariantForm::Struct(blank) => {
            build_from_defaults(context, schema, blank(), &selection.origin, mode, |cursor| {
                // With no fields to hold the write's rank, the value itself has to.
                if variant.properties.is_empty() {
                    cursor.state.rank = mode.rank;
                }
                if let Some(content) = selection.content {
                    merge_content(cursor, variant, content, mode);
                }
            })
        }
    }
}

fn build_newtype(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    variant: &'static Variant,
    wrap: fn(Boxed) -> Boxed,
    Selection { content, origin, .. }: Selection,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let field = variant.newtype_field()?;
    let content = match content {
        Some(content) => content,
        None if matches!(field.schema().core().shape, Shape::Struct(_)) => {
            Data::Empty.at(origin.clone())
        }
        None => {
            let reason = format!(
                "the `{}` variant needs a value: {}",
                variant.name,
                field.schema().accepts()
            );
            let mut context = context.reborrow();
            context.inherited.expects_variant_name = true;
            reject(
                &mut context,
                schema,
                &Data::Value(variant.name.into()),
                &origin,
                Rejection::because(reason),
            );
            return None;
        }
    };
    let is_labelled =
        matches!(&schema.shape, Shape::Enum(choice) if choice.tagging == Tagging::External);
    let mut context =
        context.below(if is_labelled { Step::Label(variant.name) } else { Step::Flattened(0) });
    context.inherited.coerces |= schema.about.enhancements.coerce;
    context.inherited.secrecy = field.secrecy_within(context.inherited.secrecy);
    context.inherited.paths = field.paths_within(context.inherited.paths);
    context.inherited.options = field.options();
    context.inherited.is_flattened = true;
    if schema.about.like_serde.is_some() {
        context.inherited.owner = schema;
    }
    context.inherited.takes_one = field.options().one_or_many;
    let inner = mode.build(&mut context, field.schema(), content)?;
    let mut state = State::written(rank_of_owner(mode.rank), origin);
    state.children_mut().push(inner.state);
    Some(Built { value: wrap(inner.value), state })
}
