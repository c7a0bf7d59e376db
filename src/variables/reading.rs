//! The paths that the name of an environment variable can mean, and which of them wins.
//!
//! A single `_` may or may not start a level, so a name can have several *readings*. At each level
//! the search keeps only the best ones, in the order of [`Reading::merit`]:
//!
//! | Name | Readings | Result |
//! |---|---|---|
//! | `DB_NAME` | `db_name`, `db.name` | `db_name`, where no single `_` starts a level |
//! | `OUT_HTML_PDF_THEME` | `out.html-pdf.theme`, a new `out.html.pdf_theme` | The key that exists |
//! | `A_B_C` | `a_b.c`, `a.b_c` | Ambiguous |

use enhance_runtime::path::Segment;
use enhance_runtime::schema::{Enum, Schema};

use super::words::{Closeness, Unmatched};

/// One path that the name of a variable can mean.
pub(super) struct Reading {
    pub path: Vec<Segment>,
    /// What the path leads to.
    pub target: VariableTarget,
    /// The externally tagged enums on the way: the length of the path to each, and its variant.
    pub variants: Vec<(usize, &'static str)>,
    /// Whether the path enters an enum, whose variant another variable may change.
    pub enters_enum: bool,
    /// The segments that the variable spells by a name in `renamed_from`: each position and name.
    pub old_names: Vec<(usize, &'static str)>,
    pub adds_key: bool,
    /// A key that it adds, and an existing one that has the same letters and digits.
    pub lookalike: Option<Lookalike>,
    /// Whether `__` or the end of the name follows the first segment.
    pub is_delimited: bool,
    /// How the first segment is spelled, if it is a map key.
    pub closeness: Closeness,
}

pub(super) struct Lookalike {
    pub added: String,
    pub existing: String,
}

#[derive(Clone, Copy)]
pub(super) enum VariableTarget {
    /// A value of this type.
    Value(&'static Schema),
    /// The tag of this enum.
    Tag(&'static Enum),
    /// Something inside a container.
    Element,
}

impl Reading {
    pub fn new(path: Vec<Segment>, target: VariableTarget) -> Self {
        Self {
            path,
            target,
            variants: Vec::new(),
            enters_enum: false,
            old_names: Vec::new(),
            adds_key: false,
            lookalike: None,
            is_delimited: true,
            closeness: Closeness::Usual,
        }
    }

    /// The same reading, from one level further out.
    pub fn under(mut self, segment: Segment, rest: Unmatched<'_>) -> Self {
        self.path.insert(0, segment);
        for (depth, _) in self.variants.iter_mut().chain(&mut self.old_names) {
            *depth += 1;
        }
        Self { is_delimited: rest.is_delimited, closeness: Closeness::Usual, ..self }
    }

    /// The path to write to. It keeps any old names, so that the write warns of them.
    pub fn into_written_path(mut self) -> Vec<Segment> {
        for (position, name) in self.old_names {
            self.path[position] = Segment::Key(name.to_owned());
        }
        self.path
    }

    fn merit(&self) -> (bool, bool, Closeness) {
        (self.is_delimited, !self.adds_key, self.closeness)
    }
}

/// Records that the first segment of each reading was `spelled` by an old name, if it was.
pub(super) fn note_old_name(
    mut readings: Vec<Reading>,
    spelled: &'static str,
    old_names: &[&str],
) -> Vec<Reading> {
    if old_names.contains(&spelled) {
        for reading in &mut readings {
            reading.old_names.push((0, spelled));
        }
    }
    readings
}

/// The distinct readings of the highest merit.
pub(super) fn best(readings: Vec<Reading>) -> Vec<Reading> {
    let highest = readings.iter().map(Reading::merit).max();
    let mut kept: Vec<Reading> = Vec::new();
    for reading in readings {
        if Some(reading.merit()) == highest && kept.iter().all(|known| known.path != reading.path) {
            kept.push(reading);
        }
    }
    kept
}
