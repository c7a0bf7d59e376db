//! The writes that a script or a `model!` has made to an element. `tag_statements.rs` repeats them.

use std::collections::{BTreeMap, HashMap};

use enhance_runtime::data::Item;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::Problem;
use enhance_runtime::value::Value;

/// Tells one script or `model!` from another, by the address of something that its rules share.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Author(usize);

impl Author {
    /// The author of the rules that share `code`.
    pub fn of<T: ?Sized>(code: &T) -> Self {
        Self(std::ptr::from_ref(code).addr())
    }
}

/// What one author has written to an element, in any number of rules.
pub(super) struct Statements {
    pub author: Author,
    /// By the path of the cursor that they were written through.
    pub writes: HashMap<String, EarlierWrites>,
}

/// A write that may have to be repeated.
pub(super) struct EarlierWrite {
    /// Its position among the writes.
    pub number: usize,
    /// The data, wrapped in its path from the cursor.
    pub item: Item,
    /// What it reported, such as that the variant at the time had no such field.
    pub problems: Vec<Problem>,
}

impl EarlierWrite {
    /// Whether `problem` is one of its own. A script may have added a note to it since.
    pub fn has_reported(&self, problem: &Problem) -> bool {
        let is_same =
            |own: &Problem| own.origin() == problem.origin() && own.message() == problem.message();
        self.problems.iter().any(is_same)
    }
}

#[derive(Default)]
pub(super) struct EarlierWrites {
    pub by_path: BTreeMap<Vec<Segment>, Vec<EarlierWrite>>,
    /// What was last written to the tag of the enum at each path.
    pub tags: BTreeMap<Vec<Segment>, Value>,
    pub count: usize,
}

impl EarlierWrites {
    /// Forgets the writes that a new value for `path` replaces. One to `path` itself that has failed
    /// is kept, since only repeating it withdraws its problems.
    pub fn forget_replaced(&mut self, path: &[Segment]) {
        let mut failed = self.by_path.remove(path).unwrap_or_default();
        failed.retain(|write| !write.problems.is_empty());
        self.forget(path);
        if !failed.is_empty() {
            self.by_path.insert(path.to_vec(), failed);
        }
    }

    /// Forgets the writes at and below `path`.
    fn forget(&mut self, path: &[Segment]) {
        for replaced in keys_below(&self.by_path, path) {
            self.by_path.remove(&replaced);
        }
        self.tags.remove(path);
        self.forget_tags_inside(path);
    }

    /// Notes that the enums inside the value at `path` may have to be selected again.
    pub fn forget_tags_inside(&mut self, path: &[Segment]) {
        for inner in keys_below(&self.tags, path).iter().filter(|inner| *inner != path) {
            self.tags.remove(inner);
        }
    }

    /// Forgets the writes to the entries that are being removed from the map at `path`.
    pub fn forget_removed(&mut self, path: &[Segment], removed: Value) {
        let keys = if let Value::List(keys) = removed { keys } else { vec![removed] };
        for key in keys {
            self.forget(&[path, &[Segment::Key(key.to_string())]].concat());
        }
    }
}

/// The paths in `by_path` at and below `ancestor`.
pub(super) fn keys_below<T>(
    by_path: &BTreeMap<Vec<Segment>, T>,
    ancestor: &[Segment],
) -> Vec<Vec<Segment>> {
    let from_ancestor = by_path.range(ancestor.to_vec()..).map(|(path, _)| path);
    from_ancestor.take_while(|path| path.starts_with(ancestor)).cloned().collect()
}
