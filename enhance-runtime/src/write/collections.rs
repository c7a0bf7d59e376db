//! Writing to the parts of lists, maps and free-form values.

use std::collections::HashSet;

use super::{Built, Change, Grammar, How};
use crate::convert::Refusal;
use crate::cursor::{Cursor, Spot};
use crate::data::{Data, Entry, Item};
use crate::erased::{Boxed, cast_mut, unbox};
use crate::field::Field;
use crate::origin::Origin;
use crate::path::{Segment, print_path};
use crate::problem::{Problem, ProblemKind};
use crate::read::{Export, View, key_text, parse_key};
use crate::route::Step;
use crate::schema::{List, ListKind, Schema, Shape};
use crate::session::{Outcome, WriteKind};
use crate::state::Rank;
use crate::value::Value;

impl Cursor<'_> {
    fn dynamic(&self) -> Option<&Value> {
        self.value.downcast_ref()
    }

    fn is_table(&self) -> bool {
        matches!(self.schema.shape, Shape::Map(_)) || matches!(self.dynamic(), Some(Value::Map(_)))
    }

    fn length(&self) -> Option<usize> {
        match &self.schema.shape {
            Shape::List(list) => Some(list.ops.count(self.value)),
            _ => Some(self.dynamic()?.as_list()?.len()),
        }
    }

    pub(super) fn apply_to_collection(&mut self, Item { data, origin }: Item, how: How<'_>) {
        match data {
            Data::At(Segment::Index(position), item) if self.length().is_some() => {
                self.apply_at(position, *item, how)
            }
            Data::At(Segment::Key(_), _) if self.is_table() => {
                self.merge_entries(data.at(origin), how)
            }
            Data::At(segment, _) if !self.dynamic().is_some_and(Value::is_null) => {
                self.spot.has_no_parts::<()>(self.schema, &segment, &origin);
            }
            Data::Table(_) if how.merges() && self.is_table() => {
                self.merge_entries(data.at(origin), how)
            }
            Data::Value(Value::String(_))
                if how.dialect.grammar == Grammar::Words && self.dynamic().is_some() =>
            {
                self.apply_words(data.at(origin), how);
            }
            data if self.appends(&data, how) => self.add(data.at(origin), how),
            data => self.replace(data.at(origin), how),
        }
    }

    /// Whether a source adds `data` to this list.
    pub(super) fn appends(&self, data: &Data, how: How<'_>) -> bool {
        self.spot.terms.appends
            && how.merges()
            && !matches!(data, Data::Empty | Data::Value(Value::Null))
    }

    /// A free-form value has no type to parse text by, so the value that it holds decides.
    fn apply_words(&mut self, item: Item, how: How<'_>) {
        let schema = match self.dynamic() {
            Some(Value::Bool(_)) => bool::field_schema(),
            Some(Value::Number(number)) if number.is_integer() => i128::field_schema(),
            Some(Value::Number(_)) => f64::field_schema(),
            Some(Value::List(_)) => Vec::<String>::field_schema(),
            _ => return self.replace(item, how),
        };
        let origin = item.origin.clone();
        if let Some(parsed) = self.spot.build(schema, item, how) {
            self.replace(Data::Typed(parsed.value, schema).at(origin), how);
        }
    }

    fn apply_at(&mut self, position: usize, item: Item, how: How<'_>) {
        let length = self.length().unwrap_or(0);
        let (origin, problems) = (item.origin.clone(), self.spot.session.problems.len());
        if let Some(mut element) = self.enter(Step::Index(position)) {
            element.apply(item, how);
            if self.state.rank == Rank::Absent && self.spot.session.problems.len() == problems {
                self.touch(&origin, how);
            }
            return;
        }
        let kind =
            if let Shape::List(list) = &self.schema.shape { list.kind } else { ListKind::Vec };
        let help = match kind {
            ListKind::Vec if position == length => {
                return self.add(Data::List(vec![item]).at(origin), how);
            }
            ListKind::Vec => format!("it has {length} so far, so the next one is `[{length}]`"),
            ListKind::Array(_) => format!("it has exactly {length}"),
            ListKind::Set | ListKind::HashSet => {
                "a set has no positions; add to it or replace it".to_owned()
            }
        };
        let message = format!("{} has no element `[{position}]`", self.spot.subject());
        let problem = Problem::new(ProblemKind::UnknownName, message).with_help(help);
        self.spot.below(Step::Index(position)).report(problem, &origin);
    }

    /// Adds one element or many.
    pub(super) fn add(&mut self, item: Item, how: How<'_>) {
        let item = item.opened();
        match &self.schema.shape {
            Shape::Lazy(lazy) if self.schema.grows() => self.add_lazily(lazy, item, how),
            Shape::Optional(_, ops) if ops.get(self.value).is_none() && self.schema.grows() => {
                self.replace(item.data.added().at(item.origin), how);
            }
            Shape::Optional(..) | Shape::Wrapper(_) if self.view().enter(Step::Inner).is_some() => {
                self.within(Step::Inner, |inner| inner.add(item, how));
            }
            Shape::List(list) if self.schema.grows() => self.add_elements(list, item, how),
            _ if self.is_table() => self.transaction(|map| map.merge_entries(item, how)),
            Shape::Dynamic if self.length().is_some() => self.add_values(item, how),
            Shape::Dynamic if self.dynamic().is_some_and(Value::is_null) => {
                self.replace(item.data.added().at(item.origin), how)
            }
            _ => {
                let message =
                    format!("cannot add to {}: it is not a collection", self.spot.subject());
                let problem =
                    Problem::new(ProblemKind::InvalidValue, message).with_help("set it instead");
                self.spot.report(problem, &item.origin);
            }
        }
    }

    fn add_elements(&mut self, list: &List, item: Item, how: How<'_>) {
        let (length, origin) = (self.length().unwrap_or(0), item.origin.clone());
        let elements = self.spot.elements_to_add(item, (list.element)(), how);
        let Some(mut more) = self.spot.build_elements(list, elements, length, &origin, how) else {
            return;
        };
        let shown = self.show(&more);
        if !self.admits_addition(&shown, &origin, how) {
            return;
        }
        if list.kind.has_positions() {
            self.journal(|_| Change::Lengthened(length));
            list.ops.extend(self.value, more.value);
            self.state.children_mut().resize_with(length, Default::default);
            self.state.children_mut().append(more.state.children_mut());
        } else {
            self.join(list, list.ops.drain(&mut *more.value));
        }
        self.note_addition(shown, &origin, how);
    }

    /// Adds to a set one by one, to learn which elements are new without reading the whole set.
    fn join(&mut self, set: &List, elements: Vec<Boxed>) {
        let mut joined = HashSet::new();
        for element in elements {
            let (text, length) = (key_text((set.element)(), &*element), self.length());
            set.ops.extend(self.value, set.ops.build(vec![element]));
            if self.length() != length {
                joined.insert(text);
            }
        }
        self.journal(|_| Change::Joined(joined));
    }

    fn add_values(&mut self, item: Item, how: How<'_>) {
        let Shape::List(list) = &Vec::<Value>::field_schema().shape else { return };
        let (length, origin) = (self.length().unwrap_or(0), item.origin.clone());
        let elements = self.spot.elements_to_add(item, self.schema, how);
        let Some(Built { value, state: mut states }) =
            self.spot.build_elements(list, elements, length, &origin, how)
        else {
            return;
        };
        let more = Built::written(Box::new(Value::List(unbox(value))), &origin, how);
        let shown = self.show(&more);
        if !self.admits_addition(&shown, &origin, how) {
            return;
        }
        self.journal(|_| Change::Lengthened(length));
        if let (Value::List(held), Value::List(more)) = (cast_mut(self.value), unbox(more.value)) {
            held.extend(more);
        }
        self.state.children_mut().resize_with(length, Default::default);
        self.state.children_mut().append(states.children_mut());
        self.note_addition(shown, &origin, how);
    }

    pub(super) fn admits_addition(
        &mut self,
        shown: &Option<Value>,
        origin: &Origin,
        how: How<'_>,
    ) -> bool {
        let obstacle = self.obstacle(how);
        if let Some(outcome) = obstacle {
            self.record_skipped(shown.clone(), WriteKind::Add, outcome, origin);
        }
        obstacle.is_none()
    }

    pub(super) fn note_addition(&mut self, shown: Option<Value>, origin: &Origin, how: How<'_>) {
        self.mark(origin, self.state.rank.max(how.rank));
        self.record_as(shown, WriteKind::Add, origin);
    }

    /// Merges a table into a map, key by key.
    pub(super) fn merge_entries(&mut self, item: Item, how: How<'_>) {
        let Item { data, origin } = item.opened();
        let before = self.spot.session.problems.len();
        match data {
            Data::Table(entries) => {
                let mut table = self.reborrow();
                table.start_table(&entries);
                entries
                    .into_iter()
                    .for_each(|Entry { key, item }| table.merge_entry(&key, item, how));
            }
            Data::At(Segment::Key(key), item) => self.merge_entry(&key, *item, how),
            Data::Add(data) => return self.merge_entries(data.at(origin), how),
            Data::Typed(_, own) if matches!(own.core().shape, Shape::Map(_)) => {
                return self.merge_entries(Data::Value(data.to_value()).at(origin), how);
            }
            // Rust code passes a map as a list of pairs.
            Data::List(pairs) if !how.merges() => {
                pairs.into_iter().for_each(|pair| self.merge_entries(pair, how))
            }
            Data::Value(Value::String(text))
                if text.is_empty() && how.dialect.grammar == Grammar::Words => {}
            data => self.refuse(&data, &origin, Refusal::WrongKind),
        }
        if self.spot.session.problems.len() == before {
            self.touch(&origin, how);
        }
    }

    fn start_table(&mut self, entries: &[Entry]) {
        let Shape::Map(map) = &self.schema.shape else { return };
        self.spot.report_equal_keys((map.key)(), entries);
        // Emptying a map again takes all its entries back, so they need no notes of their own.
        if !self.keeps_history() && !self.view().holds_something() {
            self.journal(|_| Change::Filled);
            self.spot.terms.is_detached = true;
        }
        map.ops.reserve(self.value, entries.len());
        self.state.entries_mut().reserve(entries.len());
    }

    fn merge_entry(&mut self, key: &str, item: Item, how: How<'_>) {
        let (key_schema, value_schema) = match &self.schema.shape {
            Shape::Map(map) => ((map.key)(), (map.value)()),
            _ => (String::field_schema(), self.schema),
        };
        let (parsed, key) = match parse_key(key_schema, key) {
            Ok(parsed) => parsed,
            Err(refusal) => {
                return self.spot.refuse_key(key_schema, key, refusal, &item.origin);
            }
        };
        let is_there = match &self.schema.shape {
            Shape::Map(map) => map.ops.get(self.value, &*parsed).is_some(),
            _ => self.dynamic().is_some_and(|table| table.get(&key).is_some()),
        };
        if is_there {
            return self.within(Step::Key(&key), |entry| entry.apply(item, how));
        }
        let origin = item.origin.clone();
        let Some(Built { value, state }) =
            self.spot.below(Step::Key(&key)).build(value_schema, item, how)
        else {
            return;
        };
        if self.spot.terms.is_held && how.rank < Rank::Argument {
            return self.record_skipped(None, WriteKind::Add, Outcome::HeldByArgument, &origin);
        }
        match (&self.schema.shape, self.value.downcast_mut()) {
            (_, Some(Value::Map(table))) => drop(table.insert(unbox(parsed), unbox(value))),
            (Shape::Map(map), _) => map.ops.insert(self.value, parsed, value),
            _ => return,
        }
        self.state.entries_mut().insert(key.to_string(), state);
        self.journal(|_| Change::Inserted(key.to_string()));
        if self.spot.session.history.is_some() {
            self.within(Step::Key(&key), |entry| entry.record(how.kind()));
        }
    }
}

