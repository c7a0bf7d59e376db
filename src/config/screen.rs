//! Makes the problems of a text that did not parse fit to show. No schema has met such a text, so
//! this is the one moment at which its format and the names that it may use are both at hand.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use enhance_engine::read::View;
use enhance_engine::secrecy::may_hold_secrets;
use enhance_engine::secrecy::type_may_hold_secrets;
use enhance_runtime::origin::{Origin, Place, SourceText};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::secrecy::MASK;

use super::documents::EXTENDS;
use super::layer::SCHEMA_KEY;
use crate::model::{Model, PLUGINS_KEY, TYPE_KEY};
use crate::render::{Role, Syntax, Word, blanked, words};

/// What a text is meant to configure.
#[derive(Clone, Copy)]
pub(crate) enum Audience<'a> {
    Node(View<'a>),
    Model(&'a Model),
}

impl Audience<'_> {
    /// Whether any text for it can be shown. A model's later plugins may bring secrets.
    pub(super) fn is_free_of_secrets(self) -> bool {
        matches!(self, Self::Node(view) if !may_hold_secrets(view))
    }

    /// Whether `path` is made of names that types declare, and so is no secret.
    pub(super) fn declares(self, path: &str) -> bool {
        let first = 0..path.find('.').unwrap_or(path.len());
        let known =
            self.knowledge(path, &[Word { span: first, role: Role::Key, is_outermost: true }]);
        path.split('.').all(|name| known.names.contains(name))
    }

    /// Points `problems`, which come from parsing one text, at a copy of it with no secret.
    pub(crate) fn screen(self, syntax: Syntax, problems: &mut [Problem]) {
        let Some((source, _)) = problems.iter().find_map(place) else { return };
        if source.is_free_of_secrets() {
            return;
        }
        let (text, words) = (source.text(), words(source.text(), syntax));
        let known = self.knowledge(text, &words);
        if known.is_harmless {
            return source.mark_free_of_secrets();
        }
        // What follows a mistake may be the rest of a value that lacks its quotes.
        let mistakes = problems.iter().filter(|problem| problem.kind() == ProblemKind::Syntax);
        let first = mistakes.filter_map(place).map(|(_, start)| start).min();
        let is_shown = |word: &Word| match word.role {
            Role::Literal => false,
            _ if known.names.contains(&text[word.span.clone()]) => true,
            Role::Key => !known.has_secret_keys && first.is_none_or(|it| word.span.start <= it),
            Role::Doubtful => false,
        };
        let hidden = words.iter().filter(|word| !is_shown(word)).map(|word| word.span.clone());
        let copy = Arc::new(SourceText::new(source.name(), blanked(text, 0..text.len(), hidden)));
        copy.mark_free_of_secrets();
        for problem in problems {
            if let Some(Place::Text { start, key_end, end, .. }) =
                problem.origin().map(Origin::place)
            {
                let span = *start as usize..*end as usize;
                let origin = Origin::in_text(&copy, span, *key_end as usize);
                *problem = known.without_secret_key(problem).with_origin(origin);
            }
        }
    }

    fn knowledge<'t>(self, text: &'t str, words: &[Word]) -> Knowledge<'t> {
        let mut known = Knowledge::default();
        known.names.extend([TYPE_KEY, PLUGINS_KEY, EXTENDS, SCHEMA_KEY]);
        match self {
            Self::Node(view) => {
                let mut seen = HashSet::new();
                view.walk(&Trail::Root(""), &mut |_, part| {
                    if seen.insert(part.schema.id()) {
                        known.learn(part.schema);
                    }
                });
            }
            Self::Model(model) => {
                let mut keys = HashMap::new();
                for word in words.iter().filter(|it| it.role != Role::Literal || it.is_outermost) {
                    *keys.entry(&text[word.span.clone()]).or_default() |= word.is_outermost;
                }
                let (mut has_elements, mut has_suspects) = (false, false);
                for (key, is_outermost) in keys {
                    if let Some(schema) = model.schema_of(key) {
                        known.names.insert(key);
                        known.learn(schema);
                        has_elements = true;
                        has_suspects |= may_gain_secrets(schema);
                    } else {
                        has_suspects |=
                            is_outermost && ![PLUGINS_KEY, EXTENDS, SCHEMA_KEY].contains(&key);
                    }
                }
                known.is_harmless = has_elements && !has_suspects;
            }
        }
        known
    }
}

fn place(problem: &Problem) -> Option<(Arc<SourceText>, usize)> {
    match problem.origin()?.place() {
        Place::Text { text, start, .. } => Some((Arc::clone(text), *start as usize)),
        _ => None,
    }
}

/// Rules have yet to add their extensions.
fn may_gain_secrets(schema: &'static Schema) -> bool {
    type_may_hold_secrets(schema) || schema.any_nested(|schema| schema.enhancements().extensible)
}

#[derive(Default)]
struct Knowledge<'t> {
    /// The keys that types declare, which are no secret wherever they stand.
    names: HashSet<&'t str>,
    /// Whether there is a secret map, so that any other key may be a secret.
    has_secret_keys: bool,
    /// Whether the text configures only what can hold no secret.
    is_harmless: bool,
}

impl Knowledge<'_> {
    fn learn(&mut self, schema: &'static Schema) {
        let has_keys = |schema: &Schema| matches!(schema.shape, Shape::Map(_) | Shape::Dynamic);
        schema.any_nested(|schema| {
            for property in schema.all_properties() {
                self.names.insert(property.name());
                self.names.extend(property.aliases());
                self.has_secret_keys |=
                    property.is_secret() && property.schema().any_nested(has_keys);
            }
            false
        });
    }

    /// The message about a key that is given twice is the only one that quotes the text.
    fn without_secret_key(&self, problem: &Problem) -> Problem {
        let quotes_secret = self.has_secret_keys
            && problem.kind() == ProblemKind::Duplicate
            && problem.message().split('`').nth(1).is_some_and(|key| !self.names.contains(key));
        if !quotes_secret {
            return problem.clone();
        }
        let masked = Problem::new(problem.kind(), format!("duplicate key {MASK}"));
        let masked = problem.notes().iter().fold(masked, Problem::with_note);
        problem.help().into_iter().fold(masked, Problem::with_help)
    }
}
