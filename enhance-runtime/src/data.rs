//! What is written to a property. Setters, files, environment variables, arguments and scripts all arrive
//! in this one form, so one routine merges them all.

use std::sync::Arc;

use crate::erased::{Boxed, Erased};
use crate::keys::plain_value;
use crate::origin::{Derivation, Origin};
use crate::path::Segment;
use crate::schema::{Schema, Shape};
use crate::value::{Map, Value};

/// Data, and where it was written.
pub struct Item {
    /// What was written.
    pub data: Data,
    /// For an entry of a table, this starts at the key.
    pub origin: Origin,
}

/// A key or a name. Most are short, and those are stored without an allocation.
pub type ShortString = smol_str::SmolStr;

/// An entry of a table.
pub struct Entry {
    /// The key as it was written.
    pub key: ShortString,
    /// The value.
    pub item: Item,
}

/// Something to write.
pub enum Data {
    /// A value. Its parts, if it has any, share its origin.
    Value(Value),
    /// A list whose elements have origins of their own.
    List(Vec<Item>),
    /// A table whose entries have origins of their own.
    Table(Vec<Entry>),
    /// A write to one part, which leaves the other parts alone.
    At(Segment, Box<Item>),
    /// A string that the property's type parses as if it came from an environment variable.
    UntypedText(String),
    /// A Rust value, with its own type's schema.
    Typed(Boxed, &'static Schema),
    /// A live link to a provider. It is the engine's `Supplier`.
    Lazy(Arc<Erased>),
    /// Something to add to a collection.
    Add(Box<Data>),
    /// List elements, map keys or the names of container elements, to remove.
    Remove(Box<Data>),
    /// A value that beats the default and loses to anything set.
    Convention(Box<Data>),
    /// A call of an exposed method or a set-method, whose result nobody reads.
    Call(Box<Call>),
    /// Data that was read elsewhere. [`Data::at`] moves the derivation into the origin.
    Derived(Box<Data>, Arc<Derivation>),
    /// The type's empty value.
    Empty,
    /// The property's default.
    Reset,
}

/// A call by name.
pub struct Call {
    /// The method, or the property whose set-method is meant.
    pub name: String,
    /// The arguments, in order.
    pub arguments: Vec<Item>,
}

impl Data {
    /// Gives the data its origin.
    #[inline]
    pub fn at(self, origin: Origin) -> Item {
        match self {
            Self::Derived(data, from) => Item { data: *data, origin: origin.derived(Some(from)) },
            data => Item { data, origin },
        }
    }

    /// Wraps the data so that it adds to a collection. `Empty`, `Reset` and `Convention` keep
    /// their meaning.
    pub fn added(self) -> Self {
        match self {
            Self::Empty | Self::Reset | Self::Convention(_) | Self::Add(_) => self,
            Self::Derived(data, from) => Self::Derived(Box::new(data.added()), from),
            data => Self::Add(Box::new(data)),
        }
    }

    /// Wraps the data so that it is removed from a collection.
    pub fn removed(self) -> Self {
        match self {
            Self::Derived(data, from) => Self::Derived(Box::new(data.removed()), from),
            data => Self::Remove(Box::new(data)),
        }
    }

    /// Whether this is a Rust value of exactly that type.
    #[inline]
    pub fn is_a(&self, schema: &Schema) -> bool {
        matches!(self, Self::Typed(_, own) if own.id() == schema.id())
    }

    /// The plain value of the data, with Rust values read by `read_typed`. What is not a value,
    /// such as a live link, is null.
    pub fn to_value_with(&self, read_typed: fn(&Erased, &'static Schema) -> Value) -> Value {
        let value_of = |item: &Item| item.data.to_value_with(read_typed);
        match self {
            Self::Value(value) => value.clone(),
            Self::UntypedText(text) => text.into(),
            Self::List(elements) => elements.iter().map(value_of).collect(),
            Self::Table(entries) => {
                let pairs = entries.iter().map(|entry| (&*entry.key, value_of(&entry.item)));
                Value::Map(pairs.collect())
            }
            Self::At(Segment::Index(_), item) => Value::List(vec![value_of(item)]),
            Self::At(Segment::Key(key) | Segment::Variable(key), item) => {
                Map::from_iter([(key, value_of(item))]).into()
            }
            Self::Derived(data, _) => data.to_value_with(read_typed),
            Self::Typed(value, schema) => read_typed(&**value, schema),
            Self::Add(data) | Self::Remove(data) | Self::Convention(data) => {
                data.to_value_with(read_typed)
            }
            Self::Lazy(_) | Self::Call(_) | Self::Empty | Self::Reset => Value::Null,
        }
    }

    /// See [`Item::repeatable`].
    pub fn repeatable(&self) -> Option<Self> {
        let copy_entry =
            |entry: &Entry| Some(Entry { key: entry.key.clone(), item: entry.item.repeatable()? });
        Some(match self {
            Self::Call(_) => return None,
            Self::Typed(value, schema) if matches!(schema.core().shape, Shape::Scalar(..)) => {
                Self::Value(plain_value(&**value, schema))
            }
            // As plain data, a struct would be merged into the one that it is meant to replace.
            Self::Typed(..) => return None,
            Self::Value(value) => Self::Value(value.clone()),
            Self::UntypedText(text) => Self::UntypedText(text.clone()),
            Self::List(items) => {
                Self::List(items.iter().map(Item::repeatable).collect::<Option<_>>()?)
            }
            Self::Table(entries) => {
                Self::Table(entries.iter().map(copy_entry).collect::<Option<_>>()?)
            }
            Self::At(segment, item) => Self::At(segment.clone(), Box::new(item.repeatable()?)),
            Self::Lazy(supplier) => Self::Lazy(Arc::clone(supplier)),
            Self::Add(data) => Self::Add(Box::new(data.repeatable()?)),
            Self::Remove(data) => data.repeatable()?.removed(),
            Self::Convention(data) => Self::Convention(Box::new(data.repeatable()?)),
            Self::Derived(data, from) => Self::Derived(Box::new(data.repeatable()?), from.clone()),
            Self::Empty => Self::Empty,
            Self::Reset => Self::Reset,
        })
    }
}

impl Item {
    /// Wraps the item so that it is written at `path` below its target.
    pub fn under(
        self,
        path: impl IntoIterator<Item = Segment, IntoIter: DoubleEndedIterator>,
    ) -> Self {
        path.into_iter().rfold(self, |item, segment| {
            let origin = item.origin.derived(None);
            Data::At(segment, Box::new(item)).at(origin)
        })
    }

    /// Opens one level of a list or table [`Value`], so that callers meet only one form of each.
    pub fn opened(self) -> Self {
        let Self { data, origin } = self;
        let part = |value| Data::Value(value).at(origin.clone());
        let data = match data {
            Data::Value(Value::List(elements)) => {
                Data::List(elements.into_iter().map(part).collect())
            }
            Data::Value(Value::Map(map)) => Data::Table(
                map.into_iter()
                    .map(|(key, value)| Entry { key: key.into(), item: part(value) })
                    .collect(),
            ),
            data => data,
        };
        data.at(origin)
    }

    /// A copy that has the same effect when it is written. There is none of a Rust struct or
    /// collection, which need not be `Clone`, or of a call, which must run only once.
    pub fn repeatable(&self) -> Option<Self> {
        Some(self.data.repeatable()?.at(self.origin.clone()))
    }
}
