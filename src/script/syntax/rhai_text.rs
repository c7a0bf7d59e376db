//! The generated source that Rhai compiles, and the map from its positions to the script's.

use std::ops::Range;

use enhance_runtime::origin::SourceText;

/// Returns the float at an index in the tree's `spellings`, tagged with that index.
pub const SPELLED_FUNCTION: &str = "enhance__spelled";
/// Returns the items of anything that Rhai can loop over, as an array.
pub const ITEMS_FUNCTION: &str = "enhance__items";
/// Returns the top-level constant with the given name.
pub const GLOBAL_FUNCTION: &str = "enhance__global";
/// The prefix of every generated name.
pub const OWN_PREFIX: &str = "enhance__";
const INPUT_PREFIX: &str = "enhance__input";

/// Rhai stores lines and columns in 16 bits, so both the number and the length of lines must stay
/// small.
const LINE_LENGTH: usize = 200;

/// The name of the constant that holds an input. It is a constant and not a function call so that
/// closures capture it.
pub fn input_variable(index: usize) -> String {
    format!("{INPUT_PREFIX}{index}")
}

pub fn is_input_variable(name: &str) -> bool {
    name.starts_with(INPUT_PREFIX)
}

pub struct RhaiText {
    pub text: String,
    pub statements: usize,
    /// The source map, in ascending order: where each piece starts in `text`, and in the script.
    pieces: Vec<(usize, usize)>,
    line_start: usize,
}

impl RhaiText {
    pub(super) fn new() -> Self {
        let text =
            format!("fn {ITEMS_FUNCTION}(all) {{ let r = []; for x in all {{ r += [x]; }} r }}\n");
        Self { line_start: text.len(), text, statements: 0, pieces: Vec::new() }
    }

    /// Appends generated text, whose errors are reported at `offset` in the script.
    pub(super) fn push(&mut self, text: &str, offset: usize) {
        self.pieces.push((self.text.len(), offset));
        self.text.push_str(text);
    }

    pub(super) fn copy(&mut self, script: &SourceText, span: Range<usize>) {
        self.push(&script.text()[span.clone()], span.start);
    }

    /// Starts a new line if this one is long. Call it only between tokens.
    pub(super) fn wrap(&mut self) {
        if self.text.len() - self.line_start > LINE_LENGTH {
            self.text.push('\n');
            self.line_start = self.text.len();
        }
    }

    /// The offset in the script that corresponds to a position in the generated source.
    pub fn offset_of(&self, position: rhai::Position) -> Option<usize> {
        let counted = |count: &usize| *count < usize::from(u16::MAX);
        let line = position.line().filter(counted)?;
        let column = position.position().unwrap_or(1);
        let line_start: usize = self.text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        let in_line = self.text[line_start..].char_indices().nth(Some(column).filter(counted)? - 1);
        let offset = in_line.map_or(self.text.len(), |(at, _)| line_start + at);
        let piece = self.pieces.partition_point(|(start, _)| *start <= offset).checked_sub(1)?;
        let (start, stands_for) = self.pieces[piece];
        Some(stands_for + offset - start)
    }
}
