//! Replacing the `${..}` in the layers of a source, as they are about to be written to a target: a
//! node, or one element of a model.

mod plan;
mod rehearsal;
mod spot;
mod templates;
mod text;

use enhance_engine::write::{Cursor, skipped};
use enhance_runtime::data::{Data, Item};
use enhance_runtime::problem::ProblemKind;
use enhance_runtime::schema::Schema;

pub(super) use self::rehearsal::PathRoot;
use self::rehearsal::{ExpandedTemplates, expand_templates};
#[cfg(feature = "edit")]
pub(super) use self::spot::KeyRole;
pub(super) use self::spot::Spot;
pub(super) use self::templates::item_at;
use self::templates::{Template, Unfinished, filled, take_templates};
use super::Source;
use super::interpolate::Interpolator;
use super::layer::Layer;

impl Source {
    /// Replaces `${path}` and `${env:NAME:-fallback}` in text, with `$${` for a literal `${`.
    ///
    /// A path reads the value as it is once this source, with the files that it extends, has been
    /// merged. A value that a later file or argument of the source overrides is not expanded, and
    /// neither is the value of an environment variable. `extends` can use `${env:..}`.
    ///
    /// On a node, keys that refer to themselves or to each other in a loop read the earlier layer:
    /// the extended file, or else the node before this load.
    ///
    /// On a model, such a loop is an error. A path into another element becomes an input, and reads
    /// its final value. Apply plugins before loading, so that containers can be told from tables.
    pub fn interpolate(mut self) -> Self {
        self.options.interpolates = true;
        self.options.expand_for_node = Some(|options, layers, node| {
            expand(&Interpolator::new(options), layers, node, PathRoot::Node)
        });
        self
    }
}

/// Expands `layers`, and reports to `target` without changing it. What fails is left out, so that
/// one mistake gives one problem.
pub(super) fn expand(
    interpolator: &Interpolator,
    mut layers: Vec<Layer>,
    target: &mut Cursor<'_>,
    root: PathRoot<'_>,
) -> Vec<Layer> {
    let spot = Spot::root(Some(target.schema()));
    let templates = take_templates(layers.iter_mut().map(|layer| &mut layer.item), spot);
    if templates.is_empty() {
        return layers;
    }
    let ExpandedTemplates { results, mut problems, warnings } =
        expand_templates(interpolator, &layers, &templates, target, root);
    problems.sort_by_key(|(index, _)| *index);
    for (index, problem) in problems {
        let options = &layers[templates[index].layer].source_options;
        if options.warns_on_invalid_values && problem.kind() != ProblemKind::Limit {
            target.warn(skipped(problem));
        } else {
            target.report(problem);
        }
    }
    for warning in warnings {
        target.warn(warning);
    }
    let fill = |Layer { item, source_options }| {
        Some(Layer { item: filled(&item, &results, Unfinished::Drop)?, source_options })
    };
    layers.into_iter().filter_map(fill).collect()
}

/// Removes the templates that a later one of `layers` overrides, so that they need no inputs.
pub(super) fn without_overridden(
    mut layers: Vec<Item>,
    schema: Option<&'static Schema>,
) -> Vec<Option<Item>> {
    let unexpanded = |template: Template| {
        (!template.is_overridden).then(|| Data::Value(template.text.into()).at(template.origin))
    };
    let templates = take_templates(layers.iter_mut(), Spot::root(schema));
    let kept: Vec<_> = templates.into_iter().map(unexpanded).collect();
    layers.iter().map(|item| filled(item, &kept, Unfinished::Drop)).collect()
}

/// Replaces the text of each template in `item`.
pub(super) fn rewrite_templates(item: &mut Item, rewrite: &dyn Fn(&str) -> String) {
    let rewritten = |template: &Template| {
        Some(Data::Value(rewrite(&template.text).into()).at(template.origin.clone()))
    };
    let templates = take_templates([&mut *item].into_iter(), Spot::root(None));
    let results: Vec<_> = templates.iter().map(rewritten).collect();
    if !results.is_empty()
        && let Some(whole) = filled(item, &results, Unfinished::Drop)
    {
        *item = whole;
    }
}
