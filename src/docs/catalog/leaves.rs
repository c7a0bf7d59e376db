//! The parts of an element that have a default of their own.

use enhance_engine::destination::{Destination, Stop};
use enhance_engine::history::Record;
use enhance_engine::read::View;
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::route::Step;
use enhance_runtime::schema::Shape;

use super::survey::keys_of;

/// A property that is not a struct or a container. A flattened one has the path of its owner.
pub(super) struct Leaf<'v> {
    pub keys: Vec<String>,
    pub path: String,
    pub view: View<'v>,
}

impl<'v> Leaf<'v> {
    fn new(keys: Vec<String>, view: View<'v>) -> Self {
        let segments: Vec<_> = keys.iter().cloned().map(Segment::Key).collect();
        Self { path: print_path(&segments), keys, view }
    }

    pub fn is_flattened(&self) -> bool {
        self.view.property.is_some_and(|(_, property)| property.is_flattened())
    }

    /// Whether `record` is a write to this flattened part, and not to another part of its owner.
    pub fn is_chosen_by(&self, record: &Record) -> bool {
        let Some(keys) = keys_of(&record.path).filter(|keys| keys.starts_with(&self.keys)) else {
            return false;
        };
        let Some(key) = keys.get(self.keys.len()) else { return true };
        if self.view.schema.is_keyed() {
            return self.view.unwrapped().enter(Step::Key(key)).is_some();
        }
        let destinations = Destination::root(self.view.schema).follow(&[Segment::Key(key.clone())]);
        destinations.iter().any(|destination| destination.stop != Stop::Missing)
    }
}

pub(super) fn find_leaves<'v>(view: View<'v>, keys: &[String], leaves: &mut Vec<Leaf<'v>>) {
    let held = view.unwrapped();
    if !matches!(held.schema.shape, Shape::Struct(_)) {
        return;
    }
    held.each_part(&mut |step, part| match step {
        _ if part.is_internal() => {}
        Step::Flattened(_) if !matches!(part.schema.core().shape, Shape::Struct(_)) => {
            leaves.push(Leaf::new(keys.to_vec(), part));
        }
        Step::Flattened(_) => find_leaves(part, keys, leaves),
        Step::Field(_, name) | Step::Extension(name) => {
            let keys = [keys, &[name.to_owned()]].concat();
            match part.unwrapped().schema.shape {
                Shape::Struct(_) => find_leaves(part, &keys, leaves),
                Shape::Container(_) => {}
                _ => leaves.push(Leaf::new(keys, part)),
            }
        }
        _ => {}
    });
}
