//! Recording writes in a model's history.

use enhance_runtime::origin::Origin;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::MASK;
use enhance_runtime::state::Rank;
use enhance_runtime::value::Value;

use super::cursor::Cursor;
use super::journal::Built;
use crate::history::{Record, RecordedPath, SecretDigest, WriteKind, WriteOutcome};
use crate::read::{Export, View};

/// Whether writes to this value are recorded.
#[inline]
pub(super) fn is_recording(cursor: &Cursor<'_>) -> bool {
    cursor.context.session.history.is_some() && !cursor.context.inherited.is_detached
}

/// What a write of this rank is called, if it replaces a value.
pub(super) fn kind_of(rank: Rank) -> WriteKind {
    if rank == Rank::Convention { WriteKind::Convention } else { WriteKind::Set }
}

/// A value as a record shows it.
pub(super) fn shown(view: View<'_>) -> Value {
    view.export(Export::REPORT.unevaluated()).unwrap_or_default()
}

/// The digest of `view`, if what a record shows of it is masked anywhere.
fn digest(view: View<'_>, shown: &Value) -> Option<SecretDigest> {
    fn is_masked(shown: &Value) -> bool {
        match shown {
            Value::List(elements) => elements.iter().any(is_masked),
            Value::Map(entries) => entries.values().any(is_masked),
            scalar => scalar.as_str() == Some(MASK),
        }
    }

    if !is_masked(shown) {
        return None;
    }
    view.export(Export::READ.unevaluated()).ok().as_ref().map(SecretDigest::of)
}

/// A value that is meant for this place as a record shows it, if records are kept.
pub(super) fn shown_built(cursor: &Cursor<'_>, built: &Built) -> Option<Value> {
    if !is_recording(cursor) {
        return None;
    }
    // What is meant for a `Property<T>` is usually a `T`.
    let schema = match &cursor.schema.shape {
        Shape::Lazy(lazy) if (*built.value).type_id() != cursor.schema.id() => (lazy.inner)(),
        _ => cursor.schema,
    };
    Some(shown(
        View::new(&*built.value, schema, &built.state).within(cursor.context.inherited.secrecy),
    ))
}

/// Records one write to the value at `cursor`, applied or skipped.
pub(super) fn record_write(
    cursor: &mut Cursor<'_>,
    value: Option<Value>,
    kind: WriteKind,
    outcome: WriteOutcome,
    origin: &Origin,
) {
    if is_recording(cursor) {
        let path = recorded_path(cursor, &cursor.context.trail);
        let is_held = outcome == WriteOutcome::Applied
            && matches!(kind, WriteKind::Set | WriteKind::Convention);
        let digest =
            value.as_ref().filter(|_| is_held).and_then(|shown| digest(cursor.view(), shown));
        push_record(cursor, path, value, kind, outcome, origin);
        if let Some(record) = cursor.session().history.as_mut().and_then(|all| all.last_mut()) {
            record.digest = digest;
        }
    }
}

/// The path of `trail`, as the next record of the cursor's element keeps it.
#[inline]
pub(super) fn recorded_path(cursor: &Cursor<'_>, trail: &Trail<'_>) -> RecordedPath {
    RecordedPath::of(trail, cursor.context.session.history.as_deref().unwrap_or_default())
}

#[inline]
pub(super) fn push_record(
    cursor: &mut Cursor<'_>,
    path: RecordedPath,
    value: Option<Value>,
    kind: WriteKind,
    outcome: WriteOutcome,
    origin: &Origin,
) {
    let session = &mut *cursor.context.session;
    let history = session.history.get_or_insert_default();
    // Many elements have one write, and a `Vec` would start with room for four.
    if history.capacity() == 0 {
        *history = Vec::with_capacity(1);
    }
    history.push(Record {
        path,
        value,
        digest: None,
        kind,
        outcome,
        origin: Some(origin.clone()),
        actor: session.actor.clone(),
    });
}

/// Records the write that gave the value at `cursor` its content, property by property.
pub(super) fn record_content(cursor: &mut Cursor<'_>, kind: WriteKind) {
    if !is_recording(cursor) {
        return;
    }
    let mut history = cursor.context.session.history.take().unwrap_or_default();
    let actor = &cursor.context.session.actor;
    each_leaf(cursor.view(), &cursor.context.trail, &mut |trail, leaf| {
        let value = (!leaf.is_live()).then(|| shown(leaf));
        history.push(Record {
            path: RecordedPath::of(trail, &history),
            digest: value.as_ref().and_then(|shown| digest(leaf, shown)),
            value,
            kind: if leaf.state.rank > Rank::Default { kind } else { WriteKind::Default },
            outcome: WriteOutcome::Applied,
            origin: leaf.origin().or_else(|| leaf.state.origin.clone()),
            actor: actor.clone(),
        });
    });
    cursor.context.session.history = Some(history);
}

/// Visits the properties inside structs, and everything else as a whole.
fn each_leaf(view: View<'_>, trail: &Trail<'_>, visit: &mut dyn FnMut(&Trail<'_>, View<'_>)) {
    let held = view.unwrapped();
    if !matches!(held.schema.shape, Shape::Struct(_)) || view.secrecy.is_secret() {
        return visit(trail, view);
    }
    held.each_part_on(trail, &mut |trail, part| {
        if !part.is_internal() {
            each_leaf(part, trail, visit);
        }
    });
}
