//! The one text that Rhai compiles, and the way back from its positions to the script's.

use std::ops::Range;

use enhance_runtime::origin::SourceText;

/// Gives the float at a position in the tree's spellings, marked with that position.
pub const SPELLED_FUNCTION: &str = "enhance__spelled";
/// Gives the items of anything that Rhai can loop over, as an array.
pub const ITEMS_FUNCTION: &str = "enhance__items";
/// Gives the constant of the top level that has a name.
pub const GLOBAL_FUNCTION: &str = "enhance__global";
/// How each name of ours starts.
pub const OWN_PREFIX: &str = "enhance__";
const INPUT_PREFIX: &str = "enhance__input";

/// Rhai counts lines and columns in 16 bits, so lines are kept neither many nor long.
const LINE_LENGTH: usize = 200;

/// The constant that holds an input. Unlike a call, a closure captures it.
pub fn input_variable(index: usize) -> String {
    format!("{INPUT_PREFIX}{index}")
}

pub fn is_input_variable(name: &str) -> bool {
    name.starts_with(INPUT_PREFIX)
}

pub struct RhaiText {
    pub text: String,
    pub statements: usize,
    /// From each offset here on, the text stands for the script's from the offset beside it.
    pieces: Vec<(usize, usize)>,
    line_start: usize,
}

impl RhaiText {
    pub(super) fn new() -> Self {
        let text =
            format!("fn {ITEMS_FUNCTION}(all) {{ let r = []; for x in all {{ r += [x]; }} r }}\n");
        Self { line_start: text.len(), text, statements: 0, pieces: Vec::new() }
    }

    /// Adds text that stands for the script's at `offset`.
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

    /// The offset in the script that a position of Rhai's stands for.
    pub fn offset_of(&self, position: rhai::Position) -> Option<usize> {
        let counted = |count: &usize| *count < usize::from(u16::MAX);
        let (line, column) = (position.line().filter(counted)?, position.position().unwrap_or(1));
        let line_start: usize = self.text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        let in_line = self.text[line_start..].char_indices().nth(Some(column).filter(counted)? - 1);
        let offset = in_line.map_or(self.text.len(), |(at, _)| line_start + at);
        let piece = self.pieces.partition_point(|(start, _)| *start <= offset).checked_sub(1)?;
        let (start, stands_for) = self.pieces[piece];
        Some(stands_for + offset - start)
    }
}
