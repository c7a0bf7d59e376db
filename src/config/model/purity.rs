//! What the rule of a table depends on, for the cache.

use enhance_engine::read::value_of;
use enhance_runtime::data::{Data, Item};

/// Feeds everything about `item` that can affect the finished element: its shape, values and origins.
pub(super) fn describe(item: &Item, feed: &mut dyn FnMut(&[u8])) {
    feed(format!("{:?}", (item.origin.to_string(), item.origin.style())).as_bytes());
    describe_data(&item.data, feed);
}

fn describe_data(data: &Data, feed: &mut dyn FnMut(&[u8])) {
    match data {
        Data::List(elements) => {
            feed(format!("list of {};", elements.len()).as_bytes());
            for element in elements {
                describe(element, feed);
            }
        }
        Data::Table(entries) => {
            let keys: Vec<_> = entries.iter().map(|entry| &entry.key).collect();
            feed(format!("table of {keys:?}").as_bytes());
            for entry in entries {
                describe(&entry.item, feed);
            }
        }
        Data::At(segment, item) => {
            feed(format!("at {segment:?}").as_bytes());
            describe(item, feed);
        }
        Data::Add(data) => {
            feed(b"add");
            describe_data(data, feed);
        }
        Data::Remove(data) => {
            feed(b"remove");
            describe_data(data, feed);
        }
        scalar => feed(format!("{:?}", value_of(scalar)).as_bytes()),
    }
}
