//! Looking at a source's keys without loading it.

use std::path::{Path, PathBuf};

use enhance_engine::read::value_of;
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

use super::Source;
use super::layer::SourceContents;
use super::read_source::read_source;
use super::screen::LoadTarget;
use crate::model::Model;

/// The documents of `source` as plain data, or `None` if it has a problem.
pub(crate) fn peek(source: &Source) -> Option<Vec<Value>> {
    let contents = read_alone(source);
    let documents = contents.layers.iter().map(|layer| value_of(&layer.item.data));
    contents.problems.is_empty().then(|| documents.collect())
}

/// The files that `source` reads through `extends`, lowest precedence first.
pub(crate) fn extended_files(source: &Source) -> Vec<PathBuf> {
    if !source.options.allows_extends {
        return Vec::new();
    }
    let layers = read_alone(source).layers;
    let files = layers.iter().filter_map(|layer| layer.item.origin.file());
    let mut files: Vec<_> = files.map(Path::to_owned).collect();
    let own = files.last().cloned();
    files.retain(|file| Some(file) != own.as_ref());
    files.dedup();
    files
}

fn read_alone(source: &Source) -> SourceContents {
    let scope = Scope::global();
    read_source(source, &scope, LoadTarget::Model(&Model::new(scope.clone())))
}
