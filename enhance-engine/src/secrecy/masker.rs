//! Taking secrets out of text that the library did not word, such as a validator's message.

use std::collections::HashSet;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use enhance_runtime::problem::Problem;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::MASK;
use enhance_runtime::value::Value;

use super::rules::may_hold_secrets;
use crate::read::{Export, View};

/// Shorter text than this is masked only as a whole word, or `a` would be masked everywhere.
const SHORTEST_PART: usize = 4;

/// Where the text of a secret counts as that secret.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Extent {
    Anywhere,
    Word,
    /// Masking the digits of another number would give the secret away.
    Number,
}

/// The secrets of some values, as a message would spell them.
#[derive(Default)]
pub struct Masker {
    secrets: HashSet<(String, Extent)>,
    /// Whether a secret could not be read, so that no text is known to be safe.
    is_blind: bool,
}

impl Masker {
    /// Gathers the secrets in `views` and in the elements of their containers.
    pub fn of<'a>(views: impl IntoIterator<Item = View<'a>>) -> Self {
        let mut masker = Self::default();
        // A provider's closure may panic while its secret is read.
        let gather = AssertUnwindSafe(|| {
            for view in views {
                masker.gather(view);
            }
        });
        masker.is_blind = catch_unwind(gather).is_err();
        masker
    }

    fn gather(&mut self, view: View<'_>) {
        view.walk_with_elements(&mut |trail, part| {
            if let Trail::Hidden(_, key) = trail {
                self.add(key, Extent::Word);
            }
            match &part.schema.shape {
                Shape::Lazy(_) if may_hold_secrets(part) => {
                    if let Ok(Some(held)) = part.peek_held() {
                        self.gather(held.view());
                    }
                }
                Shape::Scalar(..) | Shape::Dynamic if part.secrecy.is_secret() => {
                    self.add_scalar(part)
                }
                _ => {}
            }
        });
    }

    fn add_scalar(&mut self, part: View<'_>) {
        let is_name = part.property.is_some_and(|(_, property)| property.options().is_element_name);
        match part.export(Export::WHOLE).unwrap_or_default() {
            _ if is_name => {}
            Value::Null | Value::Bool(_) | Value::List(_) | Value::Map(_) => {}
            // The 0 of a secret that nobody set.
            Value::Number(number) if number.as_f64() == 0.0 && part.origin().is_none() => {}
            Value::Number(number) => self.add(&number.to_string(), Extent::Number),
            text => {
                let text = text.to_string();
                let is_short = text.chars().count() < SHORTEST_PART;
                self.add(&text, if is_short { Extent::Word } else { Extent::Anywhere });
            }
        }
    }

    fn add(&mut self, secret: &str, extent: Extent) {
        let forms = [secret.to_owned(), secret.escape_debug().to_string()];
        for form in forms {
            if !form.is_empty() {
                self.secrets.insert((form, extent));
            }
        }
    }

    /// `text` without the secrets. All are looked for first, since one may lie inside another.
    pub fn text(&self, text: &str) -> String {
        if self.is_blind {
            return "its message may hold a secret".to_owned();
        }
        let mut found: Vec<Range<usize>> = Vec::new();
        for (secret, extent) in &self.secrets {
            let continues_secret = |c: char| match extent {
                Extent::Anywhere => false,
                Extent::Word => c.is_alphanumeric(),
                Extent::Number => c.is_ascii_digit(),
            };
            let places = text.match_indices(secret).map(|(start, _)| start..start + secret.len());
            found.extend(places.filter(|at| {
                !text[..at.start].ends_with(continues_secret)
                    && !text[at.end..].starts_with(continues_secret)
            }));
        }
        // What is masked already stays as it is.
        found.extend(text.match_indices(MASK).map(|(start, _)| start..start + MASK.len()));
        found.sort_unstable_by_key(|at| at.start);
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
        if self.secrets.is_empty() && !self.is_blind {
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
