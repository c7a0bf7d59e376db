//! Writing environment variables, whose names are matched against the value that receives them.

use super::{Dialect, How};
use crate::cursor::Cursor;
use crate::data::Entry;
use crate::origin::Origin;
use crate::path::{Segment, push_segments};
use crate::problem::wording::{listing, nearest};
use crate::problem::{Problem, ProblemKind};
use crate::read::{after_variable_word, variable_word};
use crate::schema::Shape;

impl Cursor<'_> {
    /// Writes variables, each keyed by its name less the prefix. The environment has no order, so
    /// they are given one: a variant's tag before its fields, and list elements by position.
    pub fn write_variables(&mut self, variables: Vec<Entry>, dialect: &Dialect) {
        self.apply_variables(variables, How::new(dialect, self.spot.session.rank));
    }

    pub(super) fn apply_variables(&mut self, variables: Vec<Entry>, how: How<'_>) {
        let mut writes = Vec::new();
        for Entry { key, item } in variables {
            let mut paths = self.view().find_variable(&key);
            match paths.len() {
                0 => self.spot.warn(self.unmatched(&key, &item.origin), &item.origin),
                1 => writes.extend(paths.pop().map(|path| (path, item))),
                _ => self.spot.report(ambiguous_variable(&self.path(), &paths), &item.origin),
            }
        }
        let schema = self.schema;
        writes.sort_by_cached_key(|(path, _)| {
            let rank = |segment: &Segment| match segment {
                Segment::Index(position) => (*position, String::new()),
                Segment::Key(key) | Segment::Variable(key) => {
                    let is_tag = schema.reaches(
                        |it| matches!(&it.shape, Shape::Enum(choice) if choice.tag == Some(key)),
                    );
                    (usize::from(!is_tag), key.clone())
                }
            };
            path.iter().map(rank).collect::<Vec<_>>()
        });
        for [(path, first), (other, second)] in writes.array_windows() {
            if path == other {
                let mut whole = self.path();
                push_segments(&mut whole, path);
                let problem =
                    Problem::new(ProblemKind::Duplicate, format!("`{whole}` is set twice"))
                        .with_note(format!("it is also set by the {}", first.origin))
                        .with_help("unset one of the two");
                self.spot.report(problem.with_path(whole).concealing_value(true), &second.origin);
            }
        }
        writes.into_iter().for_each(|(path, item)| self.apply(item.under(path), how));
    }

    fn unmatched(&self, name: &str, origin: &Origin) -> Problem {
        let view = self.view().unwrapped();
        let problem = Problem::new(
            ProblemKind::UnknownName,
            format!("no property of {} matches, so it is ignored", view.title(&self.path())),
        );
        let mut known = Vec::new();
        view.walk(&crate::route::Trail::Root(""), &mut |trail, part| {
            if part.property.is_some_and(|(_, it)| !it.is_internal() && !it.is_flattened())
                && !matches!(part.schema.core().shape, Shape::Struct(_))
                && known.len() < MOST_SUGGESTED
            {
                known.push(variable_word(&trail.path()));
            }
        });
        let known = || known.iter().map(String::as_str);
        let is_below =
            |word: &&str| after_variable_word(word, name).is_some_and(|it| !it.is_empty());
        let prefix = origin.variable().and_then(|it| it.strip_suffix(name)).unwrap_or_default();
        let whole = |words: Vec<&str>| {
            listing(&words.iter().map(|word| format!("{prefix}{word}")).collect::<Vec<_>>(), "or")
        };
        match (known().filter(is_below).collect::<Vec<_>>(), nearest(name, known())) {
            (below, _) if !below.is_empty() => {
                problem.with_help(format!("it names a table; set {}", whole(below)))
            }
            (_, near) if near.is_empty() || near == [name] => problem,
            (_, near) => problem.with_help(format!("did you mean {}?", whole(near))),
        }
    }
}

const MOST_SUGGESTED: usize = 500;

/// The problem with a variable whose name can mean each of `paths` below `root`.
pub fn ambiguous_variable(root: &str, paths: &[Vec<Segment>]) -> Problem {
    let print = |segments: &Vec<Segment>| {
        let mut path = root.to_owned();
        push_segments(&mut path, segments);
        path
    };
    let printed: Vec<_> = paths.iter().map(print).collect();
    Problem::new(ProblemKind::Ambiguous, format!("the name could mean {}", listing(&printed, "or")))
        .with_help("write `__` between two levels to tell them apart")
}
