//! Building a new value from data, apart from the place that it is meant for.

use super::{Grammar, How};
use crate::convert::{Conversion, Raw, Refusal};
use crate::cursor::{Cursor, Spot};
use crate::data::{Data, Item};
use crate::erased::Boxed;
use crate::origin::Origin;
use crate::problem::{Problem, ProblemKind};
use crate::route::Step;
use crate::schema::{List, ListKind, ScalarKind, ScalarOps, Schema, Shape};
use crate::state::State;
use crate::value::{Map, Value};

/// A value and its state, not yet in any place.
pub(crate) struct Built {
    pub value: Boxed,
    pub state: State,
}

impl Built {
    pub fn written(value: Boxed, origin: &Origin, how: How<'_>) -> Self {
        Self { value, state: State::written(how.rank, origin) }
    }

    fn map(self, wrap: impl FnOnce(Boxed) -> Boxed) -> Self {
        Self { value: wrap(self.value), ..self }
    }
}

impl Spot<'_> {
    /// Lets `work` write to `built` as if it stood here, and gives it back unless that failed.
    pub(crate) fn work_on(
        &mut self,
        schema: &'static Schema,
        mut built: Built,
        work: impl FnOnce(&mut Cursor<'_>),
    ) -> Option<Built> {
        self.unless_reported(|spot| {
            let mut spot = spot.reborrow();
            (spot.terms.is_detached, spot.terms.is_held, spot.terms.appends) = (true, false, false);
            work(&mut Cursor {
                value: &mut *built.value,
                schema,
                state: &mut built.state,
                cast: None,
                spot,
            });
            Some(built)
        })
    }

    /// Starts from `blank` and its defaults, and lets `work` write to that.
    pub(super) fn start_from(
        &mut self,
        schema: &'static Schema,
        blank: Boxed,
        origin: &Origin,
        how: How<'_>,
        work: impl FnOnce(&mut Cursor<'_>),
    ) -> Option<Built> {
        self.work_on(schema, Built::bare(blank), |cursor| {
            cursor.initialise_parts();
            (cursor.state.rank, cursor.state.origin) =
                (how.rank.min(crate::state::Rank::Set), Some(origin.clone()));
            work(cursor);
        })
    }

    /// A new `schema` from `item`, or nothing if a problem was reported.
    pub(crate) fn build(
        &mut self,
        schema: &'static Schema,
        item: Item,
        how: How<'_>,
    ) -> Option<Built> {
        let Item { data, origin } = match schema.shape {
            Shape::Scalar(..) => item,
            _ => item.opened(),
        };
        match (data, &schema.shape) {
            (Data::Typed(value, own), _) if own.rust.id == schema.rust.id => {
                let built = Built::bare(value);
                self.work_on(schema, built, |cursor| cursor.adopt(Some(&origin), how))
            }
            (Data::Words(text), _) => self.build(
                schema,
                Data::Value(text.into()).at(origin),
                How::new(&how.dialect.for_words(), how.rank),
            ),
            (Data::Convention(data), _) => self.build(schema, data.at(origin), how),
            (data, Shape::Optional(inner, ops)) if how.clears(&data, inner()) => {
                Some(Built::written(ops.build(None), &origin, how))
            }
            (data, Shape::Optional(inner, ops)) => {
                Some(self.build(inner(), data.at(origin), how)?.map(|value| ops.build(Some(value))))
            }
            (data, Shape::Wrapper(wrapper)) => {
                Some(self.build((wrapper.inner)(), data.at(origin), how)?.map(wrapper.wrap))
            }
            (data, Shape::Lazy(lazy)) => self.fill(schema, (lazy.blank)(), data.at(origin), how),
            (data, Shape::Container(ops)) => self.fill(schema, ops.blank(), data.at(origin), how),
            (data, Shape::List(list)) => self.build_list(schema, list, data.at(origin), how),
            (data @ (Data::Lazy(_) | Data::Reset), _) | (data, Shape::Opaque) => {
                self.refused(schema, &data, &origin)
            }
            (data @ Data::Typed(_, own), shape) if !is_other_record(own, shape) => {
                self.build(schema, Data::Value(data.to_value()).at(origin), how)
            }
            (data, Shape::Scalar(kind, ops)) => {
                self.build_scalar(schema, kind, *ops, data.at(origin), how)
            }
            (Data::Empty, Shape::Struct(record)) => {
                self.start_from(schema, (record.blank)(), &origin, how, |_| {})
            }
            (data @ (Data::Table(_) | Data::At(..) | Data::Call(_)), Shape::Struct(record)) => {
                self.fill(schema, (record.blank)(), data.at(origin), how)
            }
            (data, Shape::Enum(choice)) => self.build_variant(schema, choice, data.at(origin), how),
            (Data::Empty, Shape::Map(map)) => Some(Built::written(map.ops.empty(), &origin, how)),
            (data, Shape::Map(map)) => {
                self.build_table(schema, map.ops.empty(), data.at(origin), how)
            }
            (data, Shape::Dynamic) => self.build_dynamic(schema, data.at(origin), how),
            (data, Shape::Struct(_)) => self.refused(schema, &data, &origin),
        }
    }

    pub(super) fn refused<T>(
        &mut self,
        schema: &'static Schema,
        data: &Data,
        origin: &Origin,
    ) -> Option<T> {
        self.refuse(schema, data, origin, Refusal::WrongKind);
        None
    }

    fn fill(
        &mut self,
        schema: &'static Schema,
        blank: Boxed,
        item: Item,
        how: How<'_>,
    ) -> Option<Built> {
        self.start_from(schema, blank, &item.origin.clone(), how, |cursor| cursor.apply(item, how))
    }

    fn build_table(
        &mut self,
        schema: &'static Schema,
        empty: Boxed,
        item: Item,
        how: How<'_>,
    ) -> Option<Built> {
        self.start_from(schema, empty, &item.origin.clone(), how, |cursor| {
            cursor.merge_entries(item, how)
        })
    }

    fn build_scalar(
        &mut self,
        schema: &'static Schema,
        kind: &ScalarKind,
        ops: &dyn ScalarOps,
        item: Item,
        how: How<'_>,
    ) -> Option<Built> {
        let converted;
        let value = match item.data {
            // Text needs no conversion, and moving it saves a copy.
            Data::Value(Value::String(text)) if matches!(kind, ScalarKind::Text) => {
                return Some(Built::written(Box::new(text), &item.origin, how));
            }
            Data::Value(ref value) => value,
            Data::At(ref segment, _) => return self.has_no_parts(schema, segment, &item.origin),
            Data::Empty => {
                converted = empty_scalar(kind);
                &converted
            }
            ref data => {
                converted = data.to_value();
                &converted
            }
        };
        let value = self.convert(schema, value, &item, how, |raw, how| ops.build(raw, how))?;
        Some(Built::written(value, &item.origin, how))
    }

    /// Runs one scalar conversion of `value`, which `item` stands for, and reports how it went.
    pub(super) fn convert<T>(
        &mut self,
        schema: &'static Schema,
        value: &Value,
        item: &Item,
        how: How<'_>,
        convert: impl FnOnce(Raw<'_>, &mut Conversion<'_>) -> Result<T, Refusal>,
    ) -> Option<T> {
        let scope = how.dialect.scope.as_ref().unwrap_or(&self.session.scope);
        let mut conversion = Conversion::new(scope, self.leniency(how.dialect.grammar));
        let converted = if value.is_null() {
            Err(Refusal::WrongKind)
        } else {
            convert(Raw::of(value), &mut conversion)
        };
        if let Some((kind, warning)) = conversion.warning.filter(|_| converted.is_ok()) {
            self.warn(Problem::new(kind, format!("{}: {warning}", self.subject())), &item.origin);
        }
        converted.map_err(|refusal| self.refuse(schema, &item.data, &item.origin, refusal)).ok()
    }

    fn build_list(
        &mut self,
        schema: &'static Schema,
        list: &List,
        Item { data, origin }: Item,
        how: How<'_>,
    ) -> Option<Built> {
        let element = (list.element)();
        let elements = match data {
            Data::List(elements) => elements,
            Data::Empty => {
                let length = if let ListKind::Array(length) = list.kind { length } else { 0 };
                (0..length).map(|_| Data::Empty.at(origin.clone())).collect()
            }
            Data::Value(Value::String(text)) if how.dialect.grammar == Grammar::Words => {
                self.split_words(&text, &origin)
            }
            Data::Typed(_, own)
                if own.core().rust.id != element.core().rust.id
                    && matches!(own.core().shape, Shape::List(_)) =>
            {
                return self.build(schema, Data::Value(data.to_value()).at(origin), how);
            }
            Data::At(..) | Data::Add(_) if schema.grows() => {
                return self.fill(schema, list.ops.build(Vec::new()), data.at(origin), how);
            }
            Data::Value(Value::Null)
            | Data::Lazy(_)
            | Data::Reset
            | Data::At(..)
            | Data::Add(_)
            | Data::Call(_) => {
                return self.refused(schema, &data, &origin);
            }
            one if self.terms.coerces => vec![one.at(origin.clone())],
            one => return self.refused(schema, &one, &origin),
        };
        if matches!(list.kind, ListKind::Array(length) if length != elements.len()) {
            let refusal = Refusal::because(format!("its length is {}", elements.len()));
            self.refuse(schema, &Data::List(elements), &origin, refusal);
            return None;
        }
        self.build_elements(list, elements, 0, &origin, how)
    }

    /// A list of `elements`, whose paths count from `first`.
    pub(super) fn build_elements(
        &mut self,
        list: &List,
        elements: Vec<Item>,
        first: usize,
        origin: &Origin,
        how: How<'_>,
    ) -> Option<Built> {
        self.unless_reported(|spot| {
            let mut state = State::written(how.rank, origin);
            let mut values = Vec::with_capacity(elements.len());
            let mut states = Vec::with_capacity(elements.len());
            for (position, element) in elements.into_iter().enumerate() {
                let mut spot = spot.below(Step::Index(first + position));
                let Some(built) = spot.build((list.element)(), element, how) else { continue };
                if list.kind.has_positions() {
                    states.push(built.state);
                } else {
                    built.report_gaps((list.element)(), &mut spot, origin);
                }
                values.push(built.value);
            }
            if !states.is_empty() {
                *state.children_mut() = states;
            }
            let is_whole = !matches!(list.kind, ListKind::Array(length) if length != values.len());
            is_whole.then(|| Built { value: list.ops.build(values), state })
        })
    }

    fn build_dynamic(
        &mut self,
        schema: &'static Schema,
        Item { data, origin }: Item,
        how: How<'_>,
    ) -> Option<Built> {
        match data {
            Data::Table(_) | Data::At(..) => {
                self.build_table(schema, Box::new(Value::Map(Map::new())), data.at(origin), how)
            }
            Data::List(_) | Data::Add(_) => {
                let empty = Box::new(Value::List(Vec::new()));
                self.fill(schema, empty, data.added().at(origin), how)
            }
            Data::Value(value) => Some(Built::written(Box::new(value), &origin, how)),
            Data::Empty => Some(Built::written(Box::new(Value::Null), &origin, how)),
            data => self.refused(schema, &data, &origin),
        }
    }
}

impl Built {
    /// For a value whose state is about to be dropped: what only that state knows has to be
    /// reported now.
    fn report_gaps(&self, schema: &'static Schema, spot: &mut Spot<'_>, origin: &Origin) {
        if self.state.holds_extensions() {
            let message = format!("{} cannot keep extra properties", spot.subject());
            let problem = Problem::new(ProblemKind::Unsupported, message).with_note(
                "the elements of a set, and those that are added to a lazy list, have none",
            );
            spot.report(problem.concealing_value(true), origin);
        }
        if schema.core().all_properties().next().is_some() {
            let view = crate::read::View::new(&*self.value, schema, &self.state);
            view.check(&spot.trail.path(), origin, &mut spot.session.problems);
        }
    }
}

/// One struct or enum is never read as another, however alike their properties are.
fn is_other_record(own: &'static Schema, target: &Shape) -> bool {
    let is_record = |shape: &Shape| matches!(shape, Shape::Struct(_) | Shape::Enum(_));
    is_record(&own.shape) && !matches!(target, Shape::Dynamic | Shape::Map(_))
}

/// Null, which is refused, for a kind with no empty value.
fn empty_scalar(kind: &ScalarKind) -> Value {
    match kind {
        ScalarKind::Bool => false.into(),
        ScalarKind::Integer { non_zero: false, .. }
        | ScalarKind::Float
        | ScalarKind::BigInteger
        | ScalarKind::BigDecimal => 0.into(),
        ScalarKind::Text => "".into(),
        ScalarKind::Duration => "0s".into(),
        ScalarKind::Choice(variants) => {
            variants.iter().find(|it| it.is_default).map(|it| it.name).into()
        }
        _ => Value::Null,
    }
}
