//! Putting a finished value in its place, and keeping the record of it.

use super::{Built, Change, How};
use crate::cursor::Cursor;
use crate::data::{Data, Item};
use crate::origin::Origin;
use crate::read::{Export, View};
use crate::route::{Step, Trail};
use crate::schema::Shape;
use crate::session::{KeptPath, Outcome, Record, WriteKind};
use crate::state::Rank;
use crate::value::Value;

const SHOWN: Export = Export { evaluates: false, ..Export::REPORT };

impl How<'_> {
    pub(super) fn kind(self) -> WriteKind {
        if self.rank == Rank::Convention { WriteKind::Convention } else { WriteKind::Set }
    }
}

impl Cursor<'_> {
    /// Why a write to this value must give way, if it must.
    pub(crate) fn obstacle(&self, how: How<'_>) -> Option<Outcome> {
        let is_held = || self.spot.terms.is_held || self.state.highest_rank() == Rank::Argument;
        if self.spot.session.has_arguments && how.rank < Rank::Argument && is_held() {
            Some(Outcome::HeldByArgument)
        } else {
            (how.rank == Rank::Convention && self.state.rank > how.rank)
                .then_some(Outcome::AlreadySet)
        }
    }

    pub(super) fn replace(&mut self, item: Item, how: How<'_>) {
        if let (Shape::Scalar(_, ops), Data::Value(value)) = (&self.schema.shape, &item.data)
            && self.spot.terms.is_detached
            && self.obstacle(how).is_none()
        {
            // Nothing has to be kept of the old value, which saves building the new one apart.
            let assigned = self.spot.convert(self.schema, value, &item, how, |raw, how| {
                ops.assign(self.value, raw, how)
            });
            if assigned.is_some() {
                self.state.overwrite(how.rank, item.origin);
            }
            return;
        }
        let origin = item.origin.clone();
        if let Some(built) = self.spot.build(self.schema, item, how) {
            self.commit(built, &origin, how);
        }
    }

    pub(super) fn commit(&mut self, mut built: Built, origin: &Origin, how: How<'_>) {
        let kind = how.kind();
        if let Some(outcome) = self.obstacle(how) {
            return self.record_skipped(self.show(&built), kind, outcome, origin);
        }
        let displaces = self.state.is_replacement || self.view().holds_something();
        // A collection that takes the place of an empty one lacks nothing.
        built.state.is_replacement &= !self.schema.grows();
        built.state.is_replacement |= displaces && how.rank > Rank::Default;
        self.exchange(&mut built);
        self.journal(|_| Change::Replaced(built));
        self.record(kind);
    }

    pub(super) fn exchange(&mut self, other: &mut Built) {
        (self.schema.rust.swap)(self.value, &mut *other.value);
        std::mem::swap(self.state, &mut other.state);
        if matches!(self.schema.shape, Shape::Struct(_)) {
            self.state.swap_extensions(&mut other.state);
        }
    }

    /// Notes that a part of this value was written, which holds none of the other parts.
    pub(super) fn touch(&mut self, origin: &Origin, how: How<'_>) {
        self.mark(origin, self.state.rank.max(how.rank.min(Rank::Set)));
    }

    pub(super) fn mark(&mut self, origin: &Origin, rank: Rank) {
        self.journal(|cursor| Change::Marked(cursor.state.origin.clone(), cursor.state.rank));
        (self.state.origin, self.state.rank) = (Some(origin.clone()), rank);
    }

    pub(super) fn keeps_history(&self) -> bool {
        self.spot.session.history.is_some() && !self.spot.terms.is_detached
    }

    /// This value as a record shows it.
    pub(crate) fn shown(&self) -> Value {
        self.view().export(SHOWN).unwrap_or_default()
    }

    /// A value meant for this place as a record shows it, if records are kept.
    pub(super) fn show(&self, built: &Built) -> Option<Value> {
        let schema = match &self.schema.shape {
            Shape::Lazy(lazy) if (*built.value).type_id() != self.schema.rust.id => (lazy.inner)(),
            _ => self.schema,
        };
        let mut view = View::new(&*built.value, schema, &built.state);
        view.is_secret = self.spot.terms.is_secret;
        self.keeps_history().then(|| view.export(SHOWN).unwrap_or_default())
    }

    /// Records the write that gave this value its content, property by property.
    pub fn record(&mut self, kind: WriteKind) {
        if !self.keeps_history() {
            return;
        }
        let mut history = self.spot.session.history.take().unwrap_or_default();
        let actor = &self.spot.session.actor;
        each_leaf(self.view(), &self.spot.trail, &mut |trail, leaf| {
            let is_live = leaf.lazy_cell().is_some_and(|cell| cell.is_live());
            history.push(Record {
                path: KeptPath::Printed(trail.path()),
                value: (!is_live).then(|| leaf.export(SHOWN).unwrap_or_default()),
                kind: if leaf.state.rank > Rank::Default { kind } else { WriteKind::Default },
                outcome: Outcome::Applied,
                origin: leaf.origin().or_else(|| leaf.state.origin.clone()),
                actor: actor.clone(),
            });
        });
        self.spot.session.history = Some(history);
    }

    pub(super) fn record_as(&mut self, value: Option<Value>, kind: WriteKind, origin: &Origin) {
        self.record_skipped(value, kind, Outcome::Applied, origin);
    }

    pub(crate) fn record_skipped(
        &mut self,
        value: Option<Value>,
        kind: WriteKind,
        outcome: Outcome,
        origin: &Origin,
    ) {
        if self.keeps_history() {
            self.push_record(KeptPath::Printed(self.path()), value, kind, outcome, origin);
        }
    }

    pub(super) fn push_record(
        &mut self,
        path: KeptPath,
        value: Option<Value>,
        kind: WriteKind,
        outcome: Outcome,
        origin: &Origin,
    ) {
        let (origin, actor) = (Some(origin.clone()), self.spot.session.actor.clone());
        let history = self.spot.session.history.get_or_insert_default();
        // Many elements have one write, and giving spare room back costs more than it saves.
        if history.capacity() == 0 {
            *history = Vec::with_capacity(1);
        }
        history.push(Record { path, value, kind, outcome, origin, actor });
    }
}

/// Visits the properties inside structs, and everything else as a whole.
fn each_leaf(view: View<'_>, trail: &Trail<'_>, visit: &mut dyn FnMut(&Trail<'_>, View<'_>)) {
    if matches!(view.schema.shape, Shape::Scalar(..)) {
        return visit(trail, view);
    }
    let held = view.unwrapped();
    if !matches!(held.schema.shape, Shape::Struct(_)) || view.is_secret {
        return visit(trail, view);
    }
    held.each_part(&mut |step: Step<&str>, part| {
        if !part.is_internal() {
            each_leaf(part, &Trail::Below(trail, step), visit);
        }
    });
}
