//! Looking at a source's keys without loading it.

use enhance_engine::read::value_of;
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

use super::Source;
use super::read_source::read_source;
use super::screen::LoadTarget;
use crate::model::Model;

/// The documents of `source` as plain data, or `None` if it has a problem.
pub(crate) fn peek(source: &Source) -> Option<Vec<Value>> {
    let scope = Scope::global();
    let contents = read_source(source, &scope, LoadTarget::Model(&Model::new(scope.clone())));
    let documents = contents.layers.iter().map(|layer| value_of(&layer.item.data));
    contents.problems.is_empty().then(|| documents.collect())
}
