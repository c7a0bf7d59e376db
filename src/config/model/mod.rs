//! Loading a source into a model, where each top-level key becomes a rule.

mod flattened;
mod late;
mod pieces;
mod purity;
mod rules;
mod secrecy;

use std::sync::Arc;

use enhance_engine::commas::split_at_commas;
use enhance_engine::read::value_of;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::path::Segment;
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::route::{ADD, REMOVE, REPLACE};
use enhance_runtime::source::SourceKind;
use enhance_runtime::value::Value;

use self::flattened::FlattenedElements;
use self::rules::{LayerRules, rules_of};
use super::Source;
use super::interpolate::Interpolator;
use super::layer::{Layer, SourceContents, holds_anchor};
use super::read_source::read_source;
use super::screen::LoadTarget;
use crate::model::{LoadRules, Model, PLUGINS_KEY};
use crate::variables::DeclaredVariables;

impl LoadRules for Source {
    fn load_rules(self, model: &mut Model) -> Result<()> {
        (&self).load_rules(model)
    }
}

impl LoadRules for &Source {
    fn load_rules(self, model: &mut Model) -> Result<()> {
        self.add_rules_to(model, &[])
    }
}

/// A source, without the keys at `paths`.
#[cfg(feature = "cli")]
pub(crate) struct WithoutPaths {
    pub source: Source,
    pub paths: Vec<Vec<Segment>>,
}

#[cfg(feature = "cli")]
impl LoadRules for WithoutPaths {
    fn load_rules(self, model: &mut Model) -> Result<()> {
        self.source.add_rules_to(model, &self.paths)
    }
}

impl Source {
    fn add_rules_to(&self, model: &mut Model, skipped: &[Vec<Segment>]) -> Result<()> {
        let scope = model.scope();
        let SourceContents { mut layers, mut variables, lookup, mut problems, warnings } =
            read_source(self, &scope, LoadTarget::Model(model));
        for warning in warnings {
            model.warn(warning);
        }
        for layer in &mut layers {
            layer.drop_schema_key();
            for path in skipped {
                remove_key(&mut layer.item, path);
            }
        }

        // Plugins come first, because they declare the elements that the other keys configure.
        let mut tables = Vec::new();
        for Layer { item, source_options } in layers {
            let origin = item.origin.clone();
            let mut entries = match top_level(item) {
                Ok(entries) => entries,
                Err(problem) => {
                    problems.push(problem);
                    Vec::new()
                }
            };
            for plugins in entries.extract_if(.., |entry| lists_plugins(entry)) {
                apply_plugins(model, plugins.item, source_options.kind, &mut problems);
            }
            tables.push((origin, entries, source_options));
        }

        for plugins in
            variables.extract_if(.., |variable| variable.key.eq_ignore_ascii_case(PLUGINS_KEY))
        {
            apply_plugins(model, plugins.item, SourceKind::EnvOrArgument, &mut problems);
        }

        let interpolator =
            self.options.interpolates.then(|| Arc::new(Interpolator::new(&self.options)));
        let flattened = FlattenedElements::of(model);
        flattened.nest_variables(&mut variables);
        let mut pieces = Vec::new();
        for (origin, mut entries, source_options) in tables {
            entries.retain(|entry| !holds_anchor(entry) || model.schema_of(&entry.key).is_some());
            if self.options.interpolates {
                flattened.nest_references(&mut entries);
            }
            let layer = LayerRules::new(self, &origin, source_options);
            pieces.extend(
                flattened.nest_entries(entries).into_iter().map(|entry| layer.piece(entry)),
            );
        }
        let rules = rules_of(pieces, interpolator, model);
        let source_options = self.options.for_env_or_argument(&scope);
        let declared =
            lookup.map(|lookup| DeclaredVariables::new(lookup, &variables, source_options.clone()));
        let outcomes = [
            model.add_rules(rules),
            model.add_variables(variables, source_options),
            declared.map_or(Ok(()), |declared| model.add_environment(declared)),
        ];
        for outcome in outcomes {
            if let Err(error) = outcome {
                problems.extend(error.into_problems());
            }
        }
        Error::check(problems)
    }
}

