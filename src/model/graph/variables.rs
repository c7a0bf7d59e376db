//! Handing environment variables to elements.

use std::sync::Arc;

use crate::variables::{find_variable, write_variables};
use enhance_engine::read::value_of;
use enhance_runtime::data::{Entry, Item};
use enhance_runtime::names::is_element_name;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::schema::Shape;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::wording::listing;
use indexmap::IndexMap;

use super::filling::Filling;
use super::link::{Link, Reach};
use super::pending::{Pending, What};
use super::words::{Match, Words};
use super::{ElementId, Graph, TYPE_KEY};
use crate::model::rule::{Action, Label, Purity, RuleInfo, Stage};

const LABEL: &str = "the environment";

impl Graph {
    pub fn add_variables(&mut self, variables: Vec<Entry>, dialect: SourceOptions) -> Result<()> {
        let Some(first) = variables.first() else { return Ok(()) };
        let info = self.enlist(Label::at(LABEL, first.item.origin.clone()), Stage::User);
        if self.has_started {
            let words = self.top_level_words();
            let too_late = |Entry { key, item }: &Entry| {
                let Match { element, .. } = self.match_variable(&words, key, &item.origin).ok()?;
                (!self[element].is_waiting()).then(|| self.too_late(element, &info, &item.origin))
            };
            Error::check(variables.iter().filter_map(too_late).collect())?;
        }
        self.pending.push(Pending { info, what: What::Variables(variables, dialect) });
        Ok(())
    }

    /// Makes a rule for each element that variables name, and gives back the ambiguous ones.
    pub(super) fn bind_variables(
        &mut self,
        source: &RuleInfo,
        variables: Vec<Entry>,
        dialect: SourceOptions,
        problems: &mut Vec<Problem>,
    ) -> Option<What> {
        let mut by_element: IndexMap<ElementId, Vec<Entry>> = IndexMap::new();
        let (words, mut unbound) = (self.top_level_words(), Vec::new());
        for Entry { key, item } in variables {
            match self.match_variable(&words, &key, &item.origin) {
                Ok(Match { element, rest, .. }) => {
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
                write_variables(&mut subject, variables, &dialect);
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

    fn top_level_words(&self) -> Words {
        let is_managed =
            |id: &ElementId| !matches!(self[*id].blueprint.schema.shape, Shape::Opaque);
        let mut words = Words::default();
        self.top_level().filter(is_managed).for_each(|id| words.add(&self[id].path, id));
        words
    }
}

impl Filling<'_> {
    /// Hands each variable that was written to the container to the element that it names.
    pub(super) fn write_variables(&mut self) {
        let mut variables = std::mem::take(&mut self.variables);
        if variables.is_empty() {
            return;
        }
        let mut words = Words::default();
        for (position, id) in self.graph.container(self.site).children.iter().enumerate() {
            match self.is_named() {
                true => words.add(self.graph[*id].name(), *id),
                false => words.add(&position.to_string(), *id),
            }
        }
        let takes_types = self.is_named()
            && !self.owns_type_key()
            && !self.graph.types_for(self.graph.container(self.site)).is_empty();
        if takes_types {
            let gives_type = |(_, entry, _): &mut (_, Entry, _)| before_type(&entry.key).is_some();
            let mut typed: Vec<_> = variables.extract_if(.., gives_type).collect();
            // `Y_TYPE` comes before `Y_CONTENT_TYPE`, which may be a property of that element.
            typed.sort_by_key(|(_, entry, _)| entry.key.len());
            for (asker, entry, dialect) in typed {
                match self.typed_name(&words, &entry) {
                    Some(name) => self.write_type(name, entry.item, &dialect, &asker, &mut words),
                    None => variables.push((asker, entry, dialect)),
                }
            }
        }
        for (asker, Entry { key, item }, dialect) in variables {
            match self.graph.match_variable(&words, &key, &item.origin) {
                Ok(Match { position, rest, .. }) => {
                    let item = item.under([Segment::Variable(rest)]);
                    self.write_element(Some(Segment::Index(position)), item, &dialect, &asker);
                }
                Err(problem) if problem.kind() == ProblemKind::UnknownName => {
                    let is_new = self.is_named() && words.starting(&key).is_empty();
                    let note = is_new.then(|| self.how_to_create(takes_types));
                    let problem = note.into_iter().fold(problem, Problem::with_note);
                    self.graph.warn_on(self.site.owner, problem.with_path(self.path()))
                }
                Err(problem) => self.problems.push(problem),
            }
        }
    }

    /// The name of the element whose type a variable gives, unless it is for a property.
    fn typed_name(&self, words: &Words, Entry { key, item }: &Entry) -> Option<String> {
        let head = before_type(key)?;
        let (name, is_forced) = (head.trim_end_matches('_'), head.ends_with("__"));
        if let Ok(Match { element, rest, .. }) = self.graph.match_variable(words, key, &item.origin)
        {
            let element = &self.graph[element];
            if rest.eq_ignore_ascii_case(TYPE_KEY) {
                return Some(element.name().to_owned());
            }
            if !is_forced || !find_variable(element.blueprint.schema, None, &rest).is_empty() {
                return None;
            }
        }
        let name =
            if name.contains(char::is_lowercase) { name.to_owned() } else { name.to_lowercase() };
        (is_element_name(&name) && !name.contains("__")).then_some(name)
    }

    fn write_type(
        &mut self,
        name: String,
        item: Item,
        dialect: &SourceOptions,
        asker: &Arc<RuleInfo>,
        words: &mut Words,
    ) {
        let known = self.graph.container(self.site).children.len();
        let item = item.under([Segment::Key(TYPE_KEY.to_owned())]);
        self.write_element(Some(Segment::Key(name.clone())), item, dialect, asker);
        if let Some(created) = self.graph.container(self.site).children.get(known) {
            words.add(&name, *created);
        }
    }

    fn how_to_create(&self, takes_types: bool) -> String {
        let (path, types) = (self.path(), self.graph.types_for(self.graph.container(self.site)));
        match takes_types {
            true => format!(
                "to create an element of `{path}`, set its type in a variable that ends in \
                 `__NAME__TYPE`; the types are {}",
                listing(&types, "and")
            ),
            false => {
                format!("a variable cannot create an element of `{path}`; a file or a script can")
            }
        }
    }
}

/// What stands before `TYPE`, with its last `_`, in a variable that ends in that word.
fn before_type(variable: &str) -> Option<&str> {
    let (_, last) = variable.rsplit_once('_')?;
    last.eq_ignore_ascii_case(TYPE_KEY).then(|| &variable[..variable.len() - last.len()])
}

fn purity_of(variables: &[Entry], dialect: &SourceOptions) -> Purity {
    let described =
        variables.iter().map(|it| (it.item.origin.to_string(), value_of(&it.item.data)));
    let text = format!("{:?} {:?}", described.collect::<Vec<_>>(), dialect.scope);
    Purity::data(move |feed| feed(text.as_bytes()))
}
