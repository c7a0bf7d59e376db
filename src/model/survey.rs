//! Running a model's rules to learn what they add, without the user's settings.
//!
//! Only running the rules shows extensions, container elements and the defaults that plugins set.
//! They run on *copies*, which have the model's plugins and none of its sources.

#![cfg_attr(not(feature = "docs"), allow(dead_code, reason = "only the docs need all of it"))]

use std::sync::PoisonError;

use enhance_runtime::problem::Result;

use super::Model;
use super::graph::{self, GraphPurpose, KnownSecrets};
use super::outline::Outline;

/// What the rules make of a model. Elements that fail are part of it, and imports are not.
pub(crate) struct ModelSurvey {
    /// With the plugins that are only registered, if they fit.
    pub whole: Outline,
    /// Without them, if there are any. Its values are those that a user with no file gets.
    pub without_optional: Option<Outline>,
    /// With example elements in the containers that have rules for every element, if there are any.
    pub with_probes: Option<Outline>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum OptionalPlugins {
    Applied,
    LeftOut,
}

/// Surveys the copies that `new_copy` makes. If it makes none, this closes `model` itself.
pub(crate) fn survey(model: &Model, new_copy: &dyn Fn() -> Option<Model>) -> Result<ModelSurvey> {
    let plugins = model.lock().plugins.outline();
    let closed = |optional, purpose| close_copy(new_copy()?, optional, purpose);
    let outline_of = |copy: &Model| {
        let mut outline = graph::outline_of(&copy.lock());
        outline.elements.retain(|element| !element.is_imported);
        for plugin in &mut outline.plugins {
            plugin.is_applied =
                plugins.iter().any(|known| known.is_applied && known.name == plugin.name);
        }
        outline
    };
    for optional in [OptionalPlugins::Applied, OptionalPlugins::LeftOut] {
        let Some(whole) = closed(optional, GraphPurpose::Survey) else { continue };
        let has_optional =
            optional == OptionalPlugins::Applied && plugins.iter().any(|known| !known.is_applied);
        let without_optional =
            has_optional.then(|| closed(OptionalPlugins::LeftOut, GraphPurpose::Survey));
        let needs_probes = whole.lock().has_rules_for_every_element;
        let with_probes = needs_probes.then(|| closed(optional, GraphPurpose::SurveyWithProbes));
        return Ok(ModelSurvey {
            whole: outline_of(&whole),
            without_optional: without_optional.flatten().as_ref().map(outline_of),
            with_probes: with_probes.flatten().as_ref().map(outline_of),
        });
    }
    graph::bind(&mut model.lock())?;
    graph::close_each(&mut model.lock());
    Ok(ModelSurvey { whole: outline_of(model), without_optional: None, with_probes: None })
}

/// Whether the rules of any plugin, applied or not, may add a secret to `model`.
pub(super) fn may_gain_secrets(model: &Model) -> bool {
    let closed = copy_without_settings(model)
        .and_then(|copy| close_copy(copy, OptionalPlugins::Applied, GraphPurpose::Survey));
    closed.is_none_or(|copy| matches!(graph::known_secrets(&copy.lock()), KnownSecrets::Possible))
}

/// A copy without the user's rules. There is none if a rule has run, or cannot be repeated.
pub(crate) fn copy_without_settings(model: &Model) -> Option<Model> {
    let code = model.plugin_code.lock().unwrap_or_else(PoisonError::into_inner).duplicate();
    Some(Model { graph: graph::clone_for_docs(&model.lock())?.into(), plugin_code: code.into() })
}

/// Runs every rule of `copy` that can run, unless one does not bind.
fn close_copy(mut copy: Model, optional: OptionalPlugins, purpose: GraphPurpose) -> Option<Model> {
    if optional == OptionalPlugins::Applied {
        let plugins = copy.lock().plugins.outline();
        let mut unapplied = plugins.iter().filter(|plugin| !plugin.is_applied);
        unapplied.try_for_each(|plugin| copy.apply_id(&plugin.name)).ok()?;
    }
    let graph = copy.registry();
    graph.purpose = purpose;
    graph::bind(graph).ok()?;
    graph::close_each(graph);
    Some(copy)
}
