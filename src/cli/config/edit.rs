//! `config set` and `config unset`.

use enhance_engine::history::WriteKind;
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::schema::Shape;
use enhance_runtime::value::{Map, Value};

use super::inspected::Inspected;
use super::show::explanation;
use crate::cli::Outcome;
use crate::cli::dormant::dormant_tables_in;
use crate::cli::files::{FileRole, FileStatus, SettingsFile, SettingsFiles};
use crate::cli::loading::{AppLayers, Configured};
use crate::cli::options::is_script;
use crate::config::given::GivenArgument;
use crate::config::{Editor, FileEdit, includes, peek};
use crate::{Model, Origin, Source, Write, WriteEffect};

/// The file that a command changes, which need not exist yet.
pub(super) struct EditedFile<'a> {
    layers: AppLayers<'a>,
    configured: Configured,
    /// Its position among the files that were looked for.
    position: usize,
}

impl<'a> EditedFile<'a> {
    /// The user's file; or else the highest of the project's layers that exists; or else a new
    /// project file in the working directory.
    pub fn choose(
        layers: AppLayers<'a>,
        configured: Configured,
        is_for_user: bool,
    ) -> Result<Self> {
        Error::check(layers.files.problems())?;
        let files = &layers.files.candidates;
        let is_projects =
            |file: &SettingsFile| file.role != FileRole::User && file.status == FileStatus::Used;
        let first_as = |role| files.iter().position(|file| file.role == role);
        let position = if is_for_user {
            first_as(FileRole::User)
        } else {
            files.iter().rposition(is_projects).or_else(|| first_as(FileRole::Project))
        };
        let Some(position) = position else {
            let owner = if is_for_user { "user's" } else { "project's" };
            let problem =
                Problem::new(ProblemKind::Unsupported, format!("there is no {owner} file to edit"));
            let help = layers.files.is_search_skipped.then_some("leave the search for files on");
            return Err(problem.with_optional_help(help).into());
        };
        let file = &files[position];
        if is_script(&file.path) || file.piped.is_some() {
            let message = format!("cannot edit `{file}`, which is not a TOML, JSON or YAML file");
            return Err(Problem::new(ProblemKind::Unsupported, message).into());
        }
        Ok(Self { layers, configured, position })
    }

    pub fn set(&self, key: &str, value: &str) -> Result<Outcome> {
        let before = self.inspect()?;
        let known = before.problems();
        let edit = self.edit(key, &|editor, key| editor.set(key, value))?;
        let (key, file) = (before.user_key(edit.key()), self.file());
        let mut warnings = self.warnings_after(&edit, &known, Some(&key));
        if edit.is_secret() && file.role != FileRole::User {
            let message = format!("`{key}` is a secret, and `{file}` may be shared or committed");
            let help = "keep it in your own file with `--user`, or in an environment variable";
            warnings.push(Problem::new(ProblemKind::Validation, message).with_help(help));
        }
        let done = if edit.is_changed() { "set" } else { "already set" };
        Ok(Outcome::new(Ok(format!("{done} {key} in {file}\n")), warnings))
    }

    pub fn unset(&self, key: &str) -> Result<Outcome> {
        let before = self.inspect()?;
        let known = before.problems();
        let edit = self.edit(key, &|editor, key| editor.unset(key))?;
        let (key, file) = (before.user_key(edit.key()), self.file());
        let output = if edit.is_changed() {
            format!("removed {key} from {file}\n")
        } else {
            format!("{key} is not set in {file}\n")
        };
        Ok(Outcome::new(Ok(output), self.warnings_after(&edit, &known, None)))
    }

