//! Hides possible secrets in the errors of a text that failed to parse.
//!
//! Such a text is never matched against a schema, so nothing says which of its values are secret.
//! Its problems are therefore pointed at a copy in which every value is blanked out. An error in
//! `password = "hunter2` then shows `password = "***`.
//!
//! This happens while the text is read, because the renderer knows neither its format nor the
//! names that the target declares.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use enhance_engine::read::View;
use enhance_engine::secrecy::{
    may_hold_secrets, type_may_gain_secrets, type_may_hold_secret_keys, type_may_hold_secrets,
};
use enhance_runtime::origin::{Origin, Place, SourceText};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Trail;
use enhance_runtime::schema::Schema;
use enhance_runtime::secrecy::{MASK, Secrecy};

use super::keys::{EXTENDS_KEY, SCHEMA_KEY};
use crate::model::{Model, PLUGINS_KEY, TYPE_KEY};
use crate::render::{Syntax, Word, WordRole, blanked, words};

/// The top-level keys that name no element of a model.
const RESERVED_KEYS: [&str; 3] = [PLUGINS_KEY, EXTENDS_KEY, SCHEMA_KEY];

/// What a source is being loaded into.
#[derive(Clone, Copy)]
pub(crate) enum LoadTarget<'a> {
    Node(View<'a>),
    Model(&'a dyn ModelSecrets),
}

/// What screening needs of a model. As a trait object, it keeps the model's code out of programs
/// that load only into nodes.
pub(crate) trait ModelSecrets {
    fn schema_of(&self, element: &str) -> Option<&'static Schema>;
    fn may_hold_secrets(&self) -> bool;
}

impl ModelSecrets for Model {
    fn schema_of(&self, element: &str) -> Option<&'static Schema> {
        Model::schema_of(self, element)
    }

    fn may_hold_secrets(&self) -> bool {
        Model::may_hold_secrets(self)
    }
}

impl LoadTarget<'_> {
    /// Whether any text for this target can be shown. A model decides that later, when it
    /// hands out a problem, because a plugin that is applied in between may add secrets.
    pub(super) fn is_free_of_secrets(self) -> bool {
        matches!(self, Self::Node(view) if !may_hold_secrets(view))
    }

    /// Whether `path` consists of names that types declare, and so cannot be a secret.
    pub(super) fn declares(self, path: &str) -> bool {
        let span = 0..path.find('.').unwrap_or(path.len());
        let first_name = Word { span, role: WordRole::Key, is_outermost: true };
        let declared = self.declared_names(path, &[first_name]);
        path.split('.').all(|name| declared.names.contains(name))
    }

    /// Points `problems`, which come from parsing one text, at a copy of it without secrets.
    pub(crate) fn screen(self, syntax: Syntax, problems: &mut [Problem]) {
        let Some((source, _)) = problems.iter().find_map(text_and_offset) else { return };
        if source.is_free_of_secrets() {
            return;
        }
        let text = source.text();
        let words = words(text, syntax);
        let declared = self.declared_names(text, &words);
        if declared.is_free_of_secrets
            || matches!(self, Self::Model(model) if !model.may_hold_secrets())
        {
            source.mark_free_of_secrets();
            return;
        }

        // What looks like a key after a syntax error may be the rest of a value that lost its quotes.
        let first_error = problems
            .iter()
            .filter(|problem| problem.kind() == ProblemKind::Syntax)
            .filter_map(text_and_offset)
            .map(|(_, offset)| offset)
            .min();
        let is_shown = |word: &Word| match word.role {
            WordRole::Literal => false,
            _ if declared.names.contains(&text[word.span.clone()]) => true,
            WordRole::Key => {
                !declared.other_keys.is_secret()
                    && first_error.is_none_or(|offset| word.span.start <= offset)
            }
            WordRole::Doubtful => false,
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
                *problem = declared.without_secret_key(problem).with_origin(origin);
            }
        }
    }

    fn declared_names<'t>(self, text: &'t str, words: &[Word]) -> DeclaredKeys<'t> {
        let mut declared = DeclaredKeys::default();
        declared.names.insert(TYPE_KEY);
        declared.names.extend(RESERVED_KEYS);
        match self {
            Self::Node(view) => declared.add_node(view),
            Self::Model(model) => declared.add_elements(model, text, words),
        }
        declared
    }
}

fn text_and_offset(problem: &Problem) -> Option<(Arc<SourceText>, usize)> {
    match problem.origin()?.place() {
        Place::Text { text, start, .. } => Some((Arc::clone(text), *start as usize)),
        _ => None,
    }
}

/// What the types that a text configures say about its keys.
#[derive(Default)]
struct DeclaredKeys<'t> {
    /// The keys that types declare, which are public wherever they appear.
    names: HashSet<&'t str>,
    /// The secrecy of every other key. If there is a secret map, any of them may be one of its keys.
    other_keys: Secrecy,
    /// Whether the text configures only elements that cannot hold a secret.
    is_free_of_secrets: bool,
}

impl<'t> DeclaredKeys<'t> {
    /// Walks the value, since its type does not show the extensions that it has.
    fn add_node(&mut self, view: View<'_>) {
        let mut seen = HashSet::new();
        view.walk(&Trail::Root(""), &mut |_, part| {
            if seen.insert(part.schema.id()) {
                self.add_type(part.schema);
            }
        });
    }

    /// Adds the elements of `model` that `text` names.
    fn add_elements(&mut self, model: &dyn ModelSecrets, text: &'t str, words: &[Word]) {
        // Each possible key, and whether it ever appears at the top level.
        let mut keys: HashMap<&str, bool> = HashMap::new();
        for word in words {
            if word.role != WordRole::Literal || word.is_outermost {
                *keys.entry(&text[word.span.clone()]).or_default() |= word.is_outermost;
            }
        }
        let mut names_an_element = false;
        let mut may_set_secret = false;
        for (key, is_outermost) in keys {
            if let Some(schema) = model.schema_of(key) {
                self.names.insert(key);
                self.add_type(schema);
                names_an_element = true;
                may_set_secret |= type_may_hold_secrets(schema) || type_may_gain_secrets(schema);
            } else if is_outermost && !RESERVED_KEYS.contains(&key) {
                // A later plugin may create this element, with any type.
                may_set_secret = true;
            }
        }
        self.is_free_of_secrets = names_an_element && !may_set_secret;
    }

    fn add_type(&mut self, schema: &'static Schema) {
        self.other_keys = self.other_keys.or(Secrecy::when(type_may_hold_secret_keys(schema)));
        // Returning `false` makes the search visit every nested type.
        schema.any_nested(|nested| {
            for property in nested.all_properties() {
                self.names.insert(property.name());
                self.names.extend(property.aliases());
            }
            false
        });
    }

    /// Masks the key of a duplicate, which is the only parse error that quotes the text.
    fn without_secret_key(&self, problem: &Problem) -> Problem {
        let is_declared = matches!(problem.names(), [key] if self.names.contains(key.as_str()));
        if problem.kind() != ProblemKind::Duplicate || is_declared || !self.other_keys.is_secret() {
            return problem.clone();
        }
        // A new problem, so that the key is gone from `names` too.
        Problem::new(problem.kind(), format!("duplicate key {MASK}"))
            .with_notes(problem.notes())
            .with_optional_help(problem.help())
    }
}
