//! `config list`, `get`, `explain`, `files` and `plugins`.

use enhance_engine::history::WriteKind;
use enhance_engine::read::{Export, View};
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::schema::{Notes, Shape};
use enhance_runtime::secrecy::MASK;
use enhance_runtime::value::{Map, Value};

use super::inspected::{Inspected, is_from_user};
use super::keys::find_setting;
use crate::cli::Outcome;
use crate::cli::config_command::OutputFormat;
use crate::cli::declared::summary;
use crate::cli::files::{EXTENSIONS, FileRole, FileStatus, SettingsFiles};
use crate::cli::terminal::TerminalText;
use crate::config::Format;
use crate::listing::{self, ListingStyle, RowKind};
use crate::model::PLUGINS_KEY;
use crate::{Explanation, Model, Write, WriteEffect};

/// One line of `config list`.
struct ListedSetting {
    key: String,
    /// Null if it is not set.
    value: Value,
    origin: Option<Origin>,
}

/// The settings in `view`, which is at `path`. Those that cannot be read go to `problems`.
fn listed_settings(
    inspected: &Inspected<'_>,
    view: View<'_>,
    path: &str,
    problems: &mut Vec<Problem>,
) -> Vec<ListedSetting> {
    let mut settings = Vec::new();
    listing::list(view, path, ListingStyle::Flat, &mut |row| {
        let is_setting = matches!(row.kind, RowKind::Value | RowKind::Tag(_))
            && !matches!(row.view.schema.core().shape, Shape::Opaque);
        if !is_setting {
            return;
        }
        match row.value() {
            Ok(value) => settings.push(ListedSetting {
                key: inspected.user_key(&row.label()),
                value: value.unwrap_or_default(),
                origin: listing::last_origin(row.view),
            }),
            Err(error) => problems.extend(error.into_problems()),
        }
    });
    settings
}

fn assignment(key: &str, value: &Value) -> String {
    if value.is_null() { format!("{key} is not set") } else { format!("{key} = {}", shown(value)) }
}

/// A mask is not quoted, so that it does not look like the value.
pub(super) fn shown(value: &Value) -> String {
    if value.as_str() == Some(MASK) { MASK.to_owned() } else { value.quoted().to_string() }
}

pub(super) fn list(inspected: &Inspected<'_>, only_changed: bool, format: OutputFormat) -> Outcome {
    if let Err(error) = inspected.loaded() {
        return inspected.outcome(Err(error));
    }
    let (roots, mut problems) = inspected.roots();
    let mut settings = Vec::new();
    for root in roots {
        settings.extend(listed_settings(inspected, root.view(), &root.path, &mut problems));
    }
    settings.retain(|setting| !only_changed || setting.origin.as_ref().is_some_and(is_from_user));
    let origin_of = |setting: &ListedSetting| inspected.describe_origin(setting.origin.as_ref());
    let output = match format {
        OutputFormat::Text => {
            let mut text = TerminalText::new();
            for setting in &settings {
                text.commented(0, &assignment(&setting.key, &setting.value), &origin_of(setting));
            }
            Ok(text.finish())
        }
        OutputFormat::Json => {
            let entries = settings.iter().map(|setting| {
                Map::from_iter([
                    ("key", Value::from(&setting.key)),
                    ("value", setting.value.clone()),
                    ("origin", origin_of(setting).into()),
                ])
            });
            Format::Json.write(&Map::from_iter([("settings", entries.collect::<Value>())]).into())
        }
    };
    inspected.outcome(output).with_errors(&problems)
}

pub(super) fn get(inspected: &Inspected<'_>, key: &str, format: OutputFormat) -> Outcome {
    let not_set = || Problem::new(ProblemKind::Missing, format!("`{key}` is not set"));
    let output = current_value(inspected, key).and_then(|value| match format {
        OutputFormat::Json => Format::Json.write(&value),
        OutputFormat::Text if value.is_null() => Err(not_set().into()),
        OutputFormat::Text => Ok(format!("{value}\n")),
    });
    inspected.outcome(output)
}

