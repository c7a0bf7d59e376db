//! Reading a source. This step is the same for nodes and models, and changes neither.

use std::path::{Path, PathBuf};

use enhance_runtime::data::Data;
use enhance_runtime::origin::{Named, Origin};
use enhance_runtime::problem::Problem;
use enhance_runtime::scope::Scope;
use enhance_runtime::value::Value;

use super::documents::DocumentReader;
use super::home::expand_home;
use super::interpolate::check_template_paths;
use super::layer::SourceContents;
use super::screen::LoadTarget;
use super::source::{ReadOptions, Source, SourceInput};
use super::{environment, limits, search};

/// Reads `source`. The `target` only decides how much of the text an error may show.
pub(super) fn read_source(
    source: &Source,
    scope: &Scope,
    target: LoadTarget<'_>,
) -> SourceContents {
    let mut contents = read_input(source, scope, target);
    if source.options.interpolates {
        contents.layers.retain(|layer| {
            let checked = check_template_paths(&layer.item, &source.options.limits);
            checked.map_err(|problem| contents.problems.push(problem)).is_ok()
        });
    }
    contents
}

fn read_input(source: &Source, scope: &Scope, target: LoadTarget<'_>) -> SourceContents {
    let options = &source.options;
    let documents = || DocumentReader::new(options, scope, target);
    match &source.input {
        SourceInput::File(path) => documents().read_file(&expand_home(path)),
        SourceInput::Nearest(name) => match find_nearest(name, options) {
            Ok(Some(path)) => documents().read_file(&path),
            Ok(None) => SourceContents::default(),
            Err(problem) => SourceContents { problems: vec![problem], ..SourceContents::default() },
        },
        SourceInput::Text(format, text) => documents().read_text(*format, text),
        SourceInput::Value(value, origin) => {
            let origin = match &options.name {
                Some(name) => {
                    Origin::named(Named::Place { file: name.clone(), line: 0, column: 0 })
                }
                None => origin.clone(),
            };
            // The outermost table does not count towards the limit.
            if limits::nests_within(value, options.limits.depth.saturating_add(1)) {
                documents().read_item(Data::Value(Value::clone(value)).at(origin))
            } else {
                let problem = options.limits.too_deep().with_origin(origin);
                SourceContents { problems: vec![problem], ..SourceContents::default() }
            }
        }
        SourceInput::Environment { prefix } => {
            let mut contents = match &options.dotenv {
                Some((path, read)) => read(&expand_home(path), prefix, options),
                None => environment::read(prefix, options),
            };
            contents.variables.retain(|entry| !options.ignores_variable(&entry.item.origin));
            contents
        }
        SourceInput::Arguments(given, read) => read(given, options, scope, target),
    }
}

fn find_nearest(name: &Path, options: &ReadOptions) -> Result<Option<PathBuf>, Problem> {
    let directories = search::directories_upwards(&options.search_start)?;
    match search::nearest(name, &directories) {
        None if !options.is_optional => Err(search::not_found(name, &directories)),
        found => Ok(found),
    }
}