    fn inspect(&self) -> Result<Inspected<'a>> {
        Inspected::load(self.layers, self.configured)
    }

    /// The edit's own warnings, and those that take all the layers to see: problems other than the
    /// `known` ones, and that the value which was set at `new_key` is hidden.
    fn warnings_after(
        &self,
        edit: &FileEdit,
        known: &[Problem],
        new_key: Option<&str>,
    ) -> Vec<Problem> {
        let mut warnings = edit.warnings().to_vec();
        let files = self.files_after_edit();
        let Ok(after) =
            Inspected::load(AppLayers { files: &files, ..self.layers }, self.configured)
        else {
            return warnings;
        };
        if edit.is_changed() {
            let mut new = after.problems();
            new.retain(|problem| !includes(known, problem) && !includes(&warnings, problem));
            let note = format!("the change to `{}` causes this", self.file());
            warnings.extend(new.into_iter().map(|problem| problem.with_note(note.clone())));
        }
        warnings.extend(new_key.and_then(|key| self.hiding_warning(&after, key)));
        warnings
    }

    fn file(&self) -> &SettingsFile {
        &self.layers.files.candidates[self.position]
    }

    /// The files once this one exists.
    fn files_after_edit(&self) -> SettingsFiles {
        let mut files = self.layers.files.clone();
        files.candidates[self.position].status = FileStatus::Used;
        files
    }

    /// The layers that a draft is validated with. A higher one could hide an invalid value.
    fn files_up_to(&self, draft: Source) -> SettingsFiles {
        let mut files = self.files_after_edit();
        files.candidates.truncate(self.position + 1);
        files.candidates[self.position].draft = Some(draft);
        files
    }

    fn edit(
        &self,
        key: &str,
        change: &dyn Fn(&Editor<'_>, &str) -> Result<FileEdit>,
    ) -> Result<FileEdit> {
        let AppLayers { app, files, .. } = self.layers;
        let source = self.file().source(&app.host);
        if let Configured::Node(node_type) = self.configured {
            let editor_with = node_type.editor;
            return change(
                &editor_with(source, files.scope(), &|draft, node| {
                    self.files_up_to(draft).load_into(node)
                }),
                key,
            );
        }
        let current = self.layers.load_model()?.model;
        let documents = peek(&source).unwrap_or_default();
        let plugins = self.plugins_for(key, documents, &current);
        let editor = Editor::for_model(source, |draft| {
            let layers = AppLayers { app, files: &self.files_up_to(draft), arguments: &plugins };
            let loaded = layers.load_model_with(None)?;
            Error::check(loaded.problems).map(|()| loaded.model)
        });
        change(&editor, key)
    }

    /// The plugins to apply beside those that the files list. The user's file may configure any
    /// plugin, so it gets all that this project applies, and all that its keys or `key` are for.
    fn plugins_for(
        &self,
        key: &str,
        mut documents: Vec<Value>,
        current: &Model,
    ) -> Vec<GivenArgument> {
        if self.file().role != FileRole::User {
            let given = self.layers.arguments.iter().filter(|argument| argument.applies_plugins());
            return given.cloned().collect();
        }
        let nest = |inner, segment| match segment {
            Segment::Key(name) => Map::from_iter([(name, inner)]).into(),
            _ => Value::Null,
        };
        documents.push(parse_path(key).unwrap_or_default().into_iter().rfold(Value::Null, nest));
        let dormant = dormant_tables_in(&documents, self.layers.app, current);
        let ids = current
            .plugins_applied_by_id()
            .into_iter()
            .chain(dormant.into_iter().map(|table| table.plugin));
        ids.map(|id| GivenArgument::applying_plugin(&id)).collect()
    }

    fn hiding_warning(&self, inspected: &Inspected<'_>, key: &str) -> Option<Problem> {
        inspected.loaded().ok()?;
        let (holder, rest) = inspected.holder(key).ok()??;
        let hidden_by = match holder.view().locate(&rest) {
            // That is an extension of a plugin that this project does not apply.
            Err(not_found) if matches!(not_found.at.view.schema.shape, Shape::Struct(_)) => {
                return None;
            }
            Err(not_found) => not_found.at.view.origin(),
            Ok(_) => {
                let explanation = explanation(inspected, key).ok()?;
                let writes = explanation.writes();
                let is_own = |write: &Write| {
                    write.origin().and_then(Origin::file) == Some(&self.file().path)
                };
                let winners = || writes.iter().filter(|write| write.effect() == WriteEffect::Won);
                if winners().any(is_own) {
                    return None;
                }
                // If a table is replaced, the default may win, and the table's origin is the cause.
                let of_table = || holder.view().locate(rest.split_last()?.1).ok()?.view.origin();
                let winner = winners().rfind(|write| write.kind() != WriteKind::Default);
                Some(winner.and_then(Write::origin).cloned().or_else(of_table)?)
            }
        };
        let place =
            hidden_by.map(|origin| format!(" ({})", inspected.describe_origin(Some(&origin))));
        let message =
            format!("the new value of `{key}` is overridden here{}", place.unwrap_or_default());
        Some(Problem::new(ProblemKind::Conflict, message))
    }
}
