//! Tables in the user's file for plugins that this project does not apply.
//!
//! One user's file serves many projects, so such a table is *dormant*: it is left out when the
//! file loads, and only `config check` looks inside it. It may be for an element (`[lint]`), an
//! extension (`[archive.checksum]`) or an element of a container (`[tasks.checksum]`).
//!
//! The types of the applied plugins account for most keys. Each other key is looked up in temporary
//! models: first with the same plugins, and then with each unapplied plugin in turn.

use enhance_engine::destination::{Destination, Stop};
use enhance_runtime::origin::Place;
use enhance_runtime::path::{Segment, print_path, strip_ancestor};
use enhance_runtime::problem::{Error, Problem};
use enhance_runtime::route::EXT;
use enhance_runtime::value::Value;

use super::App;
use super::declared::configured;
use super::files::{FileRole, SettingsFiles};
use crate::Model;
use crate::config::keys::SCHEMA_KEY;
use crate::config::peek;
use crate::model::PLUGINS_KEY;

pub(super) struct DormantTable {
    pub path: Vec<Segment>,
    /// The id of the plugin that it is for.
    pub plugin: String,
}

impl DormantTable {
    /// What is wrong with the table, in a `model` that has its plugin. A project may supply what is
    /// missing, so that is no mistake.
    pub fn mistakes(&self, model: &Model) -> Vec<Problem> {
        let path = print_path(&self.path);
        let mut problems =
            model.element_holding(&path).err().map_or(Vec::new(), Error::into_problems);
        problems.retain(|problem| {
            strip_ancestor(problem.path(), &path).is_some()
                && problem
                    .origin()
                    .is_some_and(|origin| matches!(origin.place(), Place::Text { .. }))
        });
        problems
    }
}

pub(super) fn find_dormant_tables(
    app: &App,
    files: &SettingsFiles,
    model: &Model,
) -> Vec<DormantTable> {
    let Some(file) = files.used_as(FileRole::User) else { return Vec::new() };
    if unapplied_plugins(model).is_empty() {
        return Vec::new();
    }
    dormant_tables_in(&peek(&file.source(&app.host)).unwrap_or_default(), app, model)
}

pub(super) fn dormant_tables_in(
    documents: &[Value],
    app: &App,
    model: &Model,
) -> Vec<DormantTable> {
    let mut unknown = Vec::new();
    for document in documents {
        find_undeclared_keys(document, model, &mut unknown);
    }
    if unknown.iter().any(|path| path.len() > 1)
        && let Some(same) = with_same_plugins(app, model, None)
    {
        unknown.retain(|path| !has_path(&same, path));
    }
    let mut tables = Vec::new();
    for plugin in unapplied_plugins(model) {
        if !unknown.is_empty()
            && let Some(extended) = with_same_plugins(app, model, Some(&plugin))
        {
            let paths = unknown.extract_if(.., |path| has_path(&extended, path));
            tables.extend(paths.map(|path| DormantTable { path, plugin: plugin.clone() }));
        }
    }
    tables
}

pub(super) fn unapplied_plugins(model: &Model) -> Vec<String> {
    let unapplied = model.outline().plugins.into_iter().filter(|plugin| !plugin.is_applied);
    unapplied.map(|plugin| plugin.name.to_string()).collect()
}

/// A temporary model with no settings, which has the plugins of `model` and perhaps one more.
pub(super) fn with_same_plugins(app: &App, model: &Model, extra: Option<&str>) -> Option<Model> {
    let mut copy = app.new_model(model.scope()).ok()?;
    for id in model.plugins_applied_by_id() {
        // This fails only for a plugin that a script registered, whose additions then go unseen.
        let _ = copy.apply_id(&id);
    }
    extra.map_or(Ok(()), |id| copy.apply_id(id)).ok()?;
    Some(copy)
}

fn find_undeclared_keys(document: &Value, model: &Model, found: &mut Vec<Vec<Segment>>) {
    for (key, value) in document.as_map().into_iter().flat_map(|table| table.iter()) {
        let mut path = vec![Segment::Key(key.clone())];
        match model.schema_of(key) {
            Some(schema) => {
                find_undeclared_below(value, Destination::root(schema), &mut path, found)
            }
            None if key == PLUGINS_KEY || key == SCHEMA_KEY || model.full_path(key) != *key => {}
            None => found.push(path),
        }
    }
}

fn find_undeclared_below(
    value: &Value,
    owner: Destination,
    path: &mut Vec<Segment>,
    found: &mut Vec<Vec<Segment>>,
) {
    for (key, part) in value.as_map().into_iter().flat_map(|table| table.iter()) {
        path.push(Segment::Key(key.clone()));
        if let [only] = owner.follow(&path[path.len() - 1..])[..] {
            let may_be_extension = key != EXT && owner.schema.core().enhancements().extensible;
            match only.stop {
                Stop::Arrived => find_undeclared_below(part, only, path, found),
                Stop::AtContainer => found.push(path.clone()),
                Stop::NeedsValue if may_be_extension => found.push(path.clone()),
                _ => {}
            }
        }
        path.pop();
    }
}

/// For a top-level key, this runs no rule.
fn has_path(model: &Model, path: &[Segment]) -> bool {
    let [Segment::Key(name), rest @ ..] = path else { return false };
    if rest.is_empty() {
        return model.schema_of(name).is_some();
    }
    if configured(model, name).is_some_and(|element| element.view().locate(rest).is_ok()) {
        return true;
    }
    let printed = print_path(path);
    model.outline().elements.iter().any(|element| *element.path == printed)
}
