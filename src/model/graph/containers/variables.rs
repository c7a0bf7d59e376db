//! Passing the environment variables that were written to a container on to its children.

use std::sync::Arc;

use enhance_runtime::data::{Entry, Item};
use enhance_runtime::names::is_element_name;
use enhance_runtime::path::Segment;
use enhance_runtime::problem::ProblemKind;
use enhance_runtime::route::TYPE_KEY;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::wording::listing;
use indexmap::IndexMap;

use super::builder::ContainerBuilder;
use crate::model::graph::failure::warn_on;
use crate::model::graph::variables::{ElementMatch, VariableNames, match_variable};
use crate::model::rule::RuleInfo;
use crate::variables::{find_variable, pack_variables};

impl ContainerBuilder<'_> {
    /// Writes each variable to the child that it names. One that ends in `TYPE` may create a child.
    pub fn write_variables(&mut self) {
        let mut variables = std::mem::take(&mut self.variables);
        if variables.is_empty() {
            return;
        }
        let mut names = VariableNames::default();
        for (position, id) in self.container().children.iter().enumerate() {
            if self.is_named() {
                names.add(self.graph[*id].name(), *id);
            } else {
                names.add(&position.to_string(), *id);
            }
        }
        let takes_types = self.is_named()
            && !self.owns_type_key()
            && !self.graph.types_for(self.container()).is_empty();
        if takes_types {
            let gives_type = |(_, entry, _): &mut (_, Entry, _)| before_type(&entry.key).is_some();
            let mut typed: Vec<_> = variables.extract_if(.., gives_type).collect();
            // `Y_TYPE` comes before `Y_CONTENT_TYPE`, which may be a property of that element.
            typed.sort_by_key(|(_, entry, _)| entry.key.len());
            for (requester, entry, options) in typed {
                match self.typed_name(&names, &entry) {
                    Some(name) => {
                        self.write_type(name, entry.item, &options, &requester, &mut names)
                    }
                    None => variables.push((requester, entry, options)),
                }
            }
        }
        // By source and child. A child orders its own, for example a tag before its fields.
        let mut batches = IndexMap::new();
        for (requester, Entry { key, item }, options) in variables {
            match match_variable(self.graph, &names, &key, &item.origin) {
                Ok(ElementMatch { position, rest, .. }) => {
                    let batch = batches.entry((Arc::as_ptr(&requester), position));
                    let (.., entries) = batch.or_insert((requester, options, Vec::new()));
                    entries.push(Entry { key: rest.into(), item });
                }
                Err(problem) if problem.kind() == ProblemKind::UnknownName => {
                    let is_new = self.is_named() && names.starting(&key).is_empty();
                    let note = is_new.then(|| self.how_to_create(takes_types));
                    let problem = problem.with_notes(note).with_path(self.path());
                    warn_on(self.graph, self.container_id.owner, problem)
                }
                Err(problem) => self.problems.push(problem),
            }
        }
        for ((_, position), (requester, options, entries)) in batches {
            if let Some(item) = pack_variables(entries) {
                self.write_element(Some(Segment::Index(position)), item, &options, &requester);
            }
        }
    }

    /// The name of the child whose type the variable gives, or `None` if it sets a property.
    ///
    /// `WEB_TYPE` gives the type of `web`. If `web` exists, `WEB_CONTENT_TYPE` is one of its
    /// properties, while `WEB_CONTENT__TYPE` creates `web_content` unless `web` declares that property.
    fn typed_name(&self, names: &VariableNames, Entry { key, item }: &Entry) -> Option<String> {
        let head = before_type(key)?;
        let name = head.trim_end_matches('_');
        let is_forced = head.ends_with("__");
        if let Ok(ElementMatch { element, rest, .. }) =
            match_variable(self.graph, names, key, &item.origin)
        {
            let element = &self.graph[element];
            if rest.eq_ignore_ascii_case(TYPE_KEY) {
                return Some(element.name().to_owned());
            }
            if !is_forced || !find_variable(element.blueprint.schema, &rest).is_empty() {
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
        options: &SourceOptions,
        requester: &Arc<RuleInfo>,
        names: &mut VariableNames,
    ) {
        let known = self.container().children.len();
        let item = item.under([Segment::Key(TYPE_KEY.to_owned())]);
        self.write_element(Some(Segment::Key(name.clone())), item, options, requester);
        if let Some(created) = self.container().children.get(known) {
            names.add(&name, *created);
        }
    }

    fn how_to_create(&self, takes_types: bool) -> String {
        let path = self.path();
        if !takes_types {
            return format!(
                "a variable cannot create an element of `{path}`; a file or a script can"
            );
        }
        format!(
            "to create an element of `{path}`, set its type in a variable that ends in \
             `__NAME__TYPE`; the types are {}",
            listing(&self.graph.types_for(self.container()), "and")
        )
    }
}

/// `WEB_` for `WEB_TYPE`, and `None` for a variable whose last word is not `TYPE`.
fn before_type(variable: &str) -> Option<&str> {
    let (_, last) = variable.rsplit_once('_')?;
    last.eq_ignore_ascii_case(TYPE_KEY).then(|| &variable[..variable.len() - last.len()])
}
