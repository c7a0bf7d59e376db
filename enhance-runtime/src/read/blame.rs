//! Where the parts of a value were set, for a validator that refuses it as a whole.

use super::{Export, View};
use crate::origin::{Origin, Place};
use crate::problem::Problem;
use crate::problem::wording::brief;
use crate::route::{Step, Trail};
use crate::schema::Shape;

/// More lines than this would bury the message.
const MOST_NOTES: usize = 8;

/// A property that was written.
struct Suspect {
    /// Whether the validator's reason holds its name.
    is_named: bool,
    origin: Origin,
    note: String,
}

impl View<'_> {
    /// Adds a line for each value in here that was written, saying where. Those that `reason`
    /// names come first, and the first of them is where the problem points.
    pub fn blame(&self, mut problem: Problem, path: &str, reason: &str) -> Problem {
        let mut suspects = Vec::new();
        self.gather_suspects(&Trail::Root(path), reason, &mut suspects);
        // Variables and arguments are the latest word, and the easiest to overlook.
        suspects.sort_by_key(|it| (!it.is_named, !matches!(it.origin.place(), Place::Named(_))));
        if let Some(named) = suspects.first().filter(|first| first.is_named) {
            problem = problem.with_origin(named.origin.clone());
        }
        let rest = suspects.len().saturating_sub(MOST_NOTES);
        let notes = suspects.into_iter().take(MOST_NOTES).map(|suspect| suspect.note);
        let more = (rest > 0).then(|| format!("and {rest} more were set"));
        notes.chain(more).fold(problem, Problem::with_note)
    }

    fn gather_suspects(&self, trail: &Trail<'_>, reason: &str, suspects: &mut Vec<Suspect>) {
        self.unwrapped().each_part_on(trail, &mut |trail, part| {
            let Trail::Below(_, Step::Field(_, name) | Step::Extension(name) | Step::Extra(name)) =
                trail
            else {
                return;
            };
            let shape = &part.unwrapped().schema.shape;
            if part.is_internal() || matches!(shape, Shape::Container(_)) {
                return;
            }
            if !part.is_secret && (matches!(shape, Shape::Struct(_)) || name.is_empty()) {
                return part.gather_suspects(trail, reason, suspects);
            }
            let Some(origin) = part.origin() else { return };
            let is_live = part.lazy_cell().is_some_and(|cell| cell.is_live());
            let shown = Export { evaluates: false, ..Export::REPORT };
            let value = part.export(shown).ok().filter(|_| !is_live);
            let value = value.map(|value| format!(" to {}", brief(&value))).unwrap_or_default();
            let note = format!("`{}` was set{value} at {origin}", trail.path());
            let mut words = reason.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c));
            suspects.push(Suspect { is_named: words.any(|word| word == *name), origin, note });
        });
    }
}