impl Spot<'_> {
    /// Decides whether `item` is one element or many. A list given to a list of lists is one element
    /// unless it holds lists itself.
    pub(super) fn elements_to_add(
        &mut self,
        Item { data, origin }: Item,
        element: &'static Schema,
        how: How<'_>,
    ) -> Vec<Item> {
        let nests = matches!(element.core().shape, Shape::List(_));
        let is_list = |data: &Data| match data {
            Data::Typed(_, own) => matches!(own.core().shape, Shape::List(_)),
            data => matches!(data, Data::List(_) | Data::Value(Value::List(_)) | Data::At(..)),
        };
        match data {
            Data::List(elements) if !nests || elements.iter().all(|it| is_list(&it.data)) => {
                elements
            }
            Data::Value(Value::String(text)) if how.dialect.grammar == Grammar::Words => {
                self.split_words(&text, &origin)
            }
            Data::Typed(value, own)
                if own.rust.id != element.rust.id
                    && !nests
                    && matches!(own.core().shape, Shape::List(_)) =>
            {
                let list = View::bare(&*value, own).export(Export::READ).unwrap_or_default();
                self.elements_to_add(Data::Value(list).at(origin).opened(), element, how)
            }
            one => vec![one.at(origin)],
        }
    }

    /// Reports a path that goes on where the value has no such part.
    pub(super) fn has_no_parts<T>(
        &mut self,
        schema: &'static Schema,
        segment: &Segment,
        origin: &Origin,
    ) -> Option<T> {
        let part = print_path(std::slice::from_ref(segment));
        let problem =
            Problem::new(ProblemKind::UnknownName, format!("{} has no `{part}`", self.subject()));
        let is_list = matches!(schema.core().shape, Shape::List(_));
        let problem = match part.parse::<usize>() {
            Ok(position) if is_list => {
                problem.with_help(format!("write `[{position}]`, with no dot"))
            }
            _ => problem,
        };
        self.session.has_missed = true;
        self.report(
            problem.with_note(format!("accepted: {}", schema.accepts())).concealing_value(true),
            origin,
        );
        None
    }
}
