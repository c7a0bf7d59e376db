//! Turning environment variables into rules on the top-level elements.

use enhance_engine::read::value_of;
use enhance_runtime::data::Entry;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Shape;
use enhance_runtime::source::SourceOptions;
use indexmap::IndexMap;

use super::attach::{add_bound_rule, attach_rule};
use crate::model::graph::links::Resolution;
use crate::model::graph::store::{ElementId, Graph, Link, PendingKind};
use crate::model::graph::variables::{ElementMatch, VariableNames, match_variable};
use crate::model::rule::{Action, Label, Purity, RuleInfo, Stage};
use crate::variables::write_variables;

/// The name of the rules that environment variables become.
pub const ENVIRONMENT: &str = "the environment";

/// Makes one rule for each element that the variables name. Returns the ambiguous variables, which
/// stay pending.
pub fn bind_variables(
    graph: &mut Graph,
    source: &RuleInfo,
    variables: Vec<Entry>,
    options: SourceOptions,
    problems: &mut Vec<Problem>,
) -> Option<PendingKind> {
    let mut by_element: IndexMap<ElementId, Vec<Entry>> = IndexMap::new();
    let names = top_level_variable_names(graph);
    let mut unbound = Vec::new();
    for Entry { key, item } in variables {
        match match_variable(graph, &names, &key, &item.origin) {
            Ok(ElementMatch { element, rest, .. }) => {
                by_element.entry(element).or_default().push(Entry { key: rest.into(), item })
            }
            Err(problem) if problem.kind() == ProblemKind::UnknownName => {
                graph.warnings.push(problem)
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
            purity: purity_of(&variables, &options),
            ..Label::at(ENVIRONMENT, origin.clone())
        };
        let options = options.clone();
        let action = Action::write_once(move |mut subject, _| {
            write_variables(&mut subject, variables, &options);
            Ok(())
        });
        let rule = add_bound_rule(graph, &source.delegate(label, Stage::User), Vec::new(), action);
        graph[element].mark_used();
        attach_rule(graph, rule, Link::to(element, origin), Resolution::Settled, false);
    }
    (!unbound.is_empty()).then_some(PendingKind::Variables(unbound, options))
}

pub fn top_level_variable_names(graph: &Graph) -> VariableNames {
    let mut names = VariableNames::default();
    for id in graph.top_level() {
        if !matches!(graph[id].blueprint.schema.shape, Shape::Opaque) && !graph[id].is_imported() {
            names.add(&graph[id].path, id);
        }
    }
    names
}

/// Makes a rule cacheable, with the variables as its data.
fn purity_of(variables: &[Entry], options: &SourceOptions) -> Purity {
    let described = variables
        .iter()
        .map(|variable| (variable.item.origin.to_string(), value_of(&variable.item.data)));
    let text = format!(
        "{:?}",
        (described.collect::<Vec<_>>(), &options.scope, options.warns_on_invalid_values)
    );
    Purity::data(move |feed| feed(text.as_bytes()))
}
