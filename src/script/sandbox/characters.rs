//! Iterating over the characters of a string. Rhai's own iterator copies them, at four bytes each,
//! into a private type that the meter cannot measure.

use std::any::TypeId;
use std::ops::{Range, RangeInclusive};

use rhai::{Dynamic, ImmutableString, Module};

/// The result of `chars()`.
#[derive(Clone)]
pub(super) struct Characters {
    pub text: ImmutableString,
    /// The offset in bytes of the next character.
    offset: usize,
    /// The most characters still to yield.
    remaining: usize,
}

impl Characters {
    /// At most `count` characters from the position `start`, which counts from the end if it is
    /// negative.
    fn new(text: ImmutableString, start: i64, count: i64) -> Self {
        let distance = usize::try_from(start.unsigned_abs()).unwrap_or(usize::MAX);
        let mut offsets = text.char_indices().map(|(offset, _)| offset);
        let offset = if start < 0 {
            offsets.nth_back(distance - 1).unwrap_or(0)
        } else {
            offsets.nth(distance).unwrap_or(text.len())
        };
        Self { text, offset, remaining: usize::try_from(count.max(0)).unwrap_or(usize::MAX) }
    }

    fn all(text: ImmutableString) -> Self {
        Self::new(text, 0, i64::MAX)
    }

    fn between(text: ImmutableString, start: i64, end: i64) -> Self {
        let start = start.max(0);
        Self::new(text, start, end.saturating_sub(start))
    }
}

impl Iterator for Characters {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        self.remaining = self.remaining.checked_sub(1)?;
        let character = self.text[self.offset..].chars().next()?;
        self.offset += character.len_utf8();
        Some(character)
    }
}

/// Replaces each of Rhai's functions that iterates over a string.
pub(super) fn register(library: &mut Module) {
    library.set_custom_type::<Characters>("characters");
    library.set_iterator::<Characters>();
    library.set_iter(TypeId::of::<ImmutableString>(), |text| {
        Box::new(Characters::all(text.cast()).map(Dynamic::from_char))
    });
    library.set_getter_fn("chars", |text: &mut ImmutableString| Ok(Characters::all(text.clone())));
    library.set_native_fn("chars", |text: ImmutableString| Ok(Characters::all(text)));
    library.set_native_fn("chars", |text: ImmutableString, start: i64| {
        Ok(Characters::new(text, start, i64::MAX))
    });
    library.set_native_fn("chars", |text: ImmutableString, start: i64, count: i64| {
        Ok(Characters::new(text, start, count))
    });
    library.set_native_fn("chars", |text: ImmutableString, range: Range<i64>| {
        Ok(Characters::between(text, range.start, range.end))
    });
    library.set_native_fn("chars", |text: ImmutableString, range: RangeInclusive<i64>| {
        Ok(Characters::between(text, *range.start(), range.end().saturating_add(1)))
    });
}
