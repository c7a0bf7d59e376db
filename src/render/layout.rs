//! Laying out one problem as rustc would:
//!
//! ```text
//! error[invalid-value]: cannot set `port` to "x"
//!  --> app.toml:3:1
//!   |
//! 3 | port = "x"
//!   | ^^^^^^^^^^
//!   = help: give it a number
//! ```
//!
//! A problem marks one span of one line. A general renderer, such as annotate-snippets, would add
//! about 200 KiB to every program for cases that never occur here.

use enhance_runtime::problem::Problem;
use enhance_runtime::wording::printable;
use unicode_width::UnicodeWidthChar;

use super::excerpt::Excerpt;

/// Whether problems are shown as errors or as warnings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

/// Whether the text has ANSI colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Colour {
    #[cfg(feature = "cli")]
    On,
    Off,
}

/// The escape codes that start a style.
#[derive(Clone, Copy)]
struct TextStyle(&'static str);

const BOLD: TextStyle = TextStyle("\x1b[1m");
const RED: TextStyle = TextStyle("\x1b[1m\x1b[91m");
const YELLOW: TextStyle = TextStyle("\x1b[1m\x1b[33m");
const BLUE: TextStyle = TextStyle("\x1b[1m\x1b[94m");
const RESET: &str = "\x1b[0m";

struct ProblemText {
    text: String,
    colour: Colour,
    /// The width of the line number.
    gutter: usize,
}

pub(super) fn lay_out(
    problem: &Problem,
    excerpt: Option<Excerpt>,
    severity: Severity,
    colour: Colour,
) -> String {
    let number = excerpt.as_ref().map(|excerpt| excerpt.line.to_string()).unwrap_or_default();
    let mut shown = ProblemText { text: String::new(), colour, gutter: number.len().max(1) };
    let (level, style) = match severity {
        Severity::Error => ("error", RED),
        Severity::Warning => ("warning", YELLOW),
    };
    let title = format!("{level}[{}]", problem.kind().name());
    shown.push_styled(&title, style);
    shown
        .push_styled(&format!(": {}", indented(problem.message(), title.len() + ": ".len())), BOLD);

    if let Some(origin) = problem.origin() {
        shown.start_line("", "--> ");
        shown.text.push_str(&printable(&origin.to_string()).replace('\n', "\\n"));
    }
    if let Some(Excerpt { text, marked, .. }) = &excerpt {
        shown.start_line("", " |");
        shown.start_line(&number, " |");
        shown.text.extend([" ", text]);
        shown.start_line("", " |");
        shown.text.push_str(&" ".repeat(1 + width(&text[..marked.start])));
        shown.push_styled(&"^".repeat(width(&text[marked.clone()]).max(1)), style);
    }
    let mut notes: Vec<_> = problem.notes().iter().collect();
    notes.dedup();
    for note in notes {
        shown.push_remark("note", note);
    }
    if let Some(help) = problem.help() {
        shown.push_remark("help", help);
    }
    shown.text
}

impl ProblemText {
    fn push_styled(&mut self, text: &str, style: TextStyle) {
        if self.colour == Colour::Off {
            self.text.push_str(text);
        } else {
            self.text.extend([style.0, text, RESET]);
        }
    }

    fn start_line(&mut self, number: &str, marker: &str) {
        self.text.push('\n');
        self.push_styled(&format!("{number:>0$}{marker}", self.gutter), BLUE);
    }

    fn push_remark(&mut self, label: &str, remark: &str) {
        self.start_line("", " = ");
        self.push_styled(label, BOLD);
        let column = self.gutter + " = ".len() + label.len() + ": ".len();
        self.text.extend([": ", &indented(remark, column)]);
    }
}

/// `text`, which starts at `column`, with its later lines starting there too. A line break in a
/// user's text then cannot pass for the next problem or note.
fn indented(text: &str, column: usize) -> String {
    printable(text.trim_end_matches('\n')).replace('\n', &format!("\n{:column$}", ""))
}

/// The number of columns that a terminal gives to `text`.
fn width(text: &str) -> usize {
    text.chars().map(|character| character.width().unwrap_or(1)).sum()
}
