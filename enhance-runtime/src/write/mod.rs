//! The one routine that merges data into a value, whatever its source.
//!
//! Whatever replaces a value is first built apart and then swapped in, so a refused write changes
//! nothing. Operations of many writes run in a [transaction](Cursor::transaction).

mod adopt;
mod build;
mod collections;
mod commit;
mod dialect;
mod direct;
mod enums;
mod initial;
mod keys;
mod lazy;
mod members;
mod quick;
mod replace;
mod undo;
mod variables;
mod words;

pub(crate) use build::Built;
pub use dialect::{Dialect, Grammar};
pub(crate) use quick::{Writer, quick_set};
pub(crate) use undo::{Change, Undo};
pub use variables::ambiguous_variable;

use crate::convert::Refusal;
use crate::cursor::Cursor;
use crate::data::{Data, Item};
use crate::origin::Origin;
use crate::path::{Segment, parse_path_or_report};
use crate::route::Step;
use crate::schema::{Schema, Shape};
use crate::session::Outcome;
use crate::state::Rank;
use crate::value::Value;

/// The terms of one write.
#[derive(Clone, Copy)]
pub(crate) struct How<'a> {
    pub dialect: &'a Dialect,
    pub rank: Rank,
}

impl<'a> How<'a> {
    pub fn new(dialect: &'a Dialect, rank: Rank) -> Self {
        Self { dialect, rank }
    }

    /// Whether a table is merged into a map key by key, as opposed to replacing it.
    fn merges(self) -> bool {
        self.dialect.grammar != Grammar::Code
    }

    /// Whether `data` empties an option of `inner`.
    fn clears(self, data: &Data, inner: &'static Schema) -> bool {
        match (data, self.dialect.grammar) {
            (Data::Value(Value::Null) | Data::Empty, _) => true,
            (Data::Value(Value::String(text)), Grammar::Words) => text.is_empty(),
            (Data::Table(entries), Grammar::Toml) => {
                entries.is_empty() && inner.core().is_cleared_by_empty_table()
            }
            _ => false,
        }
    }
}

impl Data {
    fn is_a(&self, schema: &Schema) -> bool {
        matches!(self, Self::Typed(_, own) if own.rust.id == schema.rust.id)
    }

    /// Whether writing it can succeed in part.
    fn has_several_writes(&self) -> bool {
        match self {
            Self::Table(_) | Self::Value(Value::Map(_)) | Self::Typed(..) => true,
            Self::At(_, item) => item.data.has_several_writes(),
            Self::Add(data) | Self::Convention(data) => data.has_several_writes(),
            _ => false,
        }
    }
}

