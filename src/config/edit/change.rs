//! Computing and validating one change to a file's text. Nothing here writes.

use std::path::Path;

use enhance_runtime::conversion::PathHandling;
use enhance_runtime::origin::{Named, Origin};
use enhance_runtime::path::{Segment, print_path, strip_ancestor};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::schema::Shape;
use enhance_runtime::secrecy::Secrecy;
use enhance_runtime::value::{Map, Value};
use enhance_runtime::wording::shorten;

use super::convert::WordConverter;
use super::draft::{Draft, Hazard};
use super::spelling::{Placement, check_positions, implied_key, place};
use super::trial::Trial;
use super::values::{nested, value_at};
use crate::config::expansion::KeyRole;
use crate::config::links::directory_of;
use crate::config::{Format, Source, write};

#[derive(Clone, Copy)]
pub(super) enum KeyChange<'a> {
    Set(&'a str),
    Unset,
}

/// The file to change, and the key in it.
pub(super) struct ChangeRequest<'a> {
    /// A source that reads the file at `path`.
    pub source: &'a Source,
    pub load: &'a dyn Fn(Source) -> Result<Trial>,
    pub path: &'a Path,
    /// What origins call the file.
    pub name: &'a str,
    pub format: Format,
    /// The table that holds the settings.
    pub table: &'a [Segment],
    pub key: &'a [Segment],
}

pub(super) struct ChangedText {
    pub text: String,
    /// In its declared spelling.
    pub key: String,
    pub secrecy: Secrecy,
    pub warnings: Vec<Problem>,
}

