//! The names by which a script selects or checks a type, as in `with_type(pack)`.

use enhance_runtime::names::fold;
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::{ElementType, Schema};

use crate::model::graph::store::Graph;
use crate::model::rule::TypeRef;

/// The type that a script calls `name`: a registered name, or else the Rust name of a struct or
/// of a view's trait, in any case style. `base` limits the structs to those that a container of that type can hold.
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
    let mut types: Vec<&'static TypeRef> = candidates.clone().map(|known| known.type_ref).collect();
    types.extend(&graph.view_traits);
    types.retain(|known| fold(&rust_name(known)) == folded);
    if let Some(first) = types.first() {
        return match types.iter().find(|other| other.id() != first.id()) {
            Some(other) => Err(ambiguous(name, first, other)),
            None => Ok(Some(first)),
        };
    }
    let mut names: Vec<String> = candidates.map(|known| known.name.to_string()).collect();
    names.extend(graph.view_traits.iter().map(|view| rust_name(view)));
    names.extend(declared.map(Schema::name));
    let message = format!("`{name}` is not a type that can be used here");
    let names = names.iter().map(String::as_str);
    Err(Problem::new(ProblemKind::UnknownName, message).with_unknown_name(name, names, "types"))
}

fn rust_name(type_ref: &TypeRef) -> String {
    type_ref.name().trim_start_matches("dyn ").to_owned()
}

fn ambiguous(name: &str, first: &TypeRef, second: &TypeRef) -> Problem {
    let [first, second] = [first, second].map(|type_ref| (type_ref.wanted.full_name)());
    Problem::new(ProblemKind::Ambiguous, format!("`{name}` may mean {first} or {second}"))
        .with_help("use the name under which the type is registered")
}
