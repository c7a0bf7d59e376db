//! Taking secrets out of text that the library did not word, such as a validator's message.

use std::collections::HashSet;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use enhance_runtime::problem::Problem;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::MASK;
use enhance_runtime::value::Value;

use super::rules::may_hold_secrets;
use crate::read::{Export, Sealed, View};
use crate::secret_texts::{Extent, SecretTexts};
use crate::sorting::sort_by_key;

/// Shorter text than this is masked only as a whole word, or `a` would be masked everywhere.
const SHORTEST_PART: usize = 4;

/// Masks the secrets of some values.
#[derive(Default)]
pub struct Masker(Vec<Arc<SecretTexts>>);

fn secrets_of(view: View<'_>) -> Arc<SecretTexts> {
    let mut secrets = SecretTexts::default();
    // A provider's closure may panic while its secret is read.
    let has_panicked = catch_unwind(AssertUnwindSafe(|| gather(view, &mut secrets))).is_err();
    secrets.is_incomplete = has_panicked;
    Arc::new(secrets)
}

fn gather(view: View<'_>, secrets: &mut SecretTexts) {
    view.walk_with_elements(&mut |trail, part| {
        if let Trail::Hidden(_, key) = trail {
            secrets.add(key, Extent::Word);
        }
        match (&part.schema.shape, part.lazy_cell()) {
            (_, Some(cell)) if may_hold_secrets(part) || cell.follows_secret() => {
                if let Ok(Some(held)) = part.peek_held() {
                    gather(held.view(), secrets);
                }
            }
            (Shape::Scalar(..) | Shape::Dynamic, _) if part.secrecy.is_secret() => {
                add_scalar(part, secrets)
            }
            _ => {}
        }
    });
}

fn add_scalar(part: View<'_>, secrets: &mut SecretTexts) {
    let is_name = part.property.is_some_and(|(_, property)| property.options().is_element_name);
    match part.export(Export::WHOLE).unwrap_or_default() {
        _ if is_name => {}
        Value::Null | Value::Bool(_) | Value::List(_) | Value::Map(_) => {}
        // The 0 of a secret that nobody set.
        Value::Number(number) if number.as_f64() == 0.0 && part.origin().is_none() => {}
        Value::Number(number) => secrets.add(&number.to_string(), Extent::Number),
        text => {
            let text = text.to_string();
            let is_short = text.chars().count() < SHORTEST_PART;
            secrets.add(&text, if is_short { Extent::Word } else { Extent::Anywhere });
        }
    }
}

impl Masker {
    /// Gathers the secrets in `views` and in the elements of their containers.
    pub fn of<'a>(views: impl IntoIterator<Item = View<'a>>) -> Self {
        Self(views.into_iter().map(secrets_of).filter(|secrets| !secrets.is_empty()).collect())
    }

    /// Also masks the secrets of closed `elements`. Each gathers them only once, however many
    /// rules fail beside it.
    #[must_use]
    pub fn with_elements<'a>(mut self, elements: impl IntoIterator<Item = &'a Sealed>) -> Self {
        let mut seen = HashSet::new();
        for element in elements {
            let secrets = element.secrets.get_or_init(|| secrets_of(element.view()));
            if !secrets.is_empty() && seen.insert(Arc::as_ptr(secrets)) {
                self.0.push(Arc::clone(secrets));
            }
        }
        self
    }

    fn search(&self, text: &str) -> Vec<Range<usize>> {
        let mut found = Vec::new();
        for secrets in &self.0 {
            secrets.search(text, &mut found);
        }
        found
    }

    /// Whether a string or a key in `value` contains one of the secrets.
    pub fn finds_secret_in(&self, value: &Value) -> bool {
        match value {
            _ if self.0.is_empty() => false,
            Value::String(text) => !self.search(text).is_empty(),
            Value::List(elements) => elements.iter().any(|element| self.finds_secret_in(element)),
            Value::Map(entries) => entries
                .iter()
                .any(|(key, entry)| !self.search(key).is_empty() || self.finds_secret_in(entry)),
            _ => false,
        }
    }

    /// `text` without the secrets. All are looked for first, since one may lie inside another.
    pub fn text(&self, text: &str) -> String {
        if self.0.iter().any(|secrets| secrets.is_incomplete) {
            return "its message may hold a secret".to_owned();
        }
        let mut found = self.search(text);
        // What is masked already stays as it is.
        found.extend(text.match_indices(MASK).map(|(start, _)| start..start + MASK.len()));
        sort_by_key(&mut found, |at| at.start);
        let mut masked = String::new();
        let mut copied = 0;
        for at in found {
            if at.start >= copied {
                masked.extend([&text[copied..at.start], MASK]);
            }
            copied = copied.max(at.end);
        }
        masked + &text[copied..]
    }

    /// `problem` without the secrets.
    pub fn problem(&self, problem: Problem) -> Problem {
        if self.0.is_empty() {
            return problem;
        }
        let mask = |text: &str| {
            let mut text = text.to_owned();
            // A value that was cut short can no longer be told from a secret.
            if let Some(cut) = text.rfind('…')
                && let Some(quote) = text[..cut].find('"')
            {
                text.replace_range(quote..cut + '…'.len_utf8(), MASK);
            }
            self.text(&text)
        };
        problem.rewritten(mask)
    }
}
