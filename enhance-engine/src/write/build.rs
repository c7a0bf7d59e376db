//! Building a new value from data, away from the place that it is meant for.

use enhance_runtime::conversion::Rejection;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::erased::Boxed;
use enhance_runtime::schema::{ListKind, ListShape, Schema, Shape};
use enhance_runtime::source::SourceKind;
use enhance_runtime::value::{Map, Value};

use super::adopt::init_state_from_value;
use super::context::WriteContext;
use super::defaults::build_from_defaults;
use super::detached::write_detached;
use super::elements::build_elements;
use super::journal::Built;
use super::maps::merge_entries;
use super::mode::WriteMode;
use super::references::{as_reference, names_elements};
use super::rejection::{reject, reject_removal, wrong_kind};
use super::scalar::build_scalar;
use super::shape_writes::EnumWrites;
use super::shorthand::{expand_shorthand, is_shorthand};
use super::split::split_list;
use super::style::restyled;
use super::table::merge_members;
use crate::read::{container_ops, value_of};
use crate::secrecy::{made_from, made_secret};
use crate::type_facts::TypeFacts;

/// A new `schema` from `item`, or nothing if a problem was reported.
pub(super) fn build(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    mut item: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    if schema.is_reference() {
        item = as_reference(context, item)?;
    }
    // A converter makes one value of a list or a table, so the parts keep no origins.
    if matches!((&schema.shape, &item.data), (Shape::Scalar(..), Data::List(_) | Data::Table(_))) {
        item.origin = made_from(&item.origin, std::slice::from_ref(&item));
    }
    if item.origin.secrecy() > context.inherited.secrecy {
        let mut context = context.reborrow();
        context.inherited.secrecy = item.origin.secrecy();
        return build(&mut context, schema, item, mode);
    }
    let item = restyled(context, schema, item);
    // A converter takes a list or a table as one value.
    let Item { data, origin } =
        if matches!(schema.shape, Shape::Scalar(..)) { item } else { item.opened() };
    match (data, &schema.shape) {
        (Data::Typed(value, own), _) if own.id() == schema.id() => {
            write_detached(context, schema, Built::bare(value), |cursor| {
                init_state_from_value(cursor, Some(&origin), mode)
            })
        }
        (Data::UntypedText(text), _) => {
            let source = mode.source.with_kind(SourceKind::EnvOrArgument);
            build(context, schema, Data::Value(text.into()).at(origin), mode.with_source(&source))
        }
        (Data::Convention(data), _) => build(context, schema, data.at(origin), mode),
        // A collection that does not exist yet has nothing to remove.
        (Data::Remove(_), _) if schema.grows() => {
            build(context, schema, Data::Empty.at(origin), mode)
        }
        (Data::Remove(_), _) => {
            reject_removal(context, &origin);
            None
        }
        (data, Shape::Optional(inner, ops)) if mode.clears(&data, inner()) => {
            Some(Built::written(ops.build(None), mode.rank, &origin))
        }
        (data, Shape::Optional(inner, ops)) => Some(
            build(context, inner(), data.at(origin), mode)?.wrapped(|value| ops.build(Some(value))),
        ),
        (data, Shape::Wrapper(wrapper)) => {
            let mut context = context.reborrow();
            context.inherited.enter_wrapper(schema);
            Some(
                build(&mut context, (wrapper.inner)(), data.at(origin), mode)?
                    .wrapped(wrapper.wrap),
            )
        }
        (data, Shape::Lazy(lazy)) => {
            apply_to_blank(context, schema, (lazy.blank)(), data.at(origin), mode)
        }
        (data, Shape::Container(container)) => {
            apply_to_blank(context, schema, container_ops(container).blank(), data.at(origin), mode)
        }
        (data, Shape::List(list)) => build_list(context, schema, list, data.at(origin), mode),
        (data, Shape::Struct(_)) if is_shorthand(schema, &data) => {
            let mut context = context.reborrow();
            let table = expand_shorthand(&mut context, schema, data.at(origin))?;
            build(&mut context, schema, table, mode)
        }
        (data, Shape::Enum(choice)) if schema.is_untagged() => {
            (EnumWrites::of(choice).build)(context, schema, choice, data.at(origin), mode)
        }
        (data @ (Data::Lazy(_) | Data::Reset), _) | (data, Shape::Opaque) => {
            wrong_kind(context, schema, &data, &origin)
        }
        (data @ Data::Typed(_, own), shape) if converts_as_data(own, shape) => {
            // As plain data, its secret properties are no longer marked.
            let origin = if TypeFacts::of(own).has_secrets { made_secret(&origin) } else { origin };
            build(context, schema, Data::Value(value_of(&data)).at(origin), mode)
        }
        (data, Shape::Scalar(kind, ops)) => {
            build_scalar(context, schema, kind, *ops, data.at(origin), mode)
        }
        (Data::Empty, Shape::Struct(record)) => {
            build_from_defaults(context, schema, (record.blank)(), &origin, mode, |_| {})
        }
        (data @ (Data::Table(_) | Data::At(..) | Data::Call(_)), Shape::Struct(record)) => {
            let item = data.at(origin.clone());
            build_from_defaults(context, schema, (record.blank)(), &origin, mode, |cursor| {
                merge_members(cursor, item, mode)
            })
        }
        (data, Shape::Struct(_)) => wrong_kind(context, schema, &data, &origin),
        (data, Shape::Enum(choice)) => {
            (EnumWrites::of(choice).build)(context, schema, choice, data.at(origin), mode)
        }
        (Data::Empty, Shape::Map(map)) => Some(Built::written(map.ops.empty(), mode.rank, &origin)),
        (data, Shape::Map(map)) => {
            build_table(context, schema, map.ops.empty(), data.at(origin), mode)
        }
        (data, Shape::Dynamic) => build_free_form(context, schema, data.at(origin), mode),
    }
}

