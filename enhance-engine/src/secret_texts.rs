//! The spellings of some secrets, indexed so that searching a message does not try each of them.

use std::collections::HashMap;
use std::ops::Range;

/// Where the text of a secret counts as that secret. Each variant matches less than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    Anywhere,
    /// Masking the digits of another number would give the secret away.
    Number,
    Word,
}

/// The secrets of a value, as a message would spell them.
#[derive(Default)]
pub struct SecretTexts {
    extents: HashMap<String, Extent>,
    /// The lengths of the secrets that start with each character, in ascending order.
    lengths: HashMap<char, Vec<usize>>,
    /// Whether a secret could not be read, so that no text is known to be safe.
    pub(crate) is_incomplete: bool,
}

impl SecretTexts {
    pub(crate) fn is_empty(&self) -> bool {
        self.extents.is_empty() && !self.is_incomplete
    }

    pub(crate) fn add(&mut self, secret: &str, extent: Extent) {
        for form in [secret.to_owned(), secret.escape_debug().to_string()] {
            let Some(first) = form.chars().next() else { continue };
            let lengths = self.lengths.entry(first).or_default();
            if let Err(position) = lengths.binary_search(&form.len()) {
                lengths.insert(position, form.len());
            }
            let known = self.extents.entry(form).or_insert(extent);
            *known = extent.min(*known);
        }
    }

    /// Adds the place of each secret in `text` to `found`.
    pub(crate) fn search(&self, text: &str, found: &mut Vec<Range<usize>>) {
        for (start, first) in text.char_indices() {
            let Some(lengths) = self.lengths.get(&first) else { continue };
            for end in
                lengths.iter().map(|length| start + length).take_while(|end| *end <= text.len())
            {
                let extent = text.get(start..end).and_then(|part| self.extents.get(part));
                let Some(extent) = extent else { continue };
                let continues = |neighbour: char| match extent {
                    Extent::Anywhere => false,
                    Extent::Number => neighbour.is_ascii_digit(),
                    Extent::Word => neighbour.is_alphanumeric(),
                };
                if !text[..start].ends_with(continues) && !text[end..].starts_with(continues) {
                    found.push(start..end);
                }
            }
        }
    }
}
