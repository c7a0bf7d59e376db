//! Problems as a compiler would show them, with excerpts of their sources.

mod blank;
mod excerpt;
mod layout;
mod words;

use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::{Error, Problem, printed};
use enhance_runtime::secrecy::Disclosure;

pub(crate) use self::blank::blanked;
use self::excerpt::Excerpts;
use self::layout::lay_out;
pub(crate) use self::layout::{Colour, Severity};
pub(crate) use self::words::{Syntax, Word, WordRole, words};

/// Shows the first 100 problems of `error`, each with its kind, its place and an excerpt of its
/// source, and then how many more there are.
///
/// Where the source configures something that has a secret, whatever in the line may be one is
/// shown as `***`. The text has no colour, and no line feed at its end.
///
/// If the source may hold a secret, the line keeps its punctuation and these parts:
///
/// | Part of the line | Is shown |
/// |---|---|
/// | A value | Only if it is the one at fault, is not a secret and has no parts |
/// | A comment | Never |
/// | A key, in a file that parses | If it is the one at fault or the message names it. The keys of a secret map are secret |
/// | A key, in a file that does not parse | If a type declares it. Any other key only on the first broken line, and not if there is a secret map |
/// | A name in a script | At the start of a statement |
///
/// A line with nothing left to read is omitted. A node or a model with no `secret` property shows
/// whole lines. If a file does not parse, a model runs its plugins' rules on a copy to find out
/// whether they add a secret, and masks the line if those rules cannot be repeated.
pub fn render(error: &Error) -> String {
    render_problems(error.problems(), Severity::Error, Colour::Off)
}

/// Shows warnings, such as a node's, in the way that [`render`] shows errors.
pub fn render_warnings(warnings: &[Problem]) -> String {
    render_problems(warnings, Severity::Warning, Colour::Off)
}

pub(crate) fn render_problems(problems: &[Problem], severity: Severity, colour: Colour) -> String {
    // No schema shows the secrets in a converter's table, so only its problem says that there may
    // be some. Other problems can be on the same line.
    for problem in problems.iter().filter(|problem| problem.disclosure() == Disclosure::PathOnly) {
        if let Some(Place::Text { text, .. }) = problem.origin().map(Origin::place) {
            text.mark_may_hold_secrets();
        }
    }
    let mut excerpts = Excerpts::default();
    let (first, more) = printed(problems);
    let mut blocks = Vec::new();
    for problem in &first {
        blocks.push(lay_out(problem, excerpts.of(problem), severity, colour));
    }
    if more > 0 {
        blocks.push(Problem::omission(more).to_string());
    }
    blocks.join("\n\n")
}
