//! Keeping elements that read a variable with `env` out of the cache.
//!
//! A key is computed before an element's rules run, and so before its extensions are known. It
//! therefore cannot include the variables that they name.

use enhance_engine::read::View;

use crate::model::graph::running::FinishedJob;
use crate::model::graph::store::{CacheStatus, Graph};
use crate::variables::DeclaredNames;

/// If the job's value names a variable that is set, marks its element as uncacheable and says so.
pub fn exclude_if_set_by_environment(graph: &mut Graph, job: &FinishedJob) -> bool {
    let schema = graph[job.element].blueprint.schema;
    let may_be_set = graph.environments.iter().any(|(_, variables)| variables.may_set(schema));
    // The elements of a container are judged one by one.
    if graph.cache.is_none() || schema.is_container() || !may_be_set {
        return false;
    }
    let mut declared = DeclaredNames::default();
    if let Some(parts) = &job.parts {
        declared.add_value(View::new(&*parts.value, schema, &parts.state));
    }
    let is_set =
        |name: &&str| graph.environments.iter().any(|(_, variables)| variables.is_set(name));
    let Some(name) = declared.names.into_iter().find(is_set) else { return false };
    if let Some(record) =
        graph.cache.as_mut().and_then(|cache| cache.elements.get_mut(&job.element))
    {
        record.keys = Err(format!("it reads the environment variable `{name}`"));
        record.status = CacheStatus::Computed;
    }
    true
}
