//! What can be wrong with the keys of a table that is written to a map.

use std::collections::HashMap;

use crate::convert::Refusal;
use crate::cursor::Spot;
use crate::data::Entry;
use crate::origin::Origin;
use crate::problem::wording::{MASK, shorten};
use crate::problem::{Problem, ProblemKind};
use crate::read::parse_key;
use crate::schema::{ScalarKind, Schema, Shape};

impl Spot<'_> {
    /// The keys of a secret map are part of the secret.
    fn shown_key<'k>(&self, key: &'k str) -> &'k str {
        if self.terms.is_secret { MASK } else { key }
    }

    /// Two spellings of one key, such as `7` and `007`, would silently override each other.
    pub(super) fn report_equal_keys(&mut self, schema: &'static Schema, entries: &[Entry]) {
        if matches!(schema.shape, Shape::Scalar(ScalarKind::Text, _)) {
            return;
        }
        let mut seen = HashMap::new();
        for entry in entries {
            let Ok((_, key)) = parse_key(schema, &entry.key) else { continue };
            let Some(earlier) = seen.insert(key.clone(), entry) else { continue };
            let message = format!(
                "{} is given one key twice, as `{}` and as `{}`",
                self.subject(),
                self.shown_key(&earlier.key),
                self.shown_key(&entry.key)
            );
            let problem = Problem::new(ProblemKind::Duplicate, message)
                .with_note(format!(
                    "`{}` is at {}",
                    self.shown_key(&earlier.key),
                    earlier.item.origin
                ))
                .with_help("remove one of them")
                .with_path(self.trail.path_of(self.shown_key(&key)));
            self.report(problem.concealing_value(true), &entry.item.origin);
        }
    }

    /// Reports that the map here cannot have `key`.
    pub(super) fn refuse_key(
        &mut self,
        schema: &'static Schema,
        key: &str,
        refusal: Refusal,
        origin: &Origin,
    ) {
        let key = self.shown_key(key);
        let (reason, help) = match refusal {
            _ if self.terms.is_secret => (String::new(), None),
            Refusal::Because(reason) | Refusal::Ambiguous(reason) => (format!(": {reason}"), None),
            Refusal::NotKnown(help) => (String::new(), help),
            Refusal::WrongKind => (String::new(), None),
        };
        let shown = shorten(format!("{key:?}"));
        let message = format!("{shown} cannot be a key in {}{reason}", self.subject());
        let problem = Problem::new(ProblemKind::InvalidValue, message)
            .with_note(format!("accepted: {}", schema.accepts()))
            .with_path(self.trail.path_of(key))
            .concealing_value(true);
        self.report(help.into_iter().fold(problem, Problem::with_help), origin);
    }
}
