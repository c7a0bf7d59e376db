//! Carrying out the requests of one container, in order.

use std::any::Any;
use std::sync::Arc;

use enhance_engine::read::empties_container;
use enhance_runtime::schema::ContainerShape;

use super::builder::ContainerBuilder;
use super::placement::Postponed;
use super::removals::{drop_removed, removed_by};
use crate::model::graph::binding::type_named;
use crate::model::graph::failure::warn_on;
use crate::model::graph::store::{ContainerId, Graph, GraphPurpose, RemovedChild};
use crate::model::outline::PROBE_PREFIX;
use crate::model::request::{Body, NewType, Request, Requested, Selection};
use crate::model::rule::{Action, Label, RuleInfo, Stage};

pub fn create_children(mut builder: ContainerBuilder<'_>, mut requests: Vec<Requested>) {
    drop_overridden(builder.container().shape, &mut requests);
    record_removals(&mut builder, &requests);
    let removals = drop_removed(&mut requests, builder.path(), builder.is_named());
    for warning in removals.warnings {
        warn_on(builder.graph, builder.container_id.owner, warning);
    }
    look_ahead(&mut builder, &requests);
    let for_all = requests.iter().find(|requested| is_for_all(requested));
    builder.graph.has_rules_for_every_element |= for_all.is_some();
    let prober = for_all
        .filter(|_| builder.graph.purpose == GraphPurpose::SurveyWithProbes)
        .map(|for_all| requesting_rule(builder.graph, for_all));
    for requested in requests {
        let requester = requesting_rule(builder.graph, &requested);
        carry_out(&mut builder, requested.request, &requester);
    }
    // Probes come last, so that the other elements of a set keep their positions.
    if let Some(requester) = prober {
        create_probes(&mut builder, &requester);
    }
    builder.write_variables();
    builder.check_claimed_types();
    for name in &removals.names {
        builder.remove_from_order(name);
    }
}

/// Drops the requests that come before the last write that empties the container. Those for all
/// children stay, because they also apply to the children that are created afterwards.
fn drop_overridden(shape: &'static ContainerShape, requests: &mut Vec<Requested>) {
    let empties = |requested: &Requested| match &requested.request {
        Request::Write(item, _) => empties_container(shape, &item.data),
        _ => false,
    };
    let Some(last) = requests.iter().rposition(empties) else { return };
    let kept = requests.split_off(last);
    requests.retain(is_for_all);
    requests.extend(kept);
}

fn is_for_all(requested: &Requested) -> bool {
    matches!(
        requested.request,
        Request::Configure(Selection::All(_), ..)
            | Request::ConfigureAs(_, Selection::All(_), ..)
            | Request::Scoped(Selection::All(_), ..)
    )
}

/// Creates two probes of each type, so that a value which depends on the element's name shows.
fn create_probes(builder: &mut ContainerBuilder<'_>, requester: &RuleInfo) {
    // A type can contain itself, so probes get none of their own.
    if builder.path().contains(PROBE_PREFIX) {
        return;
    }
    let container = builder.container();
    let own = container.shape.element.schema.map(|_| None);
    let registered = builder.graph.types_for(container).into_iter().map(str::to_owned).map(Some);
    let kinds: Vec<_> = own.into_iter().chain(registered).collect();
    for (number, kind) in kinds.iter().chain(&kinds).enumerate() {
        let new_type = kind.clone().map_or(NewType::Declared, NewType::Registered);
        let body =
            Body { label: Label::new("a probe"), inputs: Vec::new(), action: Action::Nothing };
        builder.create(&format!("{PROBE_PREFIX}{number}"), &new_type, body, requester);
    }
}

/// Keeps the removals for the rules outside the container that still name those elements.
fn record_removals(builder: &mut ContainerBuilder<'_>, requests: &[Requested]) {
    let ContainerId { owner, position } = builder.container_id;
    for requested in requests {
        for (name, origin) in removed_by(requested) {
            let rule = requesting_rule(builder.graph, requested);
            let removed = builder.graph[owner].nested_mut().containers.removed_mut(position);
            removed.insert(name, RemovedChild { origin: origin.clone(), rule });
        }
    }
}

/// Records the names and the types that rules will create, which earlier data may already use.
fn look_ahead(builder: &mut ContainerBuilder<'_>, requests: &[Requested]) {
    let has_data = requests.iter().any(|requested| matches!(requested.request, Request::Write(..)));
    for requested in requests {
        let Request::Create(name, new_type, _) = &requested.request else { continue };
        if has_data {
            builder.names_created_by_rules.insert(name.clone());
        }
        if let NewType::Checked(schema, cast) = new_type
            && !builder.checked_types.iter().any(|(known, _)| known.id() == schema.id())
        {
            builder.checked_types.push((schema, *cast));
        }
    }
}

fn carry_out(builder: &mut ContainerBuilder<'_>, request: Request, requester: &Arc<RuleInfo>) {
    let container = builder.container_id;
    match request {
        Request::Create(name, new_type, body) => {
            if !builder.is_stubbed(&name, &new_type, requester) {
                builder.create(&name, &new_type, body, requester);
            }
        }
        Request::Configure(selection, timing, body) => {
            let info = requester.delegate(body.label.clone(), timing.stage(requester.stage));
            builder.postponed.push(Postponed::Rule { container, selection, info, body });
        }
        Request::ConfigureAs(name, mut selection, timing, body) => {
            let base = builder.container().shape.element;
            match type_named(builder.graph, &name, base.schema.map(|schema| schema()), Some(base)) {
                Ok(found) => {
                    let (Selection::All(wanted) | Selection::Named(_, wanted)) = &mut selection;
                    *wanted = found;
                    carry_out(builder, Request::Configure(selection, timing, body), requester);
                }
                Err(problem) => {
                    let problem = problem.with_path(builder.path()).with_origin(body.label.origin);
                    builder.problems.push(problem.about_key());
                }
            }
        }
        Request::Scoped(selection, rules) => {
            let requester = Arc::clone(requester);
            builder.postponed.push(Postponed::Scoped { container, selection, requester, rules });
        }
        Request::Write(item, options) => builder.write(item, &options, requester),
    }
}

/// The rule that made a request. No rule made a node's own requests, so those get a placeholder.
fn requesting_rule(graph: &Graph, Requested { request, actor }: &Requested) -> Arc<RuleInfo> {
    let known =
        actor.clone().and_then(|actor| (actor as Arc<dyn Any + Send + Sync>).downcast().ok());
    known.unwrap_or_else(|| {
        let stage = if graph.root.is_some() { Stage::User } else { Stage::Create };
        Arc::new(RuleInfo {
            label: Label::at("the node's configuration", request.origin().clone()),
            stage,
            plugin: None,
            sequence: 0,
            hides_inputs: false,
        })
    })
}