impl Cursor<'_> {
    /// Merges `item` into this value. Problems are reported to the session, and the writes around
    /// a refused one stand.
    pub fn write(&mut self, item: Item, dialect: &Dialect) {
        let rank = self.spot.session.rank;
        self.spot.session.has_arguments |= rank == Rank::Argument;
        self.apply(item, How::new(dialect, rank));
    }

    /// [`write`](Self::write) from Rust code or a script: all of `item` or none of it.
    pub fn write_whole(&mut self, item: Item, dialect: &Dialect) {
        if !item.data.has_several_writes() {
            return self.write(item, dialect);
        }
        self.transaction(|cursor| cursor.write(item, dialect));
    }

    /// Writes to the property at `path`.
    pub fn write_path(&mut self, path: &str, item: Item) {
        match parse_path_or_report(path) {
            Ok(path) => self.write_whole(item.under(path), &Dialect::CODE),
            Err(problem) => self.report(problem.with_origin(item.origin)),
        }
    }

    /// The setter of the property at `position`. The compiler has checked that it may be written.
    pub fn write_field(&mut self, position: usize, item: Item) {
        let Some(fields) = self.fields().filter(|it| position < it.properties.len()) else {
            return;
        };
        let how = How::new(&Dialect::CODE, self.spot.session.rank);
        let Some(item) = self.write_directly(&fields, position, item, how) else { return };
        self.warn_of_use(position, &item.origin);
        if matches!(item.data, Data::Reset) {
            return self.reset_field(position, &item.origin);
        }
        self.with_field(position, |mut field| field.write_whole(item, &Dialect::CODE));
    }

    /// The set-method of the property at `position`: it adds to a collection, and sets all else.
    pub fn call_set_method(&mut self, position: usize, Item { data, origin }: Item) {
        let property = self.fields().and_then(|fields| fields.properties.get(position));
        let grows = property.is_some_and(|property| property.schema().grows());
        self.write_field(position, if grows { data.added() } else { data }.at(origin));
    }

    pub(crate) fn apply(&mut self, item: Item, how: How<'_>) {
        let Item { data, origin } = item.opened();
        let schema = self.schema;
        match (data, &schema.shape) {
            (Data::At(Segment::Variable(name), item), _) if !schema.core().is_container() => {
                self.apply_variables(vec![crate::data::Entry { key: name, item: *item }], how);
            }
            (Data::Words(text), _) => self.apply(
                Data::Value(text.into()).at(origin),
                How::new(&how.dialect.for_words(), how.rank),
            ),
            (Data::Convention(data), _) => self.apply_convention(data.at(origin), how),
            (data, Shape::Container(ops)) if !data.is_a(schema) => {
                self.journal(|cursor| Change::Requested(ops.pending(cursor.value)));
                ops.write(self.reborrow(), data.at(origin), how.dialect);
            }
            (Data::Reset, Shape::Struct(record)) => {
                (0..record.properties.len())
                    .for_each(|position| self.reset_field(position, &origin));
            }
            (Data::Add(data), _) => self.add(data.at(origin), how),
            // As a table, a struct gives way to an argument only where that argument wrote.
            (data, Shape::Struct(_))
                if data.is_a(schema) && self.obstacle(how) == Some(Outcome::HeldByArgument) =>
            {
                self.apply(Data::Value(data.to_value()).at(origin), how)
            }
            (data, _) if data.is_a(schema) => self.replace(data.at(origin), how),
            (data, Shape::Lazy(lazy)) => self.apply_lazy(lazy, data.at(origin), how),
            (data, Shape::Optional(inner, ops))
                if how.clears(&data, inner()) || ops.get(self.value).is_none() =>
            {
                self.replace(data.at(origin), how);
            }
            (data, Shape::Optional(..) | Shape::Wrapper(_)) => {
                self.within(Step::Inner, |inner| inner.apply(data.at(origin), how))
            }
            (data @ (Data::Table(_) | Data::At(..) | Data::Call(_)), Shape::Struct(_)) => {
                self.merge_members(data.at(origin), how)
            }
            (data, Shape::Enum(choice)) => self.apply_variant(choice, data.at(origin), how),
            (data, Shape::List(_) | Shape::Map(_) | Shape::Dynamic) => {
                self.apply_to_collection(data.at(origin), how)
            }
            (data, _) => self.replace(data.at(origin), how),
        }
    }

    fn apply_convention(&mut self, Item { data, origin }: Item, how: How<'_>) {
        // As a table, a struct fills just the properties that nobody has set.
        let is_struct = matches!(self.view().unwrapped().schema.shape, Shape::Struct(_));
        let data = match data {
            Data::Typed(..) if is_struct && self.state.highest_rank() > Rank::Convention => {
                Data::Value(data.to_value())
            }
            data => data,
        };
        self.apply(data.at(origin), How { rank: how.rank.min(Rank::Convention), ..how });
    }

    fn refuse(&mut self, data: &Data, origin: &Origin, refusal: Refusal) {
        self.spot.refuse(self.schema, data, origin, refusal);
    }
}

impl Schema {
    /// Whether elements can be added to a property of this type.
    #[doc(hidden)]
    pub fn grows(&'static self) -> bool {
        match &self.core().shape {
            Shape::List(list) => !matches!(list.kind, crate::schema::ListKind::Array(_)),
            shape => matches!(shape, Shape::Map(_)),
        }
    }
}
