//! Matching environment variables to elements.

use enhance_runtime::data::Entry;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::wording::{listing, nearest};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::read::{after_variable_word, variable_word};
use enhance_runtime::schema::Shape;
use enhance_runtime::write::{Dialect, ambiguous_variable};
use indexmap::IndexMap;

use super::link::{Link, Reach};
use super::pending::{Pending, What};
use super::{ElementId, Graph};
use crate::model::rule::{Action, Label, Purity, RuleInfo, Stage};

const LABEL: &str = "the environment";

impl Graph {
    pub fn add_variables(&mut self, variables: Vec<Entry>, dialect: Dialect) -> Result<()> {
        let Some(first) = variables.first() else { return Ok(()) };
        let info = self.enlist(Label::at(LABEL, first.item.origin.clone()), Stage::User);
        let too_late = |Entry { key, item }: &Entry| {
            let (element, _) = self
                .match_top_level(key, &item.origin)
                .ok()
                .filter(|(id, _)| !self[*id].is_waiting())?;
            Some(self.too_late(element, &info, &item.origin))
        };
        Error::check(variables.iter().filter(|_| self.has_started).filter_map(too_late).collect())?;
        self.pending.push(Pending { info, what: What::Variables(variables, dialect) });
        Ok(())
    }

    /// Makes a rule for each element that variables name, and gives back the ambiguous ones.
    pub(super) fn bind_variables(
        &mut self,
        source: &RuleInfo,
        variables: Vec<Entry>,
        dialect: Dialect,
        problems: &mut Vec<Problem>,
    ) -> Option<What> {
        let mut by_element: IndexMap<ElementId, Vec<Entry>> = IndexMap::new();
        let mut unbound = Vec::new();
        for Entry { key, item } in variables {
            match self.match_top_level(&key, &item.origin) {
                Ok((element, rest)) => {
                    by_element.entry(element).or_default().push(Entry { key: rest, item })
                }
                Err(problem) if problem.kind() == ProblemKind::UnknownName => {
                    self.warnings.push(problem)
                }
                Err(problem) => {
                    problems.push(problem);
                    unbound.push(Entry { key, item });
                }
            }
        }
        for (element, variables) in by_element {
            let origin = variables[0].item.origin.clone();
            let label = Label {
                purity: purity_of(&variables, &dialect),
                ..Label::at(LABEL, origin.clone())
            };
            let dialect = dialect.clone();
            let action = Action::write_once(move |mut subject, _| {
                subject.write_variables(variables, &dialect);
                Ok(())
            });
            let rule = self.add_bound(&source.delegate(label, Stage::User), Vec::new(), action);
            self[element].mark_used();
            self.attach(
                rule,
                Link { element, rest: Vec::new(), wanted: None, origin },
                Reach::Settled,
                false,
            );
        }
        (!unbound.is_empty()).then_some(What::Variables(unbound, dialect))
    }

    fn match_top_level(
        &self,
        variable: &str,
        origin: &Origin,
    ) -> Result<(ElementId, String), Problem> {
        let managed = self
            .top_level()
            .filter(|id| !matches!(self[*id].blueprint.schema.shape, Shape::Opaque));
        self.match_variable(managed.map(|id| (&*self[id].path, id)), variable, origin)
    }

    /// The element whose name `variable` starts with, and the rest of the variable.
    pub(super) fn match_variable(
        &self,
        elements: impl Iterator<Item = (impl AsRef<str>, ElementId)>,
        variable: &str,
        origin: &Origin,
    ) -> Result<(ElementId, String), Problem> {
        let (mut matches, mut others) = (Vec::new(), Vec::new());
        for (name, id) in elements {
            match after_variable_word(variable, name.as_ref()).filter(|rest| !rest.is_empty()) {
                Some(rest) => matches.push((id, rest)),
                None if others.len() < MOST_SUGGESTED => others.push(variable_word(name.as_ref())),
                None => {}
            }
        }
        let paths_of =
            |(id, rest): &(ElementId, &str)| self[*id].blueprint.schema.find_variable(rest);
        let declared: Vec<_> = matches
            .iter()
            .copied()
            .filter(|it| matches.len() > 1 && !paths_of(it).is_empty())
            .collect();
        let problem = match (&declared[..], matches.iter().min_by_key(|(_, rest)| rest.len())) {
            ([(id, rest)], _) | ([], Some((id, rest))) => return Ok((*id, (*rest).to_owned())),
            ([], None) => {
                let problem =
                    Problem::new(ProblemKind::UnknownName, "no element matches, so it is ignored");
                match &nearest(
                    variable.split('_').next().unwrap_or_default(),
                    others.iter().map(String::as_str),
                )[..]
                {
                    [] => problem,
                    near => problem.with_help(format!(
                        "did you mean {} after the prefix?",
                        listing(near, "or")
                    )),
                }
            }
            (rivals, _) => {
                let whole = |it: &(ElementId, &str)| {
                    let name = Segment::Key(self[it.0].name().to_owned());
                    paths_of(it).into_iter().map(move |path| [vec![name.clone()], path].concat())
                };
                ambiguous_variable("", &rivals.iter().flat_map(whole).collect::<Vec<_>>())
            }
        };
        Err(problem.with_origin(origin.clone()))
    }
}

const MOST_SUGGESTED: usize = 200;

fn purity_of(variables: &[Entry], dialect: &Dialect) -> Purity {
    let described =
        variables.iter().map(|it| (it.item.origin.to_string(), it.item.data.to_value()));
    let text = format!("{:?} {:?}", described.collect::<Vec<_>>(), dialect.scope);
    Purity::data(move |feed| feed(text.as_bytes()))
}
