//! Arguments of the forms `path=value`, `path+=value` and `path-=value`.

use std::ffi::{OsStr, OsString};
use std::sync::Arc;

use enhance_engine::write::index_assignments;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::origin::{Named, Origin};
use enhance_runtime::path::{Segment, parse_path, parse_path_or_report};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::scope::Scope;
use enhance_runtime::source::{PathAssignment, SourceOptions};
use enhance_runtime::wording;

use super::given::{FlagEffect, GivenArgument};
use super::layer::{Layer, SourceContents, os_string_data};
use super::screen::LoadTarget;
use super::source::{ReadOptions, Source, SourceInput};
use super::template::find_unquoted;

const FORMS: &str = "write `path=value`, or `path+=value` to add to a collection";

impl Source {
    /// Arguments of the forms `path=value`, `path+=value` and `path-=value`, applied in order.
    ///
    /// `-=` removes from a collection. After any other path, the `-` is the end of a key.
    pub fn args(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        let owned = arguments.into_iter().map(|argument| argument.as_ref().to_owned());
        Self::given(owned.map(GivenArgument::Assignment).collect())
    }

    pub(crate) fn given(arguments: Vec<GivenArgument>) -> Self {
        Self::new(SourceInput::Arguments(arguments.into(), read))
    }
}

fn read(
    given: &[GivenArgument],
    options: &ReadOptions,
    scope: &Scope,
    target: LoadTarget<'_>,
) -> SourceContents {
    let source_options = options.for_env_or_argument(scope);
    let mut contents = SourceContents::default();
    let mut items = Vec::new();
    let mut assignments = Vec::new();
    for (position, argument) in given.iter().enumerate() {
        let parsed = match argument {
            GivenArgument::Assignment(text) => {
                parse(text, position + 1, given.len(), options, target)
            }
            GivenArgument::Flag { name, path, value, effect } => {
                parse_flag(name, path, value, *effect)
            }
        };
        match parsed {
            Ok((item, assignment)) => {
                items.push(item);
                assignments.push(assignment);
            }
            Err(problem) => contents.problems.push(problem),
        }
    }
    // Each argument can see the others, because one of them may select the variant that it is for.
    let assignments = Arc::new(index_assignments(assignments));
    for (position, item) in items.into_iter().enumerate() {
        let arguments = Some((Arc::clone(&assignments), position));
        let source_options = SourceOptions { arguments, ..source_options.clone() };
        contents.layers.push(Layer { item, source_options });
    }
    contents
}

/// Parses one argument. `number` counts from 1.
fn parse(
    argument: &OsStr,
    number: usize,
    count: usize,
    options: &ReadOptions,
    target: LoadTarget<'_>,
) -> Result<(Item, PathAssignment), Problem> {
    let origin = |name: &str| Origin::named(Named::Argument(wording::shorten(name.to_owned())));
    // The host's command line may have other arguments, so a bare number would mislead.
    let numbered = || origin(&format!("{number} of {count} that set a value"));
    let bytes = argument.as_encoded_bytes();
    let Some(equals) =
        find_unquoted(bytes, b'=').or_else(|| bytes.iter().position(|byte| *byte == b'='))
    else {
        // With no `=`, the text may be a secret value whose path was left out.
        let text = argument.to_string_lossy();
        if text.is_empty() || !(target.is_free_of_secrets() || target.declares(&text)) {
            let problem = Problem::new(ProblemKind::Syntax, "the argument has no `=`");
            return Err(problem.with_origin(numbered()).with_help(FORMS));
        }
        let message = format!("`{}` has no `=` and no value", wording::shorten(text.to_string()));
        let problem = Problem::new(ProblemKind::Syntax, message);
        return Err(problem.with_origin(origin(&text)).with_help(FORMS));
    };
    let adds = bytes[..equals].ends_with(b"+");
    let path = &bytes[..equals - usize::from(adds)];
    let origin = match String::from_utf8_lossy(path).trim() {
        "" => numbered(),
        path => origin(path),
    };
    let invalid = |kind, message: String| Problem::new(kind, message).with_origin(origin.clone());
    let (Ok(path), Some(value)) = (str::from_utf8(path), bytes_from(argument, equals + 1)) else {
        return Err(invalid(ProblemKind::InvalidValue, "the argument is not UTF-8".into()));
    };
    let as_written = parse_path(path.trim());
    // Whether the `-` is an operator or the end of a key is settled once the target is known.
    let without_minus =
        path.strip_suffix('-').filter(|_| !adds).and_then(|path| parse_path(path.trim()).ok());
    let removes = without_minus.is_some();
    let segments = without_minus.map_or_else(|| as_written.clone(), Ok).map_err(|error| {
        invalid(ProblemKind::InvalidPath, format!("this is not a property path: {error}"))
            .with_help(FORMS)
    })?;
    if segments.len() - 1 > options.limits.depth {
        return Err(options.limits.too_deep().with_origin(origin));
    }
    let assignment = match as_written {
        Ok(path) if !adds => (path, Some(value.to_string_lossy().into_owned())),
        _ => (segments.clone(), None),
    };
    let data = match os_string_data(value) {
        data if adds => data.added(),
        data if removes => data.removed(),
        data => data,
    };
    Ok((data.at(origin).under(segments), assignment))
}

fn parse_flag(
    name: &str,
    path: &str,
    value: &OsStr,
    effect: FlagEffect,
) -> Result<(Item, PathAssignment), Problem> {
    let origin = Origin::named(Named::Argument(name.to_owned()));
    let mut segments = parse_path_or_report(path)?;
    let whole = || os_string_data(value.to_owned());
    let list_of_one = || Data::List(vec![whole().at(origin.clone())]);
    let data = match effect {
        FlagEffect::Set => whole(),
        FlagEffect::StartList => list_of_one(),
        FlagEffect::AddElement => list_of_one().added(),
        FlagEffect::SetEntry => {
            let (key, value) = split_entry(value).ok_or_else(|| {
                let problem =
                    Problem::new(ProblemKind::Syntax, format!("`{name}` takes KEY=VALUE"));
                problem.with_origin(origin.clone())
            })?;
            segments.push(Segment::Key(key));
            os_string_data(value)
        }
    };
    let text = (effect == FlagEffect::Set).then(|| value.to_string_lossy().into_owned());
    Ok((data.at(origin).under(segments.clone()), (segments, text)))
}

fn split_entry(entry: &OsStr) -> Option<(String, OsString)> {
    let bytes = entry.as_encoded_bytes();
    let equals = bytes.iter().position(|byte| *byte == b'=').filter(|position| *position > 0)?;
    Some((str::from_utf8(&bytes[..equals]).ok()?.to_owned(), bytes_from(entry, equals + 1)?))
}

#[cfg(unix)]
fn bytes_from(argument: &OsStr, start: usize) -> Option<OsString> {
    use std::os::unix::ffi::OsStrExt;
    argument.as_bytes().get(start..).map(|bytes| OsStr::from_bytes(bytes).to_owned())
}

#[cfg(not(unix))]
fn bytes_from(argument: &OsStr, start: usize) -> Option<OsString> {
    argument.to_str()?.get(start..).map(OsString::from)
}
