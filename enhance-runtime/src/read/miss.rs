//! Paths that lead nowhere, and what is said of them.

use super::{Located, View};
use crate::path::{Segment, print_path, push_segments};
use crate::problem::wording::suggestion;
use crate::problem::{Problem, ProblemKind};
use crate::route::{Step, print_route};
use crate::schema::Shape;
use crate::state::Rank;

/// A path that leads nowhere. It holds no message, so that asking costs little.
pub struct Miss<'a, 'p> {
    /// Where the path stopped. The first of the remaining segments is the one that failed.
    pub at: Located<'a, 'p>,
    pub(super) is_ambiguous: bool,
}

impl Miss<'_, '_> {
    /// Whether the path stopped at an `Option` that holds nothing, or a value not yet set.
    pub fn is_absence(&self) -> bool {
        let View { schema, state, .. } = self.at.view;
        matches!(
            (&schema.shape, state.rank),
            (Shape::Optional(..), _) | (Shape::Enum(_), Rank::Absent)
        )
    }

    /// Names the segment that failed and suggests its siblings, for a search that started at `root`.
    pub fn problem(&self, root: &str) -> Problem {
        let Located { view, route, rest } = &self.at;
        let parent = print_route(root, route);
        let whole = self.at.path(root);
        let problem = match (&view.schema.shape, &rest[0]) {
            _ if self.is_absence() && view.is_flattened => Problem::new(
                ProblemKind::Missing,
                format!("`{whole}` is absent: nothing has set it"),
            ),
            _ if self.is_absence() => Problem::new(
                ProblemKind::Missing,
                format!("`{whole}` is absent, because `{parent}` is not set"),
            ),
            (Shape::Container(ops), _) if ops.pending(view.value) > 0 => unbuilt(&parent),
            (Shape::Enum(choice), Segment::Key(name))
                if choice.tag.is_none() && !matches!(route.last(), Some(Step::Label(_))) =>
            {
                let current = choice.variants[(choice.current)(view.value)].name;
                let message =
                    format!("`{parent}` has no `{name}`, because its variant is `{current}`");
                Problem::new(ProblemKind::UnknownName, message)
            }
            (Shape::Struct(_) | Shape::Enum(_), Segment::Key(name)) => {
                view.unresolved(&parent, name, self.is_ambiguous)
            }
            (_, segment) => {
                let mut keys = Vec::new();
                view.each_part(&mut |step, _| match step {
                    Step::Key(key) if !view.is_secret => keys.push(key.to_owned()),
                    _ => {}
                });
                if let Shape::Container(ops) = &view.schema.shape {
                    keys.extend(ops.elements(view.value).iter().map(|it| it.name().to_owned()));
                }
                no_such_part(&parent, segment, keys.iter().map(String::as_str))
            }
        };
        problem.with_path(whole)
    }
}

pub(super) fn no_such_part<'k>(
    parent: &str,
    segment: &Segment,
    keys: impl Iterator<Item = &'k str>,
) -> Problem {
    let name = print_path(std::slice::from_ref(segment));
    let mut whole = parent.to_owned();
    push_segments(&mut whole, std::slice::from_ref(segment));
    let problem = Problem::new(ProblemKind::UnknownName, format!("`{parent}` has no `{name}`"))
        .with_path(whole);
    match segment {
        Segment::Index(_) => problem,
        Segment::Key(key) | Segment::Variable(key) => {
            problem.with_help(suggestion(key, keys, "keys"))
        }
    }
}

pub(super) fn unbuilt(path: &str) -> Problem {
    let subject = if path.is_empty() { "a container".to_owned() } else { format!("`{path}`") };
    Problem::new(ProblemKind::Missing, format!("the elements of {subject} are not built yet"))
        .with_path(path)
        .with_help("they are built when their owner is finished or closed; read them after that")
}