/// Whether a Rust value of the type `own` may be exported and read as a `target`. One struct or
/// enum is never read as another, however alike their properties are.
fn converts_as_data(own: &'static Schema, target: &Shape) -> bool {
    !matches!(own.shape, Shape::Struct(_) | Shape::Enum(_))
        || matches!(target, Shape::Dynamic | Shape::Map(_))
}

fn apply_to_blank(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    blank: Boxed,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let origin = item.origin.clone();
    build_from_defaults(context, schema, blank, &origin, mode, |cursor| mode.apply(cursor, item))
}

fn build_table(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    empty: Boxed,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let origin = item.origin.clone();
    build_from_defaults(context, schema, empty, &origin, mode, |map| merge_entries(map, item, mode))
}

fn build_list(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    list: &ListShape,
    Item { data, origin }: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let element = (list.element)().core();
    let elements = match data {
        Data::List(elements) => elements,
        Data::Empty => {
            let length = if let ListKind::Array(length) = list.kind { length } else { 0 };
            (0..length).map(|_| Data::Empty.at(origin.clone())).collect()
        }
        Data::Value(Value::String(text)) if mode.is_untyped() => {
            split_list(context, &text, &origin)
        }
        // Another kind of list, as opposed to one element of a list of lists.
        Data::Typed(_, own)
            if own.core().id() != element.id() && matches!(own.core().shape, Shape::List(_)) =>
        {
            return build(context, schema, Data::Value(value_of(&data)).at(origin), mode);
        }
        data if element.is_reference() && schema.grows() && names_elements(&data, &origin) => {
            vec![data.at(origin.clone())]
        }
        Data::At(..) | Data::Add(_) if schema.grows() => {
            return apply_to_blank(
                context,
                schema,
                list.ops.build(Vec::new()),
                data.at(origin),
                mode,
            );
        }
        Data::Value(Value::Null)
        | Data::Lazy(_)
        | Data::Reset
        | Data::At(..)
        | Data::Add(_)
        | Data::Call(_) => {
            return wrong_kind(context, schema, &data, &origin);
        }
        one if context.inherited.coerces || context.inherited.takes_one => {
            vec![one.at(origin.clone())]
        }
        one => return wrong_kind(context, schema, &one, &origin),
    };
    if matches!(list.kind, ListKind::Array(length) if length != elements.len()) {
        let rejection = Rejection::because(format!("its length is {}", elements.len()));
        reject(context, schema, &Data::List(elements), &origin, rejection);
        return None;
    }
    build_elements(context, list, elements, 0, &origin, mode)
}

fn build_free_form(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    Item { data, origin }: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    match data {
        Data::Table(_) | Data::At(..) => {
            build_table(context, schema, Box::new(Value::Map(Map::new())), data.at(origin), mode)
        }
        Data::List(_) | Data::Add(_) => apply_to_blank(
            context,
            schema,
            Box::new(Value::List(Vec::new())),
            data.added().at(origin),
            mode,
        ),
        Data::Value(value) => Some(Built::written(Box::new(value), mode.rank, &origin)),
        Data::Empty => Some(Built::written(Box::new(Value::Null), mode.rank, &origin)),
        data => wrong_kind(context, schema, &data, &origin),
    }
}
