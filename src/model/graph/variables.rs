//! Matching the name of an environment variable to an element.

use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::wording::{listing, nearest};
use indexmap::IndexMap;

use super::store::{ElementId, Graph};
use crate::variables::{after_variable_word, ambiguous_variable, find_variable, variable_word};

const MOST_SUGGESTED: usize = 200;

/// Sibling elements, by their names as environment variables spell them.
#[derive(Default)]
pub struct VariableNames {
    by_word: IndexMap<String, Vec<(usize, ElementId)>>,
    count: usize,
    longest: usize,
}

/// An element whose name a variable starts with.
#[derive(Clone)]
pub struct ElementMatch {
    /// Its position among its siblings.
    pub position: usize,
    pub element: ElementId,
    /// The rest of the variable.
    pub rest: String,
}

impl VariableNames {
    pub fn add(&mut self, name: &str, element: ElementId) {
        let word = variable_word(name);
        self.longest = self.longest.max(word.len());
        self.by_word.entry(word).or_default().push((self.count, element));
        self.count += 1;
    }

    /// Every element whose name `variable` starts with. `WEB_API_PORT` can match `web` and `web-api`.
    pub fn starting(&self, variable: &str) -> Vec<ElementMatch> {
        let ends = variable.match_indices('_').map(|(end, _)| end).chain([variable.len()]);
        let mut matches = Vec::new();
        for end in ends.take_while(|end| *end <= self.longest) {
            if let Some((word, elements)) =
                self.by_word.get_key_value(&variable[..end].to_ascii_uppercase())
                && let Some(rest) = after_variable_word(variable, word)
            {
                let found = |&(position, element)| ElementMatch {
                    position,
                    element,
                    rest: rest.to_owned(),
                };
                matches.extend(elements.iter().map(found));
            }
        }
        matches.sort_by_key(|found| found.position);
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
                .with_suggestions(near)
                .with_help(format!("did you mean {} in place of `{first}`?", listing(near, "or"))),
        }
    }
}

/// The element that `variable` sets a property of. Of several candidates, the one whose type
/// declares the rest of the name wins, and of those the one that `__` follows. If none declares it,
/// the one with the longest name wins.
pub fn match_variable(
    graph: &Graph,
    words: &VariableNames,
    variable: &str,
    origin: &Origin,
) -> Result<ElementMatch, Problem> {
    let (whole, matches): (Vec<_>, Vec<_>) =
        words.starting(variable).into_iter().partition(|candidate| candidate.rest.is_empty());
    let paths_of = |candidate: &ElementMatch| {
        find_variable(graph[candidate.element].blueprint.schema, &candidate.rest)
    };
    let mut declared: Vec<_> = matches
        .iter()
        .filter(|candidate| matches.len() > 1 && !paths_of(candidate).is_empty())
        .collect();
    let is_delimited = |candidate: &&ElementMatch| {
        variable[..variable.len() - candidate.rest.len()].ends_with("__")
    };
    if declared.iter().any(is_delimited) {
        declared.retain(is_delimited);
    }
    let problem = match (&declared[..], matches.iter().min_by_key(|candidate| candidate.rest.len()))
    {
        (&[found], _) | (&[], Some(found)) => return Ok(found.clone()),
        ([], None) => match whole.first() {
            Some(table) => names_a_table(graph, table.element, origin),
            None => words.unmatched(variable),
        },
        (rivals, _) => {
            let whole = |candidate: &&ElementMatch| {
                let name = Segment::Key(graph[candidate.element].name().to_owned());
                paths_of(candidate).into_iter().map(move |path| [vec![name.clone()], path].concat())
            };
            ambiguous_variable("", &rivals.iter().flat_map(whole).collect::<Vec<_>>())
        }
    };
    Err(problem.with_origin(origin.clone()))
}

fn names_a_table(graph: &Graph, element: ElementId, origin: &Origin) -> Problem {
    let element = &graph[element];
    let message =
        format!("`{}` is a table, which a string cannot set, so it is ignored", element.path);
    let rest = if element.blueprint.schema.is_container() { "NAME_PROPERTY" } else { "PROPERTY" };
    let variable = origin.variable().unwrap_or_default();
    Problem::new(ProblemKind::UnknownName, message)
        .with_help(format!("set one property at a time, as in `{variable}_{rest}`"))
}
