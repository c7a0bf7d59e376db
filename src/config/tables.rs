//! Selecting the tables that `Source::under` names.

use enhance_engine::read::value_of;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::path::{Segment, parse_path_or_report};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::value::Value;

/// `source`, reading its tables inside `outer`. A tool's `[profile.ci]` is thus never Cargo's own.
#[cfg(feature = "cli")]
pub(crate) fn within_table(mut source: super::Source, outer: &str) -> super::Source {
    if source.options.tables.is_empty() {
        return source.under(outer);
    }
    for table in &mut source.options.tables {
        *table = if table.is_empty() { outer.to_owned() } else { format!("{outer}.{table}") };
    }
    source
}

/// A copy of the table at `path`, or `None` if the document has nothing there.
pub(super) fn table_at(document: &Item, path: &str) -> Result<Option<Item>, Problem> {
    let segments = parse_path_or_report(path)?;
    let found = document.repeatable().and_then(|copy| segments.iter().try_fold(copy, into_part));
    match found.map(Item::opened) {
        None => Ok(None),
        Some(table @ Item { data: Data::Table(_), .. }) => Ok(Some(table)),
        Some(Item { data: Data::Value(Value::Null), origin }) => {
            Ok(Some(Data::Table(Vec::new()).at(origin)))
        }
        Some(Item { data, origin }) => {
            let found = value_of(&data).type_name();
            let message = format!("`{path}` must be a table of settings, and is {found}");
            let problem = Problem::new(ProblemKind::InvalidValue, message).with_path(path);
            Err(problem.with_origin(origin).about_key())
        }
    }
}

fn into_part(item: Item, segment: &Segment) -> Option<Item> {
    match (item.opened().data, segment) {
        (Data::Table(entries), Segment::Key(key)) => {
            entries.into_iter().find(|entry| entry.key == *key).map(|entry| entry.item)
        }
        (Data::List(elements), Segment::Index(position)) => elements.into_iter().nth(*position),
        _ => None,
    }
}
