//! What is written to a property. Setters, files, variables, arguments and scripts all arrive
//! in this one form, so one routine merges them all.

use crate::erased::Boxed;
use crate::lazy::Supplier;
use crate::origin::Origin;
use crate::path::Segment;
use crate::schema::Schema;
use crate::value::Value;

/// Data, and where it was written.
pub struct Item {
    /// What was written.
    pub data: Data,
    /// For an entry of a table, this starts at the key.
    pub origin: Origin,
}

/// An entry of a table.
pub struct Entry {
    /// The key as it was written.
    pub key: String,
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
    /// Text that is parsed by the property's type, as a variable's is, whatever the grammar around it.
    Words(String),
    /// A Rust value, with its own type's schema.
    Typed(Boxed, &'static Schema),
    /// A live link.
    Lazy(Supplier),
    /// Something to add to a collection.
    Add(Box<Data>),
    /// A value that beats the default and loses to anything set.
    Convention(Box<Data>),
    /// A call of an exposed method or a set-method, whose result nobody reads.
    Call(Box<Call>),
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
    pub fn at(self, origin: Origin) -> Item {
        Item { data: self, origin }
    }

    /// Wraps the data so that it adds to a collection. `Empty`, `Reset` and `Convention` keep
    /// their meaning.
    pub fn added(self) -> Self {
        match self {
            Self::Empty | Self::Reset | Self::Convention(_) | Self::Add(_) => self,
            data => Self::Add(Box::new(data)),
        }
    }
}

impl Item {
    /// Wraps the item so that it is written at `path` below its target.
    pub fn under(
        self,
        path: impl IntoIterator<Item = Segment, IntoIter: DoubleEndedIterator>,
    ) -> Self {
        path.into_iter().rfold(self, |item, segment| {
            let origin = item.origin.clone();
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
                map.into_iter().map(|(key, value)| Entry { key, item: part(value) }).collect(),
            ),
            data => data,
        };
        data.at(origin)
    }

    /// A copy, unless the item holds a Rust value, which cannot be cloned.
    pub fn try_clone(&self) -> Option<Self> {
        Some(clone_data(&self.data)?.at(self.origin.clone()))
    }
}

fn clone_data(data: &Data) -> Option<Data> {
    let items = |items: &[Item]| items.iter().map(Item::try_clone).collect::<Option<Vec<_>>>();
    let entry =
        |entry: &Entry| Some(Entry { key: entry.key.clone(), item: entry.item.try_clone()? });
    Some(match data {
        Data::Value(value) => Data::Value(value.clone()),
        Data::List(elements) => Data::List(items(elements)?),
        Data::Table(entries) => Data::Table(entries.iter().map(entry).collect::<Option<_>>()?),
        Data::At(segment, item) => Data::At(segment.clone(), Box::new(item.try_clone()?)),
        Data::Words(text) => Data::Words(text.clone()),
        Data::Typed(..) => return None,
        Data::Lazy(supplier) => Data::Lazy(supplier.clone()),
        Data::Add(data) => Data::Add(Box::new(clone_data(data)?)),
        Data::Convention(data) => Data::Convention(Box::new(clone_data(data)?)),
        Data::Call(call) => Data::Call(Box::new(Call {
            name: call.name.clone(),
            arguments: items(&call.arguments)?,
        })),
        Data::Empty => Data::Empty,
        Data::Reset => Data::Reset,
    })
}
