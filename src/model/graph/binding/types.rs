//! Registering the types that files and scripts can name when they create an element, and the
//! traits that a type can be read as.

use enhance_engine::read::{CastChain, ViewCast};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::route::TYPE_KEY;

use super::intake::new_rule_info;
use crate::model::graph::store::{Graph, Pending, PendingKind};
use crate::model::outline::RegisteredType;
use crate::model::rule::{Label, Stage, TypeRef};

pub fn register_type(
    graph: &mut Graph,
    new: RegisteredType,
    base: &'static TypeRef,
) -> Result<(), Problem> {
    let has_same_name =
        |known: &&RegisteredType| known.name == new.name && known.is_for(new.base.id());
    let problem = match graph.types.iter().find(has_same_name) {
        Some(known) if known.schema.id() == new.schema.id() => return Ok(()),
        Some(known) => {
            let message = format!(
                "cannot register {} as `{}`: {} has that name",
                new.schema.name(),
                new.name,
                known.schema.name()
            );
            Problem::new(ProblemKind::Duplicate, message)
                .with_note(format!("it was registered at {}", known.origin))
                .with_help("choose another name")
        }
        None if new.schema.property(TYPE_KEY).is_some() => {
            let message = format!(
                "cannot register {}: files use `type` to name it, and it has a property of that name",
                new.schema.name()
            );
            Problem::new(ProblemKind::Duplicate, message)
                .with_help("give the property another name with `#[managed(rename = \"..\")]`")
        }
        None => {
            let cast = ViewCast { concrete: new.schema.id(), view: new.base.id(), cast: new.cast };
            register_view(graph, cast, base, new.origin.clone());
            graph.types.push(new);
            return Ok(());
        }
    };
    Err(problem.with_origin(new.origin))
}

/// Queues a view, so that it is forgotten if the plugin that registers it fails.
pub fn register_view(graph: &mut Graph, cast: ViewCast, view: &'static TypeRef, origin: Origin) {
    if cast.concrete != cast.view {
        if graph.view_traits.iter().all(|known| known.id() != cast.view) {
            graph.view_traits.push(view);
        }
        let info = new_rule_info(graph, Label::at("model.register_view", origin), Stage::Create);
        graph.binding.pending.push(Pending { info, kind: PendingKind::View(cast) });
    }
}

/// Rejects a view that would miss an element, because its rules have been selected or have run.
pub fn reject_late_view(graph: &Graph, cast: ViewCast, origin: &Origin) -> Result<(), Problem> {
    for (id, _) in graph.in_order() {
        let element = &graph[id];
        let is_missed = element.blueprint.schema.id() == cast.concrete
            && cast.concrete != cast.view
            && (!element.is_waiting() || element.parent().is_some())
            && !CastChain::has(element.casts.as_deref(), cast.concrete, cast.view);
        if is_missed {
            let message = format!(
                "it is too late to register a view of {}, because `{}` is already in use",
                element.blueprint.schema.name(),
                element.path
            );
            return Err(Problem::new(ProblemKind::Locked, message)
                .with_help("register views before asking the model for an element")
                .with_origin(origin.clone()));
        }
    }
    Ok(())
}
