//! Opening an element: its own rules run, and then its containers and references are resolved.

use enhance_runtime::problem::Problem;

use super::advice::{add_reference_note, with_whole_path};
#[cfg(feature = "cache")]
use super::caching::{exclude_if_set_by_environment, restore_from_cache};
use super::containers::{Survey, expand_containers, survey_element};
use super::failure::fail_element;
use super::links::link_subject;
use super::running::{
    FinishedJob, Job, add_environment_runs, prepare_job, record_runs, remove_environment_runs,
};
use super::store::{Contents, ElementId, Graph, Phase};

/// The job that opens an element whose inputs have all closed, or `None` if the cache opened it.
pub fn start_job(graph: &mut Graph, id: ElementId) -> Option<Job> {
    let mut job = prepare_job(graph, id);
    #[cfg(feature = "cache")]
    if let Some(restored) = restore_from_cache(graph, &job)
        && !exclude_if_set_by_environment(graph, &restored)
    {
        finish_job(graph, restored);
        return None;
    }
    add_environment_runs(graph, &mut job);
    Some(job)
}

/// Moves a job's result back into the graph, and opens or fails its element.
pub fn finish_job(graph: &mut Graph, job: FinishedJob) {
    #[cfg(feature = "cache")]
    exclude_if_set_by_environment(graph, &job);
    let FinishedJob { element: id, parts, problems, mut runs } = job;
    remove_environment_runs(graph, &mut runs);
    record_runs(graph, id, runs);
    if let Some(parts) = parts {
        graph[id].phase = Phase::Open(parts);
    }
    if problems.is_empty() {
        finish_opening(graph, id)
    } else {
        fail_element(graph, id, problems, Vec::new())
    }
}

/// Finishes opening an element whose own rules have run.
fn finish_opening(graph: &mut Graph, id: ElementId) {
    let contents = graph.contents_of(id);
    if contents != Contents::Elements {
        graph[id].is_plain = contents == Contents::Data;
        graph[id].is_open = true;
        return;
    }
    let Phase::Open(mut parts) = std::mem::replace(&mut graph[id].phase, Phase::Running) else {
        return;
    };
    let Survey { containers, references, misplaced } = survey_element(&graph[id], &mut parts);
    graph[id].phase = Phase::Open(parts);
    if !misplaced.is_empty() {
        return fail_element(graph, id, misplaced, Vec::new());
    }
    if !containers.is_empty()
        && let Some(first) = first_endless_copy(graph, id)
    {
        return fail_element(graph, id, Vec::new(), vec![first]);
    }
    let mut problems = expand_containers(graph, id, containers);
    for (route, binding) in references {
        match link_subject(graph, &binding) {
            Ok(link) => graph[id].nested_mut().references.push((route, link)),
            Err(problem) => {
                let problem = with_whole_path(graph, problem, id);
                problems.push(add_reference_note(graph, problem, id, &route));
            }
        }
    }
    if !problems.is_empty() {
        abandon(graph, id, problems);
    }
}

/// The element under the same top-level element that showed that the type of `id` creates itself.
fn first_endless_copy(graph: &Graph, id: ElementId) -> Option<ElementId> {
    let own_type = graph[id].blueprint.schema.id();
    let (_, first) = graph.self_creating_types.iter().find(|(endless_type, first)| {
        *endless_type == own_type && graph.lineage(*first).last() == graph.lineage(id).last()
    })?;
    Some(*first)
}

/// Fails an element that was being opened, and the children that it had created.
fn abandon(graph: &mut Graph, id: ElementId, problems: Vec<Problem>) {
    graph[id].is_open = false;
    let children: Vec<_> = graph[id].children().collect();
    for child in children {
        fail_element(graph, child, Vec::new(), vec![id]);
    }
    fail_element(graph, id, problems, Vec::new());
}
