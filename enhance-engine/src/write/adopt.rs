//! Taking in a value that Rust code made: it gets its state, and its relative paths are resolved.

use enhance_runtime::conversion::{PathHandling, Raw};
use enhance_runtime::data::Data;
use enhance_runtime::keys::key_text;
use enhance_runtime::origin::Origin;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{ScalarKind, ScalarOps, Shape};
use enhance_runtime::state::{Rank, State};
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::mode::WriteMode;
use super::rejection::reject;
use super::scalar::conversion;
use super::shape_writes::LazyWrites;
use crate::type_facts::TypeFacts;

/// Marks the value at `cursor` and all its parts as written at `origin`. Without one the value is
/// a type's `Default`, and what is wrong with it is reported only when the node is finished.
pub(super) fn init_state_from_value(
    cursor: &mut Cursor<'_>,
    origin: Option<&Origin>,
    mode: WriteMode<'_>,
) {
    let schema = cursor.schema;
    if matches!(schema.shape, Shape::Scalar(..) | Shape::Dynamic | Shape::Lazy(_)) {
        *cursor.state = State::default();
    }
    cursor.state.rank = mode.rank;
    cursor.state.origin = origin.cloned();
    // A Rust value need not contain the defaults of its type, but loading an export starts from
    // them. That matters even in a default list, since loading builds each element from scratch.
    cursor.state.set_replacement(mode.rank > Rank::Default || is_list_element(cursor));
    let init_part = |part: &mut Cursor<'_>| init_state_from_value(part, origin, mode);
    match &schema.shape {
        Shape::Scalar(ScalarKind::Path, ops)
            if cursor.context.inherited.paths == PathHandling::Resolve =>
        {
            resolve(cursor, *ops, origin, mode)
        }
        Shape::Optional(..) | Shape::Wrapper(_) => cursor.with_part(Step::Inner, init_part),
        Shape::Struct(_) | Shape::Enum(_) => {
            let count = cursor.members().map_or(0, |members| members.properties.len());
            cursor.state.children_mut().resize_with(count, State::default);
            cursor.with_label(|owner| {
                for position in 0..count {
                    owner.with_field(position, init_part);
                }
            });
        }
        Shape::List(list) if list.kind.has_positions() => {
            let length = list.ops.count(cursor.value);
            cursor.state.children_mut().truncate(length);
            for position in 0..length {
                cursor.with_part(Step::Index(position), init_part);
            }
        }
        Shape::List(set) if TypeFacts::of((set.element)()).has_paths => {
            // Resolving a path changes its place in the set, so the set is emptied and refilled.
            let mut elements = set.ops.drain(cursor.value);
            for (position, element) in elements.iter_mut().enumerate() {
                let context = cursor.context.below(Step::Index(position));
                init_part(&mut Cursor::in_context(
                    &mut **element,
                    (set.element)(),
                    &mut State::default(),
                    context,
                ));
            }
            set.ops.extend(cursor.value, set.ops.build(elements));
        }
        Shape::Map(map) => {
            let keys: Vec<_> =
                map.ops.entries(cursor.value).map(|(key, _)| key_text((map.key)(), key)).collect();
            for key in &keys {
                cursor.with_part(Step::Key(key), init_part);
            }
        }
        Shape::Lazy(lazy) => (LazyWrites::of(lazy).attach)(cursor, lazy, mode),
        _ => {}
    }
}

fn is_list_element(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.context.trail, Trail::Below(_, Step::Index(_)))
}

fn resolve(
    cursor: &mut Cursor<'_>,
    ops: &dyn ScalarOps,
    origin: Option<&Origin>,
    mode: WriteMode<'_>,
) {
    let can_be_absent = !is_list_element(cursor);
    let path = ops.export(cursor.value);
    // An empty path is how a struct literal or `Default` spells "not set".
    if matches!(&path, Value::Path(path) if path.as_os_str().is_empty()) && can_be_absent {
        cursor.state.rank = Rank::Absent;
        return;
    }
    let mut conversion = conversion(&cursor.context.session.scope, false, mode);
    if let Err(rejection) = ops.assign(cursor.value, Raw::of(&path), &mut conversion) {
        let data = Data::Value(path);
        reject(
            &mut cursor.context,
            cursor.schema,
            &data,
            origin.unwrap_or(&Origin::caller()),
            rejection,
        );
        if origin.is_none()
            && let Some(problem) = cursor.context.session.problems.pop()
        {
            cursor.state.reject_default(vec![problem.with_origin(None)]);
        }
    }
}
