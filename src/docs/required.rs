//! Describing a model in which a setting is required.
//!
//! With no user to give it, its element fails, and the rules that read that element never run. So the
//! survey is repeated with an example for it. What is computed from an example is not published.

use enhance_engine::read::value_of;
use enhance_runtime::data::Data;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::parse_path;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::value::Value;
use indexmap::IndexMap;

use super::catalog::Catalog;
use crate::config::Source;
use crate::model::Model;
use crate::model::outline::{Condition, Outline};
use crate::model::survey::survey;

/// Each round can reveal further elements, with required settings of their own.
const MOST_ROUNDS: usize = 4;

/// The catalog of the copies that `new_copy` makes, or else of `model` itself.
pub(super) fn catalog_of(model: &Model, new_copy: &dyn Fn() -> Option<Model>) -> Result<Catalog> {
    let mut examples: IndexMap<String, Value> = IndexMap::new();
    let mut rounds = 0;
    loop {
        let found = survey(model, &|| Some(with_examples(new_copy()?, &examples)))?;
        let catalog = Catalog::of_model(&found);
        let known = examples.len();
        examples.extend(examples_for_missing(&found.whole, &catalog));
        rounds += 1;
        if examples.len() == known || rounds == MOST_ROUNDS {
            return Ok(catalog);
        }
    }
}

fn with_examples(mut copy: Model, examples: &IndexMap<String, Value>) -> Model {
    for (path, example) in examples {
        let segments = parse_path(path).unwrap_or_default();
        let item = Data::Value(example.clone()).at(Origin::caller()).under(segments);
        // The element may belong to a plugin that this copy does not apply. If the example does not
        // load, the element only fails again.
        let _ = copy.load(Source::value(value_of(&item.data)).warn_on_unknown_keys());
    }
    copy
}

fn examples_for_missing(outline: &Outline, catalog: &Catalog) -> Vec<(String, Value)> {
    let failures = outline.elements.iter().filter_map(|element| match &element.condition {
        Condition::Failed(problems, _) => Some(problems.iter()),
        _ => None,
    });
    let is_missing = |problem: &&Problem| problem.kind() == ProblemKind::Missing;
    let paths: Vec<_> = failures.flatten().filter(is_missing).map(Problem::path).collect();
    if paths.is_empty() {
        return Vec::new();
    }
    let settings = catalog.settings();
    let at = |path: &str| settings.iter().find(|setting| setting.place.path() == path);
    let example_for = |path: &str| {
        // The settings of a flattened element are listed without its name.
        let setting = at(path).or_else(|| at(path.split_once('.')?.1))?;
        Some((path.to_owned(), catalog.example_with(&setting.ty, setting.options)?))
    };
    paths.into_iter().filter_map(example_for).collect()
}
