//! The names by which a script selects or checks a type, as in `with_type(pack)`.

use enhance_runtime::names::fold;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ElementType, Schema};

use crate::model::graph::store::Graph;
use crate::model::rule::TypeRef;

/// The type that a script calls `name`: a registered name, or else the Rust name in any case style.
/// `base` limits the search to what a container of that type can hold.
///
/// The result is `None` if `name` is the `declared` type of the subject, which needs no check.
pub fn type_named(
    graph: &Graph,
    name: &str,
    declared: Option<&'static Schema>,
    base: Option<ElementType>,
) -> Result<Option<&'static TypeRef>, Problem> {
    let candidates = graph.types.iter().filter(|known| {
        base.is_none_or(|base| known.is_for(base.id()) || known.schema.id() == base.id())
    });
    if let Some(known) = candidates.clone().find(|known| &*known.name == name) {
        return Ok(Some(known.type_ref));
    }
    let folded = fold(name);
    if declared.is_some_and(|schema| fold(&schema.name()) == folded) {
        return Ok(None);
    }
    if let Some(known) = candidates.clone().find(|known| fold(&known.schema.name()) == folded) {
        return Ok(Some(known.type_ref));
    }
    let mut names: Vec<String> = candidates.map(|known| known.name.to_string()).collect();
    names.extend(declared.map(|schema| schema.name().to_string()));
    let message = format!("`{name}` is not a type that can be used here");
    Err(Problem::new(ProblemKind::UnknownName, message).with_unknown_name(
        name,
        names.iter().map(String::as_str),
        "types",
    ))
}