fn remove_key(table: &mut Item, path: &[Segment]) {
    let (Data::Table(entries), [Segment::Key(key), rest @ ..]) = (&mut table.data, path) else {
        return;
    };
    entries.retain(|entry| entry.key != *key || !rest.is_empty());
    for entry in entries.iter_mut().filter(|entry| entry.key == *key) {
        remove_key(&mut entry.item, rest);
    }
}

fn top_level(item: Item) -> Result<Vec<Entry>, Problem> {
    let Item { data, origin } = item.opened();
    match data {
        Data::Table(entries) => expand_directives(entries),
        Data::At(Segment::Key(key), item) => Ok(vec![Entry { key: key.into(), item: *item }]),
        Data::Value(Value::Null) => Ok(Vec::new()),
        other => {
            let message = format!(
                "a model takes a table with a key for each element, not {}",
                value_of(&other).type_name()
            );
            Err(Problem::new(ProblemKind::InvalidValue, message).with_origin(origin))
        }
    }
}

/// Turns a top-level `$remove` and `$add` into entries for the elements that they name, and
/// `$replace` into entries that empty them first.
fn expand_directives(mut entries: Vec<Entry>) -> Result<Vec<Entry>, Problem> {
    for directive in [REPLACE, REMOVE, ADD] {
        let Some(position) = entries.iter().position(|entry| entry.key == directive) else {
            continue;
        };
        let Item { data, origin } = entries.remove(position).item.opened();
        match data {
            Data::List(names) if directive == REPLACE => {
                let emptied = names.into_iter().map(|name| Entry {
                    key: value_of(&name.data).to_string().into(),
                    item: Data::Empty.at(name.origin),
                });
                entries.splice(..0, emptied);
            }
            Data::Table(edits) if directive != REPLACE => {
                for Entry { key, item } in edits {
                    let data =
                        if directive == ADD { item.data.added() } else { item.data.removed() };
                    entries.push(Entry { key, item: data.at(item.origin) });
                }
            }
            _ => {
                let form = if directive == REPLACE { "a list of names" } else { "a table" };
                let message = format!("`{directive}` takes {form}");
                return Err(Problem::new(ProblemKind::InvalidValue, message)
                    .with_origin(origin)
                    .about_key());
            }
        }
    }
    Ok(entries)
}

/// Whether `entry` is the list of plugin ids. A table under that key configures an element instead.
fn lists_plugins(entry: &Entry) -> bool {
    entry.key == PLUGINS_KEY
        && !matches!(
            entry.item.data,
            Data::Table(_) | Data::At(..) | Data::Remove(_) | Data::Value(Value::Map(_))
        )
}

fn apply_plugins(model: &mut Model, item: Item, kind: SourceKind, problems: &mut Vec<Problem>) {
    let Item { data, origin } = item.opened();
    let data = match data {
        Data::Add(ids) => ids.at(origin.clone()).opened().data,
        data => data,
    };
    let ids = match data {
        Data::List(ids) => ids,
        Data::Value(Value::Null) => Vec::new(),
        // Environment variables and arguments have no lists, so they write `plugins=a,b`.
        joined if kind == SourceKind::EnvOrArgument => {
            let joined = value_of(&joined).to_string();
            // A list that cannot be split is reported as an unknown id.
            let ids = split_at_commas(&joined).unwrap_or_else(|_| vec![joined]);
            let ids = ids.into_iter().filter(|id| !id.is_empty());
            ids.map(|id| Data::Value(id.into()).at(origin.clone())).collect()
        }
        one => vec![one.at(origin)],
    };
    for Item { data, origin } in ids {
        if let Data::Value(Value::String(id)) = data {
            if let Err(error) = model.apply_id_at(&id, origin) {
                problems.extend(error.into_problems());
            }
        } else {
            let message = format!(
                "`{PLUGINS_KEY}` takes a list of plugin ids, and this is {}",
                value_of(&data).type_name()
            );
            problems.push(
                Problem::new(ProblemKind::InvalidValue, message)
                    .with_path(PLUGINS_KEY)
                    .with_origin(origin),
            );
        }
    }
}
