//! Attributing what a user's method changed to its caller, by comparing before and after.

use super::Cursor;
use crate::data::Data;
use crate::erased::Erased;
use crate::origin::Origin;
use crate::read::{Export, View};
use crate::schema::{ErasedCast, Shape};
use crate::session::{Outcome, WriteKind};
use crate::state::Rank;
use crate::value::Value;
use crate::write::{Dialect, How};

#[derive(PartialEq)]
enum Snapshot {
    Struct(Vec<Snapshot>),
    Lazy(u64),
    Leaf(Value),
}

impl Snapshot {
    fn of(view: View<'_>) -> Self {
        match &view.schema.shape {
            Shape::Struct(record) => {
                let field = |position| view.enter(crate::route::Step::Field(position, ""));
                Self::Struct((0..record.properties.len()).filter_map(field).map(Self::of).collect())
            }
            Shape::Lazy(lazy) => Self::Lazy((lazy.cell)(view.value).revision()),
            // Without its state, so that a placeholder shows too.
            _ => {
                let whole = Export { evaluates: false, ..Export::WHOLE };
                Self::Leaf(View::bare(view.value, view.schema).export(whole).unwrap_or_default())
            }
        }
    }
}

impl Cursor<'_> {
    /// Lets `change` write to the value itself, and gives `origin` to each property that differs
    /// afterwards.
    pub fn mutate<R>(
        &mut self,
        origin: &Origin,
        change: impl FnOnce(&mut Erased, Option<ErasedCast>) -> R,
    ) -> R {
        let before = Snapshot::of(self.view());
        let result = change(self.value, self.cast);
        self.attribute(before, origin);
        result
    }

    fn attribute(&mut self, before: Snapshot, origin: &Origin) {
        let how = How::new(&Dialect::CODE, self.spot.session.rank);
        match before {
            Snapshot::Struct(fields) => {
                for (position, before) in fields.into_iter().enumerate() {
                    self.with_field(position, |mut field| field.attribute(before, origin));
                }
            }
            before if before == Snapshot::of(self.view()) => {}
            Snapshot::Leaf(held) if self.obstacle(how) == Some(Outcome::HeldByArgument) => {
                self.record_skipped(
                    Some(self.shown()),
                    WriteKind::Set,
                    Outcome::HeldByArgument,
                    origin,
                );
                let held = Data::Value(held).at(origin.clone());
                if let Some(mut built) =
                    self.spot.build(self.schema, held, How { rank: Rank::Argument, ..how })
                {
                    (self.schema.rust.swap)(self.value, &mut *built.value);
                }
            }
            _ => {
                self.adopt(Some(origin), how);
                self.record(WriteKind::Set);
            }
        }
    }
}
