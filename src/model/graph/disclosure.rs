//! Letting excerpts show whole lines in a model that has no secret.
//!
//! A model learns its types as its rules run, so this is decided when a problem is handed out.

use enhance_engine::secrecy::{
    extensions_hold_secrets, type_may_gain_secrets, type_may_hold_secrets,
};
use enhance_engine::type_facts::TypeFacts;
use enhance_runtime::origin::{Origin, Place};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::secrecy::Disclosure;

use super::store::{Graph, Phase};
use crate::model::rule::BUILT_IN_LAYOUT;

/// A line is searched for at most this many names, and only if it is no longer than this, so that
/// many problems stay linear. Otherwise it is assumed to contain one.
const MOST_NAMES: usize = 64;
const LONGEST_LINE: usize = 4096;

/// What a model knows about its secrets so far.
pub enum KnownSecrets<'g> {
    /// It has one, or has no elements to judge by.
    Possible,
    /// It has none, unless these elements or unapplied plugins add one when their rules run.
    NoneExceptIn(Vec<&'g str>),
}

pub fn known_secrets(graph: &Graph) -> KnownSecrets<'_> {
    let declares = |schema| TypeFacts::of(schema).has_secrets;
    let may_gain = |schema| type_may_gain_secrets(schema) || type_may_hold_secrets(schema);
    let mut undecided = graph.plugins.unapplied();
    let mut has_elements = false;
    for pending in &graph.binding.pending {
        let Some((name, schema)) = pending.element_to_create() else { continue };
        if declares(schema) {
            return KnownSecrets::Possible;
        }
        has_elements |= pending.info.label.name != BUILT_IN_LAYOUT;
        undecided.extend(may_gain(schema).then_some(name));
    }
    for (id, _) in graph.in_order() {
        let element = &graph[id];
        let view = match &element.phase {
            Phase::Closed(sealed) => Some(sealed.view()),
            Phase::Failed(failure) => failure.remains.as_ref().map(|remains| remains.view()),
            _ => element.open_view(),
        };
        if declares(element.blueprint.schema) || view.is_some_and(extensions_hold_secrets) {
            return KnownSecrets::Possible;
        }
        has_elements |= !element.is_built_in();
        if view.is_none() && may_gain(element.blueprint.schema) {
            undecided.push(element.name());
        }
    }
    if !has_elements || graph.types.iter().any(|registered| declares(registered.schema)) {
        return KnownSecrets::Possible;
    }
    KnownSecrets::NoneExceptIn(undecided)
}

/// Lets the excerpt of each problem show its whole line, if that cannot hold a secret.
pub fn reveal(graph: &Graph, problems: Vec<Problem>) -> Vec<Problem> {
    // No type shows the secrets in a converter's table, but the problem with that table does.
    let rejects_secret = |problem: &Problem| {
        problem.kind() == ProblemKind::InvalidValue && problem.disclosure() == Disclosure::PathOnly
    };
    if problems.iter().any(rejects_secret)
        || problems.iter().all(|problem| masked_line(problem).is_none())
    {
        return problems;
    }
    let KnownSecrets::NoneExceptIn(undecided) = known_secrets(graph) else { return problems };
    let is_plain = |line: &str| {
        undecided.is_empty()
            || (undecided.len() <= MOST_NAMES
                && line.len() <= LONGEST_LINE
                && !undecided.iter().any(|name| line.contains(name)))
    };
    let revealed = |problem: Problem| match masked_line(&problem) {
        Some(line) if is_plain(line) => problem.revealing(Disclosure::Line),
        _ => problem,
    };
    problems.into_iter().map(revealed).collect()
}

/// The line that `problem` points at, if an excerpt would mask parts of it.
fn masked_line(problem: &Problem) -> Option<&str> {
    let Place::Text { text, .. } = problem.origin()?.place() else { return None };
    if text.is_free_of_secrets() {
        return None;
    }
    Some(&text.text()[text.line_span(problem.origin().and_then(Origin::line)?)?])
}
