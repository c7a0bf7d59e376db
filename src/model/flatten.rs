//! Elements whose properties users write at the top level.

use enhance_engine::destination::declares;
use enhance_runtime::origin::Origin;
#[cfg(feature = "cli")]
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{Members, Schema};

use super::graph::{self, Graph};
use super::plugin_registry::PLUGINS_KEY;

pub(super) fn flatten(graph: &mut Graph, name: &str, origin: Origin) -> Result<(), Problem> {
    if graph.flattened.iter().any(|(known, _)| known == name) {
        return Ok(());
    }
    let schema = check(graph, name).map_err(|problem| problem.with_origin(origin))?;
    graph.flattened.push((name.to_owned(), schema));
    Ok(())
}

fn check(graph: &Graph, name: &str) -> Result<&'static Schema, Problem> {
    let elements = graph::top_level_types(graph);
    let Some((_, schema)) = elements.iter().find(|(known, _)| known == name) else {
        let message = format!("cannot flatten `{name}`, because no rule so far creates it");
        let known = elements.iter().map(|(known, _)| known.as_str());
        return Err(Problem::new(ProblemKind::UnknownName, message)
            .with_unknown_name(name, known, "elements"));
    };
    let Some(members) = Members::of_struct(schema) else {
        let message = format!("cannot flatten `{name}`, because it is not a struct");
        return Err(Problem::new(ProblemKind::WrongType, message));
    };
    for key in members.names() {
        if key == PLUGINS_KEY
            || elements.iter().any(|(known, _)| known == key)
            || owner_of(graph, key).is_some()
        {
            let message =
                format!("cannot flatten `{name}`, because the top level already has `{key}`");
            return Err(
                Problem::new(ProblemKind::Duplicate, message).with_help("rename the property")
            );
        }
    }
    Ok(schema)
}

/// The flattened element that the top-level `key` belongs to. An element of that name comes first.
fn owner_of<'g>(graph: &'g Graph, key: &str) -> Option<&'g str> {
    let (name, _) = graph.flattened.iter().find(|(_, schema)| declares(schema, key))?;
    graph::schema_of(graph, key).is_none().then_some(name)
}

/// `run.width` for `width`, if `run` is flattened.
#[cfg(feature = "cli")]
pub(super) fn full_path(graph: &Graph, key: &str) -> String {
    let owner = match parse_path(key).as_deref() {
        Ok([Segment::Key(first), ..]) => owner_of(graph, first),
        _ => None,
    };
    owner.map_or_else(|| key.to_owned(), |name| format!("{name}.{key}"))
}

/// The reverse of [`full_path`]. A flattened element itself has the empty key.
#[cfg(feature = "cli")]
pub(super) fn user_key(graph: &Graph, path: &str) -> String {
    if graph.flattened.iter().any(|(name, _)| name == path) {
        return String::new();
    }
    let short = path.split_once('.').map(|(_, rest)| rest);
    let means_same = |key: &&str| !graph.flattened.is_empty() && full_path(graph, key) == path;
    short.filter(means_same).unwrap_or(path).to_owned()
}
