//! Where the parts of a value were set, for a validator that rejects it as a whole.

use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::Problem;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::Shape;
use enhance_runtime::wording::brief;

use crate::read::{Export, View};
use crate::sorting::sort_by_key;

/// More lines than this would bury the message.
const MOST_NOTES: usize = 8;

/// A property that was written.
struct WrittenProperty {
    /// Whether the validator's reason has its name in it.
    is_named: bool,
    origin: Origin,
    note: String,
}

/// Adds a note for each value in `view` that was written, saying where. Those that the validator's
/// `reason` names come first, and the problem points at the first of them.
pub fn add_origin_notes(mut problem: Problem, view: View<'_>, path: &str, reason: &str) -> Problem {
    let mut written = Vec::new();
    gather(view, &Trail::Root(path), reason, &mut written);
    // Environment variables and arguments come next: they override files, and are easy to overlook.
    sort_by_key(&mut written, |property| {
        (!property.is_named, !matches!(property.origin.place(), Place::Named(_)))
    });
    if let Some(first) = written.first()
        && first.is_named
    {
        problem = problem.with_origin(first.origin.clone());
    }
    let left_out = written.len().saturating_sub(MOST_NOTES);
    problem =
        problem.with_notes(written.into_iter().take(MOST_NOTES).map(|property| property.note));
    if left_out > 0 { problem.with_note(format!("and {left_out} more were set")) } else { problem }
}

fn gather(view: View<'_>, trail: &Trail<'_>, reason: &str, written: &mut Vec<WrittenProperty>) {
    view.unwrapped().each_part_on(trail, &mut |trail, part| {
        let name = match trail {
            Trail::Below(_, Step::Field(_, name) | Step::Extension(name) | Step::Extra(name)) => {
                Some(*name)
            }
            Trail::Below(_, Step::Flattened(_)) => None,
            _ => return,
        };
        let shape = &part.unwrapped().schema.shape;
        if part.is_internal() || matches!(shape, Shape::Container(_)) {
            return;
        }
        if !part.secrecy.is_secret() && (matches!(shape, Shape::Struct(_)) || name.is_none()) {
            return gather(part, trail, reason, written);
        }
        let Some(origin) = part.origin() else { return };
        let value = match part.export(Export::REPORT.unevaluated()) {
            Ok(value) if !part.is_live() => format!(" to {}", brief(&value)),
            _ => String::new(),
        };
        let note = format!("`{}` was set{value} at {origin}", trail.path());
        let mut words = reason.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c));
        written.push(WrittenProperty {
            is_named: words.any(|word| Some(word) == name),
            origin,
            note,
        });
    });
}
