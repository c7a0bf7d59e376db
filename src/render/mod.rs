//! Problems as a compiler would show them, with excerpts of their sources.

mod blank;
mod excerpt;
mod words;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::{Error, Problem, printed};
use enhance_runtime::secrecy::Disclosure;
use enhance_runtime::wording::printable;

pub(crate) use self::blank::blanked;
use self::excerpt::{Excerpt, Excerpts};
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Colour {
    #[cfg(feature = "cli")]
    On,
    Off,
}

pub(crate) fn render_problems(problems: &[Problem], severity: Severity, colour: Colour) -> String {
    let renderer = if colour == Colour::Off { Renderer::plain() } else { Renderer::styled() };
    // Excerpts are clipped already, and a second clipping could cut the part that matters.
    let renderer = renderer.term_width(usize::from(u16::MAX));
    // No schema shows the secrets in a converter's table, so only its problem says that there may
    // be some. Other problems can be on the same line.
    for problem in problems.iter().filter(|problem| problem.disclosure() == Disclosure::PathOnly) {
        if let Some(Place::Text { text, .. }) = problem.origin().map(Origin::place) {
            text.mark_may_hold_secrets();
        }
    }
    let mut excerpts = Excerpts::default();
    let show = |problem: &Problem| {
        let excerpt = excerpts.of(problem);
        let has_excerpt = excerpt.is_some();
        let shown = renderer.render(&report(problem, excerpt, severity));
        // Where two groups meet, each prints a blank gutter line. Keep one.
        let mut lines: Vec<_> = shown.lines().collect();
        lines.dedup();
        if has_excerpt {
            return lines.join("\n");
        }
        // With no line number the gutter is one column short, so indent the lines. With no origin,
        // the empty gutter line after the message is dropped too.
        let gutter = problem.message().lines().count();
        if problem.origin().is_none() && gutter < lines.len() {
            lines.remove(gutter);
        }
        lines.join("\n ")
    };
    let (first, more) = printed(problems);
    let mut blocks: Vec<_> = first.iter().map(show).collect();
    if more > 0 {
        blocks.push(Problem::omission(more).to_string());
    }
    blocks.join("\n\n")
}

fn report(problem: &Problem, excerpt: Option<Excerpt>, severity: Severity) -> Vec<Group<'_>> {
    let level = match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let title = level.clone().primary_title(printable(problem.message())).id(problem.kind().name());
    let place = problem.origin().map(|origin| printable(&origin.to_string()).replace('\n', "\\n"));
    let mut groups = Vec::new();
    let mut last = title.elements(place.map(annotate_snippets::Origin::path));
    if let Some(Excerpt { text, line, marked }) = excerpt {
        // A snippet that named its file would print the excerpt's column, which is not the file's.
        let snippet =
            Snippet::source(text).line_start(line).annotation(AnnotationKind::Primary.span(marked));
        groups.push(last);
        last = Group::with_level(level).element(snippet);
    }
    let notes = problem.notes().iter().map(|note| Level::NOTE.message(printable(note)));
    groups.push(
        last.elements(notes)
            .elements(problem.help().map(|help| Level::HELP.message(printable(help)))),
    );
    groups
}
