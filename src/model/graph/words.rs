//! Matching the name of an environment variable to an element.

use crate::variables::ambiguous_variable;
use crate::variables::find_variable;
use crate::variables::{after_variable_word, variable_word};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::wording::{listing, nearest};
use indexmap::IndexMap;

use super::{ElementId, Graph};

const MOST_SUGGESTED: usize = 200;

/// Sibling elements, by their names as variables spell them.
#[derive(Default)]
pub(super) struct Words {
    by_word: IndexMap<String, Vec<(usize, ElementId)>>,
    count: usize,
    longest: usize,
}

/// An element whose name a variable starts with.
#[derive(Clone)]
pub(super) struct Match {
    /// In the order in which the elements were added.
    pub position: usize,
    pub element: ElementId,
    /// The rest of the variable.
    pub rest: String,
}

impl Words {
    pub fn add(&mut self, name: &str, element: ElementId) {
        let word = variable_word(name);
        self.longest = self.longest.max(word.len());
        self.by_word.entry(word).or_default().push((self.count, element));
        self.count += 1;
    }

    pub fn starting(&self, variable: &str) -> Vec<Match> {
        let ends = variable.match_indices('_').map(|(end, _)| end).chain([variable.len()]);
        let mut matches = Vec::new();
        for end in ends.take_while(|end| *end <= self.longest) {
            if let Some((word, elements)) =
                self.by_word.get_key_value(&variable[..end].to_ascii_uppercase())
                && let Some(rest) = after_variable_word(variable, word)
            {
                let found =
                    |&(position, element)| Match { position, element, rest: rest.to_owned() };
                matches.extend(elements.iter().map(found));
            }
        }
        matches.sort_by_key(|it| it.position);
        matches
    }

    fn unmatched(&self, variable: &str) -> Problem {
        let problem =
            Problem::new(ProblemKind::UnknownName, "no element matches, so it is ignored");
        let first = variable.split('_').next().unwrap_or_default();
        // Any one letter is a typo of any other.
        let known = self.by_word.keys().take(MOST_SUGGESTED).filter(|_| first.len() > 1);
        match &nearest(first, known.map(String::as_str))[..] {
            [] => problem,
            near => problem
                .with_help(format!("did you mean {} in place of `{first}`?", listing(near, "or"))),
        }
    }
}

impl Graph {
    /// The element that `variable` sets a part of.
    pub(super) fn match_variable(
        &self,
        words: &Words,
        variable: &str,
        origin: &Origin,
    ) -> Result<Match, Problem> {
        let (whole, matches): (Vec<_>, Vec<_>) =
            words.starting(variable).into_iter().partition(|it| it.rest.is_empty());
        let paths_of =
            |it: &Match| find_variable(self[it.element].blueprint.schema, None, &it.rest);
        let declared: Vec<_> =
            matches.iter().filter(|it| matches.len() > 1 && !paths_of(it).is_empty()).collect();
        let problem = match (&declared[..], matches.iter().min_by_key(|it| it.rest.len())) {
            (&[found], _) | (&[], Some(found)) => return Ok(found.clone()),
            ([], None) => match whole.first() {
                Some(table) => self.names_a_table(table.element, origin),
                None => words.unmatched(variable),
            },
            (rivals, _) => {
                let whole = |it: &&Match| {
                    let name = Segment::Key(self[it.element].name().to_owned());
                    paths_of(it).into_iter().map(move |path| [vec![name.clone()], path].concat())
                };
                ambiguous_variable("", &rivals.iter().flat_map(whole).collect::<Vec<_>>())
            }
        };
        Err(problem.with_origin(origin.clone()))
    }

    fn names_a_table(&self, element: ElementId, origin: &Origin) -> Problem {
        let element = &self[element];
        let message =
            format!("`{}` is a table, which text cannot set, so it is ignored", element.path);
        let rest =
            if element.blueprint.schema.is_container() { "NAME_PROPERTY" } else { "PROPERTY" };
        let variable = origin.variable().unwrap_or_default();
        Problem::new(ProblemKind::UnknownName, message)
            .with_help(format!("set one property at a time, as in `{variable}_{rest}`"))
    }
}
