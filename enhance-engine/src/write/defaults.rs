//! The state of a new value, and its defaults.

use enhance_runtime::data::Item;
use enhance_runtime::erased::{Boxed, unbox};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Step;
use enhance_runtime::schema::{DefaultValue, ListKind, ListShape, Members, Schema, Shape};
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::state::Rank;

use super::adopt::init_state_from_value;
use super::context::WriteContext;
use super::cursor::Cursor;
use super::default_advice::with_advice;
use super::detached::write_detached;
use super::journal::Built;
use super::mode::WriteMode;
use super::precedence::rank_of_owner;
use super::shape_writes::LazyWrites;

/// Defaults inside defaults this deep can only be a type whose default contains itself.
const DEEPEST_DEFAULTS: u32 = 24;

/// Gives the blank value at `cursor` its state and its defaults.
pub(super) fn initialise(cursor: &mut Cursor<'_>, mode: WriteMode<'_>) {
    let was_detached = std::mem::replace(&mut cursor.context.inherited.is_detached, true);
    let has_empty_value = cursor.schema.has_empty_value();
    // The elements of an array can be set one by one, so each has to know that it is absent.
    if has_empty_value || matches!(cursor.schema.core().shape, Shape::List(_)) {
        initialise_parts(cursor, mode);
    }
    if !has_empty_value {
        cursor.state.rank = Rank::Absent;
    }
    cursor.context.inherited.is_detached = was_detached;
}

/// Builds a value by starting from `blank` and its defaults, and letting `work` write to that.
pub(super) fn build_from_defaults(
    context: &mut WriteContext<'_>,
    schema: &'static Schema,
    blank: Boxed,
    origin: &Origin,
    mode: WriteMode<'_>,
    work: impl FnOnce(&mut Cursor<'_>),
) -> Option<Built> {
    write_detached(context, schema, Built::bare(blank), |cursor| {
        initialise_parts(cursor, mode);
        cursor.state.rank = rank_of_owner(mode.rank);
        cursor.state.origin = Some(origin.clone());
        work(cursor);
    })
}

pub(super) fn initialise_parts(cursor: &mut Cursor<'_>, mode: WriteMode<'_>) {
    let schema = cursor.schema;
    // With `#[managed(default)]`, the blank value is the type's `Default` and already has content.
    let has_content = schema.about.starts_from_default && !matches!(schema.shape, Shape::Enum(_));
    if has_content {
        init_state_from_value(cursor, None, mode.in_code(Rank::Initial));
    }
    if let Some(members) = cursor.members() {
        return initialise_properties(cursor, &members, has_content, mode);
    }
    match &schema.shape {
        _ if has_content => {}
        Shape::Wrapper(_) => cursor.with_part(Step::Inner, |inner| initialise(inner, mode)),
        Shape::List(list) => {
            for position in 0..list.ops.count(cursor.value) {
                cursor.with_part(Step::Index(position), |element| initialise(element, mode));
            }
        }
        Shape::Lazy(lazy) => (LazyWrites::of(lazy).attach)(cursor, lazy, mode),
        _ => {}
    }
}

fn initialise_properties(
    owner: &mut Cursor<'_>,
    members: &Members,
    has_content: bool,
    mode: WriteMode<'_>,
) {
    owner.state.resize(members.properties.len());
    for (position, property) in members.properties.iter().enumerate() {
        let schema = property.schema();
        // The common shapes have no parts to initialise, which saves making a cursor for them.
        match (&schema.shape, property.default) {
            (Shape::Optional(..) | Shape::List(ListShape { kind: ListKind::Vec, .. }), None) => {}
            (Shape::Scalar(..), None) => {
                if property.options().required || !(has_content || schema.has_empty_value()) {
                    owner.state.child_mut(position).rank = Rank::Absent;
                }
            }
            (_, default) => owner.with_field(position, |field| {
                if !has_content {
                    initialise(field, mode);
                }
                if let Some(default) = default {
                    write_default(field, default, mode);
                }
            }),
        }
    }
}

/// A default that is rejected is not an error yet, since a later write may replace it. Its
/// problems are kept in the state.
fn write_default(field: &mut Cursor<'_>, default: DefaultValue, mode: WriteMode<'_>) {
    let item: Item = unbox((default.make)());
    let origin = item.origin.clone();
    let session = field.session();
    let problems_before = session.problems.len();
    let warnings_before = session.warnings.len();
    // Stays set until the outermost default ends, so that no other branch tries again.
    session.defaults_recurse |= session.nested_defaults >= DEEPEST_DEFAULTS;
    if !session.defaults_recurse {
        session.nested_defaults += 1;
        field.context.inherited.coerces = true;
        mode.in_code(Rank::Default).apply(field, item);
        field.session().nested_defaults -= 1;
    }
    let session = field.session();
    session.warnings.truncate(warnings_before);
    let mut problems = session.problems.split_off(problems_before);
    if session.defaults_recurse && session.nested_defaults == 0 {
        session.defaults_recurse = false;
        let message = format!(
            "the default of {} contains itself, so it would be built forever",
            field.context.subject()
        );
        let problem = Problem::new(ProblemKind::Cycle, message)
            .with_help("remove the default, so that the property starts empty");
        problems = vec![problem.with_path(field.path()).with_origin(origin)];
    }
    if !problems.is_empty() {
        let is_public = matches!(field.context.inherited.secrecy, Secrecy::Public);
        let literal = default.text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let explain = |problem: Problem| {
            let problem =
                problem.with_note("this is the property's default, and nothing replaced it");
            match literal.filter(|_| is_public) {
                Some(literal) => with_advice(problem, literal),
                None => problem,
            }
        };
        field.state.reject_default(problems.into_iter().map(explain).collect());
    }
}