impl ChangeRequest<'_> {
    pub fn apply(&self, text: &str, change: KeyChange<'_>) -> Result<ChangedText> {
        let loaded = self.try_leniently(text);
        let Some(draft) = Draft::parse(self.format, self.source.options.limits, text.to_owned())
        else {
            // The load has the errors in a form that shows no secret.
            let message =
                format!("cannot edit `{}`: it is not valid {}", self.name, self.format.title());
            return Err(loaded.err().unwrap_or(Problem::new(ProblemKind::Syntax, message).into()));
        };
        // The change may be what fixes the file, so its keys are then looked up without it.
        let before = loaded.or_else(|error| self.try_leniently("").map_err(|_| error))?;
        let placement = place(&before, &draft.content, self.table, self.key);
        let edited = match change {
            KeyChange::Set(value) => self.set(&before, &draft, value)?,
            KeyChange::Unset => self.unset(&before, draft)?,
        };

        let key = print_path(&placement.setting.path);
        let after = self.try_leniently(&edited.text)?;
        let is_at_key = |problem: &Problem| strip_ancestor(problem.path(), &key).is_some();
        let (faults, mut warnings): (Vec<_>, Vec<_>) =
            after.faults.iter().cloned().partition(|fault| {
                !includes(&before.faults, fault)
                    || (matches!(change, KeyChange::Set(_)) && is_at_key(fault))
            });
        if !faults.is_empty() {
            let with_advice = |fault: Problem| {
                if placement.setting.spot.role != KeyRole::Tag
                    || fault.kind() != ProblemKind::UnknownName
                    || is_at_key(&fault)
                {
                    return fault;
                }
                let help = format!(
                    "the file sets it for the current variant; first unset `{}`",
                    fault.path()
                );
                fault.with_help(help)
            };
            return Err(self.rejection(&edited.text, faults).map_problems(with_advice));
        }
        let new_warnings = after
            .warnings
            .iter()
            .filter(|warning| is_at_key(warning) || !includes(&before.warnings, warning));
        warnings.extend(new_warnings.cloned());
        warnings
            .extend(after.unset.iter().filter(|unset| !includes(&before.unset, unset)).cloned());

        let mut secret_path = placement.setting.path.clone();
        secret_path.extend(implied_key(&placement.setting));
        Ok(ChangedText {
            text: edited.text,
            key,
            secrecy: after.secrecy_at(&secret_path),
            warnings,
        })
    }

    fn try_leniently(&self, text: &str) -> Result<Trial> {
        (self.load)(self.with_text(text).warn_on_unknown_keys().warn_on_invalid_values())
    }

    fn with_text(&self, text: &str) -> Source {
        let mut source = self.source.clone();
        source.options.edited_text = Some(text.into());
        source
    }

    fn set(&self, trial: &Trial, draft: &Draft, text: &str) -> Result<Draft> {
        self.check_table(&draft.content)?;
        let mut key = self.key.to_vec();
        let mut placement = place(trial, &draft.content, self.table, &key);
        // As in an argument, `timeout=5s` keeps the other keys of `[timeout]`.
        let is_table = matches!(value_at(&draft.content, &placement.path), Some(Value::Map(_)));
        if let Some(implied) =
            implied_key(&placement.setting).filter(|_| is_table && !text.is_empty())
        {
            key.push(implied);
            placement = place(trial, &draft.content, self.table, &key);
        }
        let at_argument = |problem: Problem| problem.with_origin(self.argument());
        check_positions(trial, &draft.content, &placement).map_err(at_argument)?;
        let value = self.convert(trial, &placement, text).map_err(at_argument)?;
        write::check(self.format, &nested(&placement.setting.path, &value))?;

        let edited = match &placement.expansion {
            Some((path, table)) => {
                draft.set(path, table).and_then(|draft| draft.set(&placement.path, &value))
            }
            None => draft.set(&placement.path, &value),
        };
        edited.map_err(|hazard| self.unsafe_change(hazard).into())
    }

    /// The rest of a manifest belongs to others, so nothing in it may make way for our table.
    fn check_table(&self, content: &Value) -> Result<(), Problem> {
        for depth in 1..=self.table.len() {
            let (path, rest) = self.table.split_at(depth);
            let found = match (value_at(content, path), rest.first()) {
                (None | Some(Value::Null | Value::Map(_)), None | Some(Segment::Key(_))) => {
                    continue;
                }
                (Some(Value::List(_)), Some(Segment::Index(_))) => continue,
                (found, _) => found.map_or("missing", Value::type_name),
            };
            let message = format!(
                "cannot put settings under `{}` in `{}`: `{}` is {found}",
                print_path(self.table),
                self.name,
                print_path(path)
            );
            return Err(Problem::new(ProblemKind::InvalidValue, message));
        }
        Ok(())
    }

    fn convert(&self, trial: &Trial, placement: &Placement, text: &str) -> Result<Value, Problem> {
        let options = &self.source.options;
        let file_scope = trial.scope.rebased(&directory_of(self.path));
        let spot = placement.setting.spot;
        let converter = WordConverter {
            format: self.format,
            base: if options.is_relative_to_scope { trial.scope.dir() } else { file_scope.dir() },
            paths: if spot.verbatim == Some(true) {
                PathHandling::Verbatim
            } else {
                PathHandling::Resolve
            },
            interpolates: options.interpolates,
            present: trial.view_at(&placement.setting.path).and_then(|view| view.free_form()),
        };
        converter.convert(spot.schema, text)
    }

    fn unset(&self, trial: &Trial, mut draft: Draft) -> Result<Draft> {
        let mut placement = place(trial, &draft.content, self.table, self.key);
        if value_at(&draft.content, &placement.path).is_none() {
            self.reject_unknown_key(trial, &draft, &placement)?;
        }
        // A file that does not load may have the key in two spellings.
        while value_at(&draft.content, &placement.path).is_some() {
            draft = draft.remove(&placement.path).map_err(|hazard| self.unsafe_change(hazard))?;
            let next = place(trial, &draft.content, self.table, self.key);
            if next.path == placement.path {
                break;
            }
            placement = next;
        }
        self.keep_owner(trial, draft, &placement)
    }

    /// A TOML table that is written only in `servers.a.port = 1` goes with that key. If it is an entry
    /// of a map or the content of an `Option`, this writes `servers.a = {}`, so that it still exists.
    fn keep_owner(&self, before: &Trial, draft: Draft, removed: &Placement) -> Result<Draft> {
        let (Some((Segment::Key(_), table)), Some((_, owner))) =
            (removed.path.split_last(), removed.setting.path.split_last())
        else {
            return Ok(draft);
        };
        let has_owner = |trial: &Trial| {
            let held = trial.view_at(owner).map(|view| view.unwrapped());
            held.is_some_and(|held| !matches!(held.schema.shape, Shape::Optional(..)))
        };
        // An enum cannot exist without its tag.
        let is_lost = !matches!(removed.setting.spot.role, KeyRole::Tag | KeyRole::Variant)
            && table.len() > self.table.len()
            && value_at(&draft.content, table).is_none()
            && has_owner(before)
            && self.try_leniently(&draft.text).is_ok_and(|after| !has_owner(&after));
        if !is_lost {
            return Ok(draft);
        }
        draft.set(table, &Map::new().into()).map_err(|hazard| self.unsafe_change(hazard).into())
    }

    /// A misspelt key is in no file either. Setting it gives the error with its suggestions.
    fn reject_unknown_key(
        &self,
        trial: &Trial,
        draft: &Draft,
        placement: &Placement,
    ) -> Result<()> {
        if placement.setting.spot.schema.is_none()
            && let Ok(probe) = draft.set(&placement.path, &"".into())
            && let Ok(after) = self.try_leniently(&probe.text)
        {
            let is_unknown = |fault: &Problem| {
                matches!(fault.kind(), ProblemKind::UnknownName | ProblemKind::Unbound)
                    && !includes(&trial.faults, fault)
            };
            let unknown = after.faults.into_iter().filter(is_unknown);
            return Error::check(unknown.map(|fault| fault.with_origin(self.argument())).collect());
        }
        Ok(())
    }

    /// The error for `faults`, in the words of a strict load. The lines of `text` are in no file, so
    /// it points at the argument.
    fn rejection(&self, text: &str, faults: Vec<Problem>) -> Error {
        let strict = (self.load)(self.with_text(text))
            .map_or_else(Error::into_problems, |trial| trial.faults);
        let reworded = |fault: Problem| {
            let fault =
                strict.iter().find(|other| is_same(other, &fault)).cloned().unwrap_or(fault);
            let is_in_file = fault.origin().and_then(Origin::file) == Some(Path::new(self.name));
            if is_in_file { fault.with_origin(self.argument()) } else { fault }
        };
        Error::from_problems(faults.into_iter().map(reworded).collect())
    }

    fn argument(&self) -> Origin {
        Origin::named(Named::Argument(shorten(print_path(self.key))))
    }

    fn unsafe_change(&self, hazard: Hazard) -> Problem {
        let reason = match hazard {
            Hazard::InsideAlias => "it is inside a YAML alias, whose value other keys share",
            Hazard::Merged => "it comes from a YAML merge key (`<<`)",
            Hazard::Anchored => "that would change other values too, through a YAML anchor",
            Hazard::ChangesOtherValues => "that would change other values too",
        };
        let key = print_path(self.key);
        let message = format!("cannot safely change `{key}` in `{}`: {reason}", self.name);
        Problem::new(ProblemKind::Unsupported, message)
            .with_path(key)
            .with_help("the file is unchanged; edit it by hand")
    }
}

/// Whether two loads found the same problem. Its line may have moved.
fn is_same(one: &Problem, other: &Problem) -> bool {
    (one.kind(), one.path(), one.names()) == (other.kind(), other.path(), other.names())
}

/// Whether one of `problems` is the same as `problem`, which is from another load.
pub(crate) fn includes(problems: &[Problem], problem: &Problem) -> bool {
    problems.iter().any(|other| is_same(other, problem))
}