fn current_value(inspected: &Inspected<'_>, key: &str) -> Result<Value> {
    if let Some(model) =
        inspected.model().filter(|model| key == PLUGINS_KEY && model.schema_of(key).is_none())
    {
        return inspected.loaded().map(|()| model.plugins_applied_by_id().into_iter().collect());
    }
    let (element, rest) = find_setting(inspected, key)?;
    let found = element.view().locate(&rest).map_err(|not_found| not_found.problem(""))?;
    if found.rest.is_empty() {
        return Ok(found.view.export_part(Export::REPORT)?.unwrap_or_default());
    }
    found.value(&element.path, Export::REPORT)
}

pub(super) fn explanation(inspected: &Inspected<'_>, key: &str) -> Result<Explanation> {
    let (element, rest) = find_setting(inspected, key)?;
    inspected.explain(&element, &rest, key)
}

pub(super) fn explain(
    inspected: &Inspected<'_>,
    key: &str,
    is_verbose: bool,
    format: OutputFormat,
) -> Outcome {
    let output = explanation(inspected, key).and_then(|explanation| match format {
        OutputFormat::Json => Format::Json.write(&explanation.to_value()),
        OutputFormat::Text if is_verbose => Ok(explanation.to_string()),
        OutputFormat::Text => {
            let mut text = TerminalText::new();
            write_explanation(inspected, &explanation, "", &mut text);
            Ok(text.finish())
        }
    });
    inspected.outcome(output)
}

fn write_explanation(
    inspected: &Inspected<'_>,
    explanation: &Explanation,
    lead: &str,
    text: &mut TerminalText,
) {
    let key = inspected.user_key(explanation.path());
    text.line(
        0,
        &format!("{lead}{}", assignment(&key, explanation.value().unwrap_or(&Value::Null))),
    );
    for write in explanation.writes() {
        let effect = match write.effect() {
            WriteEffect::Won => "wins",
            WriteEffect::Overridden => "overridden",
            WriteEffect::Skipped => "skipped, because an argument set it",
        };
        let origin = write.origin().filter(|_| write.kind() != WriteKind::Default);
        let comment = format!("{}, {effect}", inspected.describe_origin(origin));
        text.commented(2, &written(&inspected.user_key(write.path()), write), &comment);
    }
    for source in explanation.writes().iter().flat_map(Write::sources) {
        write_explanation(inspected, source, "from ", text);
    }
}

fn written(key: &str, write: &Write) -> String {
    match (write.kind(), write.value()) {
        (WriteKind::Reset, _) => format!("{key} is reset"),
        (_, None) => format!("{key} is computed"),
        (WriteKind::Add, Some(value)) => format!("{key} += {}", shown(value)),
        (WriteKind::Remove, Some(value)) => format!("{key} -= {}", shown(value)),
        (_, Some(value)) => assignment(key, value),
    }
}

pub(super) fn files(files: &SettingsFiles) -> Outcome {
    let mut text = TerminalText::new();
    for file in &files.candidates {
        let role = match file.role {
            FileRole::User => "user",
            FileRole::Manifest => "manifest",
            FileRole::Project => "project",
            FileRole::Given => "command line",
        };
        let status = match file.status {
            FileStatus::Used if file.path.exists() => "read",
            FileStatus::Used | FileStatus::Missing => "not found",
            FileStatus::LacksTable => "no such table",
            FileStatus::Ambiguous => "ignored, one of several",
        };
        for base in files.bases_of(file) {
            text.commented(0, &base.display().to_string(), &format!("extended by {file}, read"));
        }
        text.commented(0, &file.to_string(), &format!("{role}, {status}"));
    }
    if files.is_search_skipped {
        text.line(0, "The search for files is turned off.");
    } else if EXTENSIONS.len() > 1 {
        text.line(0, &format!("The search tries the extensions {}.", EXTENSIONS.join(", ")));
    }
    Outcome::new(Ok(text.finish()), files.problems())
}

pub(super) fn plugins(inspected: &Inspected<'_>, model: &Model) -> Outcome {
    let mut text = TerminalText::new();
    for plugin in model.outline().plugins.iter().filter(|plugin| plugin.has_id) {
        text.commented(0, &plugin.name, if plugin.is_applied { "applied" } else { "not applied" });
        text.prose(4, &summary(&Notes::docs(plugin.docs).markdown()));
    }
    inspected.outcome(inspected.loaded().map(|()| text.finish()))
}
