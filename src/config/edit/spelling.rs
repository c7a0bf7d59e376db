//! Finding where a file has a setting, under whichever of its names.

use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Shape;
use enhance_runtime::value::{Map, Value};

use super::trial::{Setting, Trial};
use super::values::{part, value_at};

/// A setting, and its place in one file.
pub(super) struct Placement {
    pub setting: Setting,
    /// As the file spells it, as far as the file has it.
    pub path: Vec<Segment>,
    /// A short form on the way that has to become this table first: `timeout = "30s"` has no room
    /// for `timeout.retries`.
    pub expansion: Option<(Vec<Segment>, Value)>,
}

/// The key that a value which is not a table is short for: a `shorthand`, or a variant's tag.
pub(super) fn implied_key(setting: &Setting) -> Option<Segment> {
    let schema = setting.spot.schema?.core();
    let key = match &schema.shape {
        Shape::Enum(choice) => choice.tagging.key(),
        _ => schema.about.shorthand,
    };
    key.map(|key| Segment::Key(key.to_owned()))
}

/// Where `key` is or would be in `content`, whose settings are in the table at `table`.
pub(super) fn place(
    trial: &Trial,
    content: &Value,
    table: &[Segment],
    key: &[Segment],
) -> Placement {
    let Some((name, inside)) = trial.flattened_owner(key) else {
        return place_in(trial, content, table, trial.top_level(), key);
    };
    // A file may give a property of a flattened element at its top level, or in the element's table.
    let element = trial.enter(&trial.top_level(), &name);
    let own_table = [table, &[name]].concat();
    let is_in = |table: &[Segment]| {
        let property = place_in(trial, content, table, element.clone(), &inside[..1]);
        value_at(content, &property.path).is_some()
    };
    let uses_own_table =
        is_in(&own_table) || (value_at(content, &own_table).is_some() && !is_in(table));
    place_in(trial, content, if uses_own_table { &own_table } else { table }, element, inside)
}

/// [`place`], where `table` holds the settings of `owner`.
fn place_in(
    trial: &Trial,
    content: &Value,
    table: &[Segment],
    owner: Setting,
    key: &[Segment],
) -> Placement {
    let mut placement = Placement { setting: owner, path: table.to_vec(), expansion: None };
    let mut written = value_at(content, table);
    for (position, segment) in key.iter().enumerate() {
        let owner = placement.setting;
        placement.setting = trial.enter(&owner, segment);
        let is_wanted = |other: &Segment| trial.enter(&owner, other).path == placement.setting.path;
        if let Some(short) = written.filter(|value| !matches!(value, Value::Map(_) | Value::Null))
            && let Some(Segment::Key(implied)) = implied_key(&owner)
        {
            if position + 1 == key.len() && is_wanted(&Segment::Key(implied.clone())) {
                break;
            }
            let expanded = Map::from_iter([(implied, short.clone())]);
            placement.expansion = Some((placement.path.clone(), expanded.into()));
        }
        let keys = written.and_then(Value::as_map).into_iter().flat_map(|table| table.keys());
        let spelled = keys.map(|key| Segment::Key(key.clone())).find(is_wanted);
        let spelled = spelled.or(placement.setting.path.last().cloned()).unwrap_or(segment.clone());
        written = written.and_then(|value| part(value, &spelled));
        placement.path.push(spelled);
    }
    placement
}

/// Rejects a position that the file's list lacks. A list in a file replaces that of an earlier source,
/// so one that is started for a single element would discard the others.
pub(super) fn check_positions(
    trial: &Trial,
    content: &Value,
    Placement { setting, path, .. }: &Placement,
) -> Result<(), Problem> {
    for (depth, segment) in path.iter().enumerate() {
        let Segment::Index(position) = segment else { continue };
        let list = &setting.path[..setting.path.len().saturating_sub(path.len() - depth)];
        let is_filled = || {
            let first = [list, &[Segment::Index(0)]].concat();
            trial.view_at(&first).is_some()
        };
        let help = match value_at(content, &path[..depth]).and_then(Value::as_list) {
            Some(elements) if *position <= elements.len() => continue,
            Some(elements) => format!("the next one is `[{}]`", elements.len()),
            None if *position == 0 && !is_filled() => continue,
            None => "the file has no such list; set the whole list".to_owned(),
        };
        let message = format!("`{}` has no element `[{position}]` in this file", print_path(list));
        return Err(Problem::new(ProblemKind::UnknownName, message).with_help(help));
    }
    Ok(())
}
