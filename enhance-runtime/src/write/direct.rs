//! Writing scalars straight into a property that has no options, where nothing has to be kept of
//! its old value. Most writes are of this kind. Anything out of the ordinary is left to the general
//! routine, which also words every message.

use super::{Grammar, How};
use crate::convert::{Conversion, Leniency, Raw};
use crate::cursor::Cursor;
use crate::data::{Data, Item};
use crate::erased::Erased;
use crate::read::Fields;
use crate::route::Trail;
use crate::schema::{List, ListKind, ScalarKind, Shape};
use crate::session::{KeptPath, Outcome, WriteKind};
use crate::state::{Rank, State};
use crate::value::Value;

impl Cursor<'_> {
    /// Writes to the property at `position`, or gives `item` back.
    pub(super) fn write_directly(
        &mut self,
        fields: &Fields,
        position: usize,
        mut item: Item,
        how: How<'_>,
    ) -> Option<Item> {
        let (property, session) = (&fields.properties[position], &*self.spot.session);
        let is_ordinary = property.options.is_none()
            && !property.is_flattened()
            && how.rank == Rank::Set
            && how.dialect.grammar != Grammar::Words
            && !session.has_arguments
            && (self.spot.terms.is_detached || session.journal.is_none());
        if !is_ordinary {
            return Some(item);
        }
        let leniency = if self.view().coerces() { Leniency::Coerce } else { Leniency::Strict };
        let mut conversion =
            Conversion::new(how.dialect.scope.as_ref().unwrap_or(&session.scope), leniency);
        let field = (fields.access.field_mut)(self.value, position);
        let is_assigned = assign(field, &property.schema().shape, &mut item.data, &mut conversion);
        // After a warning the general routine writes the same value again, and reports it.
        if !is_assigned || conversion.warning.is_some() {
            return Some(item);
        }
        let shown = match &property.schema().shape {
            Shape::Scalar(_, ops) if self.keeps_history() && !self.spot.terms.is_secret => {
                Some(ops.export((fields.access.field)(self.value, position)))
            }
            _ => None,
        };
        let is_recorded = shown.is_some();
        if is_recorded {
            let path = match self.spot.trail {
                Trail::Root(_) => KeptPath::Own(property.name),
                trail => KeptPath::Printed(trail.path_of(property.name)),
            };
            self.push_record(path, shown, WriteKind::Set, Outcome::Applied, &item.origin);
        }
        let state = self.state.child_mut(position);
        state.overwrite(how.rank, item.origin);
        if let Data::List(elements) = item.data
            && !elements.is_empty()
        {
            let mut states = Vec::with_capacity(elements.len());
            states.extend(elements.into_iter().map(|it| State::at(how.rank, it.origin)));
            *state.children_mut() = states;
        }
        if self.keeps_history() && !is_recorded {
            self.within(fields.step(position), |field| field.record(WriteKind::Set));
        }
        None
    }
}

/// Says whether `field` took `data`. Text that needs no conversion is moved out of `data`.
fn assign(field: &mut Erased, shape: &Shape, data: &mut Data, how: &mut Conversion<'_>) -> bool {
    match (shape, data) {
        (Shape::Scalar(ScalarKind::Text, _), Data::Value(Value::String(text))) => {
            field.downcast_mut().map(|field| std::mem::swap(field, text)).is_some()
        }
        (Shape::Scalar(_, ops), data) => {
            scalar(data).is_some_and(|raw| ops.assign(field, raw, how).is_ok())
        }
        (Shape::Optional(inner, _), data) => match (&inner().shape, scalar(data)) {
            (Shape::Scalar(_, ops), Some(raw)) => ops.assign_some(field, raw, how).is_ok(),
            _ => false,
        },
        (Shape::List(List { element, kind: ListKind::Vec, .. }), Data::List(elements)) => {
            let Shape::Scalar(_, ops) = &element().shape else { return false };
            let mut raws = elements.iter().filter_map(|element| scalar(&element.data));
            raws.clone().count() == elements.len()
                && ops.assign_all(field, &mut raws, elements.len(), how).is_ok()
        }
        _ => false,
    }
}

fn scalar(data: &Data) -> Option<Raw<'_>> {
    let Data::Value(value) = data else { return None };
    Some(Raw::of(value)).filter(|raw| !matches!(raw, Raw::Other(_)))
}
