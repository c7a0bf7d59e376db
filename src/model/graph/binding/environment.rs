//! Taking in the environment, for the properties that name a variable with `env`.

use std::sync::Arc;

use enhance_runtime::origin::{Named, Origin};
use enhance_runtime::problem::{Error, Result};

use super::intake::new_rule_info;
use super::late::too_late;
use super::variables::ENVIRONMENT;
use crate::model::graph::store::Graph;
use crate::model::rule::{Label, Stage};
use crate::variables::DeclaredVariables;

/// Keeps `variables` for every element that has yet to start, or fails if one of them is for an
/// element that has.
pub fn add_environment(graph: &mut Graph, variables: DeclaredVariables) -> Result<()> {
    // Messages never cite this origin, since each write has that of its own variable.
    let origin = Origin::named(Named::Variable(String::new()));
    let info = new_rule_info(graph, Label::at(ENVIRONMENT, origin), Stage::User);
    if graph.has_started {
        let mut problems = Vec::new();
        for (id, _) in graph.in_order() {
            let view = graph[id].sealed().map(|sealed| sealed.view()).or(graph[id].open_view());
            let Some(view) = view.filter(|_| !graph[id].is_imported()) else { continue };
            for item in variables.writes(view) {
                problems.push(too_late(graph, id, &info, &item.origin));
            }
        }
        Error::check(problems)?;
    }
    graph.environments.push((info, Arc::new(variables)));
    Ok(())
}
