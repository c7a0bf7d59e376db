//! `config set` and `config unset`.

use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::problem::{Error, Problem, ProblemKind, Result};
use enhance_runtime::value::{Map, Value};

use super::inspected::Inspected;
use super::show::explanation;
use crate::cli::Outcome;
use crate::cli::dormant::dormant_tables_in;
use crate::cli::files::{FileRole, FileStatus, SettingsFile, SettingsFiles};
use crate::cli::loading::{AppLayers, Configured};
use crate::cli::options::is_script;
use crate::config::given::GivenArgument;
use crate::config::{Editor, FileEdit, peek};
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
        let edit = self.edit(key, &|editor, key| editor.set(key, value))?;
        let mut warnings = edit.warnings().to_vec();
        warnings.extend(self.hiding_warning(edit.key()));
        if edit.is_secret() && self.file().role != FileRole::User {
            let message = format!(
                "`{}` is a secret, and `{}` may be shared or committed",
                edit.key(),
                self.file()
            );
            let help = "keep it in your own file with `--user`, or in an environment variable";
            warnings.push(Problem::new(ProblemKind::Validation, message).with_help(help));
        }
        let done = if edit.is_changed() { "set" } else { "already set" };
        Ok(Outcome::new(Ok(format!("{done} {} in {}\n", edit.key(), self.file())), warnings))
    }

    pub fn unset(&self, key: &str) -> Result<Outcome> {
        let edit = self.edit(key, &|editor, key| editor.unset(key))?;
        let output = if edit.is_changed() {
            format!("removed {} from {}\n", edit.key(), self.file())
        } else {
            format!("{} is not set in {}\n", edit.key(), self.file())
        };
        Ok(Outcome::new(Ok(output), edit.warnings().to_vec()))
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

    fn hiding_warning(&self, key: &str) -> Option<Problem> {
        let files = self.files_after_edit();
        let inspected =
            Inspected::load(AppLayers { files: &files, ..self.layers }, self.configured).ok()?;
        let explanation = explanation(&inspected, key).ok()?;
        let winners =
            || explanation.writes().iter().filter(|write| write.effect() == WriteEffect::Won);
        let is_own =
            |write: &Write| write.origin().and_then(Origin::file) == Some(&self.file().path);
        let winner = winners().next_back().filter(|_| !winners().any(is_own))?;
        let origin = inspected.describe_origin(Some(winner.origin()?));
        let message = format!("the new value of `{key}` is overridden here ({origin})");
        Some(Problem::new(ProblemKind::Conflict, message))
    }
}
