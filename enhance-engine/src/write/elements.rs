//! Building the elements of a list, for a new list or for an addition to one.

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Step;
use enhance_runtime::schema::{ListKind, ListShape, Schema, Shape};
use enhance_runtime::state::State;
use enhance_runtime::value::Value;

use super::context::WriteContext;
use super::journal::Built;
use super::mode::WriteMode;
use super::references::expand_references;
use super::split::split_list;
use crate::check::check;
use crate::long_paths::brief_path;
use crate::read::{View, value_of};
use crate::secrecy::{made_from, secrecy_of_parts};

/// A list of `elements`, whose paths count from `first_position`.
pub(super) fn build_elements(
    context: &mut WriteContext<'_>,
    list: &ListShape,
    elements: Vec<Item>,
    first_position: usize,
    origin: &Origin,
    mode: WriteMode<'_>,
) -> Option<Built> {
    let is_list_of_references =
        (list.element)().core().is_reference() && !matches!(list.kind, ListKind::Array(_));
    let elements = if is_list_of_references {
        expand_references(elements, origin, context.session.model)
    } else {
        elements
    };
    // A list cannot be exported without one of its elements, so a secret one makes all of it secret.
    let is_secret = |element: &Item| {
        element.origin.secrecy().is_secret()
            || (!list.kind.has_positions() && secrecy_of_parts(&element.data).is_secret())
    };
    let origin =
        &if elements.iter().any(is_secret) { made_from(origin, &elements) } else { origin.clone() };
    context.unless_reported(|context| {
        let mut values = Vec::with_capacity(elements.len());
        let mut states = Vec::with_capacity(elements.len());
        for (offset, element) in elements.into_iter().enumerate() {
            let mut context = context.below(Step::Index(first_position + offset));
            let Some(built) = mode.build(&mut context, (list.element)(), element) else { continue };
            if list.kind.has_positions() {
                states.push(built.state);
            } else {
                check_before_losing_state(&mut context, (list.element)(), &built, origin);
            }
            values.push(built.value);
        }
        if matches!(list.kind, ListKind::Array(length) if length != values.len()) {
            return None;
        }
        let mut state = State::written(mode.rank, origin.clone());
        if !states.is_empty() {
            *state.children_mut() = states;
        }
        Some(Built { value: list.ops.build(values), state })
    })
}

/// The elements of a set keep no state, so whatever only their state knows is reported now.
fn check_before_losing_state(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    built: &Built,
    origin: &Origin,
) {
    if built.state.holds_extensions() {
        let message = format!("{} cannot keep extra properties", context.subject());
        let problem = Problem::new(ProblemKind::Unsupported, message)
            .with_note("the elements of a set, and those that are added to a lazy list, have none");
        context.report(problem.about_key(), origin);
    }
    if schema.core().all_properties().next().is_some() {
        let view = View::new(&*built.value, schema, &built.state).within(context.inherited.secrecy);
        check(view, &brief_path(&context.trail), origin, &mut context.session.problems);
    }
}

/// Decides whether `item` is one element or many. Added to a list of lists, `[1, 2]` is one
/// element and `[[1], [2]]` is two.
pub(super) fn elements_to_add(
    context: &mut WriteContext<'_>,
    Item { data, origin }: Item,
    element: &'static Schema,
    mode: WriteMode<'_>,
) -> Vec<Item> {
    let is_list_type = |schema: &'static Schema| matches!(schema.core().shape, Shape::List(_));
    let is_list = |item: &Item| match &item.data {
        Data::Typed(_, own) => is_list_type(own),
        data => matches!(data, Data::List(_) | Data::Value(Value::List(_)) | Data::At(..)),
    };
    match data {
        Data::List(elements) if !is_list_type(element) || elements.iter().all(is_list) => elements,
        Data::Value(Value::String(text)) if mode.is_untyped() => {
            split_list(context, &text, &origin)
        }
        Data::Typed(_, own) if is_list_type(own) && !is_list_type(element) => {
            let list = Data::Value(value_of(&data)).at(origin).opened();
            elements_to_add(context, list, element, mode)
        }
        one => vec![one.at(origin)],
    }
}

/// A collection of just the elements that `item` adds to a `Property`.
pub(super) fn build_addition(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    item: Item,
    mode: WriteMode<'_>,
) -> Option<Built> {
    match &schema.shape {
        Shape::Optional(inner, ops) => Some(
            build_addition(context, inner(), item, mode)?.wrapped(|value| ops.build(Some(value))),
        ),
        Shape::Wrapper(wrapper) => {
            Some(build_addition(context, (wrapper.inner)(), item, mode)?.wrapped(wrapper.wrap))
        }
        Shape::List(list) => {
            let origin = item.origin.clone();
            let elements = elements_to_add(context, item.opened(), (list.element)(), mode);
            // Their positions are not known until the property is read, so they keep no state.
            let without_states = ListShape { kind: ListKind::Set, ..*list };
            build_elements(context, &without_states, elements, 0, &origin, mode)
        }
        _ => mode.build(context, schema, item),
    }
}
