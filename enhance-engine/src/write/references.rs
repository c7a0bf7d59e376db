//! What stands for several references in a list of them.

use enhance_runtime::data::{Data, Item};

use crate::lazy::Supplier;

/// Replaces a provider with its producers, and a container, which arrives as a list, with its
/// elements.
pub(super) fn expand_references(items: Vec<Item>) -> Vec<Item> {
    let mut references = Vec::with_capacity(items.len());
    for Item { data, origin } in items {
        match data {
            Data::List(elements) => references.extend(expand_references(elements)),
            Data::Lazy(supplier) => {
                for path in Supplier::of(&supplier).producers() {
                    references.push(Data::Value(path.into()).at(origin.clone()));
                }
            }
            data => references.push(data.at(origin)),
        }
    }
    references
}
