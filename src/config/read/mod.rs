//! Parsing: from a file's text to a tree in which every part knows its place.

#[cfg(any(feature = "toml", feature = "json", feature = "yaml"))]
mod builder;
#[cfg(feature = "json")]
mod json;
#[cfg(feature = "toml")]
mod toml;
#[cfg(feature = "yaml")]
mod yaml;

use std::sync::Arc;
use std::sync::atomic::Ordering;

use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{Origin, SourceText};
use enhance_runtime::problem::{MOST_PROBLEMS, Problem, ProblemKind};
use enhance_runtime::value::Value;

#[cfg(all(feature = "edit", feature = "yaml"))]
pub(super) use self::yaml::tokens::{YamlToken, yaml_tokens};
use super::{Format, Limits};

/// Returns the document's content and its problems.
type ParseFn = fn(&Arc<SourceText>, &Limits) -> (Option<Item>, Vec<Problem>);

const PARSERS: &[(Format, ParseFn)] = &[
    #[cfg(feature = "toml")]
    (Format::Toml, toml::parse),
    #[cfg(feature = "json")]
    (Format::Json, json::parse),
    #[cfg(feature = "yaml")]
    (Format::Yaml, yaml::parse),
];

/// The table that `text` holds, or `None` if it has an error other than a duplicate key.
pub(super) fn document(
    format: Format,
    text: &Arc<SourceText>,
    limits: &Limits,
    problems: &mut Vec<Problem>,
) -> Option<Item> {
    let Some((_, parse)) = PARSERS.iter().find(|(known, _)| *known == format) else {
        let message = format!(
            "cannot read `{}`: this program is built without {}",
            text.name(),
            format.title()
        );
        let help =
            format!("use another format, or turn on the `{format}` feature of `enhance-dsl`");
        problems.push(Problem::new(ProblemKind::Unsupported, message).with_help(help));
        return None;
    };
    text.problem_budget.store(MOST_PROBLEMS, Ordering::Relaxed);
    let (content, found) = parse(text, limits);
    let is_usable = found.iter().all(|problem| problem.kind() == ProblemKind::Duplicate);
    problems.extend(found);
    if !is_usable {
        return None;
    }
    let entries = match content {
        Some(Item { data: Data::Table(entries), .. }) => entries,
        None | Some(Item { data: Data::Value(Value::Null), .. }) => Vec::new(),
        Some(Item { data, origin }) => {
            let found = if let Data::Value(value) = &data { value.type_name() } else { "a list" };
            let message =
                format!("the document must be a table of keys and values, and is {found}");
            let problem = Problem::new(ProblemKind::InvalidValue, message).with_origin(origin);
            problems.push(problem.about_key());
            return None;
        }
    };
    Some(Data::Table(entries).at(Origin::in_text(text, 0..0, 0)))
}
