//! Letting a block set an enum's tag after its fields.
//!
//! Selecting another variant discards the fields of the one before. Arguments avoid that by looking
//! ahead, but a script can compute the tag or skip it. So a block remembers its writes, and repeats
//! those that a tag has discarded: `store.retries = 9; store.type = "cloud"` writes the 9 twice.

use std::collections::BTreeMap;

use enhance_engine::destination::Stop;
use enhance_engine::read::{Located, View};
use enhance_engine::type_facts::TypeFacts;
use enhance_engine::write::Cursor;
use enhance_runtime::data::Item;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::Problem;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::Rank;

/// A write that may have to be repeated.
struct EarlierWrite {
    /// Its position among the writes of the block.
    number: usize,
    /// The data, wrapped in its path from the element.
    item: Item,
    /// What it reported, such as that the variant at the time had no such field.
    problems: Vec<Problem>,
}

/// The writes of one rule, by their paths in its element.
#[derive(Default)]
pub(super) struct EarlierWrites {
    by_path: BTreeMap<Vec<Segment>, Vec<EarlierWrite>>,
    count: usize,
}

/// Whether anything in `element` can be an enum with a tag.
pub(super) fn may_have_tags(element: View<'_>) -> bool {
    let facts = TypeFacts::of(element.schema);
    facts.has_tagged_enums || facts.has_extensibles
}

impl EarlierWrites {
    /// Writes `item`, which is wrapped in `path`, and remembers it.
    pub fn write(
        &mut self,
        element: &mut Cursor<'_>,
        path: Vec<Segment>,
        item: Item,
        options: &SourceOptions,
    ) {
        let copy = item.repeatable();
        let problems_before = element.session().problems.len();
        element.write_whole(item, options);
        if let Some(item) = copy {
            let problems = element.session().problems[problems_before..].to_vec();
            self.count += 1;
            let write = EarlierWrite { number: self.count, item, problems };
            self.by_path.entry(path).or_default().push(write);
        }
    }

    /// Forgets the writes at and below `path`, whose value is being replaced.
    pub fn forget(&mut self, path: &[Segment]) {
        for replaced in self.paths_below(path) {
            self.by_path.remove(&replaced);
        }
    }

    /// If `written` is the path of a tag, takes the writes to repeat, in their order: those that
    /// failed, and those to a field that the new variant has but that is no longer set. Their
    /// problems are withdrawn, since repeating them reports any that still apply.
    pub fn take_discarded(
        &mut self,
        element: &mut Cursor<'_>,
        written: &[Segment],
    ) -> Vec<(Vec<Segment>, Item)> {
        let Some((_, enum_path)) = written.split_last() else { return Vec::new() };
        if self.by_path.is_empty() || !is_tag(element.view(), written) {
            return Vec::new();
        }
        let mut discarded = Vec::new();
        for path in self.paths_below(enum_path) {
            let Some(field) = path.get(..written.len()).filter(|field| *field != written) else {
                continue;
            };
            let is_unset = is_unset(element.view(), field);
            let writes = self.by_path.entry(path.clone()).or_default();
            let taken = writes.extract_if(.., |write| is_unset || !write.problems.is_empty());
            discarded.extend(taken.map(|write| (path.clone(), write)));
        }
        discarded.sort_by_key(|(_, write)| write.number);
        for (_, write) in &discarded {
            element.session().problems.retain(|problem| !write.problems.contains(problem));
        }
        discarded.into_iter().map(|(path, write)| (path, write.item)).collect()
    }

    fn paths_below(&self, ancestor: &[Segment]) -> Vec<Vec<Segment>> {
        let from_ancestor = self.by_path.range(ancestor.to_vec()..).map(|(path, _)| path);
        from_ancestor.take_while(|path| path.starts_with(ancestor)).cloned().collect()
    }
}

fn is_tag(element: View<'_>, path: &[Segment]) -> bool {
    let Some((_, enum_path)) = path.split_last() else { return false };
    let found = element.locate(enum_path).unwrap_or_else(|not_found| not_found.at);
    let with_tag = Located { rest: &path[enum_path.len() - found.rest.len()..], ..found };
    with_tag.destinations().iter().any(|destination| destination.stop == Stop::AtTag)
}

/// Whether the field exists, and has at most its default.
fn is_unset(element: View<'_>, field: &[Segment]) -> bool {
    let is_unset = |part: View<'_>| part.state.highest_rank() <= Rank::Default;
    let Ok(found) = element.locate(field) else { return false };
    if found.rest.is_empty() {
        return is_unset(found.view);
    }
    // The enum is inside a `Property`.
    let Ok(Some(held)) = found.view.peek_held() else { return false };
    held.view().locate(found.rest).is_ok_and(|inner| is_unset(inner.view))
}
