//! What surrounds a message that user code wrote about a value: where its parts were set, and no
//! secrets.

use super::{Export, View};
use crate::origin::{Origin, Place};
use crate::problem::Problem;
use crate::problem::wording::{MASK, brief};
use crate::route::{Step, Trail};
use crate::schema::Shape;
use crate::value::Value;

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

    /// Takes the secrets in this value out of a message that user code wrote.
    pub fn mask_secrets(&self, mut message: String) -> String {
        fn mask(value: &Value, message: &mut String) {
            match value {
                Value::List(elements) => elements.iter().for_each(|element| mask(element, message)),
                Value::Map(map) => map.values().for_each(|value| mask(value, message)),
                Value::Null | Value::Bool(_) => {}
                Value::Number(number) => *message = mask_number(message, &number.to_string()),
                scalar => {
                    let text = scalar.to_string();
                    for form in [text.escape_debug().to_string(), text]
                        .iter()
                        .filter(|form| !form.is_empty())
                    {
                        *message = message.replace(form, MASK);
                    }
                }
            }
        }
        self.walk(&Trail::Root(""), &mut |_, part| {
            if part.property.is_some_and(|(_, it)| it.is_secret())
                || (part.is_secret && self.is_secret)
            {
                mask(&part.export(Export::WHOLE).unwrap_or_default(), &mut message);
            }
        });
        message
    }
}

/// Leaves the digits of other numbers alone, since masking them would give the secret away.
fn mask_number(message: &str, secret: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let (mut masked, mut copied) = (String::new(), 0);
    for (start, _) in message.match_indices(secret) {
        let end = start + secret.len();
        if !message[..start].ends_with(is_digit) && !message[end..].starts_with(is_digit) {
            masked.extend([&message[copied..start], MASK]);
            copied = end;
        }
    }
    masked + &message[copied..]
}
